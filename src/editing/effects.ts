// Changes a track's effects, and keeps them in step with edits.

import { clamp } from '../base/numbers.ts';
import type { Curve } from '../project/curves.ts';
import type { FoundEffect } from '../project/effects.ts';
import { effectsOf, originalOf } from '../project/effects.ts';
import type { Effect, Project, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import {
  boundingRange,
  earlier,
  flicks,
  later,
  lengthOf,
  MAX_TIME,
  minus,
  overlapOf,
  plus,
  shifted,
  TIME_EPSILON,
  ZERO,
} from '../time/flicks.ts';
import type { GapFill } from './curve-splicing.ts';
import { sliceCurve, spliceCurve } from './curve-splicing.ts';

export function nextEffectId({ tracks }: Project): number {
  return effectsOf(tracks).reduce((highest, { effect }) => Math.max(highest, effect.id), 0) + 1;
}

/** Replaces the effect at `index`, or removes it if `effect` is undefined. */
export function withEffect(track: Track, index: number, effect: Effect | undefined): Track {
  return { ...track, effects: track.effects.toSpliced(index, 1, ...(effect ? [effect] : [])) };
}

/** Replaces one effect of a project, or removes it if `effect` is undefined. */
export function withEffectAt(
  project: Project,
  { track, index }: Omit<FoundEffect, 'effect'>,
  effect: Effect | undefined,
): Project {
  return { ...project, tracks: project.tracks.with(track, withEffect(project.tracks[track] as Track, index, effect)) };
}

export function withEffectCurves(effect: Effect, change: (curve: Curve, name: string) => Curve): Effect {
  return {
    ...effect,
    curves: Object.fromEntries(Object.entries(effect.curves).map(([name, curve]) => [name, change(curve, name)])),
  };
}

/** Moves an effect along with its keyframes, but not to before time 0. */
export function moveEffect(effect: Effect, distance: Flicks): Effect {
  const by = clamp(distance, flicks(-effect.start), minus(MAX_TIME, effect.end));
  const range = { start: ZERO, end: later(ZERO, flicks(-by)) };
  return {
    ...withEffectCurves(effect, (curve) => spliceCurve(curve, range, 'after', later(ZERO, by))),
    ...shifted(effect, by),
  };
}

/** Removes an effect. If that orphans a shared copy, the copy inherits the settings, so that nothing else changes. */
export function detach(project: Project, { track, index, effect }: FoundEffect): Project {
  const rest = withEffectAt(project, { track, index }, undefined);
  const orphanedCopy = effectsOf(rest.tracks).find(
    (each) => each.effect.id === effect.id && each.effect.name === effect.name && !originalOf(rest, each),
  );
  if (!orphanedCopy) return rest;
  const { start, end, on } = orphanedCopy.effect;
  return withEffectAt(rest, orphanedCopy, { ...effect, start, end, on });
}

/** The parts of the effects that lie in `range`, shifted to start at time 0. */
export function sliceEffects(effects: readonly Effect[], range: Range): Effect[] {
  return effects
    .filter(({ start, end }) => start < range.end - TIME_EPSILON && end > range.start + TIME_EPSILON)
    .map((effect) => ({
      ...withEffectCurves(effect, (curve) => sliceCurve(curve, range)),
      ...shifted(overlapOf(effect, range), flicks(-range.start)),
    }));
}

/**
 * Adjusts effects after `range` has been resized to `length`. An effect grows to cover time that is inserted within it.
 */
export function spliceEffects(effects: readonly Effect[], range: Range, length: Flicks, filling: GapFill): Effect[] {
  const shift = minus(length, lengthOf(range));
  // When a trim lengthens a clip, the effects that reach the trimmed edge grow with it.
  const [holdsStart, holdsEnd] = [filling === 'after', filling === 'before'];
  return effects.flatMap((effect) => {
    if (effect.end < range.start - TIME_EPSILON) return [effect];
    const start =
      effect.start < range.start + (holdsStart ? TIME_EPSILON : -TIME_EPSILON)
        ? effect.start
        : plus(later(effect.start, range.end), shift);
    const end =
      effect.end > range.end + (holdsEnd ? -TIME_EPSILON : TIME_EPSILON)
        ? plus(effect.end, shift)
        : earlier(effect.end, range.start);
    return end > start + TIME_EPSILON
      ? [{ ...withEffectCurves(effect, (curve) => spliceCurve(curve, range, filling, length)), start, end }]
      : [];
  });
}

/** Adds effects whose times count from `at`. An effect that touches another part of itself is merged with that part. */
export function insertEffects(effects: readonly Effect[], at: Flicks, inserted: readonly Effect[]): readonly Effect[] {
  const result = [...effects];
  let next = result.length;
  for (const own of inserted.toReversed()) {
    const placed = moveEffect(own, at);
    const isPart = (other: Effect): boolean =>
      other.id === own.id &&
      other.name === own.name &&
      other.on === own.on &&
      other.shared === own.shared &&
      other.start <= placed.end + TIME_EPSILON &&
      other.end >= placed.start - TIME_EPSILON &&
      JSON.stringify([other.texts, other.files]) === JSON.stringify([own.texts, own.files]);
    const part = result.findIndex(isPart);
    const host = result[part];
    if (!host) {
      result.splice(next, 0, placed);
      continue;
    }
    const joinedIn = (curve: Curve, name: string): Curve =>
      own.curves[name] ? spliceCurve(curve, placed, sliceCurve(own.curves[name], own), lengthOf(own)) : curve;
    result[part] = { ...withEffectCurves(host, joinedIn), ...boundingRange([host, placed]) };
    next = part;
  }
  return result;
}
