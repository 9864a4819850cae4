// Conforms an imported project: replaces the media that another editor's file only named by the real files.

import { toSourceRange } from '../project/clip-time.ts';
import { nameOf, streamOf } from '../project/timeline.ts';
import type { Clip, Edit, Media, MediaStream, Project } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { earlier, flicks, MAX_TIME, minus, plus, SECOND, ZERO } from '../time/flicks.ts';
import { roundTo } from '../time/rate.ts';
import { withSourceShifted } from './clip-settings.ts';
import { everyClip, withEveryClip, withShapeReplaced } from './every-clip.ts';
import { isStill } from './insert-media.ts';

const HOUR = 3600 * SECOND;

export interface Conformed {
  readonly project: Project;
  /** What had to be assumed or dropped, each with the name of the file concerned. */
  readonly warnings: readonly (readonly [topic: string, name: string])[];
}

/** The earliest source time that a clip plays, which in reverse is at its end. */
function earliestOf({ settings, sourceStart, length }: Clip): Flicks {
  return settings?.hold ?? toSourceRange(settings, { start: sourceStart, end: plus(sourceStart, length) }).start;
}

/** Guesses the timecode at which a file starts, from the earliest source time that its clips use. */
function startOf(real: Media, earliest: Flicks): { origin: Flicks; warning?: string } {
  const holds = (origin: number): boolean => origin <= earliest && earliest < origin + real.duration;
  if (real.timecode && holds(real.timecode.time)) return { origin: real.timecode.time };
  if (holds(0)) return { origin: ZERO };
  // An hour of timecode at 29.97 or 23.976 is a thousandth longer, unless it drops frames.
  const rate = real.streams.find((stream) => stream.kind === 'video')?.frameRate;
  const hours = [HOUR * 1.001, HOUR].slice(rate?.den === 1001 ? 0 : 1);
  const origin = hours
    .map((hour) => Math.floor(earliest / hour + 1e-5) * hour)
    .map((time) => (rate ? roundTo(flicks(time), rate) : flicks(time)))
    .find(holds);
  return origin === undefined
    ? {
        origin: earliest,
        warning: 'With no timecode that fits, these are taken to start at the first frame that is used',
      }
    : { origin, warning: 'With no timecode that fits, these are taken to start on the hour' };
}

/** Finds a clip's stream and channel. Cinelerra numbers the channels across all the streams of a file. */
function soundFor(clip: Clip, streams: readonly MediaStream[]): Pick<Clip, 'stream' | 'channel'> | undefined {
  const channels = streams.flatMap((stream) =>
    stream.kind === 'audio' ? stream.channels.map((_, channel) => ({ stream: stream.index, channel })) : [],
  );
  return channels[clip.channel ?? 0] ?? channels.at(-1);
}

/** Replaces assumed media by the real media in `found`, which is keyed by the assumed path. */
export function conform(project: Project, found: ReadonlyMap<string, Media>): Conformed {
  const warnings: [string, string][] = [];
  const earliest = new Map<string, Flicks>();
  for (const clip of everyClip(project))
    earliest.set(clip.media.path, earlier(earliestOf(clip), earliest.get(clip.media.path) ?? MAX_TIME));

  const swaps = new Map<string, { media: Media; origin: Flicks }>();
  const listed = new Map<string, Media>();
  for (const assumed of project.media) {
    const real = found.get(assumed.path);
    const { origin, warning } =
      real && assumed.assumed === 'by-timecode' && !isStill(real)
        ? startOf(real, earliest.get(assumed.path) ?? ZERO)
        : { origin: ZERO, warning: undefined };
    if (warning) warnings.push([warning, nameOf(assumed)]);
    const timecode =
      assumed.timecode ??
      (warning ? { time: origin, dropFrame: project.timecode?.dropFrame ?? false } : real?.timecode);
    const own = real
      ? { ...real, ...(timecode && { timecode }), ...(assumed.reel && { reel: assumed.reel }) }
      : assumed;
    const media = listed.get(own.path) ?? own;
    listed.set(media.path, media);
    if (media !== assumed) swaps.set(assumed.path, { media, origin });
  }

  const conformClip = (clip: Clip): Edit => {
    const { media, origin } = swaps.get(clip.media.path) ?? {};
    if (!media || origin === undefined) return clip;
    const kind = streamOf(clip)?.kind;
    const [oldStreams = [], newStreams = []] = [clip.media, media].map(({ streams }) =>
      streams.filter((stream) => stream.kind === kind),
    );
    const { index } = newStreams[oldStreams.findIndex((stream) => stream.index === clip.stream)] ?? newStreams[0] ?? {};
    if (index === undefined) {
      warnings.push([`These have no ${kind === 'video' ? 'picture' : 'sound'}, so its clips are gaps`, nameOf(media)]);
      return { length: clip.length };
    }
    const moved = withSourceShifted(clip, minus(ZERO, isStill(media) && !clip.settings ? clip.sourceStart : origin));
    if (!isStill(media) && earliestOf(moved) >= media.duration)
      warnings.push(['These end before a clip of them starts', nameOf(media)]);
    return {
      ...moved,
      media,
      stream: index,
      ...(clip.channel !== undefined && oldStreams.length === 1 && soundFor(clip, newStreams)),
    };
  };
  const changed = withEveryClip(project, (clip) => {
    const shape = clip.transition?.shape?.path ?? '';
    return conformClip(swaps.has(shape) ? withShapeReplaced(clip, shape, swaps.get(shape)?.media) : clip);
  });
  return { project: { ...changed, media: [...listed.values()] }, warnings };
}
