// A clip's settings as they are typed and shown: NAME=VALUE, or EFFECT.NAME=VALUE for those of its effects.
import { fadeLengthsOf, withFadeLength } from '../../../editing/clip-settings.ts';
import { applyChanges, withoutKeyframes } from '../../../editing/keyframes.ts';
import { clipControlsOf, clipCurveOf } from '../../../project/clip-controls.ts';
import { printValue, printValueWithUnit } from '../../../project/controls.ts';
import type { KeyframeShape } from '../../../project/curves.ts';
import { constantCurve, valueAt } from '../../../project/curves.ts';
import type { Control, EffectParameter } from '../../../project/definitions.ts';
import { clipRangeOf } from '../../../project/timeline.ts';
import type { ClipSettings } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { flicks, later, SECOND, toSeconds, ZERO } from '../../../time/flicks.ts';
import type { EditorState } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import type { ClipTarget } from './clip-targets.ts';
import { changeFor } from './parameters.ts';
import { distance } from './values.ts';

/** One setting of one clip, with its value at the target's time. */
export interface ClipField {
  readonly name: string;
  readonly help: string;
  /** Set for a setting of an effect. */
  readonly type?: EffectParameter['type'] | undefined;
  /** The value as it is typed. A text of several lines has a word for each line. */
  readonly words: readonly string[];
  /** The value as it is shown, with its unit. */
  readonly shown: string;
  readonly isNeutral: boolean;
  /** Set for a number, which also takes the words up and down. */
  readonly level?: { readonly control: Control; readonly value: number } | undefined;
  readonly choices?: readonly string[] | undefined;
  /** The source times of the keyframes. It is undefined if the setting cannot have any. */
  readonly keyTimes?: readonly Flicks[] | undefined;
  /** The settings with this one changed. With a `shape`, the value becomes a keyframe. */
  set(words: readonly string[], shape: KeyframeShape | undefined): ClipSettings;
  reset(): ClipSettings;
  /** The settings without this one's keyframe at the target's time. */
  unkey(): ClipSettings;
}

const FADE_STEP = flicks(SECOND / 5);

function curveFields(state: EditorState, { kind, settings, time }: ClipTarget): ClipField[] {
  return Object.entries(clipControlsOf(kind)).map(([name, control]) => {
    const curve = clipCurveOf(settings, kind, name);
    const value = valueAt(curve, time);
    const withCurve = (own = curve): ClipSettings => ({ ...settings, curves: { ...settings.curves, [name]: own } });
    return {
      name,
      help: control.help,
      words: [control.choices ? printValue(control, value) : String(Number(value.toFixed(6)))],
      shown: printValueWithUnit(control, value),
      isNeutral: !settings.curves[name],
      level: control.choices ? undefined : { control, value },
      choices: control.choices,
      keyTimes: curve.keys.map((key) => key.time),
      set(words, auto) {
        const changes = { [name]: changeFor(`A clip's ${name}`, control, words.at(-1) ?? '', state) };
        return withCurve(applyChanges([{ name, control, curve }], changes, { time, auto })[0]?.curve);
      },
      reset: () => withCurve(constantCurve(control.neutral)),
      // Without its last keyframe, the setting keeps the value that it had.
      unkey: () => withCurve({ ...withoutKeyframes(curve, { start: time, end: time }), value }),
    };
  });
}

function fadeField(state: EditorState, { track, found, settings }: ClipTarget, way: 'in' | 'out'): ClipField {
  const played = clipRangeOf(track, found);
  const length = fadeLengthsOf(settings, played)[way];
  const seconds = Number(toSeconds(length).toFixed(3));
  const lengthFor = (word: string): Flicks =>
    word === 'up' || word === 'down'
      ? flicks(length + (word === 'up' ? FADE_STEP : -FADE_STEP))
      : distance.parse(word, state);
  const control = {
    lowest: 0,
    highest: toSeconds(found.clip.length),
    neutral: 0,
    step: toSeconds(FADE_STEP),
    unit: 's',
  };
  return {
    name: `fade-${way}`,
    help: `How long the clip takes to fade ${way}.`,
    words: [String(seconds)],
    shown: `${seconds} s`,
    isNeutral: length === 0,
    level: { control, value: seconds },
    set: (words) => withFadeLength(settings, way, later(ZERO, lengthFor(words.at(-1) ?? '')), played),
    reset: () => withFadeLength(settings, way, ZERO, played),
    unkey: () => settings,
  };
}

/** A setting with two values and no keyframes. */
function switchField(
  state: EditorState,
  name: string,
  help: string,
  choices: readonly [off: string, on: string],
  isOn: boolean,
  turn: (on: boolean) => ClipSettings,
): ClipField {
  const word = choices[isOn ? 1 : 0];
  return {
    name,
    help,
    words: [word],
    shown: word,
    isNeutral: !isOn,
    choices,
    set: (words) => turn(choice(...choices).parse(words.at(-1) ?? '', state) === choices[1]),
    reset: () => turn(false),
    unkey: () => turn(isOn),
  };
}

/** The settings that every clip of the target's kind has. */
export function ownFieldsOf(state: EditorState, target: ClipTarget): ClipField[] {
  const { settings, kind, time, found } = target;
  const onOff = ['off', 'on'] as const;
  const pitch = switchField(
    state,
    'pitch',
    'Whether the pitch changes with the speed.',
    ['keep', 'change'],
    settings.changesPitch === true,
    (on) => ({ ...settings, changesPitch: on || undefined }),
  );
  const reverse = switchField(state, 'reverse', 'Plays the clip backward.', onOff, settings.reverse === true, (on) => ({
    ...settings,
    reverse: on || undefined,
  }));
  const holdHelp = 'Shows the frame at the playhead all through the clip, in silence.';
  const hold = switchField(state, 'hold', holdHelp, onOff, settings.hold !== undefined, (on) => ({
    ...settings,
    hold: on ? (settings.hold ?? time) : undefined,
  }));
  const curves = curveFields(state, target);
  const timing = [
    ...curves.filter(({ name }) => name === 'speed'),
    ...(kind === 'audio' ? [pitch] : []),
    reverse,
    hold,
  ];
  return [
    ...curves.filter(({ name }) => name !== 'speed'),
    fadeField(state, target, 'in'),
    fadeField(state, target, 'out'),
    // A title or a solid has no footage to play at another speed.
    ...(found.clip.media.kind === 'none' ? [] : timing),
  ];
}
