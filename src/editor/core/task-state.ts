import type { Recording } from '../../capture/recording.ts';
import type { CaptureStatus } from '../../engine/types.ts';
import type { Proxies } from '../../plan/proxies.ts';
import type { Progress } from '../../render/progress.ts';
import type { Flicks } from '../../time/flicks.ts';

/** Work that the footer shows with a progress bar. */
export interface Task extends Progress {
  readonly title: string;
  readonly cancel: () => void;
}

/** A camera or stream that is open. It feeds the live effects, and perhaps a recording. */
export interface Capture {
  readonly source: string;
  readonly recording?: Recording | undefined;
  /** The length at which the recording stops by itself. */
  readonly limit?: Flicks | undefined;
  readonly status?: CaptureStatus | undefined;
  /** How often the engine has been asked for the status. Each time may bring a new picture. */
  readonly polls: number;
  /** Resolves when the source is closed and the recording is finished. */
  readonly stop: () => Promise<void>;
}

/** The work that goes on in the background, and what it has produced. */
export interface TaskState {
  /** Key presses wait until this task has ended. */
  readonly loading?: Task | undefined;
  /** Editing goes on beside this task. */
  readonly rendering?: Task | undefined;
  readonly makingProxies?: Task | undefined;
  readonly capture?: Capture | undefined;
  readonly proxies: Proxies;
  /** The peaks of each audio stream, by `streamKey`. */
  readonly waveforms: ReadonlyMap<string, Uint8Array>;
  /** The times of each video stream's I-frames, by `streamKey`. */
  readonly iFrames: ReadonlyMap<string, Float64Array>;
  /** The farm that was named for this run, perhaps with a password. It overrides the preference. */
  readonly farm?: string | undefined;
  /** The batch list in use, unless that is the default one. */
  readonly batchFile?: string | undefined;
}
