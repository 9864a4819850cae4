import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate, Ratio } from '../time/rate.ts';

/** In FFmpeg's names, such as `bt709`; `unknown` where the source says nothing. */
export interface Colour {
  readonly matrix: string;
  readonly range: 'limited' | 'full';
  readonly primaries: string;
  readonly transfer: string;
}

export const SCANS = ['progressive', 'top-first', 'bottom-first'] as const;
export type Scan = (typeof SCANS)[number];

export interface Format {
  readonly width: number;
  readonly height: number;
  readonly pixelAspect: Ratio;
  readonly frameRate: Rate;
  readonly scan: Scan;
  readonly colour: Colour;
  readonly sampleRate: number;
  /** Speakers in FFmpeg's names and order, such as `FL`, `FR`. */
  readonly channels: readonly string[];
}

/** `start` and `end` are in media time. */
interface StreamBase extends Range {
  readonly index: number;
  readonly codec: string;
}

export interface VideoStream extends StreamBase {
  readonly kind: 'video';
  /** As shown, after rotation. */
  readonly width: number;
  readonly height: number;
  readonly pixelAspect: Ratio;
  readonly frameRate: Rate;
  readonly still: boolean;
  readonly alpha: boolean;
}

export interface AudioStream extends StreamBase {
  readonly kind: 'audio';
  readonly sampleRate: number;
  readonly channels: readonly string[];
}

export type MediaStream = VideoStream | AudioStream;

/** Enough about a file to show and edit its clips without opening it. */
export interface Media {
  /** Absolute. */
  readonly path: string;
  readonly duration: Flicks;
  readonly streams: readonly MediaStream[];
}

export interface Clip {
  readonly media: Media;
  readonly stream: number;
  readonly sourceStart: Flicks;
  readonly length: Flicks;
}

export interface Gap {
  readonly media?: undefined;
  readonly length: Flicks;
}

/** Edits abut from time 0, so a ripple changes only the edits at the cut and shares all others. */
export type Edit = Clip | Gap;

export type TrackKind = MediaStream['kind'];

export const TRACK_SWITCHES = ['play', 'arm', 'draw', 'mute'] as const;
export type TrackSwitch = (typeof TRACK_SWITCHES)[number];

export interface Track extends Readonly<Record<TrackSwitch, boolean>> {
  readonly kind: TrackKind;
  readonly name: string;
  /** Opacity in percent, or gain in dB. */
  readonly fader: number;
  /** The tracks of one kind that share this number are mixed into one stream of a render. The monitor shows 1. */
  readonly output: number;
  readonly edits: readonly Edit[];
}

export interface Label {
  readonly time: Flicks;
  readonly name: string;
}

export interface Project {
  readonly format: Format;
  readonly media: readonly Media[];
  /** Top first. */
  readonly tracks: readonly Track[];
  /** In order of time. */
  readonly labels: readonly Label[];
  readonly inPoint?: Flicks | undefined;
  readonly outPoint?: Flicks | undefined;
}

export interface Cursor {
  readonly playhead: Flicks;
  readonly selection?: Range | undefined;
}

/** What a project file holds. Moving the cursor is not a change to the project. */
export interface Document {
  readonly project: Project;
  readonly cursor: Cursor;
}
