// At a variable frame rate, a step goes to the footage's next real frame. The playhead, and so every edit, stays on the
// timeline's frames; only the monitor shows the real frame, which may share its timeline frame with another.

import { gridFrameOf, stepThroughFrames } from '../../formats/frame-times.ts';
import type { Flicks } from '../../time/flicks.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { focusedSource } from '../core/state.ts';

/** The start of the real frame that the last step went to, until the playhead or the project changes. */
export function steppedFrameOf(state: EditorState): Flicks | undefined {
  const { project, cursor } = focusedSource(state);
  const { stepped } = state.transport;
  return stepped?.project === project && stepped.cursor === cursor ? stepped.frameStart : undefined;
}

/** Where a step of `count` real frames leads. Undefined where the timeline's own frames can be used. */
export async function realStep(
  { engine, state }: Pick<Editor, 'engine' | 'state'>,
  count: number,
): Promise<{ readonly playhead: Flicks; readonly frameStart: Flicks } | undefined> {
  const { project, cursor } = focusedSource(state);
  const currentFrame = steppedFrameOf(state);
  const place = { from: currentFrame ?? cursor.playhead, isFrameStart: currentFrame !== undefined };
  const frameStart = await stepThroughFrames(engine, project, place, count);
  return frameStart === undefined ? undefined : { playhead: gridFrameOf(project, frameStart), frameStart };
}
