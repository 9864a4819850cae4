// Cutting and joining curves so that every moment keeps its value.

import type { Curve, Keyframe, KeyframeShape, Knot } from '../project/curves.ts';
import { constantCurve, indexAfter, knotsOf, staysAt } from '../project/curves.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { coincide, flicks, lengthOf, MAX_TIME, minus, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';

/**
 * A knot that is being spliced. `made` marks one that was added at a cut; it is dropped if the curve does not need it.
 */
interface SpliceKnot extends Knot {
  readonly shape: KeyframeShape;
  readonly made: boolean;
}

function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a));
}

function flatKnot(time: Flicks, value: number, holds = false): SpliceKnot {
  return { time, value, arrive: value, leave: value, holds, shape: holds ? 'step' : 'linear', made: true };
}

function spliceKnotsOf({ value, keys }: Curve): SpliceKnot[] {
  if (keys.length === 0) return [flatKnot(ZERO, value)];
  return knotsOf(keys).map((knot, index) => ({ ...knot, shape: keys[index]?.shape ?? 'linear', made: false }));
}

/** Splits knots at `time`. The first list ends with a knot there, and the second starts with one. */
function splitKnots(knots: readonly SpliceKnot[], time: Flicks): [SpliceKnot[], SpliceKnot[]] {
  const before = knots.slice(0, indexAfter(knots, flicks(time - 2 * TIME_EPSILON)));
  const after = knots.slice(indexAfter(knots, time));
  const there = knots.slice(before.length, knots.length - after.length);
  const [a, b, arriving, leaving] = [before.at(-1), after[0], there[0], there.at(-1)];
  const held = flatKnot(time, (a ?? b)?.value ?? 0, (a ?? b)?.holds);
  if (arriving && leaving)
    return [
      [...before, a?.holds ? held : { ...arriving, time, made: true }],
      [{ ...leaving, time }, ...after],
    ];
  if (!a || !b || a.holds)
    return [
      [...before, held],
      [held, ...after],
    ];
  // De Casteljau's construction.
  const mix = (from: number, to: number): number => from + ((to - from) * (time - a.time)) / (b.time - a.time);
  const [leave, middle, arrive] = [mix(a.value, a.leave), mix(a.leave, b.arrive), mix(b.arrive, b.value)];
  const cut = {
    ...flatKnot(time, mix(mix(leave, middle), mix(middle, arrive))),
    arrive: mix(leave, middle),
    leave: mix(middle, arrive),
  };
  return [
    [...before.slice(0, -1), { ...a, leave }, cut],
    [cut, { ...b, arrive }, ...after.slice(1)],
  ];
}

function shiftKnots(knots: readonly SpliceKnot[], by: Flicks): SpliceKnot[] {
  return knots.map((knot) => ({ ...knot, time: plus(knot.time, by) }));
}

/** Merges knots that share a time: two remain where the value jumps, and otherwise one. */
function mergeKnots(knots: readonly SpliceKnot[]): SpliceKnot[] {
  const result: SpliceKnot[] = [];
  for (const knot of knots) {
    const isHere = (index: number): boolean => coincide(result.at(index)?.time ?? MAX_TIME, knot.time);
    if (isHere(-2)) result.pop();
    const last = result.at(-1);
    const joins = last && isHere(-1) && (isNear(last.value, knot.value) || result.at(-2)?.holds);
    if (joins)
      result[result.length - 1] = {
        ...knot,
        arrive: result.at(-2)?.holds ? knot.value : last.arrive,
        made: knot.made && last.made,
      };
    else result.push(knot);
  }
  return result;
}

function isNeedless(before: SpliceKnot | undefined, knot: SpliceKnot, after: SpliceKnot | undefined): boolean {
  const level = (...values: number[]): boolean => values.every((value) => isNear(value, knot.value));
  if (!knot.made) return false;
  if (before?.holds)
    return level(before.value) && (knot.holds || !after || level(knot.leave, after.arrive, after.value));
  return (
    (!before || level(before.value, before.leave, knot.arrive)) &&
    (!after || level(knot.leave, after.arrive, after.value))
  );
}

/** Turns knots back into keyframes. A keyframe gets handles only if its shape alone no longer gives the same curve. */
function curveFrom(knots: readonly SpliceKnot[], value: number): Curve {
  const own = knots.filter(({ made }) => !made);
  const stepped =
    own.length > 0 && own.every(({ holds }) => holds) && knots.every((knot) => knot.holds || knot.leave === knot.value);
  const all = mergeKnots(stepped ? knots.map((knot) => ({ ...knot, holds: true, shape: 'step' })) : knots);
  const kept: SpliceKnot[] = [];
  for (const [index, knot] of all.entries()) if (!isNeedless(kept.at(-1), knot, all[index + 1])) kept.push(knot);
  const plain = kept.map(({ time, value: level, shape }) => ({ time, value: level, shape }));
  const keys = plain.map((key, index): Keyframe => {
    const [before, knot, after, natural] = [
      kept[index - 1],
      kept[index] as SpliceKnot,
      kept[index + 1],
      knotsOf(plain)[index] as Knot,
    ];
    const bendsIn = before && !before.holds && before.time < key.time && !isNear(natural.arrive, knot.arrive);
    const bendsOut = after && !knot.holds && after.time > key.time && !isNear(natural.leave, knot.leave);
    return {
      ...key,
      ...(bendsIn && { in: knot.arrive - key.value }),
      ...(bendsOut && { out: knot.leave - key.value }),
    };
  });
  return { value: keys.length > 0 ? value : (all[0]?.value ?? value), keys };
}

function knotsIn(curve: Curve, range: Range): SpliceKnot[] {
  return splitKnots(splitKnots(spliceKnotsOf(curve), range.start)[1], range.end)[0];
}

/** The part of a curve in `range`, shifted to start at time 0. */
export function sliceCurve(curve: Curve, range: Range): Curve {
  return curveFrom(shiftKnots(knotsIn(curve, range), flicks(-range.start)), curve.value);
}

/**
 * The value that inserted time takes: the one before it, the one after it, or whichever is nearer the curve's default.
 */
export type GapFill = 'before' | 'after' | 'nearer';

/** Replaces `range` of the curve by `inserted`, which is `length` long. Later keyframes shift by the difference. */
export function spliceCurve(curve: Curve, range: Range, inserted: Curve | GapFill, length: Flicks): Curve {
  const changesNothing =
    typeof inserted === 'string' ||
    (inserted.keys.length === 0 &&
      staysAt(curve, inserted.value, { start: flicks(range.start - 4 * TIME_EPSILON), end: MAX_TIME }));
  if (changesNothing && (curve.keys.at(-1)?.time ?? -Infinity) < range.start - TIME_EPSILON) return curve;
  const [head] = splitKnots(spliceKnotsOf(curve), range.start);
  const [, tail] = splitKnots(spliceKnotsOf(curve), range.end);
  const [before = 0, after = 0] = [head.at(-1)?.value, tail[0]?.value];
  const nearer = Math.abs(before - curve.value) < Math.abs(after - curve.value) ? before : after;
  const middle = typeof inserted === 'string' ? constantCurve({ before, after, nearer }[inserted]) : inserted;
  // Nothing comes before time 0, so a cut there needs no jump.
  const lead = range.start > 0 || curve.keys[1]?.time === 0 ? head : [];
  return curveFrom(
    [
      ...lead,
      ...(length > 0 ? shiftKnots(knotsIn(middle, { start: ZERO, end: length }), range.start) : []),
      ...shiftKnots(tail, minus(length, lengthOf(range))),
    ],
    curve.value,
  );
}
