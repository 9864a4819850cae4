import { UsageError } from '../../base/errors.ts';
import { withoutPasswords } from '../../base/words.ts';
import { DECODERS, DISPLAY_OUTPUTS } from '../../engine/types.ts';
import { KEYFRAME_SHAPES } from '../../project/curves.ts';
import { GRAPHICS } from '../../terminal/capabilities.ts';
import { TIME_STYLES } from '../../time/styles.ts';
import type { PlainValueType } from './value-types.ts';
import { anyWord, choice, number } from './value-types.ts';

function preference<T extends string | number>(type: PlainValueType<T>, initial: NoInfer<T>, help: string) {
  return { type, initial, help };
}

const onOrOff = choice('on', 'off');

const farmAddress: PlainValueType<string> = {
  ...anyWord('URL', ['none', 'redis://']),
  parse(word) {
    if (withoutPasswords(word) !== word)
      throw new UsageError('A password cannot be stored in the settings; put it in CUTTY_FARM_PASSWORD.');
    if (word === 'none' || /^rediss?:\/\/./.test(word)) return word;
    throw new UsageError('Give the farm as an address such as redis://host:6379, or as none.');
  },
};

export const PREFERENCES = {
  keymap: preference(choice('default', 'jkl'), 'default', 'the set of keys; jkl is like those of Premiere and Resolve'),
  time: preference(choice(...TIME_STYLES), 'timecode', 'how times are shown'),
  'frames-per-foot': preference(number('frames-per-foot', 1, 100, true), 16, '16 for 35 mm film, 40 for 16 mm'),
  'still-length': preference(
    number('still-length', 0.01, 3600),
    5,
    'the length in seconds of a newly loaded still image',
  ),
  theme: preference(choice('auto', 'dark', 'light'), 'auto', "auto follows the terminal's background"),
  glyphs: preference(
    choice('auto', 'unicode', 'ascii'),
    'auto',
    'ascii for fonts and locales without lines and blocks',
  ),
  graphics: preference(choice('auto', ...GRAPHICS), 'auto', 'how pictures are drawn; --graphics overrides it'),
  mouse: preference(onOrOff, 'on', 'off leaves the mouse to the terminal'),
  snap: preference(onOrOff, 'on', 'dragged clips stick to cuts, marks and the playhead'),
  'key-shape': preference(choice(...KEYFRAME_SHAPES), 'linear', 'the shape of new keyframes'),
  'safe-regions': preference(onOrOff, 'off', 'the monitor marks where action and titles are safe'),
  meters: preference(onOrOff, 'on', 'the peaks of the sound, beside the monitor and on each track'),
  'sound-device': preference(
    anyWord('DEVICE', ['default', 'none']),
    'default',
    'an ALSA device such as plughw:1, or none',
  ),
  'sound-offset': preference(
    number('sound-offset', -1000, 1000),
    0,
    'the milliseconds by which the picture waits for the sound',
  ),
  scrub: preference(onOrOff, 'on', 'a moment of sound at each step of the playhead'),
  'every-frame': preference(onOrOff, 'off', 'playing waits for each picture, and is silent'),
  display: preference(
    choice('auto', ...DISPLAY_OUTPUTS),
    'auto',
    'for full screen; auto takes x11 where DISPLAY is set',
  ),
  'display-device': preference(anyWord('DEVICE', ['auto']), 'auto', 'an X display such as :0, or a card such as card1'),
  'display-monitor': preference(anyWord('MONITOR', ['auto']), 'auto', 'a name such as HDMI-A-1, or a number'),
  'display-mode': preference(anyWord('MODE', ['auto']), 'auto', 'for drm, a size such as 1920x1080 or 1920x1080@50'),
  decoder: preference(
    choice(...DECODERS),
    'software',
    'the device that decodes for the monitors; renders use software',
  ),
  proxy: preference(
    choice('off', '360', '540', '720'),
    'off',
    'taller footage is edited through a copy this many pixels high',
  ),
  'background-render': preference(
    choice('off', 'on', 'farm'),
    'off',
    'effects and layers are rendered ahead, here or on the farm, so that they play smoothly',
  ),
  farm: preference(farmAddress, 'none', 'a farm such as redis://host, or none'),
  'cache-size': preference(
    number('cache-size', 0.00001, 100_000),
    10,
    'the gigabytes that proxies and background renders may take',
  ),
  titles: preference(onOrOff, 'on', "clips show their file's name"),
  keyframes: preference(onOrOff, 'on', "the ruler marks the footage's I-frames"),
  thumbnails: preference(onOrOff, 'on', 'resources show a small picture'),
  filmstrips: preference(onOrOff, 'on', 'video clips show frames of their footage'),
  resources: preference(onOrOff, 'on', 'the resources stay in view when another pane has the focus'),
  pad: preference(onOrOff, 'on', 'a map of the number pad, where there is room'),
};

export type PreferenceName = keyof typeof PREFERENCES;
export type Preferences = { readonly [Name in PreferenceName]: (typeof PREFERENCES)[Name]['initial'] };
export const PREFERENCE_NAMES = Object.keys(PREFERENCES) as PreferenceName[];
export const DEFAULT_PREFERENCES = Object.fromEntries(
  PREFERENCE_NAMES.map((name) => [name, PREFERENCES[name].initial]),
) as Preferences;
