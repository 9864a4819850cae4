import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { fileOf } from '../base/media-name.ts';
import type { Footage } from '../editing/insert-media.ts';
import type { AudioStreamInfo, Engine, MediaInfo, TaskOptions, VideoStreamInfo } from '../engine/types.ts';
import { DEFAULT_FORMAT } from '../project/defaults.ts';
import type { Media, MediaStream } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { fromSeconds } from '../time/flicks.ts';
import type { Rate } from '../time/rate.ts';
import { startOfUnit, unitsBefore } from '../time/rate.ts';
import { frameOfTimecode, readTimecode } from '../time/timecode.ts';
import { discFileOf } from './disc.ts';
import { checkMedia, isSequence } from './sequence.ts';

export interface ProbeOptions extends TaskOptions {
  /** Set where the sound will be read. */
  readonly withSound: boolean;
}

/** Links among the folders are resolved, so that paths relative to a project hold; the file keeps its own name. */
export function mediaPath(path: string): string {
  return join(realpathSync.native(dirname(path)), basename(path));
}

export function probe(engine: Engine, path: string, options: ProbeOptions): Promise<MediaInfo> {
  checkMedia(path);
  return engine.run('probe', { path: mediaPath(discFileOf(path)), withSound: options.withSound }, options);
}

function pictureFormatOf(video: VideoStreamInfo): NonNullable<Footage['picture']> {
  const turned = video.rotation % 180 !== 0;
  const { num, den } = video.pixelAspect;
  // Video made from RGB or from a photograph gets the usual encoding, not theirs.
  const keepsColour = video.colour.matrix !== 'gbr' && !video.still;
  return {
    width: turned ? video.height : video.width,
    height: turned ? video.width : video.height,
    pixelAspect: turned ? { num: den, den: num } : { num, den },
    frameRate: video.still ? DEFAULT_FORMAT.frameRate : video.frameRate,
    scan: video.rotation === 0 ? video.scan : 'progressive',
    colour: keepsColour ? video.colour : DEFAULT_FORMAT.colour,
  };
}

function summarise(facts: VideoStreamInfo | AudioStreamInfo): MediaStream {
  const common = { index: facts.index, codec: facts.codec, start: facts.start, end: facts.end };
  if (facts.kind === 'audio')
    return { kind: 'audio', ...common, sampleRate: facts.sampleRate, channels: facts.channels };
  const { width, height, pixelAspect, scan, colour } = pictureFormatOf(facts);
  const { frameRate, still, alpha } = facts;
  return { kind: 'video', ...common, width, height, pixelAspect, frameRate, scan, colour, still, alpha };
}

/** What a file cannot say for itself. */
export interface Assumptions {
  readonly stillLength?: Flicks | undefined;
  /** Of a sequence of images. */
  readonly rate?: Rate | undefined;
}

function completed(path: string, facts: MediaInfo, { stillLength = fromSeconds(5), rate }: Assumptions): MediaInfo {
  const [only, other] = facts.streams;
  if (only?.kind !== 'video' || other) return facts;
  if (only.still) return { ...facts, duration: stillLength };
  if (!isSequence(path)) return facts;
  const frameRate = rate ?? only.frameRate;
  const end = startOfUnit(unitsBefore(only.end, only.frameRate), frameRate);
  return { ...facts, duration: end, streams: [{ ...only, frameRate, end, colour: DEFAULT_FORMAT.colour }] };
}

function startCodeOf(text: string, video: VideoStreamInfo | undefined): Pick<Media, 'timecode'> {
  const code = readTimecode(text);
  if (!code || !video) return {};
  try {
    return {
      timecode: {
        time: startOfUnit(frameOfTimecode(code, video.frameRate), video.frameRate),
        dropFrame: code.dropFrame,
      },
    };
  } catch {
    // A timecode that its own rate cannot have is as good as none.
    return {};
  }
}

export function footageOf(path: string, probed: MediaInfo, assumptions: Assumptions): Footage & { source: Media } {
  const facts = completed(path, probed, assumptions);
  const videos = facts.streams.filter((stream) => stream.kind === 'video');
  const sounds = facts.streams
    .filter((stream) => stream.kind === 'audio')
    .toSorted((a, b) => Number(b.isDefault) - Number(a.isDefault));
  const [video] = videos;
  const [sound] = sounds;
  const streams = [...videos, ...sounds].map(summarise);
  return {
    source: {
      kind: isSequence(path) ? 'sequence' : 'file',
      path: mediaPath(path),
      duration: facts.duration,
      streams,
      ...startCodeOf(facts.timecode, video),
    },
    labels: facts.chapters.map(({ start, title }, index) => ({ time: start, name: title || `Chapter ${index + 1}` })),
    picture: video && pictureFormatOf(video),
    sound: sound && { sampleRate: sound.sampleRate, channels: sound.channels },
  };
}

/** The file beside media that says how to read it. It need not exist. */
export function optionsFileOf(path: string): string {
  const { dir, name } = parse(fileOf(path));
  return join(dir, `${name}.opts`);
}

/** It changes when the file does, or the way in which it is read. */
export function identityOf(path: string): string {
  const statusOf = (each: string) => statSync(each, { throwIfNoEntry: false });
  const status = statusOf(fileOf(path)) ?? statusOf(dirname(path));
  return `${path} ${status?.size} ${status?.mtimeMs} ${statusOf(optionsFileOf(path))?.mtimeMs}`;
}

/** The labels that were set while it was recorded. It need not exist. */
export function labelsFileOf(path: string): string {
  return `${fileOf(path)}.labels`;
}
