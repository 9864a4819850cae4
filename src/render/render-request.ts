// Everything that one render needs, after its options have been checked and resolved.

import type { CodingMode } from '../engine/types.ts';
import type { Project, ResolvedMedia } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import type { CarriedOptions } from './options/schema.ts';
import type { Preset } from './presets/settings.ts';

export interface RenderRequest extends CarriedOptions {
  readonly project: Project;
  readonly resolvedMedia: ResolvedMedia;
  /** Files other than the media that must never be overwritten, such as the project file. */
  readonly protectedFiles: readonly string[];
  readonly range: Range;
  /** "-" is standard output. */
  readonly output: string;
  readonly preset: Preset;
  readonly treatment: CodingMode;
  /** The clips are cut at real frames of a variable rate, and those cuts are not moved to the timeline's frames. */
  readonly exactCuts?: boolean | undefined;
  /** Degrees clockwise by which players are told to turn the picture further. */
  readonly rotate?: number | undefined;
  readonly video: boolean;
  readonly audio: boolean;
  readonly metadata: boolean;
  readonly overwrite: boolean;
}
