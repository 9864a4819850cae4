// Clips that play on after their media has ended, as they do once a file is relinked to, or replaced by, a shorter one.

import { pluralise } from '../base/words.ts';
import { toClipTime } from '../project/clip-time.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipsIn, nameOf, playingTracks, sourceTimeAt, streamOf, timelineTimeOf } from '../project/timeline.ts';
import type { Media, Project, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, later, MAX_TIME, minus, plus, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { startOfUnit } from '../time/rate.ts';

export interface OverrunScope {
  readonly range?: Range;
  /** How long the media is now, or undefined to leave it unchecked. The default is the length that the project stores. */
  readonly durationOf?: (media: Media) => Flicks | undefined;
}

interface Overrun {
  readonly media: Media;
  readonly duration: Flicks;
  readonly track: Track;
  /** The time on the timeline at which the media runs out. */
  readonly from: Flicks;
}

/** The first time on the timeline at which a clip is past the end of its source. */
function timeOfSourceEnd(track: Track, placed: PlacedClip, duration: Flicks): Flicks {
  const { settings } = placed.clip;
  if (settings?.reverse || settings?.hold !== undefined) return placed.start;
  return later(placed.start, timelineTimeOf(track, placed, toClipTime(settings, duration)));
}

function describe([first, ...others]: readonly [Overrun, ...Overrun[]]): string {
  const all = [first, ...others];
  const from = all.reduce((earliest, each) => earlier(earliest, each.from), first.from);
  const results = [
    all.some(({ track }) => track.kind === 'video') &&
      (first.media.kind === 'project' ? 'the picture is empty' : 'the picture is frozen'),
    all.some(({ track }) => track.kind === 'audio') && 'the sound is silent',
  ].filter(Boolean);
  return `${nameOf(first.media)} is only ${printClock(first.duration)} long, too short for ${pluralise(all.length, 'clip')}: ${results.join(' and ')} there, first at ${printClock(from)}. Trim the clips, or relink a longer file.`;
}

/** A sentence for each file that is too short for its clips. */
export function overrunWarnings(project: Project, scope: OverrunScope = {}): string[] {
  const {
    range = { start: ZERO, end: MAX_TIME },
    durationOf = (media) => (media.assumed ? undefined : media.duration),
  } = scope;
  // A clip is rounded up to whole frames, so only a frame that starts after the media's end counts.
  const frame = startOfUnit(1, project.format.frameRate);
  const byPath = new Map<string, [Overrun, ...Overrun[]]>();
  for (const track of playingTracks(project.tracks)) {
    for (const placed of clipsIn(track, range)) {
      const { media } = placed.clip;
      const stream = streamOf(placed.clip);
      const duration = stream && !(stream.kind === 'video' && stream.still) ? durationOf(media) : undefined;
      const lastFrame = later(placed.start, minus(earlier(placed.end, range.end), frame));
      const latestFrame = placed.clip.settings?.reverse ? plus(later(placed.start, range.start), frame) : lastFrame;
      if (duration === undefined || sourceTimeAt(track, placed, latestFrame) < duration) continue;
      const overrun = { media, duration, track, from: later(range.start, timeOfSourceEnd(track, placed, duration)) };
      if (byPath.has(media.path)) byPath.get(media.path)?.push(overrun);
      else byPath.set(media.path, [overrun]);
    }
  }
  return [...byPath.values()].map(describe);
}
