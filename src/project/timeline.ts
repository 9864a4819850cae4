// Queries about a project's timeline.
import { memoized } from '../base/memo.ts';
import { firstIndexWhere } from '../base/numbers.ts';
import {
  boundingRange,
  type Flicks,
  flicks,
  later,
  minus,
  momentAt,
  plus,
  type Range,
  TIME_EPSILON,
  ZERO,
} from '../time/flicks.ts';
import type { TimeScale } from '../time/parse.ts';
import { ceilTo, perSecond, type Rate } from '../time/rate.ts';
import { toSourceTime } from './clip-time.ts';
import { integralOf } from './curves.ts';
import type {
  Clip,
  Document,
  Edit,
  Effect,
  Format,
  Media,
  MediaStream,
  Project,
  Size,
  Track,
  TrackContent,
  TrackKind,
} from './types.ts';

export interface PlacedClip extends Range {
  readonly clip: Clip;
}

export const placeClips = memoized((edits: readonly Edit[]): readonly PlacedClip[] => {
  const placed: PlacedClip[] = [];
  let start = ZERO;
  for (const edit of edits) {
    const end = plus(start, edit.length);
    if (edit.media) placed.push({ start, end, clip: edit });
    start = end;
  }
  return placed;
});

export function clipsIn(track: Track, range: Range): readonly PlacedClip[] {
  const placed = placeClips(track.edits);
  return placed.slice(
    firstIndexWhere(placed, ({ end }) => end > range.start),
    firstIndexWhere(placed, ({ start }) => start >= range.end),
  );
}

export function clipAt(track: Track, time: Flicks): PlacedClip | undefined {
  return clipsIn(track, momentAt(flicks(time + TIME_EPSILON)))[0];
}

/** The tracks that reach the output. If any track of a kind and output is soloed, the others are left out. */
export function playingTracks(tracks: readonly Track[]): Track[] {
  const soloed = new Set(tracks.filter(({ solo }) => solo).map(({ kind, output }) => kind + output));
  return tracks.filter(({ kind, output, play, mute, solo }) => play && !mute && (solo || !soloed.has(kind + output)));
}

export function nameOf({ path }: Media): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The effect that makes the picture of a clip with no footage, such as a title or a solid. */
export function generatorOf({ media, settings }: Clip): Effect | undefined {
  return media.kind === 'none' ? settings?.effects[0] : undefined;
}

export function titleOfClip(clip: Clip): string {
  const { caption, name, media } = clip;
  const generator = generatorOf(clip);
  const made = generator && (generator.texts.text?.replaceAll('\n', ' / ') || generator.name);
  return caption?.phrases.map(({ text }) => text).join('') ?? name ?? made ?? nameOf(media);
}

export function streamOf(clip: Pick<Clip, 'media' | 'stream'>): MediaStream | undefined {
  return clip.media.streams.find((stream) => stream.index === clip.stream);
}

export function streamKey(path: string, stream: number): string {
  return `${stream}:${path}`;
}

/** Whether a track has anything on it. An effect counts, since it may generate picture or sound. */
export function hasContent({ edits, effects }: TrackContent): boolean {
  return edits.length + effects.length > 0;
}

export function hasClips(project: Project, kind?: TrackKind): boolean {
  return project.tracks.some((track) => (kind ?? track.kind) === track.kind && hasContent(track));
}

/** The rate that the playhead and all marks snap to: frames, or samples if the user asks or there is no picture. */
export function gridOf(project: Project): Rate {
  const hasPicture = project.tracks.some((track) => track.kind === 'video');
  return hasPicture && project.settings.align === 'frames'
    ? project.format.frameRate
    : perSecond(project.format.sampleRate);
}

export function totalLength(edits: readonly Edit[]): Flicks {
  let total = 0;
  for (const edit of edits) total += edit.length;
  return flicks(total);
}

const endOfEdits = memoized(totalLength);

export const durationOf = memoized((project: Project): Flicks => {
  const end = project.tracks.reduce(
    (latest, track) => later(latest, later(endOfEdits(track.edits), boundingRange(track.effects)?.end ?? ZERO)),
    ZERO,
  );
  return ceilTo(end, gridOf(project));
});

export function timeScaleOf(project: Project, framesPerFoot = 16): TimeScale {
  const { frameRate, sampleRate } = project.format;
  return { frameRate, sampleRate, framesPerFoot, duration: durationOf(project), grid: gridOf(project) };
}

export function inOutOf({ inPoint, outPoint }: Project): Range | undefined {
  return inPoint !== undefined && outPoint !== undefined ? { start: inPoint, end: outPoint } : undefined;
}

/** The selection, or else the range from the in point to the out point. */
export function markedRegionOf(document: Document): Range | undefined {
  return document.cursor.selection ?? inOutOf(document.project);
}

/** How much clip time a track plays between two timeline times, given its speed curve. */
export function sourceTimeBetween({ curves: { speed } }: TrackContent, from: Flicks, to: Flicks): Flicks {
  return speed ? flicks(integralOf(speed, from, to)) : minus(to, from);
}

export function clipTimeAt(content: TrackContent, { start, clip }: PlacedClip, time: Flicks): Flicks {
  return plus(clip.sourceStart, sourceTimeBetween(content, start, time));
}

/** The clip time that a clip plays in `range`, which by default is all of it. */
export function clipRangeOf(content: TrackContent, placed: PlacedClip, { start, end }: Range = placed): Range {
  return { start: clipTimeAt(content, placed, start), end: clipTimeAt(content, placed, end) };
}

/** The time in the source that is seen or heard at a time of the timeline. */
export function sourceTimeAt(content: TrackContent, placed: PlacedClip, time: Flicks): Flicks {
  const { settings } = placed.clip;
  return settings?.hold ?? toSourceTime(settings, clipTimeAt(content, placed, time));
}

/** The time in the source at which a clip starts. */
export function sourceStartOf({ settings, sourceStart }: Clip): Flicks {
  return settings?.hold ?? toSourceTime(settings, sourceStart);
}

/** The time of the timeline at which a clip reaches `clipTime`. Outside the clip, a track's speed is not followed. */
export function timelineTimeOf(content: TrackContent, placed: PlacedClip, clipTime: Flicks): Flicks {
  const played = clipRangeOf(content, placed);
  if (!content.curves.speed || clipTime <= played.start) return plus(placed.start, minus(clipTime, played.start));
  if (clipTime >= played.end) return plus(placed.end, minus(clipTime, played.end));
  let [before, after] = [placed.start, placed.end];
  while (after - before > 1) {
    const middle = flicks(Math.floor((before + after) / 2));
    if (clipTimeAt(content, placed, middle) < clipTime) before = middle;
    else after = middle;
  }
  return after;
}

export function sizeOf(track: Track, { width, height }: Format): Size {
  return track.size ?? { width, height };
}

/** The speakers that a clip's sound is meant for. */
export function channelsOf(clip: Clip): readonly string[] {
  const stream = streamOf(clip);
  return stream?.kind !== 'audio' ? [] : clip.channel === undefined ? stream.channels : ['FC'];
}
