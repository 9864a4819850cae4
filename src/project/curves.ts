// Keyframed values over time. native/compose/curve.cpp evaluates the knots that are made here in the same way.
import { memoized } from '../base/memo.ts';
import { firstIndexWhere } from '../base/numbers.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, flicks, TIME_EPSILON } from '../time/flicks.ts';

export const KEYFRAME_SHAPES = ['linear', 'bezier', 'smooth', 'step'] as const;
export type KeyframeShape = (typeof KEYFRAME_SHAPES)[number];

export interface Keyframe {
  readonly time: Flicks;
  readonly value: number;
  readonly shape: KeyframeShape;
  /** The Bézier handles before and after the keyframe, as offsets from its value. Absent, they follow from `shape`. */
  readonly in?: number | undefined;
  readonly out?: number | undefined;
}

export interface Curve {
  /** The curve's value while it has no keyframes. */
  readonly value: number;
  /** The keyframes, sorted by time. Two at the same time make a jump. */
  readonly keys: readonly Keyframe[];
}

/** Curves by the name of their control. A control without a curve is at its neutral value. */
export type Curves = Readonly<Record<string, Curve>>;

/**
 * A keyframe with its handles resolved to absolute values. From one knot to the next the value follows a cubic Bézier
 * curve whose parameter is linear in time; with `holds` it stays constant instead.
 */
export interface Knot {
  readonly time: Flicks;
  readonly value: number;
  readonly arrive: number;
  readonly leave: number;
  readonly holds: boolean;
}

export function constantCurve(value: number): Curve {
  return { value, keys: [] };
}

/** The harmonic mean of the slopes on both sides, with which a curve never overshoots. */
function smoothSlope(before: Keyframe | undefined, keyframe: Keyframe, after: Keyframe | undefined): number {
  if (!before || !after || before.time === keyframe.time || after.time === keyframe.time) return 0;
  const [rise, next] = [
    (keyframe.value - before.value) / (keyframe.time - before.time),
    (after.value - keyframe.value) / (after.time - keyframe.time),
  ];
  return rise * next > 0 ? (2 * rise * next) / (rise + next) : 0;
}

export const knotsOf = memoized((keys: readonly Keyframe[]): readonly Knot[] =>
  keys.map((keyframe, index) => {
    const { time, value, shape } = keyframe;
    const [before, after] = [keys[index - 1], keys[index + 1]];
    const toward = (other: Keyframe | undefined, handle: number | undefined): number => {
      if (!other) return value;
      if (handle !== undefined || shape === 'bezier') return value + (handle ?? 0);
      return (
        value +
        (shape === 'smooth' ? smoothSlope(before, keyframe, after) * (other.time - time) : other.value - value) / 3
      );
    };
    return {
      time,
      value,
      arrive: toward(before, keyframe.in),
      leave: toward(after, keyframe.out),
      holds: shape === 'step',
    };
  }),
);

/** The index of the first keyframe after `time`. */
export function indexAfter(keys: readonly { readonly time: Flicks }[], time: Flicks): number {
  return firstIndexWhere(keys, (keyframe) => keyframe.time > time + TIME_EPSILON);
}

export function valueAt({ value, keys }: Curve, time: Flicks): number {
  const knots = knotsOf(keys);
  const next = indexAfter(knots, time);
  const [a, b] = [knots[next - 1], knots[next]];
  if (!a || !b || a.holds) return (a ?? b)?.value ?? value;
  const t = Math.max(0, (time - a.time) / (b.time - a.time));
  const u = 1 - t;
  return (
    a.value + 3 * u * u * t * (a.leave - a.value) + 3 * u * t * t * (b.arrive - a.value) + t ** 3 * (b.value - a.value)
  );
}

/** The knots that shape the curve within the range. */
export function knotsAround({ keys }: Curve, range: Range): readonly Knot[] {
  return knotsOf(keys).slice(
    Math.max(0, indexAfter(keys, range.start) - 1),
    indexAfter(keys, flicks(range.end - 2 * TIME_EPSILON)) + 1,
  );
}

/** Whether the curve is at `level` all through the range. */
export function staysAt(curve: Curve, level: number, range: Range): boolean {
  if (curve.keys.length === 0) return curve.value === level;
  return knotsAround(curve, range).every((a, index, knots) => {
    const b = knots[index + 1];
    if (!b) return (index > 0 && a.time >= range.end - TIME_EPSILON) || a.value === level;
    return (
      a.value === level &&
      (a.holds || a.time >= range.end - TIME_EPSILON || [a.leave, b.arrive, b.value].every((each) => each === level))
    );
  });
}

/** The area under the curve between two times. It is negative if `to` comes before `from`. */
export function integralOf(curve: Curve, from: Flicks, to: Flicks): number {
  if (curve.keys.length === 0) return curve.value * (to - from);
  if (to < from) return -integralOf(curve, to, from);
  const inside = curve.keys.slice(indexAfter(curve.keys, from), indexAfter(curve.keys, to));
  const times = [from, ...inside.map(({ time }) => earlier(time, to)), to];
  // Two-point Gaussian quadrature is exact for a cubic.
  return times.slice(1).reduce((sum: number, end, index) => {
    const start = times[index] ?? end;
    const at = (side: number): number =>
      valueAt(curve, flicks((start + end + (side * (end - start)) / Math.sqrt(3)) / 2));
    return sum + ((end - start) * (at(-1) + at(1))) / 2;
  }, 0);
}

/** The keyframes in `range`, including those at both of its ends. */
export function keyframesIn({ keys }: Curve, range: Range): readonly Keyframe[] {
  return keys.slice(indexAfter(keys, flicks(range.start - 2 * TIME_EPSILON)), indexAfter(keys, range.end));
}

export function keyframeAt(curve: Curve, time: Flicks): Keyframe | undefined {
  return keyframesIn(curve, { start: time, end: time }).at(-1);
}
