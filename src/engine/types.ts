// The engine's requests and results. native/binding reads and writes these shapes, and test/engine/boundary.test.ts
// fails if the two disagree.

import type { Point } from '../editing/camera-projector.ts';
import type { ForeignEffect, ForeignFamily } from '../effects/foreign.ts';
import type { Plan, PlanClip, Tap } from '../plan/types.ts';
import type { Colour, MediaKind, Scan, Size } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate, Ratio } from '../time/rate.ts';

interface StreamInfoBase {
  readonly index: number;
  readonly codec: string;
  readonly language: string;
  readonly title: string;
  readonly isDefault: boolean;
}

export interface VideoStreamInfo extends StreamInfoBase, Range {
  readonly kind: 'video';
  /** The width and the height are as stored, before rotation. */
  readonly width: number;
  readonly height: number;
  readonly pixelFormat: string;
  readonly pixelAspect: Ratio;
  /** How many degrees to turn the picture clockwise to make it upright. */
  readonly rotation: number;
  readonly mirrored: boolean;
  readonly frameRate: Rate;
  readonly variableRate: boolean;
  /** The frame count of a variable rate, if that is known without reading the whole file. */
  readonly frames?: number;
  readonly still: boolean;
  readonly alpha: boolean;
  readonly scan: Scan;
  readonly colour: Colour;
}

export interface AudioStreamInfo extends StreamInfoBase, Range {
  readonly kind: 'audio';
  readonly sampleRate: number;
  readonly channels: readonly string[];
  readonly layout: string;
}

export interface OtherStreamInfo extends StreamInfoBase {
  readonly kind: 'subtitle' | 'other';
}

export type StreamInfo = VideoStreamInfo | AudioStreamInfo | OtherStreamInfo;

export interface Chapter {
  readonly start: Flicks;
  readonly title: string;
}

export interface MediaInfo {
  readonly container: string;
  readonly duration: Flicks;
  readonly streams: readonly StreamInfo[];
  readonly chapters: readonly Chapter[];
  readonly warnings: readonly string[];
  /** The timecode of the first frame; empty if the file has none. */
  readonly timecode: string;
  /** A line for each title of a disc or program of a broadcast, with the flag that selects it. */
  readonly choices: readonly string[];
}

export interface Option {
  readonly name: string;
  readonly value: string;
}

export interface Encoding {
  readonly codec: string;
  readonly options: readonly Option[];
  /** The pixel or sample format. By default, the encoder's nearest to the source's. */
  readonly format?: string | undefined;
  /** The pixel format to use instead of `format` when the picture has transparency. */
  readonly alphaFormat?: string | undefined;
  /** The constant quality in the encoder's own scale, such as CRF. */
  readonly quality?: number | undefined;
  /** The type of hardware device that encodes, such as vaapi. */
  readonly device?: string | undefined;
  readonly bitstreamFilter?: string | undefined;
  /** The stream's id in the container, such as a transport stream's PID. */
  readonly streamId?: number | undefined;
  readonly sampleRate?: number | undefined;
  readonly channels?: number | undefined;
  readonly pass?: 1 | 2;
  /** The file that holds the first pass's statistics. */
  readonly statistics?: string;
}

export interface Destination {
  /** "-" is standard output. */
  readonly path: string;
  /** The name to show in messages. */
  readonly name: string;
  readonly muxer: string;
  readonly options: readonly Option[];
}

/** How FFmpeg would write a type of file. An encoder is empty where the format has no such stream. */
export interface DefaultFormat {
  readonly muxer: string;
  readonly videoEncoder: string;
  readonly audioEncoder: string;
}

export type PictureForm =
  /** The sixel data between the introducer and the terminator. */
  | { readonly kind: 'sixel'; readonly colours: number }
  /** A PNG file with a palette. */
  | { readonly kind: 'paletted'; readonly colours: number }
  /** Packed 24-bit RGB, bare or compressed with zlib. */
  | { readonly kind: 'rgb' | 'deflated-rgb' }
  /** The picture is drawn on the open external display, scaled to fit, and no bytes come back. */
  | { readonly kind: 'display' }
  /** Two 32-bit 0xRRGGBB values a cell, upper then lower. */
  | { readonly kind: 'blocks' }
  | { readonly kind: 'image'; readonly encoding: Encoding };

export type Direction = -1 | 0 | 1;

export const SCOPES = ['waveform', 'vectorscope', 'histogram', 'spectrogram'] as const;

/** A line drawn over the picture. Its points are fractions of the visible area. */
export interface Guide {
  readonly points: readonly Point[];
  readonly colour: number;
}

/** How a picture is cropped or annotated for viewing. */
export interface ViewOptions {
  /** The part that is shown, as fractions of the picture. */
  readonly window?: Readonly<Record<'left' | 'top' | 'right' | 'bottom', number>> | undefined;
  readonly guides?: readonly Guide[] | undefined;
  /** A scope to draw instead of the picture. */
  readonly scope?: (typeof SCOPES)[number] | undefined;
}

/** The loudest samples of a plan's tracks and of its channels. Above 1 is an overload. */
export interface PeakLevels {
  readonly tracks: readonly number[];
  readonly channels: readonly number[];
}

export interface PictureRequest extends ViewOptions {
  readonly plan: Plan;
  /** Set for a thumbnail, which must neither hold up the monitors nor push their frames out of the cache. */
  readonly aside?: boolean;
  readonly time: Flicks;
  /** How long the picture is shown. This sets the tolerance with which the source frame is chosen. */
  readonly span: Flicks;
  /** Which way to read ahead. */
  readonly direction: Direction;
  /** The whole picture is stretched to this size. */
  readonly width: number;
  readonly height: number;
  readonly quality: 'draft' | 'best';
  readonly form: PictureForm;
  /** Values above 1 make a draft merge colours that are further apart, which saves bytes. */
  readonly coarseness?: number | undefined;
  /** If absent, the picture comes in one piece. */
  readonly cutting?: Cutting | undefined;
}

/** How a picture is cut up, along the edges of a terminal's cells. */
export interface Cutting {
  readonly cell: Size;
  /** The most cells in one piece. */
  readonly cells: number;
  /** Identifies a screen area whose last picture the engine remembers; 0 for none. */
  readonly canvas: number;
  /** Set if the terminal still shows the remembered picture, so that only the changes are needed. */
  readonly follows: boolean;
  /** Rectangles that text covers, in pixels. No piece reaches into them. */
  readonly hidden: readonly (Point & Size)[];
}

/** An encoded rectangle of a picture. Its position and size are in pixels. */
export interface PictureTile extends Point, Size {
  readonly bytes: Uint8Array;
}

/** A range of the timeline and the speed at which it plays. At a speed of 0 it stays at `from`. */
export interface PlayRange {
  readonly from: Flicks;
  readonly until: Flicks;
  readonly speed: number;
  /** Set to fade the sound in and out, so that the short bursts of scrubbing do not click. */
  readonly soft?: boolean;
}

/** The state of the transport, with plans for the next few seconds of the timeline. */
export interface TransportState {
  /** This number changes whenever the transport starts, stops or jumps. */
  readonly take: number;
  readonly seen: PlayRange;
  readonly heard: PlayRange;
  readonly picture?: Plan | undefined;
  readonly sound: Plan;
  /** The downmix from the sound's channels to left and right. */
  readonly gains: readonly (readonly number[])[];
}

export const DISPLAY_OUTPUTS = ['x11', 'drm'] as const;

/** Which external display to open. An empty string leaves that choice to the system. */
export interface DisplayOptions {
  readonly output: (typeof DISPLAY_OUTPUTS)[number];
  /** An X display or a DRM card. */
  readonly device: string;
  readonly monitor: string;
  readonly mode: string;
}

export const DECODERS = ['software', 'vaapi', 'vdpau', 'cuda'] as const;

export type CodingMode =
  /** The preset encodes everything, at a constant rate. */
  | 'convert'
  /** The preset encodes everything, at the sources' own frame times. */
  | 'preset'
  /** Everything is encoded with the codec and settings of its source. */
  | 'match'
  /** Like `smart` if the source's codec is the usual one for the output format, and otherwise like `convert`. */
  | 'alike'
  /** Unaltered footage is copied wherever the output can hold it, and the rest is encoded to match. */
  | 'smart'
  /** Like `smart`, but it is an error if any of the picture needs encoding. */
  | 'copy';

export interface StreamJob {
  readonly plan: Plan;
  /** The encoding to use unless the stream keeps its source's codec. */
  readonly encoding: Encoding;
  readonly untouched: readonly PlanClip[];
  /** Set if the plan only converts the timeline, which is its one source, to another size or rate. */
  readonly reformats?: boolean;
  /** The untouched clips start and end at their sources' own frames, which need not lie on the plan's grid. */
  readonly exactCuts?: boolean;
  /** Packet files that already hold the stream. The job then only joins them. */
  readonly parts?: readonly string[];
}

export interface SubtitleJob {
  /** The markup of the cues. For MP4, the engine converts SubRip to mov_text. */
  readonly codec: 'subrip' | 'ass' | 'webvtt';
  readonly header: string;
  readonly language: string;
  /** Cue times count from the start of the output. */
  readonly cues: readonly (Range & { readonly text: string })[];
}

export interface RenderJob {
  readonly range: Range;
  readonly destination: Destination;
  readonly treatment: CodingMode;
  readonly video: readonly StreamJob[];
  readonly audio: readonly StreamJob[];
  readonly subtitles?: readonly SubtitleJob[];
  /** Set to leave out the subtitle streams of the source files. */
  readonly dropsSubtitles?: boolean;
  /** Chapter times count from the start of the output. */
  readonly chapters: readonly Chapter[];
  /** Whether the sources' tags are kept. */
  readonly metadata: boolean;
  /** Times at which an I-frame is forced, so that a player can jump there. They count from the start of the output. */
  readonly entries?: readonly Flicks[];
  /** Set to make every decision and report it without writing anything. */
  readonly dryRun: boolean;
  /** If set, only this range of the job's one stream is encoded, into a packet file that a later job joins. */
  readonly part?: Range;
  /** The path of a small JPEG that the engine keeps updating with a recent frame. */
  readonly glimpse?: string | undefined;
}

export interface StreamReport {
  readonly kind: StreamInfo['kind'];
  readonly codec: string;
  /** The ranges of the timeline that were copied. */
  readonly copied: readonly Range[];
  /** Set if the stream is re-encoded to exactly the same samples. */
  readonly lossless: boolean;
  /** Why nothing was copied, where the engine knows. */
  readonly reencodeReason: string;
  /** Set if the stream can be encoded in separate parts and joined. */
  readonly divisible: boolean;
  /** The bitrate of a sound stream in bit/s; 0 if the encoder does not report one. */
  readonly bitrate: number;
}

export interface RenderReport {
  readonly frames: number;
  /** The streams in the job's order, followed by subtitles. */
  readonly streams: readonly StreamReport[];
  readonly notices: readonly string[];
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

export interface CaptureSource {
  /** The name to show in messages. */
  readonly name: string;
  /** The name of FFmpeg's device or demuxer; empty to detect it from the stream. */
  readonly format: string;
  readonly url: string;
  readonly options: readonly Option[];
  /** The program of a transport stream; empty for the first. */
  readonly program: string;
  /** Set for a source that delivers packets as fast as they are read, so the engine slows it to real time. */
  readonly isPaced: boolean;
}

export interface CaptureRequest {
  readonly sources: readonly CaptureSource[];
  /** Without a destination, the capture only feeds the live effects. */
  readonly destination?: Destination;
  readonly video?: Encoding | undefined;
  readonly audio?: Encoding | undefined;
  /** Set to copy compressed streams as they come, if the output can hold them. */
  readonly mayCopy?: boolean;
  readonly isMonitored: boolean;
  readonly isPaused?: boolean;
  readonly limit?: Flicks | undefined;
}

export const CAPTURE_ACTIONS = ['pause', 'resume', 'frame', 'stop'] as const;

export interface CaptureStatus {
  readonly isOpen: boolean;
  readonly isPaused: boolean;
  readonly recorded: Flicks;
  /** Packets that came faster than they could be written. */
  readonly dropped: number;
  /** The picture's aspect ratio; 0 if there is no picture. */
  readonly displayAspect: number;
  /** The left and right peak levels since the last status; empty if there is no sound. */
  readonly peaks: readonly number[];
}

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
