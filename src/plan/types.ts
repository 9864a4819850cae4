// A plan is all that the engine knows of a project: plain data, with only what is seen or heard. The engine reads these
// fields by name.
import type { TimePoint } from '../project/clip-time.ts';
import type { Knot } from '../project/curves.ts';
import type { TransitionName, TransitionSettings } from '../project/transitions.ts';
import type { Format, MediaKind, ResolvedMedia, Size, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate, Ratio } from '../time/rate.ts';

export interface PlanSource {
  readonly path: string;
  readonly stream: number;
  /** Sound only: `gains[output][input]`. */
  readonly gains: readonly (readonly number[])[];
  /** Set if the picture has an alpha channel, so that lower tracks show through. */
  readonly alpha: boolean;
  /** How the source differs from the plan's format, if it does, worded for a message. */
  readonly misfit: string | undefined;
  /** The plan of a nested project, whose output is read in place of a file. */
  readonly nested?: Plan | undefined;
  /** The rate at which to show the frames, if that is not the file's own. */
  readonly rate?: Rate | undefined;
  /** For a proxy, the size of the original footage. */
  readonly original?: (Size & { readonly pixelAspect: Ratio }) | undefined;
}

export interface PlanTransition extends TransitionSettings {
  readonly name: TransitionName;
  readonly length: Flicks;
  /** For a shape wipe, the index of its shape among the plan's sources. */
  readonly source?: number | undefined;
}

export interface PlanClipSettings {
  /** The picture's curves by name, in source time. The sound's are those of the track in `chain`. */
  readonly curves: Readonly<Record<string, PlanCurve>>;
  readonly timePoints: readonly TimePoint[];
  /** In clip time. */
  readonly fadeIn?: Range | undefined;
  readonly fadeOut?: Range | undefined;
  readonly keepsPitch: boolean;
  /**
   * The index of a source to read in place of the footage: a nested plan in source time, whose one track applies the
   * clip's effects.
   */
  readonly chain?: number | undefined;
}

export interface PlanClip extends Range {
  /** An index into the plan's sources. */
  readonly source: number;
  readonly sourceStart: Flicks;
  readonly transition?: PlanTransition | undefined;
  readonly settings?: PlanClipSettings | undefined;
}

export interface PlanCurve {
  readonly value: number;
  readonly keys: readonly Knot[];
}

export interface PlanMask {
  readonly subtracts: boolean;
  readonly value: PlanCurve;
  readonly feather: PlanCurve;
  /** The mask's points, each with one curve for each of `POINT_PARTS`. */
  readonly points: readonly (readonly PlanCurve[])[];
}

/** A point in an effect chain: the output of the first `effects` effects of the plan's track `track`. */
export interface Tap {
  readonly track: number;
  readonly effects: number;
}

export interface PlanEffect extends Range {
  readonly name: string;
  /** Identifies the effect across all plans that have the same stamp. */
  readonly serial: number;
  readonly curves: Readonly<Record<string, PlanCurve>>;
  readonly texts: Readonly<Record<string, string>>;
  readonly files: Readonly<Record<string, string>>;
  /** The effect's inputs on the other tracks that share it. */
  readonly sharers: readonly Tap[];
  readonly isCopy: boolean;
  /** When a video effect acts, if that is not just between its start and its end. */
  readonly active?: Range | undefined;
}

/** A range in which a track alters its footage. */
export interface Alteration extends Range {
  readonly reason: string;
}

export interface PlanTrack extends Size {
  /** The track's index in the project. */
  readonly index: number;
  readonly fit: Track['fit'];
  /** The curves by name. A curve that is absent is constant at 0. */
  readonly curves: Readonly<Record<string, PlanCurve>>;
  readonly masks: readonly PlanMask[];
  readonly clips: readonly PlanClip[];
  readonly effects: readonly PlanEffect[];
  /** Set if the track is planned only to feed the shared effects of other tracks. */
  readonly hidden: boolean;
  /** The ranges in which the track alters its footage, sorted and never overlapping. */
  readonly touches: readonly Alteration[];
}

export interface Plan {
  readonly format: Format;
  readonly sources: readonly PlanSource[];
  /** The video tracks, from the top down. */
  readonly video: readonly PlanTrack[];
  readonly audio: readonly PlanTrack[];
  /** Why some clips are left out: their media is offline. */
  readonly missing: readonly string[];
  /** Identifies a version of the timeline. Plans with the same stamp show different ranges of the same timeline. */
  readonly stamp: number;
  /** The range of the timeline that the plan may read. Effects can make it wider than the range that was asked for. */
  readonly reach: Range;
}

/** What a plan covers: the clips of one kind that reach into a range. */
export interface PlanScope {
  readonly kind: MediaKind;
  readonly range: Range;
  readonly resolvedMedia: ResolvedMedia;
  /** Set to leave subtitles out of the picture. */
  readonly withoutSubtitles?: boolean;
}
