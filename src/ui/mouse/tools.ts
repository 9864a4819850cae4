// What the mouse does with the open tool, and with the effects under a track.
import { clamp } from '../../base/numbers.ts';
import { moveTo } from '../../editor/commands/timeline/navigation.ts';
import type { ToolName } from '../../editor/core/view-state.ts';
import { columnOf } from '../../editor/core/viewport.ts';
import { changeKeyframe, chosenParameter } from '../../editor/tools/curve.ts';
import { TOOLS } from '../../editor/tools/table.ts';
import { openTool, setTools } from '../../editor/tools/tool.ts';
import { gridOf } from '../../project/timeline.ts';
import type { Effect } from '../../project/types.ts';
import type { Box } from '../../terminal/cells.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks, later, minus, plus, toSeconds, ZERO } from '../../time/flicks.ts';
import { roundTo } from '../../time/rate.ts';
import { scaleOf } from '../overlay/curves.ts';
import { shownPart } from '../overlay/guides.ts';
import { timeInColumn } from './timeline.ts';
import type { Drag, MouseEvent, PressResult } from './types.ts';
import { undoableDrag } from './undoable-drag.ts';

/** A time as commands take it, to the nanosecond. */
export function timeWord(time: Flicks): string {
  return toSeconds(time).toFixed(9);
}

/** `picture` is the cells that the picture covers. With Shift or the right button, a drag resizes. */
export async function pressOnPicture(press: MouseEvent, name: ToolName, picture: Box): Promise<Drag> {
  const { editor } = press;
  const tool = TOOLS[name];
  const part = shownPart(editor.state);
  const cell = { x: part.width / picture.width, y: part.height / picture.height };
  const resizes = (press.shift || press.button === 'right') && name !== 'eyedropper';
  const place = { x: part.x + (press.x + 0.5 - picture.x) * cell.x, y: part.y + (press.y + 0.5 - picture.y) * cell.y };
  if (!resizes) await tool.press?.(editor, place, cell.y, press.modified || press.button === 'middle');
  return undoableDrag(editor, ({ x, y }) => {
    if (resizes) return tool.resize?.(editor, 1.02 ** (x - press.x + 2 * (press.y - y)));
    const moved = { x: (x - press.x) * cell.x, y: (y - press.y) * cell.y };
    return tool.drag ? tool.drag(editor, { x: place.x + moved.x, y: place.y + moved.y }) : tool.move(editor, moved);
  });
}

/** Takes the keyframe in the pressed column, or makes one, and drags it. The curve lies below the box's first row. */
export function pressOnCurve(press: MouseEvent): Drag {
  const { editor, box } = press;
  const { viewport } = editor.state.view;
  const parameter = chosenParameter(editor.state);
  const [low, high] = scaleOf(parameter);
  const pressedKeyframe = parameter.curve.keys.find(({ time }) => columnOf(viewport, time) === press.x - box.x);
  const valueAtRow = (y: number): number =>
    high - (high - low) * clamp((y - box.y - 1) / Math.max(1, box.height - 2), 0, 1);
  const time = pressedKeyframe?.time ?? timeInColumn(editor.state, press.x - box.x);
  moveTo(editor, time);
  if (!pressedKeyframe) changeKeyframe(editor, (keyframe) => ({ ...keyframe, value: valueAtRow(press.y) }));
  const { history } = editor.state.document;
  return undoableDrag(editor, async ({ x, y }) => {
    moveTo(editor, time);
    const before = { project: editor.state.document.project, cursor: editor.state.document.cursor };
    if (y !== press.y) changeKeyframe(editor, (keyframe) => ({ ...keyframe, value: valueAtRow(y) }));
    if (x !== press.x)
      await editor.run(`move-key ${timeWord(minus(timeInColumn(editor.state, x - box.x), time))} ${parameter.name}`);
    const { past } = editor.state.document.history;
    if (past && past !== history.past)
      editor.dispatch({ kind: 'merge-steps', name: past.name, since: { ...before, history } });
  });
}

/** Chooses the effect and opens its form. A drag at `side` trims the effect, and any other drag moves it. */
export function pressOnEffect(
  press: MouseEvent,
  track: number,
  index: number,
  side: 'start' | 'end' | undefined,
): Drag {
  const { editor } = press;
  setTools(editor, { effect: index });
  openTool(editor, 'effect', track);
  const { project } = editor.state.document;
  const { viewport } = editor.state.view;
  const effect = project.tracks[track]?.effects[index] as Effect;
  return undoableDrag(editor, async ({ x }) => {
    const distance = roundTo(flicks((x - press.x) * viewport.perColumn), gridOf(project));
    if (distance === 0) return;
    await editor.run(
      side
        ? `trim-effect ${side} --at ${timeWord(later(ZERO, plus(effect[side], distance)))}`
        : `move-effect ${timeWord(distance)}`,
    );
  });
}

/** A double click asks for the parameter's value, and a sideways drag changes the value. */
export function pressOnParameter(press: MouseEvent, index: number): PressResult | Promise<void> {
  const { editor } = press;
  setTools(editor, { grip: index });
  if (press.isDoubleClick) return editor.run('use apply');
  return undoableDrag(editor, async ({ x }) => {
    if (x !== press.x) await editor.run(`use ${x > press.x ? 'right' : 'left'} ${10 * Math.abs(x - press.x)}`);
  });
}
