// Aligns recordings by the timecode that their cameras wrote.
import { UserError } from '../base/errors.ts';
import { joinWordsBriefly } from '../base/words.ts';
import { isRetimedOrHeld } from '../project/clip-time.ts';
import { clipsIn, gridOf, nameOf, titleOfClip } from '../project/timeline.ts';
import type { Media, Project, Track } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { flicks, plus, SECOND, shifted, TIME_EPSILON } from '../time/flicks.ts';
import { ceilTo, roundTo } from '../time/rate.ts';
import type { FoundClip } from './linked-clips.ts';
import type { MoveResult } from './move.ts';
import { lift } from './move.ts';
import { clearAutomation, overwriteContent, sliceContent } from './track-content.ts';

/** The length of a day of timecode. At 29.97 frames a second without dropped frames, that is more than 24 hours. */
function dayOf({ timecode, streams }: Media): number {
  const rate = streams.find((stream) => stream.kind === 'video')?.frameRate;
  const frames = rate && !timecode?.dropFrame ? Math.round(rate.num / rate.den) : undefined;
  if (rate && frames) return (86_400 * SECOND * frames * rate.den) / rate.num;
  // Dropping frames leaves a day short by a millionth.
  return 86_400 * SECOND * (timecode?.dropFrame ? 0.999_999 : 1);
}

/** When each recording starts after the earliest. A start that is over half a day earlier is taken as after midnight. */
export function offsetsByTimecode(recordings: readonly Media[]): Flicks[] {
  const lacking = [...new Set(recordings.filter(({ timecode }) => !timecode).map(nameOf))];
  if (lacking.length > 0)
    throw new UserError(
      `${joinWordsBriefly(lacking)} ${lacking.length > 1 ? 'have' : 'has'} no timecode; leave out --timecode to align by sound.`,
    );
  const latest = recordings.reduce((most, { timecode }) => Math.max(most, timecode?.time ?? 0), 0);
  const starts = recordings.map((media) => {
    const time = media.timecode?.time ?? 0;
    return latest - time > dayOf(media) / 2 ? time + dayOf(media) : time;
  });
  const earliest = starts.reduce((a, b) => Math.min(a, b));
  return starts.map((start) => flicks(start - earliest));
}

function checkAlignable(project: Project, { clip, track }: FoundClip): void {
  if (clip.media.kind === 'none') throw new UserError(`${titleOfClip(clip)} is not footage, so it has no timecode.`);
  if (isRetimedOrHeld(clip.settings) || project.tracks[track]?.curves.speed)
    throw new UserError(`${titleOfClip(clip)} does not play at its own speed, so its timecode cannot be aligned.`);
}

/**
 * Moves each clip along its track, so that equal timecodes play together. The first clip of the topmost track stays,
 * unless another would then start before the timeline does. No clip is ever covered.
 */
export function alignByTimecode(project: Project, given: readonly FoundClip[]): MoveResult {
  const clips = given.toSorted((a, b) => a.track - b.track || a.start - b.start);
  for (const clip of clips) checkAlignable(project, clip);
  const offsets = offsetsByTimecode(clips.map(({ clip }) => clip.media));
  // Where on the timeline each clip has the moment at which the earliest recording starts.
  const origins = clips.map(({ start, clip }, index) => start - clip.sourceStart - (offsets[index] ?? 0));
  const distances = origins.map((origin) => roundTo(flicks((origins[0] ?? 0) - origin), gridOf(project)));
  const shortfall = clips.reduce((most, { start }, index) => Math.max(most, -start - (distances[index] ?? 0)), 0);
  const moves = clips.map((clip, index) => ({
    clip,
    to: shifted(clip, flicks((distances[index] ?? 0) + ceilTo(flicks(shortfall), gridOf(project)))),
  }));
  const { settings } = project;
  const tracks = lift(project, clips).tracks.map((track, index) =>
    clips.filter((clip) => clip.track === index).reduce((left, clip) => clearAutomation(left, settings, clip), track),
  );
  for (const { clip, to } of moves) {
    const track = tracks[clip.track] as Track;
    const [covered] = clipsIn(track, {
      start: plus(to.start, flicks(TIME_EPSILON)),
      end: flicks(to.end - TIME_EPSILON),
    });
    if (covered)
      throw new UserError(
        `${titleOfClip(clip.clip)} would cover ${titleOfClip(covered.clip)} on ${track.name}; move one of them to another track first.`,
      );
    tracks[clip.track] = overwriteContent(track, settings, to, sliceContent(project.tracks[clip.track] as Track, clip));
  }
  return {
    project: { ...project, tracks },
    places: moves.map(({ clip, to }) => ({ track: clip.track, start: to.start })),
  };
}
