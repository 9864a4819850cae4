/*
 * Trimming the end of B, or for the last two B itself, one to the right:
 *
 *     before   A A 1 2 C C      and with a gap   A A 1 2 · C
 *     ripple   A A 1 2 3 C C
 *     roll     A A 1 2 3 C
 *     edge                                       A A 1 2 3 C
 *     slip     A A 2 3 C C
 *     slide    A A A 1 2 C
 */

import { clamp, firstIndexWhere } from '../base/numbers.ts';
import { levelOf } from '../project/controls.ts';
import { clipsIn, gridOf, playedBetween, streamOf } from '../project/timeline.ts';
import type { Edit, Project, Settings, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import {
  coincide,
  DUST,
  earlier,
  flicks,
  hullOf,
  LONGEST,
  later,
  lengthOf,
  minus,
  overlapOf,
  plus,
  shifted,
  ZERO,
} from '../time/flicks.ts';
import { ceilTo, floorTo, startOfUnit } from '../time/rate.ts';
import { joined } from './edits.ts';
import { withMarksShifted } from './follow.ts';
import { EMPTY_LANE, laneExcerpt, laneFollowing, laneOverwritten, laneSpliced, vacated } from './lanes.ts';
import type { FoundClip } from './ties.ts';
import { areLinked, armedClipsIn, findClip, keyOfPlace, withPartners } from './ties.ts';

export const TRIMS = ['ripple', 'roll', 'edge', 'slip', 'slide'] as const;
export type TrimKind = (typeof TRIMS)[number];
export const SIDES = ['start', 'end'] as const;
export type Side = (typeof SIDES)[number];

/** What a trim holds on to: a clip, one of its sides, and the kind of trim. */
export interface Grip {
  readonly kind: TrimKind;
  readonly clip: FoundClip;
  /** Slip and slide ignore the side. */
  readonly side: Side;
}

export interface Trimmed {
  readonly project: Project;
  /** As much of the distance as the sources and the neighbours allowed. */
  readonly distance: Flicks;
}

/** An edit, and which of its ends move with the trim. */
interface Link {
  readonly edit: Edit;
  readonly at: Flicks;
  start: boolean;
  end: boolean;
}

export function movesWholeClip(kind: TrimKind): boolean {
  return kind === 'slip' || kind === 'slide';
}

/**
 * The clips that a trim changes, at most one on each track: linked clips, and those on armed tracks that have the same
 * edge at the same time.
 */
export function clipsUnder(project: Project, { kind, clip, side }: Grip): FoundClip[] {
  if (movesWholeClip(kind)) return withPartners(project, [clip]);
  const aligned = (other: FoundClip): boolean =>
    coincide(other[side], clip[side]) && !other.clip.unlinked && !clip.clip.unlinked;
  const offBy = (other: FoundClip): number => Math.abs(other[side] - clip[side]);
  const others = armedClipsIn(project, clip).filter((other) => aligned(other) || areLinked(clip, other));
  const nearestLast = [...others.sort((a, b) => offBy(b) - offBy(a)), clip];
  return [...new Map(nearestLast.map((each) => [each.track, each])).values()];
}

/**
 * The edits as alternating gaps and clips. Adjacent clips get an empty gap between them, and an endless gap comes last.
 */
function chainOf(edits: readonly Edit[]): Link[] {
  const chain: Link[] = [];
  let at = ZERO;
  const add = (edit: Edit): void => {
    chain.push({ edit, at, start: false, end: false });
    at = plus(at, edit.length);
  };
  for (const edit of edits) {
    if (edit.media && chain.length % 2 === 0) add({ length: ZERO });
    add(edit);
  }
  add({ length: LONGEST });
  return chain;
}

function markEnds(chain: Link[], clips: readonly FoundClip[], { kind, side }: Grip): void {
  const held = new Set(clips.map(({ start }) => firstIndexWhere(chain, ({ at, edit }) => at + edit.length > start)));
  const mark = (index: number, which: Side): void => {
    if (chain[index]) chain[index][which] = true;
  };
  for (const index of held) {
    for (const own of movesWholeClip(kind) ? SIDES : [side]) {
      if (kind !== 'slide') mark(index, own);
      if (kind === 'ripple' || kind === 'slip') continue;
      const step = own === 'end' ? 1 : -1;
      const abuts = kind !== 'edge' && chain[index + step]?.edit.length === 0 && chain[index + 2 * step];
      if (kind === 'slide' && held.has(index + 2 * step)) continue;
      mark(index + (abuts ? 2 : 1) * step, own === 'end' ? 'start' : 'end');
    }
  }
}

/** The range of trim distances that leave the edit at least `shortest` long, and within its source. */
function roomOf(track: Track, { edit, at, start, end }: Link, shortest: Flicks): Range {
  const spare = edit.media ? Math.max(0, edit.length - shortest) : edit.length;
  let [least, most] = [end && !start ? -spare : -LONGEST, start && !end ? spare : LONGEST];
  const stream = edit.media && streamOf(edit);
  if (edit.media && stream && !(stream.kind === 'video' && stream.still)) {
    // Sound that ends a little before its picture must not hold the picture back.
    const source = stream.kind === 'audio' ? { start: ZERO, end: edit.media.duration } : stream;
    const speedAt = (time: number): number => Math.max(1e-3, levelOf(track, 'speed', flicks(time)));
    const reached = edit.sourceStart + playedBetween(track, at, plus(at, edit.length));
    if (start) least = Math.max(least, Math.min(0, source.start - edit.sourceStart) / speedAt(at));
    if (end) most = Math.min(most, Math.max(0, source.end - reached) / speedAt(at + edit.length - 2 * DUST));
  }
  return { start: flicks(least), end: flicks(most) };
}

/**
 * Applies a trim to one edit. If its start moves along the timeline, the speed curve there decides how much source is
 * skipped; otherwise the speed at its start does.
 */
function stretched(track: Track, { edit, at, start, end }: Link, kind: TrimKind, distance: Flicks): Edit {
  if (!start && !end) return edit;
  const length = flicks(edit.length + (Number(end) - Number(start)) * distance);
  if (!edit.media) return { length };
  const staysPut = kind === 'slip' || (kind === 'ripple' && distance < 0);
  const played = staysPut
    ? flicks(distance * levelOf(track, 'speed', at))
    : playedBetween(track, at, plus(at, distance));
  return { ...edit, length, sourceStart: start ? plus(edit.sourceStart, played) : edit.sourceStart };
}

/** The range that is removed when everything from `at` on moves by `shift`. */
function closedBy(at: Flicks, shift: Flicks): Range {
  return { start: earlier(at, plus(at, shift)), end: at };
}

function trimmedTrack(
  track: Track,
  settings: Settings,
  chain: readonly Link[],
  { kind, side }: Grip,
  held: readonly FoundClip[],
  distance: Flicks,
): Track {
  const edits = joined(chain.map((link) => stretched(track, link, kind, distance)));
  const [first] = held;
  if (kind === 'slide') {
    const span = hullOf(held) ?? { start: ZERO, end: ZERO };
    const lane = laneExcerpt(track, span);
    return { ...laneOverwritten(vacated(track, settings, span), settings, shifted(span, distance), lane), edits };
  }
  if (kind !== 'ripple' || !first) return { ...track, edits };
  const [at, shift] = rippleOf(first, side, distance);
  return {
    ...laneFollowing(track, settings, closedBy(at, shift), later(shift, ZERO), side === 'end' ? 'before' : 'after'),
    edits,
  };
}

/** The time from which a ripple moves the timeline, and by how much. */
function rippleOf(clip: Range, side: Side, distance: Flicks): [at: Flicks, shift: Flicks] {
  return side === 'end' ? [clip.end, distance] : [plus(clip.start, later(distance, ZERO)), flicks(-distance)];
}

/** Ripples an armed track that has no clip at the cut, so that its later clips stay in sync. */
function inSync(track: Track, settings: Settings, at: Flicks, shift: Flicks): Track {
  const closed = closedBy(at, shift);
  const isFree = clipsIn(track, { start: flicks(closed.start + DUST), end: flicks(at - DUST) }).length === 0;
  return track.arm && isFree ? laneSpliced(track, settings, closed, EMPTY_LANE, later(shift, ZERO)) : track;
}

export function trim(project: Project, grip: Grip, wanted: Flicks): Trimmed {
  const grid = gridOf(project);
  const clips = clipsUnder(project, grip);
  const chains = new Map(
    [...new Set(clips.map(({ track }) => track))].map((track) => [track, chainOf(project.tracks[track]?.edits ?? [])]),
  );
  let room: Range = { start: flicks(-LONGEST), end: LONGEST };
  for (const [index, chain] of chains) {
    markEnds(
      chain,
      clips.filter(({ track }) => track === index),
      grip,
    );
    for (const link of chain)
      if (link.start || link.end)
        room = overlapOf(room, roomOf(project.tracks[index] as Track, link, startOfUnit(1, grid)));
  }
  const distance = clamp(wanted, ceilTo(room.start, grid), floorTo(room.end, grid));
  if (distance === 0) return { project, distance: ZERO };
  const [at, shift] = rippleOf(grip.clip, grip.side, distance);
  const tracks = project.tracks.map((track, index) => {
    const chain = chains.get(index);
    if (chain)
      return trimmedTrack(
        track,
        project.settings,
        chain,
        grip,
        clips.filter((clip) => clip.track === index),
        distance,
      );
    return grip.kind === 'ripple' ? inSync(track, project.settings, at, shift) : track;
  });
  return {
    project: grip.kind === 'ripple' ? withMarksShifted({ ...project, tracks }, at, shift) : { ...project, tracks },
    distance,
  };
}

/** Ripple-trims each clip to `length`, or to as much as its source has. */
export function setLengths(project: Project, clips: readonly FoundClip[], length: Flicks): Project {
  const done = new Set<string>();
  let result = project;
  for (const place of clips.toSorted((a, b) => b.start - a.start || a.track - b.track)) {
    const clip = findClip(result, place.track, place.start);
    if (!clip || done.has(keyOfPlace(place))) continue;
    const grip: Grip = { kind: 'ripple', clip, side: 'end' };
    for (const other of clipsUnder(result, grip)) done.add(keyOfPlace(other));
    result = trim(result, grip, minus(length, lengthOf(clip))).project;
  }
  return result;
}
