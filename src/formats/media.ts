import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { checkReadable } from '../base/input-file.ts';
import type { Footage } from '../editing/insert-media.ts';
import type { AudioFacts, Engine, MediaFacts, VideoFacts, Watch } from '../engine/types.ts';
import { DEFAULT_FORMAT } from '../project/defaults.ts';
import type { MediaStream } from '../project/types.ts';

export interface ProbeOptions extends Watch {
  /** Set where the sound will be read. */
  readonly withSound: boolean;
}

/** Links among the folders are resolved, so that paths relative to a project hold; the file keeps its own name. */
function mediaPath(path: string): string {
  return join(realpathSync.native(dirname(path)), basename(path));
}

export function probe(engine: Engine, path: string, options: ProbeOptions): Promise<MediaFacts> {
  checkReadable(path);
  return engine.run('probe', { path: mediaPath(path), withSound: options.withSound }, options);
}

function pictureFormatOf(video: VideoFacts): NonNullable<Footage['picture']> {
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

function summarise(facts: VideoFacts | AudioFacts): MediaStream {
  const common = { index: facts.index, codec: facts.codec, start: facts.start, end: facts.end };
  if (facts.kind === 'audio')
    return { kind: 'audio', ...common, sampleRate: facts.sampleRate, channels: facts.channels };
  const { width, height, pixelAspect } = pictureFormatOf(facts);
  const { frameRate, still, alpha } = facts;
  return { kind: 'video', ...common, width, height, pixelAspect, frameRate, still, alpha };
}

export function footageOf(path: string, facts: MediaFacts): Footage {
  const videos = facts.streams.filter((stream) => stream.kind === 'video');
  const sounds = facts.streams
    .filter((stream) => stream.kind === 'audio')
    .toSorted((a, b) => Number(b.isDefault) - Number(a.isDefault));
  const [video] = videos;
  const [sound] = sounds;
  return {
    media: { path: mediaPath(path), duration: facts.duration, streams: [...videos, ...sounds].map(summarise) },
    labels: facts.chapters.map(({ start, title }, index) => ({ time: start, name: title || `Chapter ${index + 1}` })),
    picture: video && pictureFormatOf(video),
    sound: sound && { sampleRate: sound.sampleRate, channels: sound.channels },
  };
}
