// What the mouse does with the open tool.

import { clamp } from '../../base/numbers.ts';
import { moveTo } from '../../editor/commands/navigation.ts';
import type { Editor } from '../../editor/editor.ts';
import { withStep } from '../../editor/history.ts';
import type { ToolName } from '../../editor/state.ts';
import { changeKey, dialInHand } from '../../editor/tools/curve.ts';
import { TOOLS } from '../../editor/tools/table.ts';
import { columnOf } from '../../editor/view.ts';
import type { Box } from '../../terminal/cells.ts';
import type { Pointing } from '../../terminal/input.ts';
import { minus, toSeconds } from '../../time/flicks.ts';
import { shownPart } from './guides.ts';
import type { Layout } from './layout.ts';
import type { Scene } from './scene.ts';
import { scaleOf } from './timeline/curves.ts';
import type { Drag } from './timeline/dragging.ts';
import { timeAt } from './timeline/dragging.ts';

/** A drag is made afresh from where it began, so the whole of it is one undo step. */
export function fromHere(editor: Editor, move: (event: Pointing, scene: Scene) => void | Promise<void>): Drag {
  const { project, history, tools } = editor.state;
  return (event, scene) => {
    if (event.action !== 'drag') return;
    editor.update({ project, history, tools });
    return move(event, scene);
  };
}

/** `picture` is the cells that the picture covers. With Shift or the right button, a drag resizes. */
export async function pressOnPicture(editor: Editor, name: ToolName, press: Pointing, picture: Box): Promise<Drag> {
  const tool = TOOLS[name];
  const part = shownPart(editor.state);
  const cell = { x: part.width / picture.width, y: part.height / picture.height };
  const resizes = (press.shift || press.button === 'right') && name !== 'eyedropper';
  const place = { x: part.x + (press.x + 0.5 - picture.x) * cell.x, y: part.y + (press.y + 0.5 - picture.y) * cell.y };
  if (!resizes) await tool.press?.(editor, place, cell.y, press.modified || press.button === 'middle');
  return fromHere(editor, ({ x, y }) =>
    resizes
      ? tool.resize?.(editor, 1.02 ** (x - press.x + 2 * (press.y - y)))
      : tool.drag
        ? tool.drag(editor, { x: place.x + (x - press.x) * cell.x, y: place.y + (y - press.y) * cell.y })
        : tool.push(editor, { x: (x - press.x) * cell.x, y: (y - press.y) * cell.y }),
  );
}

/** Takes the key in that column, or makes one, and drags it. */
export function pressOnCurve(editor: Editor, press: Pointing, layout: Layout, lane: Layout['lanes'][number]): Drag {
  const { view } = editor.state;
  const dial = dialInHand(editor.state);
  const [low, high] = scaleOf(dial);
  const column = press.x - layout.patchbayWidth;
  const held = dial.curve.keys.find(({ time }) => columnOf(view, time) === column);
  const valueAtRow = (y: number): number =>
    high - (high - low) * clamp((y - lane.y - 1) / Math.max(1, lane.clipRows - 2), 0, 1);
  const time = held?.time ?? timeAt(editor.state, layout, press.x);
  moveTo(editor, time);
  if (!held) changeKey(editor, (key) => ({ ...key, value: valueAtRow(press.y) }));
  const { history } = editor.state;
  return fromHere(editor, async ({ x, y }) => {
    moveTo(editor, time);
    const before = { project: editor.state.project, cursor: editor.state.cursor };
    if (y !== press.y) changeKey(editor, (key) => ({ ...key, value: valueAtRow(y) }));
    if (x !== press.x)
      await editor.run(`move-key ${toSeconds(minus(timeAt(editor.state, layout, x), time)).toFixed(9)} ${dial.name}`);
    const { past } = editor.state.history;
    if (past && past !== history.past) editor.update({ history: withStep(history, past.name, before, editor.state) });
  });
}
