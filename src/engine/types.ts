// The engine's jobs, whose requests and results are in shapes/. native/binding reads and writes them, and
// test/engine/boundary.test.ts fails if the two disagree.

import type { ForeignEffect, ForeignFamily } from '../effects/foreign.ts';
import type { Plan, Tap } from '../plan/types.ts';
import type { MediaKind, Size } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate } from '../time/rate.ts';
import type { CAPTURE_ACTIONS, CaptureRequest, CaptureStatus } from './shapes/capture.ts';
import type { Destination, Encoding } from './shapes/encoding.ts';
import type { MediaInfo } from './shapes/media.ts';
import type { PeakLevels, PictureRequest, PictureTile } from './shapes/picture.ts';
import type { DECODERS, DisplayOptions, PlayRange, TransportState } from './shapes/playback.ts';
import type { RenderJob, RenderReport } from './shapes/render.ts';

export * from './shapes/capture.ts';
export * from './shapes/encoding.ts';
export * from './shapes/media.ts';
export * from './shapes/picture.ts';
export * from './shapes/playback.ts';
export * from './shapes/render.ts';

/** How FFmpeg would write a type of file. An encoder is empty where the format has no such stream. */
export interface DefaultFormat {
  readonly muxer: string;
  readonly videoEncoder: string;
  readonly audioEncoder: string;
}

export interface SourceStream {
  readonly path: string;
  readonly stream: number;
}

export interface EngineInfo {
  readonly ffmpeg: string;
  /** The instruction sets that the vector code can run on; the first is in use. */
  readonly vectors: readonly string[];
  readonly encoders: readonly string[];
  readonly decoders: readonly string[];
  readonly cachedBytes: number;
}

/** A peak is the loudest sample of its stretch, as 255 × its square root. */
export const PEAKS_PER_SECOND = 200;

/** A request is an object with named fields, or null if the job needs none. */
interface Job<Request extends object | null, Result> {
  readonly request: Request;
  readonly result: Result;
}

/** Each job by name. */
export interface Jobs {
  /** `withSound` also builds any packet index that only the sound needs, so that its progress shows here. */
  probe: Job<{ readonly path: string; readonly withSound: boolean }, MediaInfo>;

  picture: Job<PictureRequest, readonly PictureTile[]>;
  /** Updates the transport state that `playSound` and `broadcast` follow. */
  steer: Job<TransportState, undefined>;
  /** Plays sound. Instead of a fraction, its progress reports the time that is being heard. */
  playSound: Job<{ readonly run: PlayRange; readonly device: string }, undefined>;
  /** Streams the transport's picture and sound until it is cancelled or the reader goes away. */
  broadcast: Job<
    Size & {
      readonly destination: Destination;
      readonly video: Encoding;
      readonly audio: Encoding;
      readonly frameRate: Rate;
    },
    undefined
  >;
  /** Opens an external display, and returns its name and size. */
  openDisplay: Job<DisplayOptions, string>;
  /** Keeps the display open until the job is cancelled or the user dismisses it. Fails if the display is lost. */
  holdDisplay: Job<null, undefined>;
  /** Selects the picture decoder. Returns the files that have fallen back to software since the last call. */
  decodeWith: Job<{ readonly decoder: (typeof DECODERS)[number] }, readonly string[]>;
  levels: Job<{ readonly plan: Plan; readonly range: Range }, PeakLevels>;
  /** Analyses the effect after the tap. Returns keyframes for some of its curves; a lone keyframe is a constant. */
  analyse: Job<
    { readonly plan: Plan; readonly tap: Tap },
    readonly { readonly name: string; readonly times: readonly Flicks[]; readonly values: readonly number[] }[]
  >;
  foreignEffects: Job<{ readonly family: ForeignFamily }, readonly ForeignEffect[]>;
  /** An encoder's or muxer's own options, then the general ones; empty if this FFmpeg lacks it. */
  codecOptions: Job<{ readonly kind: 'encoder' | 'muxer'; readonly name: string }, readonly ForeignEffect[]>;
  /** Resolves each font name to a family on this machine. */
  fonts: Job<{ readonly names: readonly string[] }, readonly string[]>;
  /** A sentence for each file in which damage was found since the last call or the last render. */
  damage: Job<null, readonly string[]>;
  peaks: Job<SourceStream, Uint8Array>;
  /** The times of the stream's I-frames in order, in flicks of media time. */
  keyframes: Job<SourceStream, Float64Array>;
  /** The start of every frame on screen in a range of media time. With `onlyVariable`, a constant rate gives none. */
  frameTimes: Job<SourceStream & { readonly range: Range; readonly onlyVariable: boolean }, Float64Array>;
  /** Each range of media time, widened until it can be copied whole. */
  copyableAround: Job<SourceStream & { readonly ranges: readonly Range[] }, readonly Range[]>;
  /** Whether footage with transparent pixels is seen in the range, with nothing opaque under it. */
  showsTransparency: Job<{ readonly plan: Plan; readonly range: Range }, boolean>;
  render: Job<RenderJob, RenderReport>;
  demoClip: Job<
    {
      readonly scene: number;
      readonly length: Flicks;
      readonly destination: Destination;
      readonly video: Encoding;
      readonly audio: Encoding;
    },
    undefined
  >;
  /** Records until it is stopped or cancelled, and finishes its file either way. Returns a line for each stream. */
  capture: Job<CaptureRequest, readonly string[]>;
  steerCapture: Job<{ readonly action: (typeof CAPTURE_ACTIONS)[number] | 'watch' }, CaptureStatus>;
  /** native/detect/measure.h says what the numbers are. */
  measure: Job<{ readonly kind: MediaKind; readonly plan: Plan; readonly range: Range }, Float32Array>;
  matchSound: Job<
    Record<'reference' | 'other', { readonly plan: Plan; readonly length: Flicks }>,
    { readonly offset: Flicks; readonly prominence: number }
  >;
  /** Which of libavdevice, LibRaw and libheif are installed. */
  optionalLibraries: Job<null, readonly string[]>;
  inventory: Job<null, EngineInfo>;
  /** The terminal's size in pixels, which Node cannot ask the kernel for; zeros where it is unknown. */
  terminalPixels: Job<null, Size>;
}

export type JobName = keyof Jobs;
export type RequestOf<Name extends JobName> = Jobs[Name]['request'];
export type ResultOf<Name extends JobName> = Jobs[Name]['result'];

export interface TaskOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface Engine {
  run<Name extends JobName>(name: Name, request: RequestOf<Name>, watch?: TaskOptions): Promise<ResultOf<Name>>;
  close(): void;
}
