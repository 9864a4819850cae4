// Resolves each track's effects into the chain that the engine runs: without bypassed effects, and with shared effects
// and shared tracks worked out.

import { memoized } from '../base/memo.ts';
import { findEffectDefinition } from '../effects/catalogue.ts';
import { bypassReason, newEffect } from '../effects/settings.ts';
import { curveOf } from '../project/controls.ts';
import type { Curve } from '../project/curves.ts';
import { knotsAround } from '../project/curves.ts';
import { EMPTY_PROJECT } from '../project/defaults.ts';
import { effectsOf, originalOf, SHARED_TRACK, sharedTrackOf } from '../project/effects.ts';
import type { Effect, Project, ResolvedMedia, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { boundingRange, flicks, MAX_TIME, minus, overlapOf, plus, SECOND, shifted, ZERO } from '../time/flicks.ts';
import type { PlanCurve, PlanEffect } from './types.ts';

export interface ChainEffect extends Range {
  readonly name: string;
  readonly serial: number;
  readonly track: Track;
  /** The settings, which a shared copy takes from its original, and the nudge of the track that holds them. */
  readonly settings: Pick<Effect, 'curves' | 'texts' | 'files'>;
  readonly nudge: Flicks;
  readonly reach: number;
  readonly isCopy: boolean;
  readonly sharers: ChainEffect[];
  /** The project's effect that this comes from. It is absent if the effect is borrowed from a shared track. */
  readonly source?: Effect | undefined;
}

export type Chains = ReadonlyMap<Track, readonly ChainEffect[]>;

const NO_SETTINGS = { curves: {}, texts: {}, files: {} };

function overlaps(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

function resolveChains(project: Project, resolvedMedia: ResolvedMedia): Chains {
  let serial = 0;
  const chainEffect = (track: Track, name: string, range: Range, rest: Partial<ChainEffect> = {}): ChainEffect => ({
    name,
    track,
    settings: NO_SETTINGS,
    nudge: ZERO,
    reach: 0,
    isCopy: false,
    sharers: [],
    ...rest,
    start: range.start,
    end: range.end,
    serial: serial++,
  });
  const running = effectsOf(project.tracks).filter(
    (found) => found.effect.on && !bypassReason(project, resolvedMedia, found),
  );
  const own = new Map(
    running.map((found) => {
      const track = project.tracks[found.track] as Track;
      const original = originalOf(project, found) ?? found;
      const kind = findEffectDefinition(resolvedMedia, track.kind, found.effect.name);
      const defaults = kind ? newEffect(kind, 0, found.effect) : NO_SETTINGS;
      const { curves, texts, files } = original.effect;
      const settings = { curves: { ...defaults.curves, ...curves }, texts: { ...defaults.texts, ...texts }, files };
      const rest = {
        settings,
        nudge: project.tracks[original.track]?.nudge ?? ZERO,
        reach: kind?.reach ?? 0,
        isCopy: original !== found,
        source: found.effect,
      };
      return [found, chainEffect(track, found.effect.name, shifted(found.effect, flicks(-track.nudge)), rest)];
    }),
  );
  const items = [...own.values()];
  for (const copy of items.filter(({ isCopy }) => isCopy)) {
    for (const other of items.filter(
      (each) =>
        each.source?.id === copy.source?.id &&
        each.name === copy.name &&
        each.track !== copy.track &&
        overlaps(each, copy),
    )) {
      copy.sharers.push(other);
      if (!other.isCopy) other.sharers.push(copy);
    }
  }

  const chains = new Map<Track, ChainEffect[]>(project.tracks.map((track) => [track, []]));
  for (const [found, each] of own) {
    const target = each.name === SHARED_TRACK ? sharedTrackOf(project, found) : undefined;
    if (!target) {
      chains.get(each.track)?.push(each);
      continue;
    }
    // A `receive` without sharers changes nothing. It only marks the point from which the shared track takes its input.
    const outlet = chainEffect(each.track, 'receive', each);
    const borrowed = items.filter(
      (other) => other.track === target && other.name !== SHARED_TRACK && overlaps(other, each),
    );
    const fader = { settings: { ...NO_SETTINGS, curves: { level: curveOf(target, 'fade') } }, nudge: target.nudge };
    chains.get(each.track)?.push(
      outlet,
      ...borrowed.map((other) =>
        chainEffect(each.track, other.name, overlapOf(other, each), {
          ...other,
          track: each.track,
          source: undefined,
        }),
      ),
      chainEffect(each.track, 'fader', each, fader),
    );
    chains.get(target)?.unshift(chainEffect(target, 'receive', each, { sharers: [outlet] }));
  }
  return chains;
}

const cachedChains = memoized((tracks: readonly Track[]) =>
  memoized((resolvedMedia: ResolvedMedia) => resolveChains({ ...EMPTY_PROJECT, tracks }, resolvedMedia)),
);

export function chainsOf({ tracks }: Project, resolvedMedia: ResolvedMedia): Chains {
  return cachedChains(tracks)(resolvedMedia);
}

/**
 * The effects that rendering `range` of `tracks` may run, the tracks involved, and the wider range that may be read.
 */
export function effectsNeeded(
  chains: Chains,
  tracks: readonly Track[],
  range: Range,
): { items: Set<ChainEffect>; involved: Set<Track>; reached: Range } {
  const involved = new Set(tracks.filter((track) => chains.get(track)?.some((item) => overlaps(item, range))));
  const items = new Set<ChainEffect>();
  let reached = range;
  for (let known = -1; known < items.size; ) {
    known = items.size;
    const fresh = [...involved]
      .flatMap((track) => chains.get(track) ?? [])
      .filter((item) => !items.has(item) && overlaps(item, reached));
    const margin = Math.min(MAX_TIME, fresh.reduce((sum, { reach }) => sum + reach, 0) * SECOND);
    reached = {
      start: flicks(Math.max(-MAX_TIME, reached.start - margin)),
      end: flicks(Math.min(MAX_TIME, reached.end + margin)),
    };
    for (const item of fresh) {
      items.add(item);
      for (const { track } of item.sharers) involved.add(track);
    }
  }
  return { items, involved, reached };
}

export function planCurveIn(curve: Curve, range: Range, played: (time: Flicks) => Flicks): PlanCurve {
  // The second field of a frame lies a little after its start.
  return {
    value: curve.value,
    keys: knotsAround(curve, { ...range, end: plus(range.end, SECOND) }).map((knot) => ({
      ...knot,
      time: played(knot.time),
    })),
  };
}

/** Converts an effect for the engine. `chains` holds the effect chain of each of the plan's tracks. */
export function planEffect(
  item: ChainEffect,
  chains: readonly (readonly ChainEffect[])[],
  reached: Range,
  snap: (time: Flicks) => Flicks,
): PlanEffect {
  const { name, serial, settings, nudge, isCopy } = item;
  // Scrolling and the like integrate a curve from the effect's start, so they need all of it. A tracked motion has far
  // too many keyframes for that, and is sent only for the range that is read.
  const rangeFor = ({ keys }: Curve): Range =>
    shifted(keys.length > 500 && item.reach > 0 ? reached : (boundingRange([item, reached]) ?? reached), nudge);
  return {
    name,
    serial,
    isCopy,
    start: snap(item.start),
    end: snap(item.end),
    texts: settings.texts,
    files: settings.files,
    curves: Object.fromEntries(
      Object.entries(settings.curves).map(([key, curve]) => [
        key,
        planCurveIn(curve, rangeFor(curve), (time) => snap(minus(time, nudge))),
      ]),
    ),
    sharers: item.sharers.flatMap((sharer) => {
      const track = chains.findIndex((chain) => chain.includes(sharer));
      return track < 0 ? [] : [{ track, effects: chains[track]?.indexOf(sharer) ?? 0 }];
    }),
  };
}
