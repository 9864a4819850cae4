import type { Plan } from '../../plan/types.ts';
import type { Flicks } from '../../time/flicks.ts';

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
