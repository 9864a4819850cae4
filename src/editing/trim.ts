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
import { toClipRange } from '../project/clip-time.ts';
import { controlValueAt } from '../project/controls.ts';
import { clipRangeOf, clipsIn, gridOf, sourceTimeBetween, streamOf } from '../project/timeline.ts';
import type { Edit, Project, Settings, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import {
  boundingRange,
  coincide,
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
import { ceilTo, floorTo, startOfUnit } from '../time/rate.ts';
import { withEdgesMoved } from './clip-settings.ts';
import { joinEdits } from './edits.ts';
import { withMarksShifted } from './follow-marks.ts';
import type { FoundClip } from './linked-clips.ts';
import { areLinked, armedClipsIn, findClip, keyOfPosition, withLinkedClips } from './linked-clips.ts';
import {
  clearAutomation,
  EMPTY_CONTENT,
  followEdits,
  overwriteContent,
  sliceContent,
  spliceContent,
} from './track-content.ts';

export const TRIMS = ['ripple', 'roll', 'edge', 'slip', 'slide'] as const;
export type TrimKind = (typeof TRIMS)[number];
export const SIDES = ['start', 'end'] as const;
export type Side = (typeof SIDES)[number];

/** What a trim holds on to: a clip, one of its sides, and the kind of trim. */
export interface TrimHandle {
  readonly kind: TrimKind;
  readonly clip: FoundClip;
  /** Slip and slide ignore the side. */
  readonly side: Side;
}

export interface TrimResult {
  readonly project: Project;
  /** The distance that was trimmed, which the sources and the neighbours may have limited. */
  readonly distance: Flicks;
}

/** An edit, and which of its ends move with the trim. */
interface TrimmedEdit {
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
export function clipsToTrim(project: Project, { kind, clip, side }: TrimHandle): FoundClip[] {
  if (movesWholeClip(kind)) return withLinkedClips(project, [clip]);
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
function alternatingEdits(edits: readonly Edit[]): TrimmedEdit[] {
  const chain: TrimmedEdit[] = [];
  let at = ZERO;
  const add = (edit: Edit): void => {
    chain.push({ edit, at, start: false, end: false });
    at = plus(at, edit.length);
  };
  for (const edit of edits) {
    if (edit.media && chain.length % 2 === 0) add({ length: ZERO });
    add(edit);
  }
  add({ length: MAX_TIME });
  return chain;
}

function markEnds(chain: TrimmedEdit[], clips: readonly FoundClip[], { kind, side }: TrimHandle): void {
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
function allowedDistances(track: Track, { edit, at, start, end }: TrimmedEdit, shortest: Flicks): Range {
  const spare = edit.media ? Math.max(0, edit.length - shortest) : edit.length;
  let [least, most] = [end && !start ? -spare : -MAX_TIME, start && !end ? spare : MAX_TIME];
  const stream = edit.media && streamOf(edit);
  if (edit.media && stream && !(stream.kind === 'video' && stream.still) && edit.settings?.hold === undefined) {
    // Sound that ends a little before its picture must not hold the picture back.
    const source = toClipRange(
      edit.settings,
      stream.kind === 'audio' ? { start: ZERO, end: edit.media.duration } : stream,
    );
    const speedAt = (time: number): number => Math.max(1e-3, controlValueAt(track, 'speed', flicks(time)));
    const reached = edit.sourceStart + sourceTimeBetween(track, at, plus(at, edit.length));
    if (start) least = Math.max(least, Math.min(0, source.start - edit.sourceStart) / speedAt(at));
    if (end) most = Math.min(most, Math.max(0, source.end - reached) / speedAt(at + edit.length - 2 * TIME_EPSILON));
  }
  return { start: flicks(least), end: flicks(most) };
}

/**
 * Applies a trim to one edit. If its start moves along the timeline, the speed curve there decides how much source is
 * skipped; otherwise the speed at its start does.
 */
function trimEdit(track: Track, { edit, at, start, end }: TrimmedEdit, kind: TrimKind, distance: Flicks): Edit {
  if (!start && !end) return edit;
  const length = flicks(edit.length + (Number(end) - Number(start)) * distance);
  if (!edit.media) return { length };
  const staysPut = kind === 'slip' || (kind === 'ripple' && distance < 0);
  const played = staysPut
    ? flicks(distance * controlValueAt(track, 'speed', at))
    : sourceTimeBetween(track, at, plus(at, distance));
  const clip = { ...edit, length, sourceStart: start ? plus(edit.sourceStart, played) : edit.sourceStart };
  if (!edit.settings) return clip;
  const from = start && kind !== 'slip' && kind !== 'ripple' ? plus(at, distance) : at;
  const before = clipRangeOf(track, { clip: edit, start: at, end: plus(at, edit.length) });
  return withEdgesMoved(clip, track.kind, before, clipRangeOf(track, { clip, start: from, end: plus(from, length) }));
}

/** The range that is removed when everything from `at` on moves by `shift`. */
function closedBy(at: Flicks, shift: Flicks): Range {
  return { start: earlier(at, plus(at, shift)), end: at };
}

function trimTrack(
  track: Track,
  settings: Settings,
  chain: readonly TrimmedEdit[],
  { kind, side }: TrimHandle,
  held: readonly FoundClip[],
  distance: Flicks,
): Track {
  const edits = joinEdits(chain.map((item) => trimEdit(track, item, kind, distance)));
  const [first] = held;
  if (kind === 'slide') {
    const span = boundingRange(held) ?? { start: ZERO, end: ZERO };
    const content = sliceContent(track, span);
    return {
      ...overwriteContent(clearAutomation(track, settings, span), settings, shifted(span, distance), content),
      edits,
    };
  }
  if (kind !== 'ripple' || !first) return { ...track, edits };
  const [at, shift] = rippleOf(first, side, distance);
  return {
    ...followEdits(track, settings, closedBy(at, shift), later(shift, ZERO), side === 'end' ? 'before' : 'after'),
    edits,
  };
}

/** The time from which a ripple moves the timeline, and by how much. */
function rippleOf(clip: Range, side: Side, distance: Flicks): [at: Flicks, shift: Flicks] {
  return side === 'end' ? [clip.end, distance] : [plus(clip.start, later(distance, ZERO)), flicks(-distance)];
}

/** Ripples an armed track that has no clip at the cut, so that its later clips stay in sync. */
function rippleOtherTrack(track: Track, settings: Settings, at: Flicks, shift: Flicks): Track {
  const closed = closedBy(at, shift);
  const isFree =
    clipsIn(track, { start: flicks(closed.start + TIME_EPSILON), end: flicks(at - TIME_EPSILON) }).length === 0;
  return track.arm && isFree ? spliceContent(track, settings, closed, EMPTY_CONTENT, later(shift, ZERO)) : track;
}

export function trim(project: Project, handle: TrimHandle, wanted: Flicks): TrimResult {
  const grid = gridOf(project);
  const clips = clipsToTrim(project, handle);
  const chains = new Map(
    [...new Set(clips.map(({ track }) => track))].map((track) => [
      track,
      alternatingEdits(project.tracks[track]?.edits ?? []),
    ]),
  );
  let allowed: Range = { start: flicks(-MAX_TIME), end: MAX_TIME };
  for (const [index, chain] of chains) {
    markEnds(
      chain,
      clips.filter(({ track }) => track === index),
      handle,
    );
    for (const item of chain)
      if (item.start || item.end)
        allowed = overlapOf(allowed, allowedDistances(project.tracks[index] as Track, item, startOfUnit(1, grid)));
  }
  const distance = clamp(wanted, ceilTo(allowed.start, grid), floorTo(allowed.end, grid));
  if (distance === 0) return { project, distance: ZERO };
  const [at, shift] = rippleOf(handle.clip, handle.side, distance);
  const tracks = project.tracks.map((track, index) => {
    const chain = chains.get(index);
    if (chain)
      return trimTrack(
        track,
        project.settings,
        chain,
        handle,
        clips.filter((clip) => clip.track === index),
        distance,
      );
    return handle.kind === 'ripple' ? rippleOtherTrack(track, project.settings, at, shift) : track;
  });
  return {
    project: handle.kind === 'ripple' ? withMarksShifted({ ...project, tracks }, at, shift) : { ...project, tracks },
    distance,
  };
}

/** Ripple-trims each clip to `length`, or to as much as its source has. */
export function setLengths(project: Project, clips: readonly FoundClip[], length: Flicks): Project {
  const done = new Set<string>();
  let result = project;
  for (const place of clips.toSorted((a, b) => b.start - a.start || a.track - b.track)) {
    const clip = findClip(result, place.track, place.start);
    if (!clip || done.has(keyOfPosition(place))) continue;
    const handle: TrimHandle = { kind: 'ripple', clip, side: 'end' };
    for (const other of clipsToTrim(result, handle)) done.add(keyOfPosition(other));
    result = trim(result, handle, minus(length, lengthOf(clip))).project;
  }
  return result;
}
