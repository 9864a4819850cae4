// Makes a curve of any function of time, for values that no single curve of the project describes.
import { clampToControl } from '../../editing/keyframes.ts';
import type { Curve, Keyframe } from '../../project/curves.ts';
import { constantCurve } from '../../project/curves.ts';
import type { Control } from '../../project/definitions.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks, ZERO } from '../../time/flicks.ts';

/** Over a long clip the samples lie further apart, so that an export stays quick. */
const MAX_SAMPLES = 200_000;

/** The times from 0 to `last`, `step` apart. */
export function sampleTimes(last: Flicks, step: number): Flicks[] {
  const stride = step * Math.max(1, Math.ceil(last / step / MAX_SAMPLES));
  const count = Math.max(0, Math.ceil(last / stride - 1e-3));
  return [...Array.from({ length: count }, (_, index) => flicks(index * stride)), last];
}

/** A curve of few straight lines, or of steps for a choice, that is within `tolerance` of `valueAt` at all `times`. */
export function sampledCurve(
  times: readonly Flicks[],
  valueAt: (time: Flicks) => number,
  control: Control,
  tolerance = control.step / 100,
): Curve {
  const shape = control.choices ? 'step' : 'linear';
  const keyAt = (time: Flicks): Keyframe => ({ time, value: clampToControl(control, valueAt(time)), shape });
  let anchor = keyAt(times[0] ?? ZERO);
  let previous = anchor;
  // The slopes from the anchor that pass near enough to every sample since.
  let [least, most] = [-Infinity, Infinity];
  const keys = [anchor];
  for (const time of times.slice(1)) {
    const key = keyAt(time);
    const slope = (offset: number): number => (key.value + offset - anchor.value) / (time - anchor.time);
    if (control.choices) {
      if (key.value !== previous.value) keys.push(key);
    } else if (slope(0) < least || slope(0) > most) {
      anchor = previous;
      keys.push(anchor);
      [least, most] = [-Infinity, Infinity];
    }
    [least, most] = [Math.max(least, slope(-tolerance)), Math.min(most, slope(tolerance))];
    previous = key;
  }
  if (keys.at(-1) !== previous && !control.choices) keys.push(previous);
  const { value } = previous;
  return keys.every((key) => key.value === value) ? constantCurve(value) : { value, keys };
}
