// Finds the footage's I-frames on the timeline. A cut at an I-frame needs no encoding.
import { firstIndexWhere } from '../../base/numbers.ts';
import { isRetimedOrHeld } from '../../project/clip-time.ts';
import { curveOf } from '../../project/controls.ts';
import { staysAt } from '../../project/curves.ts';
import { clipAt, clipsIn, playingTracks, streamKey } from '../../project/timeline.ts';
import type { Project, Track } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { earlier, flicks, later } from '../../time/flicks.ts';
import { ceilTo, roundTo, startOfUnit } from '../../time/rate.ts';
import type { TaskState } from './task-state.ts';

function isCovered(tracks: readonly Track[], time: Flicks): boolean {
  return tracks.some((track) => clipAt(track, time));
}

/** The first (1) or last (-1) I-frame in the range, of whichever clip is on top there. */
export function iFrameIn(
  project: Project,
  iFrames: TaskState['iFrames'],
  range: Range,
  direction: 1 | -1,
): Flicks | undefined {
  const { frameRate } = project.format;
  const half = startOfUnit(1, frameRate) / 2;
  const shown = playingTracks(project.tracks).filter(({ kind, output }) => kind === 'video' && output === 1);
  const nearestOn = (track: Track, above: readonly Track[]): Flicks[] => {
    const clips = clipsIn(track, range);
    for (const { start, end, clip } of direction > 0 ? clips : clips.toReversed()) {
      const runsNormally = staysAt(curveOf(track, 'speed'), 1, { start, end }) && !isRetimedOrHeld(clip.settings);
      const times = (runsNormally && iFrames.get(streamKey(clip.media.path, clip.stream))) || [];
      const shift = start - clip.sourceStart;
      const indexAt = (time: Flicks): number => {
        const least = ceilTo(time, frameRate) - half - shift;
        return firstIndexWhere(times, (each) => each >= least);
      };
      const [first, past] = [indexAt(later(start, range.start)), indexAt(earlier(end, range.end))];
      for (let step = 0; step < past - first; step++) {
        const time = roundTo(flicks((times[direction > 0 ? first + step : past - 1 - step] ?? 0) + shift), frameRate);
        if (!isCovered(above, time)) return [time];
      }
    }
    return [];
  };
  return shown
    .flatMap((track, index) => nearestOn(track, shown.slice(0, index)))
    .sort((a, b) => (a - b) * direction)[0];
}
