// The options that only a trim has, each declared once. The flags, the help and the library's types come from this table.
import { listOf, number, oneOf, RANGE, RIGHT_ANGLE, SWITCH, TIME_OFFSET, text } from '../base/option-types.ts';
import { DEFAULT_MARGIN, DETECTION_OPTIONS, detectionSetting } from '../detect/options.ts';
import type { OptionSpec } from '../render/options/schema.ts';

const RANGES = { ...listOf(RANGE), placeholder: 'A-B' };

export const TRIM_OPTIONS = {
  /** The ranges to keep, in the order given. By default, everything is kept. */
  keep: { type: RANGES, help: 'keep this range; may be repeated, in any order' },
  /** The ranges to leave out. */
  remove: { type: RANGES, help: 'leave this range out; may be repeated' },
  /** A text or CSV file of ranges to keep. */
  keepFrom: { type: text('file'), help: 'keep the ranges in a text or CSV file; - for standard input' },
  /** A text or CSV file of ranges to leave out. */
  removeFrom: { type: text('file'), help: 'leave out the ranges in a text or CSV file' },
  /** `smart`, the default, encodes only around the cuts. `copy` moves the cuts to I-frames. `encode` copies nothing. */
  mode: {
    type: { ...oneOf('smart', 'copy', 'encode'), placeholder: 'mode' },
    help: 'smart (the default) re-encodes only around cuts; copy moves cuts to I-frames',
  },
  /** Leaves out the silences. */
  removeSilence: { type: SWITCH, help: 'leave out the silences' },
  /** With `removeSilence`, how many seconds of each silence stay at either end. */
  margin: {
    type: number('seconds', 0, 3600),
    help: `how much of each silence stays at either end (${DEFAULT_MARGIN})`,
  },
  /** With `removeSilence`, the level in dB below which sound counts as silence. */
  level: {
    type: detectionSetting('level'),
    help: `quieter than this is silence (${DETECTION_OPTIONS.level.usual.silence})`,
  },
  /** With `removeSilence`, silences of fewer seconds than this stay. */
  shortest: {
    type: detectionSetting('shortest'),
    help: `keep silences shorter than this (${DETECTION_OPTIONS.shortest.usual.silence})`,
  },
  /** Tells players to turn the picture this many degrees clockwise, in steps of 90. It needs an MP4 or MOV output. */
  rotate: {
    type: RIGHT_ANGLE,
    help: 'turn the picture clockwise by 90, 180 or 270 without encoding it; for MP4 and MOV',
  },
  /** Makes the sound this much later than the picture, or earlier if it is negative. */
  audioOffset: {
    type: TIME_OFFSET,
    help: 'make the sound this much later, or earlier if negative, such as -0.2 or 3f',
  },
  /** Writes a file for each range. */
  split: { type: SWITCH, help: 'write a file for each range' },
  /** Makes the same cut in each input instead of joining them. An input that fails does not stop the others. */
  each: { type: SWITCH, help: 'make the same cut in each input, in place of joining them' },
  /** Reports what would be done, and writes nothing. */
  dryRun: { type: SWITCH, help: 'say what would be done, and write nothing' },
} as const satisfies Record<string, OptionSpec>;

type Schema = typeof TRIM_OPTIONS;

/** The options as a program passes them. */
export type TrimOptionInputs = { readonly [Name in keyof Schema]?: Schema[Name]['type']['input'] };

export const TRIM_OPTION_TYPES = Object.fromEntries(
  Object.entries(TRIM_OPTIONS).map(([name, { type }]) => [name, type]),
) as {
  readonly [Name in keyof Schema]: Schema[Name]['type'];
};
