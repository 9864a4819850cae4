import type { Flicks } from '../../time/flicks.ts';
import type { Destination, Encoding, Option } from './encoding.ts';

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
