// The keyframes of an effect's colours and choices. A colour changes gradually, and a choice at its keyframe.
import type { Flicks } from '../time/flicks.ts';
import type { Curve } from './curves.ts';
import { indexAfter, valueAt } from './curves.ts';
import type { TextKeyframe } from './types.ts';

export const COLOUR_PARTS = ['red', 'green', 'blue', 'alpha'] as const;

/** One curve for each of `COLOUR_PARTS`, from 0 to 255. */
export function colourCurvesOf(keys: readonly TextKeyframe[]): Curve[] {
  return COLOUR_PARTS.map((_, part) => ({
    value: 0,
    keys: keys.map(({ time, text }) => ({
      time,
      value: Number.parseInt(`${text}ff`.slice(1 + 2 * part, 3 + 2 * part), 16),
      shape: 'linear',
    })),
  }));
}

/** The keyframe that holds at `time`: the last one up to it, or else the first. */
export function textKeyframeFor(keys: readonly TextKeyframe[], time: Flicks): TextKeyframe | undefined {
  return keys[Math.max(0, indexAfter(keys, time) - 1)];
}

export function colourAt(keys: readonly TextKeyframe[], time: Flicks): string {
  const digits = colourCurvesOf(keys).map((curve) => Math.round(valueAt(curve, time)).toString(16).padStart(2, '0'));
  return `#${digits.join('').replace(/^(.{6})ff$/, '$1')}`;
}
