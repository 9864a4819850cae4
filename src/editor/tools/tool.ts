import { UsageError } from '../../base/errors.ts';
import type { Point } from '../../editing/camera-projector.ts';
import type { Parameter } from '../../editing/keyframes.ts';
import { printValueWithUnit } from '../../project/controls.ts';
import { keyframeAt, valueAt } from '../../project/curves.ts';
import type { Track } from '../../project/types.ts';
import { effectFor } from '../commands/arguments/effect-targets.ts';
import { chosenTrack, trackOfKind } from '../commands/arguments/targets.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import type { ToolName, ToolState } from '../core/view-state.ts';

/** What the keys and the mouse do with one tool. A tool leaves out the actions that it has no use for. */
export interface Tool {
  /** The parts that the arrows can move, such as a point or one of its handles. */
  readonly grips: readonly string[];
  /** Moves the chosen grip by a distance in the output's pixels. */
  move(editor: Editor, by: Point): void | Promise<void>;
  resize?(editor: Editor, factor: number): void | Promise<void>;
  /** Chooses the next or previous item, such as a point, a curve or an effect. */
  selectNext?(editor: Editor, step: 1 | -1): void | Promise<void>;
  apply?(editor: Editor): void | Promise<void>;
  remove?(editor: Editor): void | Promise<void>;
  shape?(editor: Editor): void | Promise<void>;
  /**
   * Handles a mouse press at a pixel of the output. Anything within `reach` counts as hit. A drag then calls `move`.
   */
  press?(editor: Editor, place: Point, reach: number, other: boolean): void | Promise<void>;
  /** If present, a drag calls this with the mouse's pixel, in place of `move`. */
  drag?(editor: Editor, place: Point): void | Promise<void>;
  /** The rows of the tool's panel. */
  facts(state: EditorState): readonly Fact[];
}

export type Fact = readonly [label: string, value: string, keyed?: boolean];

export function setTools(editor: Editor, patch: Partial<ToolState>): void {
  editor.update({ view: { tools: { ...editor.state.view.tools, ...patch } } });
}

export function openTool(editor: Editor, active: ToolName, track?: number): void {
  if (!editor.session)
    throw new UsageError(`The ${active} tool works only in the editor; in a script, give the values.`);
  if (active === 'effect') effectFor(editor.state, undefined, track);
  const [index] =
    active === 'curve' || active === 'effect' || active === 'inspector'
      ? chosenTrack(editor.state, track)
      : trackOfKind(editor.state, 'video', track);
  editor.update({
    view: { track: index, focus: 'timeline', tools: { ...editor.state.view.tools, active, grip: 0, crop: undefined } },
  });
}

/** The track that the tools on the picture work on. */
export function pictureTrack(state: EditorState): [index: number, track: Track] {
  return trackOfKind(state, 'video', undefined);
}

export function factOf(state: EditorState, label: string, { control, curve }: Parameter): Fact {
  const { playhead } = state.document.cursor;
  return [label, printValueWithUnit(control, valueAt(curve, playhead)), keyframeAt(curve, playhead) !== undefined];
}
