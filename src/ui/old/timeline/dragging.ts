// What the mouse does on the ruler and the tracks.

import { nextLandmark } from '../../../editing/landmarks.ts';
import { armedStepsBetween } from '../../../editing/move.ts';
import { keyOfPlace, placeOf, withPartners } from '../../../editing/ties.ts';
import type { Adjustment } from '../../../editor/adjustment.ts';
import { applyAdjustment, startAdjustment, stopsOf } from '../../../editor/adjustment.ts';
import { moveTo } from '../../../editor/commands/navigation.ts';
import type { Editor } from '../../../editor/editor.ts';
import type { EditorState } from '../../../editor/state.ts';
import { pickedClips } from '../../../editor/subjects.ts';
import { columnOf, timeOfColumn } from '../../../editor/view.ts';
import { durationOf, gridOf } from '../../../project/timeline.ts';
import type { Pointing } from '../../../terminal/input.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { earlier, flicks, LONGEST, later, ZERO } from '../../../time/flicks.ts';
import { ceilTo, floorTo, roundTo } from '../../../time/rate.ts';
import type { Layout } from '../layout.ts';
import type { Scene } from '../scene.ts';
import type { Block } from './track.ts';
import { blocksOf } from './track.ts';

/** Takes the events that follow a press, up to the release. */
export type Drag = (event: Pointing, scene: Scene) => void | Promise<void>;

/** As in Cinelerra, the button chooses the trim. */
const TRIM_BY_BUTTON = { left: 'ripple', middle: 'roll', right: 'slip' } as const;

/** A mark or a cut in that column is hit exactly. */
export function timeAt({ project, view }: EditorState, layout: Layout, x: number): Flicks {
  const column = x - layout.patchbayWidth;
  const start = later(timeOfColumn(view, column), ZERO);
  const landmark = nextLandmark(project, flicks(start - 1), 1, 'mark');
  if (landmark !== undefined && columnOf(view, landmark) === column) return landmark;
  const frame = ceilTo(start, gridOf(project));
  return earlier(columnOf(view, frame) === column ? frame : floorTo(start, gridOf(project)), durationOf(project));
}

function adjustByDragging(editor: Editor, press: Pointing, adjustment: Adjustment): Drag {
  const { view, project, preferences } = editor.state;
  const stops = preferences.snap === 'on' || adjustment.kind === 'reorder' ? stopsOf(adjustment) : [];
  const [held] = adjustment.clips;
  let trackSteps = 0;
  return ({ action, x, y }, { layout }) => {
    if (action === 'release') return editor.update({ adjusting: undefined });
    const free = roundTo(flicks((x - press.x) * view.perColumn), gridOf(project));
    const nearest = stops.reduce(
      (best, stop) => (Math.abs(stop - free) < Math.abs(best - free) ? stop : best),
      LONGEST,
    );
    const snaps =
      adjustment.kind === 'reorder' || (x !== press.x && nearest !== 0 && Math.abs(nearest - free) <= view.perColumn);
    const lane = layout.lanes.find((each) => y >= each.y && y < each.y + each.height);
    if (lane && project.tracks[lane.track]?.kind === project.tracks[held.track]?.kind)
      trackSteps = armedStepsBetween(project, held.track, lane.track);
    applyAdjustment(editor, { ...adjustment, distance: snaps ? nearest : free, trackSteps, dragged: true }, true);
  };
}

/** A clip's top row is its handle: the ends trim it, and the rest picks and moves it. */
async function pressOnHandle(
  editor: Editor,
  press: Pointing,
  track: number,
  block: Block,
  column: number,
): Promise<Drag | undefined> {
  const { view, project } = editor.state;
  const clip = { ...block.placed, track };
  const isEnd = column === block.end - 1 && columnOf(view, clip.end) <= block.end;
  const side =
    block.end - block.first < 3
      ? undefined
      : column === columnOf(view, clip.start)
        ? 'start'
        : isEnd
          ? 'end'
          : undefined;
  if (side)
    return adjustByDragging(
      editor,
      press,
      startAdjustment(editor.state, press.modified ? 'edge' : TRIM_BY_BUTTON[press.button], [clip], side),
    );
  const before = pickedClips(editor.state);
  const others = before.filter((each) => keyOfPlace(each) !== keyOfPlace(clip));
  const clips = withPartners(project, [
    clip,
    ...(others.length < before.length || press.shift || press.modified ? others : []),
  ]);
  editor.update({ cursor: { playhead: editor.state.cursor.playhead, picked: clips.map(placeOf) } });
  if (press.button !== 'right')
    return adjustByDragging(
      editor,
      press,
      startAdjustment(editor.state, press.button === 'middle' ? 'reorder' : 'move', clips, 'start'),
    );
  await editor.run('menu Clip');
  return undefined;
}

/** `track` is absent on the ruler, where a drag moves the playhead; on a track it selects. */
export async function pressOnTimeline(
  editor: Editor,
  press: Pointing,
  layout: Layout,
  track: number | undefined,
  twice: boolean,
): Promise<Drag | undefined> {
  editor.update({ focus: 'timeline', track: track ?? editor.state.track, adjusting: undefined, motion: undefined });
  const column = press.x - layout.patchbayWidth;
  const pressed = editor.state.project.tracks[track ?? -1];
  const onHandle = pressed?.arm && !twice && layout.lanes.some((lane) => lane.y === press.y);
  const block = onHandle
    ? blocksOf(pressed, editor.state.view).find(({ first, end }) => column >= first && column < end)
    : undefined;
  if (block && track !== undefined) return pressOnHandle(editor, press, track, block, column);
  if (press.button === 'right') return void (await editor.run(track === undefined ? 'menu Marks' : 'menu Edit'));
  if (editor.state.cursor.picked) await editor.run('unmark');
  moveTo(editor, timeAt(editor.state, layout, press.x), press.shift || press.modified);
  if (twice) return void (await editor.run(track === undefined ? 'select labels' : 'select clip'));
  return ({ action, x }) => {
    if (action === 'drag') moveTo(editor, timeAt(editor.state, layout, x), track !== undefined);
  };
}
