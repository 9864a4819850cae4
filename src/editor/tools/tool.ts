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

/** What the keys and the mouse do with one tool. What it lacks is refused. */
export interface Tool {
  /** The parts of its subject that can be held. */
  readonly grips: readonly string[];
  /** By that many of the output's pixels. */
  move(editor: Editor, by: Point): void | Promise<void>;
  resize?(editor: Editor, factor: number): void | Promise<void>;
  /** Goes to the next or previous of what it works on. */
  selectNext?(editor: Editor, step: 1 | -1): void | Promise<void>;
  apply?(editor: Editor): void | Promise<void>;
  remove?(editor: Editor): void | Promise<void>;
  shape?(editor: Editor): void | Promise<void>;
  /** A press of the mouse at that pixel of the output; `reach` is how far off counts as a hit. A drag then pushes. */
  press?(editor: Editor, place: Point, reach: number, other: boolean): void | Promise<void>;
  /** In the place of pushing: the mouse is now at that pixel. */
  drag?(editor: Editor, place: Point): void | Promise<void>;
  /** What its panel says. */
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
    active === 'curve' || active === 'effect'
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
