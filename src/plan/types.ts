// All that the engine knows of a project: plain data, with only what is seen or heard.
import type { Knot } from '../project/curves.ts';
import type { TransitionName, TransitionSettings } from '../project/transitions.ts';
import type { Format, MediaKind, Shelf, Size, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate, Ratio } from '../time/rate.ts';

export interface PlanSource {
  readonly path: string;
  readonly stream: number;
  /** Sound only: `gains[output][input]`. */
  readonly gains: readonly (readonly number[])[];
  /** Whatever lies below it shows through. */
  readonly alpha: boolean;
  /** How it differs from the plan's format, if it does. */
  readonly misfit: string | undefined;
  /** Its output stands in for a file. */
  readonly nested?: Plan | undefined;
  /** The rate at which its frames are shown, where that is not their own. */
  readonly rate?: Rate | undefined;
  /** The footage that this is a smaller copy of. */
  readonly original?: (Size & { readonly pixelAspect: Ratio }) | undefined;
}

export interface PlanTransition extends TransitionSettings {
  readonly name: TransitionName;
  readonly length: Flicks;
  /** Of the shape. */
  readonly source?: number | undefined;
}

export interface PlanClip extends Range {
  /** An index into the plan's sources. */
  readonly source: number;
  readonly sourceStart: Flicks;
  readonly transition?: PlanTransition | undefined;
}

export interface PlanCurve {
  readonly value: number;
  readonly keys: readonly Knot[];
}

export interface PlanMask {
  readonly subtracts: boolean;
  readonly value: PlanCurve;
  readonly feather: PlanCurve;
  /** Each has a curve for each of `POINT_PARTS`. */
  readonly points: readonly (readonly PlanCurve[])[];
}

/** What comes out of the first `effects` effects of a track of the plan. */
export interface Tap {
  readonly track: number;
  readonly effects: number;
}

export interface PlanEffect extends Range {
  readonly name: string;
  /** The same in every plan with one stamp. */
  readonly serial: number;
  readonly curves: Readonly<Record<string, PlanCurve>>;
  readonly texts: Readonly<Record<string, string>>;
  readonly files: Readonly<Record<string, string>>;
  /** What goes into it on the other tracks that share it. */
  readonly sharers: readonly Tap[];
  readonly isCopy: boolean;
}

/** A stretch in which a track does more than pass its footage on. */
export interface Touch extends Range {
  readonly reason: string;
}

export interface PlanTrack extends Size {
  /** Its place in the project. */
  readonly index: number;
  readonly fit: Track['fit'];
  /** One that is absent is 0. */
  readonly curves: Readonly<Record<string, PlanCurve>>;
  readonly masks: readonly PlanMask[];
  readonly clips: readonly PlanClip[];
  readonly effects: readonly PlanEffect[];
  /** It is there only to feed the effects of others. */
  readonly hidden: boolean;
  /** In order, never overlapping. */
  readonly touches: readonly Touch[];
}

export interface Plan {
  readonly format: Format;
  readonly sources: readonly PlanSource[];
  /** Top first. */
  readonly video: readonly PlanTrack[];
  readonly audio: readonly PlanTrack[];
  /** Why some clips are left out: their media is offline. */
  readonly missing: readonly string[];
  /** Plans with one stamp are windows on the same timeline. */
  readonly stamp: number;
  /** The stretch of the timeline that it may read, which effects can widen. */
  readonly reach: Range;
}

/** What a plan covers: the clips of one kind that reach into a range. */
export interface Scope {
  readonly kind: MediaKind;
  readonly range: Range;
  readonly shelf: Shelf;
  /** Subtitles are not drawn into the picture. */
  readonly bare?: boolean;
}
