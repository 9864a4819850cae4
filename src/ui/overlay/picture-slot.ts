import type { EditorState } from '../../editor/core/state.ts';
import type { ViewOptions } from '../../engine/types.ts';
import { durationOf } from '../../project/timeline.ts';
import type { Project, ResolvedMedia } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { earlier, flicks, SECOND } from '../../time/flicks.ts';

/** The frame that a picture shows. */
export interface PictureSource {
  readonly project: Project;
  readonly resolvedMedia: ResolvedMedia;
  readonly time: Flicks;
  /** The start of the footage's own frame, where a step has landed between the timeline's frames. */
  readonly frameStart?: Flicks | undefined;
  /** It is 0 unless the picture is playing. */
  readonly speed: number;
  /** The picture is no monitor's, so the engine does not read ahead for it. */
  readonly isThumbnail: boolean;
  readonly viewOptions?: ViewOptions | undefined;
}

/** A box in which a picture is centred. */
export interface PictureSlot {
  readonly id: string;
  /** It is called for every update of the terminal, so a monitor follows the playhead without React. */
  readonly sourceIn: (state: EditorState) => PictureSource | undefined;
  /** Thumbnails wait until the other pictures have been shown once. */
  readonly isThumbnail?: boolean | undefined;
}

/** One frame of a project. Unless told, it is taken a little way in, since footage often starts on black. */
export function stillOf(
  project: Project,
  resolvedMedia: ResolvedMedia,
  time = earlier(SECOND, flicks(durationOf(project) / 3)),
): PictureSource {
  return { project, resolvedMedia, time, speed: 0, isThumbnail: true };
}
