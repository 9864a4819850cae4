// Media as another editor's file describes it, which stands in until the file itself is found.

import { clamp } from '../base/numbers.ts';
import { CHANNEL_LAYOUTS } from '../editing/format.ts';
import { streamOf } from '../project/timeline.ts';
import type { Clip, Format, Media, MediaKind, MediaStream, VideoStream } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { MAX_TIME, ZERO } from '../time/flicks.ts';
import { isSequence } from './sequence.ts';

const STILL = /\.(png|jpe?g|tiff?|tga|bmp|exr|dpx|webp|psd)$/i;

export interface Description extends Partial<Pick<Media, 'kind' | 'timecode' | 'reel' | 'assumed'>> {
  readonly path: string;
  readonly duration: Flicks;
  /** How many streams of each kind it has. */
  readonly video: number;
  readonly audio: number;
  readonly channels?: number | undefined;
  readonly picture?: Partial<Pick<VideoStream, 'width' | 'height' | 'frameRate'>> | undefined;
}

export function speakersFor(count: number): readonly string[] {
  return (
    Object.values(CHANNEL_LAYOUTS).find(({ length }) => length === count) ??
    Array.from({ length: count }, (_, index) => CHANNEL_LAYOUTS['7.1'][index] ?? `USR${index}`)
  );
}

/** The number of a stream by its place among those of its kind. */
export function assumedStream(kind: MediaKind, place: number): number {
  return 2 * place + Number(kind === 'audio');
}

export function placeOfStream(clip: Clip): number {
  return Math.max(
    0,
    clip.media.streams
      .filter(({ kind }) => kind === streamOf(clip)?.kind)
      .findIndex(({ index }) => index === clip.stream),
  );
}

export function assumedMedia({ video, audio, channels = 2, picture, ...own }: Description, format: Format): Media {
  const { width, height, pixelAspect, frameRate, scan, colour, sampleRate } = format;
  const duration = clamp(own.duration, ZERO, MAX_TIME);
  const common = { codec: 'unknown', start: ZERO, end: duration };
  const kind = own.kind ?? (isSequence(own.path) ? 'sequence' : 'file');
  const still = kind === 'file' && STILL.test(own.path);
  const streams = [
    ...Array.from(
      { length: video },
      (_, place): MediaStream => ({
        kind: 'video',
        index: assumedStream('video', place),
        ...common,
        width,
        height,
        pixelAspect,
        frameRate,
        scan,
        colour,
        still,
        alpha: false,
        ...picture,
      }),
    ),
    ...Array.from(
      { length: audio },
      (_, place): MediaStream => ({
        kind: 'audio',
        index: assumedStream('audio', place),
        ...common,
        sampleRate,
        channels: speakersFor(channels),
      }),
    ),
  ];
  return { assumed: 'from-start', ...own, kind, duration, streams };
}
