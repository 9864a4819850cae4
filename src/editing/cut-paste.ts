import { UserError } from '../base/errors.ts';
import { durationOf, gridOf } from '../project/timeline.ts';
import type { Edit, Label, Media, Project, Track, TrackKind } from '../project/types.ts';
import { type Flicks, LONGEST, lengthOf, minus, plus, type Range, ZERO } from '../time/flicks.ts';
import { ceilTo, roundTo } from '../time/rate.ts';
import { divide, excerpt, joined, spliced } from './edits.ts';
import { withLabels } from './labels.ts';

/** A stretch of some tracks, apart from any project: what the clipboard holds. */
export interface Passage {
  readonly length: Flicks;
  readonly tracks: readonly { readonly kind: TrackKind; readonly edits: readonly Edit[] }[];
  readonly labels: readonly Label[];
}

const NOTHING: Passage = { length: ZERO, tracks: [], labels: [] };

export function armedTracks(project: Project): readonly Track[] {
  return project.tracks.filter((track) => track.arm);
}

export function copy(project: Project, range: Range): Passage {
  return {
    length: lengthOf(range),
    tracks: armedTracks(project).map(({ kind, edits }) => ({ kind, edits: excerpt(edits, range) })),
    labels: project.labels
      .filter(({ time }) => time >= range.start && time < range.end)
      .map((label) => ({ ...label, time: minus(label.time, range.start) })),
  };
}

function withMediaOf(passage: Passage, known: readonly Media[]): readonly Media[] {
  const byPath = new Map(known.map((media) => [media.path, media]));
  for (const { media } of passage.tracks.flatMap((track) => track.edits)) {
    if (media && !byPath.has(media.path)) byPath.set(media.path, media);
  }
  return byPath.size === known.length ? known : [...byPath.values()];
}

/**
 * Replaces `range` on the armed tracks, which take the passage's tracks of their kind in order. Labels and the in and
 * out points follow what they mark, and go with it.
 *
 *     A A [A B] B B   +  x x x   →   A A x x x B B
 */
export function paste(project: Project, range: Range, passage: Passage): Project {
  const grid = gridOf(project);
  const length = ceilTo(passage.length, grid);
  const shift = minus(length, lengthOf(range));
  if (durationOf(project) + shift > LONGEST) throw new UserError('That would make the timeline longer than 100 days.');
  const waiting = [...passage.tracks];
  const tracks = project.tracks.map((track) => {
    if (!track.arm) return track;
    const index = waiting.findIndex(({ kind }) => kind === track.kind);
    const inserted = index < 0 ? [] : (waiting.splice(index, 1)[0]?.edits ?? []);
    return { ...track, edits: spliced(track.edits, range, inserted, length) };
  });

  const follow = (time: Flicks | undefined): Flicks | undefined => {
    if (time === undefined || time < range.start) return time;
    return time < range.end ? undefined : roundTo(plus(time, shift), grid);
  };
  const labels = [
    ...project.labels.flatMap((label) => {
      const time = follow(label.time);
      return time === undefined ? [] : [{ ...label, time }];
    }),
    ...passage.labels.map((label) => ({ ...label, time: roundTo(plus(label.time, range.start), grid) })),
  ];
  // The out point marks the end of the frame before it.
  const outPoint =
    project.outPoint === undefined || project.outPoint <= range.start
      ? project.outPoint
      : project.outPoint > range.end
        ? follow(project.outPoint)
        : undefined;
  const media = withMediaOf(passage, project.media);
  return withLabels({ ...project, media, tracks, inPoint: follow(project.inPoint), outPoint }, labels);
}

/**
 * Takes `range` out of the armed tracks and closes the gap.
 *
 *     A A [A B] B B   →   A A B B
 */
export function clear(project: Project, range: Range): Project {
  return paste(project, range, NOTHING);
}

/**
 * Divides the clips of the armed tracks at `time`. Returns the same project where there is nothing to divide.
 *
 *     A A|A A   →   A A B B
 */
export function split(project: Project, time: Flicks): Project {
  const tracks = project.tracks.map((track) => {
    const edits = track.arm ? joined(...divide(track.edits, time)) : track.edits;
    return edits.length === track.edits.length ? track : { ...track, edits };
  });
  return tracks.some((track, index) => track !== project.tracks[index]) ? { ...project, tracks } : project;
}
