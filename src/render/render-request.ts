// Everything that one render needs, after its options have been checked and resolved.

import type { CodingMode } from '../engine/types.ts';
import type { Project, ResolvedMedia } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import type { Preset } from './presets/settings.ts';

export const SUBTITLE_MODES = ['mux', 'burn', 'none'] as const;
export type SubtitleMode = (typeof SUBTITLE_MODES)[number];

export interface RenderRequest {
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
  readonly video: boolean;
  readonly audio: boolean;
  readonly metadata: boolean;
  readonly subtitles?: SubtitleMode | undefined;
  readonly overwrite: boolean;
  /** The maximum size of the output. */
  readonly targetBytes?: number | undefined;
  readonly segmentSeconds?: number | undefined;
  readonly priority?: number | undefined;
}
