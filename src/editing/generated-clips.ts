// Puts titles and solids on the timeline. Such a clip has no footage: its first effect makes its picture.
import { NO_MEDIA } from '../project/defaults.ts';
import { clipsIn } from '../project/timeline.ts';
import type { Clip, Effect, Project, Track } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { flicks, lengthOf, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { EMPTY_CONTENT, overwriteContent } from './track-content.ts';
import { addTrack, unusedTrackName, withTrack } from './tracks.ts';

/** The effect's range must start at 0, and sets the clip's length. */
export function generatedClip(effect: Effect): Clip {
  return {
    media: NO_MEDIA,
    stream: 0,
    sourceStart: ZERO,
    length: effect.end,
    settings: { curves: {}, effects: [effect] },
  };
}

/** The lowest armed video track with nothing on it or above it in `range`. A new top track is added if there is none. */
export function trackOverPicture(project: Project, range: Range, newName?: string): [project: Project, index: number] {
  const inner = { start: flicks(range.start + TIME_EPSILON), end: flicks(range.end - TIME_EPSILON) };
  const isVideo = ({ kind, output }: Track): boolean => kind === 'video' && output === 1;
  const topUsed = project.tracks.findIndex((track) => isVideo(track) && clipsIn(track, inner).length > 0);
  const free = project.tracks.findLastIndex(
    (track, index) => isVideo(track) && track.arm && track.play && !track.mute && (topUsed < 0 || index < topUsed),
  );
  if (free >= 0) return [project, free];
  const top = project.tracks.findLastIndex(({ kind }) => kind === 'subtitle') + 1;
  return [addTrack(project, 'video', newName ? { name: unusedTrackName(project.tracks, newName) } : {}, top), top];
}

/** Puts a clip on one track, in place of whatever is in `range` there. */
export function withClipOver(project: Project, index: number, range: Range, clip: Clip): Project {
  const content = { ...EMPTY_CONTENT, edits: [{ ...clip, length: lengthOf(range) }] };
  return withTrack(project, index, overwriteContent(project.tracks[index] as Track, project.settings, range, content));
}
