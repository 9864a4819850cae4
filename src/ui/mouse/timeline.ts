// What the mouse does on the ruler and the clips.

import { nextLandmark } from '../../editing/landmarks.ts';
import { keyOfPosition, positionOf, withLinkedClips } from '../../editing/linked-clips.ts';
import { armedStepsBetween } from '../../editing/move.ts';
import { pickedClips } from '../../editor/commands/arguments/targets.ts';
import { applyAdjustment, startAdjustment, stopsOf } from '../../editor/commands/timeline/adjustment.ts';
import { moveTo } from '../../editor/commands/timeline/navigation.ts';
import { endAdjustment } from '../../editor/core/actions.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { Adjustment } from '../../editor/core/view-state.ts';
import { columnOf, timeOfColumn } from '../../editor/core/viewport.ts';
import { durationOf, gridOf } from '../../project/timeline.ts';
import type { Flicks } from '../../time/flicks.ts';
import { earlier, flicks, later, MAX_TIME, ZERO } from '../../time/flicks.ts';
import { ceilTo, floorTo, roundTo } from '../../time/rate.ts';
import type { ClipSpan } from '../clip-spans.ts';
import { clipSpansOf } from '../clip-spans.ts';
import type { Drag, MouseEvent, PressResult } from './types.ts';
import { byWheel } from './types.ts';

/** As in Cinelerra, the button chooses the kind of trim. */
const TRIM_BY_BUTTON = { left: 'ripple', middle: 'roll', right: 'slip' } as const;

/** The time that a column of the timeline stands for. A mark or a cut in the column is hit exactly. */
export function timeInColumn({ document: { project }, view: { viewport } }: EditorState, column: number): Flicks {
  const start = later(timeOfColumn(viewport, column), ZERO);
  const landmark = nextLandmark(project, flicks(start - 1), 1, 'mark');
  if (landmark !== undefined && columnOf(viewport, landmark) === column) return landmark;
  const frame = ceilTo(start, gridOf(project));
  return earlier(columnOf(viewport, frame) === column ? frame : floorTo(start, gridOf(project)), durationOf(project));
}

function dragAdjustment({ editor, x: pressedAt }: MouseEvent, adjustment: Adjustment): Drag {
  const { project } = editor.state.document;
  const { viewport, preferences } = editor.state.view;
  const stops = preferences.snap === 'on' || adjustment.kind === 'reorder' ? stopsOf(adjustment) : [];
  const [draggedClip] = adjustment.clips;
  let trackSteps = 0;
  return ({ action, x, over: { track } }) => {
    if (action === 'release') return endAdjustment(editor);
    const free = roundTo(flicks((x - pressedAt) * viewport.perColumn), gridOf(project));
    const nearest = stops.reduce(
      (best, stop) => (Math.abs(stop - free) < Math.abs(best - free) ? stop : best),
      MAX_TIME,
    );
    const snaps =
      adjustment.kind === 'reorder' ||
      (x !== pressedAt && nearest !== 0 && Math.abs(nearest - free) <= viewport.perColumn);
    if (track !== undefined && project.tracks[track]?.kind === project.tracks[draggedClip.track]?.kind)
      trackSteps = armedStepsBetween(project, draggedClip.track, track);
    applyAdjustment(editor, { ...adjustment, distance: snaps ? nearest : free, trackSteps, dragged: true }, true);
  };
}

/** A clip's top row is its handle: the ends trim the clip, and the rest picks and moves it. */
async function pressOnHandle(press: MouseEvent, track: number, span: ClipSpan): Promise<PressResult> {
  const { editor } = press;
  const { project } = editor.state.document;
  const { viewport } = editor.state.view;
  const column = press.x - press.box.x;
  const clip = { ...span.placed, track };
  const isEnd = column === span.end - 1 && columnOf(viewport, clip.end) <= span.end;
  const side = column === columnOf(viewport, clip.start) ? 'start' : isEnd ? 'end' : undefined;
  if (side && span.end - span.first >= 3)
    return dragAdjustment(
      press,
      startAdjustment(editor.state, press.modified ? 'edge' : TRIM_BY_BUTTON[press.button], [clip], side),
    );
  const before = pickedClips(editor.state.document);
  const others = before.filter((each) => keyOfPosition(each) !== keyOfPosition(clip));
  const keepsOthers = others.length < before.length || press.shift || press.modified;
  const clips = withLinkedClips(project, [clip, ...(keepsOthers ? others : [])]);
  editor.dispatch({
    kind: 'cursor',
    cursor: { playhead: editor.state.document.cursor.playhead, picked: clips.map(positionOf) },
  });
  if (press.button === 'right') return editor.run('menu Clip');
  return dragAdjustment(
    press,
    startAdjustment(editor.state, press.button === 'middle' ? 'reorder' : 'move', clips, 'start'),
  );
}

/** `track` is absent on the ruler, where a drag moves the playhead. On a track, a drag selects. */
export async function pressOnTimeline(press: MouseEvent, track?: number): Promise<PressResult> {
  const { editor, box } = press;
  editor.update({
    view: { focus: 'timeline', track: track ?? editor.state.view.track, adjustment: undefined },
    transport: { playback: undefined },
  });
  const column = press.x - box.x;
  const pressed = editor.state.document.project.tracks[track ?? -1];
  const isOnHandle = pressed?.arm && !press.isDoubleClick && press.y === box.y;
  const span =
    isOnHandle &&
    clipSpansOf(pressed, editor.state.view.viewport).find(({ first, end }) => column >= first && column < end);
  if (span && track !== undefined) return pressOnHandle(press, track, span);
  const isOnNestedHandle = (each: ClipSpan): boolean =>
    press.y === box.y && column >= each.first && column < each.end && each.placed.clip.media.kind === 'project';
  if (press.isDoubleClick && pressed && clipSpansOf(pressed, editor.state.view.viewport).some(isOnNestedHandle))
    return editor.run('open-nested');
  if (press.button === 'right') return editor.run(track === undefined ? 'menu Marks' : 'menu Edit');
  if (editor.state.document.cursor.picked) await editor.run('unmark');
  moveTo(editor, timeInColumn(editor.state, column), press.shift || press.modified);
  if (press.isDoubleClick) return editor.run(track === undefined ? 'select labels' : 'select clip');
  return ({ action, x }) => {
    if (action === 'drag') moveTo(editor, timeInColumn(editor.state, x - box.x), track !== undefined);
  };
}

export async function wheelOnTimeline(event: MouseEvent): Promise<void> {
  const { editor, shift, modified } = event;
  if (!editor.state.view.adjustment) await editor.run('focus timeline');
  await editor.run(shift || modified ? `scroll ${byWheel(event, -8, 8)}` : `zoom ${byWheel(event, 'in', 'out')}`);
}
