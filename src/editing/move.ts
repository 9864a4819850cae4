// Moving and removing whole clips.

import { clamp } from '../base/numbers.ts';
import { placeClips } from '../project/timeline.ts';
import type { ClipPosition, Project, TimelineSlice, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { boundingRange, flicks, later, MAX_TIME, minus, plus, shifted, ZERO } from '../time/flicks.ts';
import { clear, copy, paste } from './cut-paste.ts';
import { withMarksFollowing } from './follow-marks.ts';
import type { FoundClip } from './linked-clips.ts';
import { armedClipsIn, keyOfPosition, withClipsChanged } from './linked-clips.ts';
import { clearAutomation, followEdits, overwriteContent, sliceContent } from './track-content.ts';

export interface MoveResult {
  readonly project: Project;
  /** The new positions of the clips. */
  readonly places: readonly ClipPosition[];
}

/** The ranges that the clips cover on one track. Adjacent clips are merged, so that many cost no more than one. */
export function coveredRanges(track: number, clips: readonly FoundClip[]): Range[] {
  const runs: Range[] = [];
  for (const { start, end } of clips.filter((clip) => clip.track === track).sort((a, b) => a.start - b.start)) {
    runs.push({ start: runs.at(-1)?.end === start ? (runs.pop()?.start ?? start) : start, end });
  }
  return runs;
}

/** A [B] C   →   A · C */
export function lift(project: Project, clips: readonly FoundClip[]): Project {
  return withClipsChanged(project, clips, ({ length }) => ({ length }));
}

/** A [B] C   →   A C, on the clips' own tracks. Marks follow the first clip's track. */
export function removeClips(project: Project, clips: readonly FoundClip[]): Project {
  const lastFirst = clips.toSorted((a, b) => b.start - a.start);
  const closed = withClipsChanged(project, clips, () => ({ length: ZERO }));
  const tracks = closed.tracks.map((track, index) =>
    coveredRanges(index, clips).reduceRight((rest, run) => followEdits(rest, project.settings, run, ZERO), track),
  );
  return lastFirst
    .filter(({ track }) => track === clips[0]?.track)
    .reduce((rest: Project, clip) => withMarksFollowing(rest, clip, ZERO), { ...closed, tracks });
}

/** Copies only the given clips, on their own tracks, with times that count from the start of the first. */
export function copyClips(project: Project, clips: readonly FoundClip[]): TimelineSlice {
  const span = boundingRange(clips) ?? { start: ZERO, end: ZERO };
  const own = new Set(clips.map(keyOfPosition));
  const alone = lift(
    project,
    armedClipsIn(project, span).filter((clip) => !own.has(keyOfPosition(clip))),
  );
  return copy(
    { ...alone, tracks: alone.tracks.filter((_, index) => clips.some(({ track }) => track === index)) },
    span,
  );
}

/** How many armed tracks below `from` the track `to` is. */
export function armedStepsBetween({ tracks }: Project, from: number, to: number): number {
  const armedAbove = (index: number): number => tracks.slice(0, index).filter(({ arm }) => arm).length;
  return armedAbove(to) - armedAbove(from);
}

/**
 * Maps each track to the one `steps` armed tracks down, or as far as all the clips can go. Only tracks of the first
 * clip's kind are mapped.
 */
function trackChooser({ tracks }: Project, clips: readonly FoundClip[], steps: number): (track: number) => number {
  const kind = tracks[clips[0]?.track ?? 0]?.kind;
  const armedIndices = tracks.flatMap((track, index) => (track.arm && track.kind === kind ? [index] : []));
  const used = [...new Set(clips.map(({ track }) => armedIndices.indexOf(track)))].filter((position) => position >= 0);
  const allowed = clamp(steps, -Math.min(...used), armedIndices.length - 1 - Math.max(...used));
  return (track) =>
    armedIndices.includes(track) ? (armedIndices[armedIndices.indexOf(track) + allowed] ?? track) : track;
}

/**
 * Moves clips over whatever is there, and no earlier than time 0.
 *
 *     A A [B B] C C   →   A A · B B C
 */
export function moveClips(
  project: Project,
  clips: readonly FoundClip[],
  distance: Flicks,
  trackSteps: number,
): MoveResult {
  const span = boundingRange(clips) ?? { start: ZERO, end: ZERO };
  const by = clamp(distance, flicks(-span.start), minus(MAX_TIME, span.end));
  const trackOf = trackChooser(project, clips, trackSteps);
  const { settings } = project;
  const tracks = lift(project, clips).tracks.map((track, index) =>
    coveredRanges(index, clips).reduce((left, run) => clearAutomation(left, settings, run), track),
  );
  for (const [index, track] of project.tracks.entries()) {
    for (const run of coveredRanges(index, clips)) {
      tracks[trackOf(index)] = overwriteContent(
        tracks[trackOf(index)] as Track,
        settings,
        shifted(run, by),
        sliceContent(track, run),
      );
    }
  }
  return {
    project: { ...project, tracks },
    places: clips.map(({ track, start }) => ({ track: trackOf(track), start: plus(start, by) })),
  };
}

/**
 * Cuts the clips' range out of the armed tracks, and inserts it `distance` further on. Nothing is overwritten.
 *
 *     A A [B B] C C   →   A A C C B B
 */
export function reorderClips(project: Project, clips: readonly FoundClip[], distance: Flicks): MoveResult {
  const span = boundingRange(clips) ?? { start: ZERO, end: ZERO };
  const at = later(plus(span.start, distance), ZERO);
  const places = clips.map(({ track, start }) => ({ track, start: plus(start, minus(at, span.start)) }));
  return { project: paste(clear(project, span), { start: at, end: at }, copy(project, span)), places };
}

/** The distances that would bring an end of the clips onto a cut, a mark or one of `extra`, in order. */
export function snapDistances(project: Project, clips: readonly FoundClip[], extra: readonly Flicks[]): Flicks[] {
  const span = boundingRange(clips) ?? { start: ZERO, end: ZERO };
  const others = lift(project, clips).tracks.flatMap(({ edits }) =>
    placeClips(edits).flatMap(({ start, end }) => [start, end]),
  );
  const targets = [
    ZERO,
    ...extra,
    ...others,
    ...project.labels.map(({ time }) => time),
    project.inPoint ?? ZERO,
    project.outPoint ?? ZERO,
  ];
  const distances = targets
    .flatMap((time) => [minus(time, span.start), minus(time, span.end)])
    .filter((distance) => distance >= -span.start);
  return [...new Set(distances)].sort((a, b) => a - b);
}

/** The distances by which reordering puts the clips exactly at a cut of the first clip's track, sorted. */
export function reorderDistances(project: Project, clips: readonly FoundClip[]): Flicks[] {
  const span = boundingRange(clips) ?? { start: ZERO, end: ZERO };
  const rest = clear(project, span).tracks[clips[0]?.track ?? 0]?.edits ?? [];
  const cuts = [ZERO, span.start, ...placeClips(rest).flatMap(({ start, end }) => [start, end])];
  return [...new Set(cuts)].map((time) => minus(time, span.start)).sort((a, b) => a - b);
}
