// Applies options to a preset. Most go straight to the encoder; this file interprets those that belong to Cinelerra,
// the ffmpeg program or cutty.
import { UsageError, UserError } from '../../base/errors.ts';
import { parseNumber } from '../../base/parse-number.ts';
import type { Encoding, Option } from '../../engine/types.ts';
import type { MediaKind } from '../../project/types.ts';
import { parseRatioOf } from '../../time/rate.ts';
import type { PresetOption } from './file.ts';
import type { PresetPart } from './folders.ts';
import type { OutputGeometry } from './geometry.ts';
import { checkedSize } from './geometry.ts';

export interface PresetEncoding extends Encoding {
  readonly options: readonly PresetOption[];
}

export interface Preset {
  /** Such as `h264.mp4`. */
  readonly name: string;
  readonly muxer: string;
  readonly muxerOptions: readonly PresetOption[];
  readonly video?: PresetEncoding | undefined;
  readonly audio?: PresetEncoding | undefined;
  readonly shape?: OutputGeometry | undefined;
  readonly twoPass?: boolean | undefined;
}

/** These options only control logging, or have been handled before the preset is built. */
const IGNORED_OPTIONS = ['loglevel', 'hide_banner', 'side_data_only_packets', 'audio_preset'];
/** These options only switch two passes on. Their file names are ignored, since renders could share such a file. */
const TWO_PASS_OPTIONS = ['pass', 'passlogfile', 'cin_stats_filename', 'stats'];
const SPECIFIERS = { v: 'video', a: 'audio', f: 'format' } as const;

/** Sets an option. A later value replaces an earlier one, but flags that start with + or - are appended. */
export function withOption(options: readonly PresetOption[], setting: PresetOption): PresetOption[] {
  const before = options.find(({ name }) => name === setting.name);
  const adds = before && setting.name.endsWith('flags') && /^[+-]/.test(setting.value);
  return [
    ...options.filter((each) => each !== before),
    adds ? { ...setting, value: before.value + setting.value } : setting,
  ];
}

/** Splits a stream specifier off a name: `b:a` is the option `b` of the audio part. */
export function splitSpecifier(setting: PresetOption): { part: PresetPart | undefined; setting: PresetOption } {
  const [, name, letter] = /^(.+):([vaf])(?::0)?$/.exec(setting.name) ?? [];
  return name
    ? { part: SPECIFIERS[letter as keyof typeof SPECIFIERS], setting: { ...setting, name } }
    : { part: undefined, setting };
}

function applyEncoderOption(preset: Preset, kind: MediaKind, coding: PresetEncoding, setting: PresetOption): Preset {
  const { name, value } = setting;
  const coded = (patch: Partial<PresetEncoding>): Preset => ({ ...preset, [kind]: { ...coding, ...patch } });
  const passed = (own: Partial<Option>): Preset =>
    coded({ options: withOption(coding.options, { ...setting, ...own }) });
  const shaped = (patch: OutputGeometry): Preset => ({ ...preset, shape: { ...preset.shape, ...patch } });
  if (IGNORED_OPTIONS.includes(name)) return preset;
  if (TWO_PASS_OPTIONS.includes(name)) return { ...preset, twoPass: true };
  switch (name) {
    case 'cin_pix_fmt':
    case 'pix_fmt':
    case 'pixel_format':
    case 'cin_sample_fmt':
    case 'sample_fmt':
      return coded({ format: value, alphaFormat: undefined });
    case 'alpha_pix_fmt':
      return coded({ alphaFormat: value });
    case 'cin_bitrate':
      return Number.parseFloat(value) <= 0 ? preset : passed({ name: 'b' });
    case 'bitrate':
    case 'ab':
      return passed({ name: 'b' });
    case 'cin_quality':
    case 'q':
    case 'qscale': {
      const quality = parseNumber(value, name, -1, 1000);
      return coded({ quality: quality > 0 ? quality : undefined });
    }
    case 'cin_hw_dev':
      return coded({ device: value === 'vaapi' ? value : undefined });
    case 'id':
      return coded({ streamId: parseNumber(String(Number(value)), name, 0, 0x1fff, true) });
    case 'ar':
      return coded({ sampleRate: parseNumber(value, name, 4000, 768_000, true) });
    case 'ac':
      return coded({ channels: parseNumber(value, name, 1, 8, true) });
    case 's':
    case 'video_size':
      return shaped({ size: checkedSize(value) });
    case 'r':
      return shaped({ rate: parseRatioOf(value, 'A frame rate', 0.01, 1000) });
    case 'aspect':
      return shaped({ aspect: parseRatioOf(value, 'An aspect ratio', 0.1, 10) });
    case 'flags':
    case 'x264-params':
    case 'x265-params': {
      const rest = value
        .replace(name === 'flags' ? /[+-]?pass[12]/g : /(^|:)(pass|stats)=[^:]*/g, '')
        .replace(/^:/, '');
      return { ...(rest === '' ? preset : passed({ value: rest })), twoPass: preset.twoPass || rest !== value };
    }
    default:
      return passed({});
  }
}

/** Applies one option to the part that its specifier names, or else to `defaultPart`. */
export function applyOption(preset: Preset, defaultPart: PresetPart, given: PresetOption): Preset {
  const { part = defaultPart, setting } = splitSpecifier(given);
  if (part === 'format') return { ...preset, muxerOptions: withOption(preset.muxerOptions, setting) };
  const coding = preset[part];
  try {
    return coding ? applyEncoderOption(preset, part, coding, setting) : preset;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new (setting.origin?.startsWith('--') ? UsageError : UserError)(`${setting.origin}: ${error.message}`);
  }
}
