// Brings media and other projects into a project, by each of the insertion strategies.
import { EMPTY_PROJECT, MAX_OUTPUTS } from '../project/defaults.ts';
import { durationOf, gridOf, hasContent } from '../project/timeline.ts';
import type { Format, Label, Media, MediaStream, Project, TimelineSlice, VideoStream } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, later, minus, SECOND, ZERO } from '../time/flicks.ts';
import { ceilTo, roundTo, startOfUnit } from '../time/rate.ts';
import { armedTracks, paste, withMediaOf } from './cut-paste.ts';
import { joinEdits } from './edits.ts';
import { nextEffectId } from './effects.ts';
import { withLabels } from './labels.ts';
import { withFreshGroups } from './linked-clips.ts';
import { EMPTY_CONTENT } from './track-content.ts';
import { addTrack, withSharedNamesKeptApart } from './tracks.ts';
import { sliceOnGrid } from './whole-frames.ts';

/** A file about to enter a project, with the format that would suit it. */
export interface Footage {
  /** The media, or a project that brings its own tracks instead of being nested. */
  readonly source: Media | Project;
  /** The file's chapters, in media time. */
  readonly labels: readonly Label[];
  readonly picture?:
    | Pick<VideoStream, 'width' | 'height' | 'pixelAspect' | 'frameRate' | 'scan' | 'colour'>
    | undefined;
  readonly sound?: Pick<Format, 'sampleRate' | 'channels'> | undefined;
}

export function isStill({ streams }: Media): boolean {
  return streams.every((stream) => stream.kind === 'video' && stream.still);
}

/** Lists the footage among the resources. The first picture and the first sound set the format, unless it was chosen. */
export function addResource(project: Project, { source, picture, sound }: Footage): Project {
  const has = (kind: MediaStream['kind']): boolean =>
    project.settings.formatChosen ||
    project.media.some((media) => media.streams.some((stream) => stream.kind === kind));
  const fresh = ('tracks' in source ? source.media : [source]).filter(
    ({ path }) => !project.media.some((media) => media.path === path),
  );
  return {
    ...project,
    format: { ...project.format, ...(has('video') ? {} : picture), ...(has('audio') ? {} : sound) },
    media: fresh.length > 0 ? [...project.media, ...fresh] : project.media,
  };
}

/**
 * A slice with one track for each stream. Further streams of a kind are other languages or angles, so each gets an
 * output of its own.
 */
export function sliceOfMedia(media: Media, { frameRate }: Format): TimelineSlice {
  const oneFrame = startOfUnit(1, frameRate);
  const hasPicture = media.streams.some((stream) => stream.kind === 'video');
  const length = hasPicture ? later(roundTo(media.duration, frameRate), oneFrame) : media.duration;
  const extentOf = (stream: MediaStream): Range => {
    if (stream.kind === 'audio') return { start: later(stream.start, ZERO), end: earlier(stream.end, length) };
    if (stream.still) return { start: ZERO, end: length };
    const end = earlier(later(roundTo(stream.end, frameRate), oneFrame), length);
    return { start: later(roundTo(stream.start, frameRate), ZERO), end };
  };
  const tracks = media.streams.map((stream, index) => {
    const { start, end } = extentOf(stream);
    return {
      ...EMPTY_CONTENT,
      kind: stream.kind,
      output: media.streams.slice(0, index + 1).filter(({ kind }) => kind === stream.kind).length,
      edits: joinEdits([
        { length: start },
        { media, stream: stream.index, sourceStart: start, length: minus(end, start) },
      ]),
    };
  });
  return { length, tracks, labels: [] };
}

function sliceOfFootage({ source, labels }: Footage, format: Format): TimelineSlice {
  const slice =
    'tracks' in source ? { length: durationOf(source), tracks: source.tracks } : sliceOfMedia(source, format);
  // A label that was set as a recording stopped may lie just after its last frame.
  const kept = labels.filter(({ time }) => time < slice.length + SECOND);
  return { ...slice, labels: kept.map((label) => ({ ...label, time: earlier(label.time, slice.length) })) };
}

/** Adds tracks until enough are armed to take the slice. */
export function withRoomFor(project: Project, { tracks }: TimelineSlice): Project {
  return tracks.reduce((grown, { kind, output }, index) => {
    const ofKind = (track: { kind: string }): boolean => track.kind === kind;
    return armedTracks(grown).filter(ofKind).length < tracks.slice(0, index + 1).filter(ofKind).length
      ? addTrack(grown, kind, { output })
      : grown;
  }, project);
}

export function withTracksOf(project: Project, slice: TimelineSlice): Project {
  const grown = withFreshGroups(project, slice.tracks).reduce(
    (growing, track) =>
      addTrack(growing, track.kind, {
        ...track,
        effects: track.effects.map((effect) => ({ ...effect, id: effect.id + nextEffectId(project) - 1 })),
      }),
    withMediaOf(project, slice),
  );
  const labels = slice.labels.map((label) => ({ ...label, time: roundTo(label.time, gridOf(grown)) }));
  return withLabels(grown, [...labels, ...grown.labels]);
}

export function insertOnNewTracks(before: Project, footage: Footage): Project {
  const project = addResource(before, footage);
  const source = 'tracks' in footage.source ? withSharedNamesKeptApart(footage.source, project) : footage.source;
  const slice = sliceOfFootage({ ...footage, source }, project.format);
  // Further subtitles are another language, and so a stream of their own.
  const taken = Math.max(
    0,
    ...project.tracks.map((track) => (track.kind === 'subtitle' && hasContent(track) ? track.output : 0)),
  );
  const tracks = slice.tracks.map((track) =>
    track.kind === 'subtitle' ? { ...track, output: Math.min(MAX_OUTPUTS, track.output + taken) } : track,
  );
  return withTracksOf(project, { ...slice, tracks });
}

/** Pastes the footage in the place of `range`. */
export function insertAt(before: Project, footage: Footage, range: Range): Project {
  const withResource = addResource(before, footage);
  const slice = sliceOfFootage(footage, withResource.format);
  const project = withRoomFor(withResource, slice);
  // Adding the first picture to a project of sound changes its grid from samples to frames.
  const onGrid = (time: Flicks): Flicks => ceilTo(time, gridOf(project));
  return paste(project, { start: onGrid(range.start), end: onGrid(range.end) }, sliceOnGrid(slice, project));
}

export function isSubtitles({ source }: Pick<Footage, 'source'>): boolean {
  return 'tracks' in source && source.tracks.length > 0 && source.tracks.every(({ kind }) => kind === 'subtitle');
}

/** Appends footage after the last clip of the armed tracks. Subtitles go on new tracks instead, at their own times. */
export function insertAtEnd(project: Project, footage: Footage): Project {
  if (isSubtitles(footage)) return insertOnNewTracks(project, footage);
  const end = durationOf({ ...project, tracks: armedTracks(project) });
  const { labels, inPoint, outPoint } = project;
  const grown = insertAt({ ...project, labels: [] }, footage, { start: end, end });
  return withLabels({ ...grown, inPoint, outPoint }, [...grown.labels, ...labels]);
}

export const INSERT_STRATEGIES = [
  'append',
  'paste',
  'tracks',
  'resources',
  'replace',
  'replace-concatenate',
  'nested',
] as const;
export type InsertStrategy = (typeof INSERT_STRATEGIES)[number];

/** Inserts footage by the given strategy. `paste` and `nested` replace `range`; the others ignore it. */
export function insert(project: Project, footage: readonly Footage[], strategy: InsertStrategy, range: Range): Project {
  switch (strategy) {
    case 'replace':
    case 'replace-concatenate':
      return footage.reduce(strategy === 'replace' ? insertOnNewTracks : insertAtEnd, EMPTY_PROJECT);
    case 'paste':
    case 'nested': {
      // Insert in reverse order, each file in front of the last. The resources are added first, so the first file sets
      // the format.
      const { start, end } = range;
      return footage
        .toReversed()
        .reduce(
          (grown, each, index) => insertAt(grown, each, { start, end: index === 0 ? end : start }),
          footage.reduce(addResource, project),
        );
    }
    default:
      return footage.reduce(
        { append: insertAtEnd, tracks: insertOnNewTracks, resources: addResource }[strategy],
        project,
      );
  }
}
