// Cut, copy, paste and the like, on a range of all armed tracks.
import { durationOf, generatorOf, gridOf, sourceTimeBetween } from '../project/timeline.ts';
import type { Label, Project, TimelineSlice, Track, TrackContent } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { later, lengthOf, minus, plus, ZERO } from '../time/flicks.ts';
import { ceilTo, roundTo } from '../time/rate.ts';
import { splitEdits } from './edits.ts';
import { withMarksFollowing } from './follow-marks.ts';
import { withLabels } from './labels.ts';
import { withFreshGroups } from './linked-clips.ts';
import { EMPTY_CONTENT, overwriteContent, sliceContent, spliceContent } from './track-content.ts';

export function armedTracks(project: Project): readonly Track[] {
  return project.tracks.filter((track) => track.arm);
}

export function withArmedTracks(project: Project, change: (track: Track) => Track): Project {
  return { ...project, tracks: project.tracks.map((track) => (track.arm ? change(track) : track)) };
}

export function copy(project: Project, range: Range): TimelineSlice {
  return {
    length: lengthOf(range),
    tracks: armedTracks(project).map((track) => ({
      kind: track.kind,
      output: track.output,
      ...sliceContent(track, range),
    })),
    labels: project.labels
      .filter(({ time }) => time >= range.start && time < range.end)
      .map((label) => ({ ...label, time: minus(label.time, range.start) })),
  };
}

export function withMediaOf(project: Project, slice: Pick<TimelineSlice, 'tracks'>): Project {
  const byPath = new Map(project.media.map((media) => [media.path, media]));
  for (const media of slice.tracks
    .flatMap((track) => track.edits)
    .flatMap((edit) => edit.media && [edit.media, edit.transition?.shape])) {
    if (media && media.kind !== 'none' && !byPath.has(media.path)) byPath.set(media.path, media);
  }
  return byPath.size === project.media.length ? project : { ...project, media: [...byPath.values()] };
}

function holdsOnlyTitles({ edits }: TrackContent): boolean {
  return edits.length > 0 && edits.every((edit) => !edit.media || generatorOf(edit));
}

/**
 * Gives each armed track the slice's next track of its kind. Footage passes over a track of titles if another track can
 * take it. Returns the project, and the slice's labels moved to `at`.
 */
function distributeSlice(
  project: Project,
  slice: TimelineSlice,
  at: Flicks,
  place: (track: Track, content: TrackContent | undefined) => Track,
): [Project, Label[]] {
  const unassigned = withFreshGroups(project, slice.tracks);
  const countOfVideo = (tracks: TimelineSlice['tracks']): number =>
    tracks.filter(({ kind }) => kind === 'video').length;
  let spare = countOfVideo(armedTracks(project)) - countOfVideo(slice.tracks);
  const filled = withArmedTracks(withMediaOf(project, slice), (track) => {
    const index = unassigned.findIndex(({ kind }) => kind === track.kind);
    const next = unassigned[index];
    if (spare > 0 && next && holdsOnlyTitles(track) && !holdsOnlyTitles(next)) {
      spare--;
      return place(track, undefined);
    }
    return place(track, index < 0 ? undefined : unassigned.splice(index, 1)[0]);
  });
  const labels = project.settings.labelsFollow ? slice.labels : [];
  return [filled, labels.map((label) => ({ ...label, time: roundTo(plus(label.time, at), gridOf(project)) }))];
}

/**
 * Replaces `range` on the armed tracks.
 *
 *     A A [A B] B B  +  x x x   →   A A x x x B B
 */
export function paste(project: Project, range: Range, slice: TimelineSlice): Project {
  const length = ceilTo(slice.length, gridOf(project));
  const [filled, labels] = distributeSlice(project, slice, range.start, (track, content = EMPTY_CONTENT) =>
    spliceContent(track, project.settings, range, content, length),
  );
  const followed = withMarksFollowing(filled, range, length);
  return labels.length > 0 ? withLabels(followed, [...followed.labels, ...labels]) : followed;
}

/**
 * Covers what is at `at`, on those armed tracks for which the slice has a track.
 *
 *     A A|A B B B  +  x x x   →   A A x x x B
 */
export function overwrite(project: Project, at: Flicks, slice: TimelineSlice): Project {
  const range = { start: at, end: plus(at, ceilTo(slice.length, gridOf(project))) };
  const [filled, labels] = distributeSlice(project, slice, at, (track, content) =>
    content ? overwriteContent(track, project.settings, range, content) : track,
  );
  return withLabels(filled, [...filled.labels, ...labels]);
}

/**
 * Takes `range` out of the armed tracks and closes the gap.
 *
 *     A A [A B] B B   →   A A B B
 */
export function clear(project: Project, range: Range): Project {
  return paste(project, range, { length: ZERO, tracks: [], labels: [] });
}

/** A A [A B] B B   →   A A · · A B B B */
export function pasteSilence(project: Project, range: Range): Project {
  return paste(project, { start: range.start, end: range.start }, { length: lengthOf(range), tracks: [], labels: [] });
}

/** A A [A B] B B   →   A A · · B B */
export function muteRegion(project: Project, range: Range): Project {
  return withArmedTracks(project, (track) => overwriteContent(track, project.settings, range, EMPTY_CONTENT));
}

/** A A [A B] B B   →   A B */
export function trimTo(project: Project, range: Range): Project {
  return clear(clear(project, { start: range.end, end: later(range.end, durationOf(project)) }), {
    start: ZERO,
    end: range.start,
  });
}

/**
 * Divides the clips of the armed tracks at `time`. Returns the same project where there is nothing to divide.
 *
 *     A A|A A   →   A A B B
 */
export function split(project: Project, time: Flicks): Project {
  const divided = withArmedTracks(project, (track) => {
    const [before, after] = splitEdits(track.edits, time, (start) => sourceTimeBetween(track, start, time));
    const isInClip = before.length + after.length > track.edits.length && after[0]?.media;
    return isInClip ? { ...track, edits: before.concat(after) } : track;
  });
  return divided.tracks.every((track, index) => track === project.tracks[index]) ? project : divided;
}
