// What the engine takes and gives. native/binding reads and writes exactly these shapes.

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
  /** As stored, before rotation. */
  readonly width: number;
  readonly height: number;
  readonly pixelFormat: string;
  readonly pixelAspect: Ratio;
  /** Degrees clockwise that stand it upright. */
  readonly rotation: number;
  readonly mirrored: boolean;
  readonly frameRate: Rate;
  readonly variableRate: boolean;
  /** How many frames a variable rate has, where that is known without reading the whole file. */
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
  /** Of the first frame; empty where the file has none. */
  readonly timecode: string;
  /** A disc's titles or a broadcast's programs, each as it is named and what it holds. */
  readonly choices: readonly string[];
}

export interface Option {
  readonly name: string;
  readonly value: string;
}

export interface Encoding {
  readonly codec: string;
  readonly options: readonly Option[];
  /** The pixel or sample format; absent, the encoder's nearest to the source's. */
  readonly format?: string | undefined;
  /** The pixel format for a picture that has transparency, in the place of `format`. */
  readonly alphaFormat?: string | undefined;
  /** In the encoder's own scale, such as CRF. */
  readonly quality?: number | undefined;
  /** The kind of device that takes the frames, such as vaapi. */
  readonly device?: string | undefined;
  readonly bitstreamFilter?: string | undefined;
  /** Such as a transport stream's PID. */
  readonly streamId?: number | undefined;
  readonly sampleRate?: number | undefined;
  readonly channels?: number | undefined;
  readonly pass?: 1 | 2;
  /** The file in which the first pass leaves what it has found. */
  readonly statistics?: string;
}

export interface Destination {
  /** "-" is standard output. */
  readonly path: string;
  /** For messages. */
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
  /** What lies between the sixel introducer and its terminator. */
  | { readonly kind: 'sixel'; readonly colours: number }
  /** A PNG file with a palette. */
  | { readonly kind: 'paletted'; readonly colours: number }
  /** Packed 24-bit RGB, bare or compressed with zlib. */
  | { readonly kind: 'rgb' | 'deflated-rgb' }
  /** It goes to the open display, at the size that fits there, and no piece comes back. */
  | { readonly kind: 'display' }
  /** Two 32-bit 0xRRGGBB values a cell, upper then lower. */
  | { readonly kind: 'blocks' }
  | { readonly kind: 'image'; readonly encoding: Encoding };

export type Direction = -1 | 0 | 1;

export const SCOPES = ['waveform', 'vectorscope', 'histogram', 'spectrogram'] as const;

/** Places are fractions of what is shown. */
export interface Guide {
  readonly points: readonly Point[];
  readonly colour: number;
}

/** How a picture is shown, other than whole and bare. */
export interface ViewOptions {
  /** The part that is shown, as fractions of the picture. */
  readonly window?: Readonly<Record<'left' | 'top' | 'right' | 'bottom', number>> | undefined;
  readonly guides?: readonly Guide[] | undefined;
  /** It is drawn in the place of the picture. */
  readonly scope?: (typeof SCOPES)[number] | undefined;
}

/** The loudest samples of a plan's tracks and of its channels. Above 1 is an overload. */
export interface PeakLevels {
  readonly tracks: readonly number[];
  readonly channels: readonly number[];
}

export interface PictureRequest extends ViewOptions {
  readonly plan: Plan;
  /** A thumbnail, which must neither hold up the monitors nor push their frames out of the cache. */
  readonly aside?: boolean;
  readonly time: Flicks;
  /** How long the picture stands for; the source frame is chosen with that much care. */
  readonly span: Flicks;
  /** Which way to read ahead. */
  readonly direction: Direction;
  /** The whole picture is stretched to this size. */
  readonly width: number;
  readonly height: number;
  readonly quality: 'draft' | 'best';
  readonly form: PictureForm;
  /** Above 1, a draft takes colours that lie further apart for the same. */
  readonly coarseness?: number | undefined;
  /** Without it, the picture comes in one piece. */
  readonly cutting?: Cutting | undefined;
}

/** How a picture is cut up, along the edges of a terminal's cells. */
export interface Cutting {
  readonly cell: Size;
  /** The most cells in one piece. */
  readonly cells: number;
  /** The place on the screen whose last picture the engine is to remember; 0 for none. */
  readonly canvas: number;
  /** The terminal still shows that picture, so only what has changed is wanted. */
  readonly follows: boolean;
  /** Rectangles that text covers, in pixels. No piece reaches into them. */
  readonly hidden: readonly (Point & Size)[];
}

/** Its place is in pixels. */
export interface PictureTile extends Point, Size {
  readonly bytes: Uint8Array;
}

/** A stretch of the timeline as it is played. At a speed of 0 it stands at `from`. */
export interface PlayRange {
  readonly from: Flicks;
  readonly until: Flicks;
  readonly speed: number;
  /** It fades in and out, as a snatch heard while scrubbing must. */
  readonly soft?: boolean;
}

/** Where the transport is, with enough of the timeline for the next few seconds. */
export interface TransportState {
  /** It changes when the transport starts, stops or jumps. */
  readonly take: number;
  readonly seen: PlayRange;
  readonly heard: PlayRange;
  readonly picture?: Plan | undefined;
  readonly sound: Plan;
  /** From the sound's channels to left and right. */
  readonly gains: readonly (readonly number[])[];
}

export const DISPLAY_OUTPUTS = ['x11', 'drm'] as const;

/** Empty parts are left to the system. */
export interface DisplayOptions {
  readonly output: (typeof DISPLAY_OUTPUTS)[number];
  /** An X display or a card. */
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
  /** Everything is encoded as its source is. */
  | 'match'
  /** As `smart`, where the source's codec is at home in the output; elsewhere as `convert`. */
  | 'alike'
  /** What is untouched is copied, wherever the output can hold it. */
  | 'smart'
  /** As `smart`, but a picture that needs any encoding is an error. */
  | 'copy';

export interface StreamJob {
  readonly plan: Plan;
  /** For when the stream is not coded as its source is. */
  readonly encoding: Encoding;
  readonly untouched: readonly PlanClip[];
  /** The plan only brings its one source, the timeline, to another size or rate. */
  readonly reformats?: boolean;
  /** The untouched clips start and end at their sources' own frames, which need not lie on the plan's grid. */
  readonly exactCuts?: boolean;
  /** The stream has been made already, in these files. */
  readonly parts?: readonly string[];
}

export interface SubtitleJob {
  /** The markup of its texts. MP4 gets its own, made from SubRip's. */
  readonly codec: 'subrip' | 'ass' | 'webvtt';
  readonly header: string;
  readonly language: string;
  /** From the start of the output. */
  readonly cues: readonly (Range & { readonly text: string })[];
}

export interface RenderJob {
  readonly range: Range;
  readonly destination: Destination;
  readonly treatment: CodingMode;
  readonly video: readonly StreamJob[];
  readonly audio: readonly StreamJob[];
  readonly subtitles?: readonly SubtitleJob[];
  /** The sources' own subtitles are left out. */
  readonly dropsSubtitles?: boolean;
  /** From the start of the output. */
  readonly chapters: readonly Chapter[];
  /** Whether the sources' tags are kept. */
  readonly metadata: boolean;
  /** From the start of the output: frames that a player must be able to jump to. */
  readonly entries?: readonly Flicks[];
  /** Decides everything and writes nothing. */
  readonly dryRun: boolean;
  /** Only this stretch of the job's one stream is made, as a part for a later job. */
  readonly part?: Range;
  /** A small JPEG of a recent frame is kept in this file. */
  readonly glimpse?: string | undefined;
}

export interface StreamReport {
  readonly kind: StreamInfo['kind'];
  readonly codec: string;
  /** On the timeline. */
  readonly copied: readonly Range[];
  /** It is encoded again, yet to the very same samples. */
  readonly lossless: boolean;
  /** Why nothing was copied, where the engine knows. */
  readonly obstacle: string;
  /** Stretches of it can be made as parts. */
  readonly divisible: boolean;
  /** Of sound, in bit/s; 0 where the encoder does not say. */
  readonly bitrate: number;
}

export interface RenderReport {
  readonly frames: number;
  /** In the order of the job, then subtitles. */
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
  /** For messages. */
  readonly name: string;
  /** FFmpeg's device or demuxer; empty where the stream is to tell. */
  readonly format: string;
  readonly url: string;
  readonly options: readonly Option[];
  /** Of a transport stream; empty for the first. */
  readonly program: string;
  /** It gives its packets as fast as it is asked, so it is held to real time. */
  readonly isPaced: boolean;
}

export interface CaptureRequest {
  readonly sources: readonly CaptureSource[];
  /** Without one, it only feeds the live effects. */
  readonly destination?: Destination;
  readonly video?: Encoding | undefined;
  readonly audio?: Encoding | undefined;
  /** What comes compressed is kept as it is, where the file can hold it. */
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
  /** 0 with no picture. */
  readonly displayAspect: number;
  /** Left and right, since they were last asked for; none with no sound. */
  readonly peaks: readonly number[];
}

/** Each job by name: its request, and its result. */
export interface Jobs {
  /** `withSound` also builds any table of contents that only the sound needs, so that its progress shows here. */
  probe: [{ readonly path: string; readonly withSound: boolean }, MediaInfo];

  picture: [PictureRequest, readonly PictureTile[]];
  /** `playSound` and `broadcast` follow the latest cue. */
  steer: [TransportState, undefined];
  /** Its progress is no fraction, but the time that is being heard. */
  playSound: [{ readonly run: PlayRange; readonly device: string }, undefined];
  /** Runs until it is cancelled, or nobody reads. */
  broadcast: [
    Size & {
      readonly destination: Destination;
      readonly video: Encoding;
      readonly audio: Encoding;
      readonly frameRate: Rate;
    },
    undefined,
  ];
  /** Gives its name and size. */
  openDisplay: [DisplayOptions, string];
  /** Closes the display when it is cancelled. It ends where the user dismisses it, and fails where it is lost. */
  holdDisplay: [null, undefined];
  /** For pictures from now on. Gives the files that the device has turned down since it was last asked. */
  decodeWith: [(typeof DECODERS)[number], readonly string[]];
  levels: [{ readonly plan: Plan; readonly range: Range }, PeakLevels];
  /** Of the effect that comes after the tap: keys for some of its curves, or with one key, their value. */
  analyse: [
    { readonly plan: Plan; readonly tap: Tap },
    readonly { readonly name: string; readonly times: readonly Flicks[]; readonly values: readonly number[] }[],
  ];
  foreignEffects: [ForeignFamily, readonly ForeignEffect[]];
  /** Its own options and then the general ones; nothing where this FFmpeg lacks it. */
  codecOptions: [{ readonly kind: 'encoder' | 'muxer'; readonly name: string }, readonly ForeignEffect[]];
  /** The family that each font's name stands for on this machine. */
  fonts: [readonly string[], readonly string[]];
  /** A sentence for each file in which damage has been met since this was last asked, or a render ended. */
  damage: [null, readonly string[]];
  peaks: [SourceStream, Uint8Array];
  /** In flicks of media time, in order. */
  keyframes: [SourceStream, Float64Array];
  /** The start of every frame on screen in a range of media time. With `onlyVariable`, a constant rate gives none. */
  frameTimes: [SourceStream & { readonly range: Range; readonly onlyVariable: boolean }, Float64Array];
  /** Each range of media time, widened until it can be copied whole. */
  copyableAround: [SourceStream & { readonly ranges: readonly Range[] }, readonly Range[]];
  /** Whether footage with transparent pixels is seen in the range, with nothing opaque under it. */
  showsTransparency: [{ readonly plan: Plan; readonly range: Range }, boolean];
  render: [RenderJob, RenderReport];
  demoClip: [
    {
      readonly scene: number;
      readonly length: Flicks;
      readonly destination: Destination;
      readonly video: Encoding;
      readonly audio: Encoding;
    },
    undefined,
  ];
  /** Runs until it is stopped or cancelled, and finishes its file either way. Gives a line for each stream. */
  capture: [CaptureRequest, readonly string[]];
  steerCapture: [(typeof CAPTURE_ACTIONS)[number] | 'watch', CaptureStatus];
  /** native/detect/measure.h says what the numbers are. */
  measure: [{ readonly kind: MediaKind; readonly plan: Plan; readonly range: Range }, Float32Array];
  matchSound: [
    Record<'reference' | 'other', { readonly plan: Plan; readonly length: Flicks }>,
    { readonly offset: Flicks; readonly prominence: number },
  ];
  /** Those that are here, of libavdevice, LibRaw and libheif. */
  optionalLibraries: [null, readonly string[]];
  inventory: [null, EngineInfo];
  /** The terminal's size in pixels, which Node cannot ask the kernel for; zeros where it is unknown. */
  terminalPixels: [null, Size];
}

export type JobName = keyof Jobs;
export type RequestOf<Name extends JobName> = Jobs[Name][0];
export type ResultOf<Name extends JobName> = Jobs[Name][1];

export interface TaskOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface Engine {
  run<Name extends JobName>(name: Name, request: RequestOf<Name>, watch?: TaskOptions): Promise<ResultOf<Name>>;
  close(): void;
}
