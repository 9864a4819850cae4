import type { Document } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';

/** One run of playing, from a key press to the next. The clock moves the playhead by it. */
export interface Playback {
  /** The speed is negative in reverse. */
  readonly speed: number;
  readonly from: Flicks;
  readonly until: Flicks;
  /** In a loop, playing starts again from here when it reaches `until`. */
  readonly loopsFrom?: Flicks | undefined;
  /** When the playhead was at `from`, by `performance.now()`. */
  readonly startedAt: number;
}

/** Whether and how the monitor that has the focus is playing. */
export interface TransportState {
  /** Set while the focused monitor is playing. */
  readonly playback?: Playback | undefined;
  readonly loop: boolean;
  /** The next transport key plays from the in point to the out point, as it would with Ctrl. */
  readonly playsInToOutNext: boolean;
  /** At a variable frame rate, the real frame that a step went to, with the project and the cursor after that step. */
  readonly stepped?: (Document & { readonly frameStart: Flicks }) | undefined;
  /** The attached display that shows the picture full screen. */
  readonly display?: { readonly name: string; readonly close: () => Promise<void> } | undefined;
}
