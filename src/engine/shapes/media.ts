import type { Colour, Scan } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import type { Rate, Ratio } from '../../time/rate.ts';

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
