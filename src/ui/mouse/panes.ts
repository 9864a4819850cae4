// What the mouse does on the monitors and the resources.

import { nextLandmark } from '../../editing/landmarks.ts';
import { moveTo } from '../../editor/commands/timeline/navigation.ts';
import { moveResources } from '../../editor/commands/timeline/resource-folders.ts';
import { chosenResource } from '../../editor/core/resource-list.ts';
import { focusedSource } from '../../editor/core/state.ts';
import { timeOfColumn } from '../../editor/core/viewport.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { gridOf } from '../../project/timeline.ts';
import { flicks } from '../../time/flicks.ts';
import { ceilTo } from '../../time/rate.ts';
import type { MonitorId } from '../monitor-content.ts';
import { timeInColumn } from './timeline.ts';
import { pressOnPicture, timeWord } from './tools.ts';
import type { MouseEvent, MouseTarget, PressResult } from './types.ts';
import { byWheel } from './types.ts';

/** A trim that is being adjusted keeps the focus. */
export async function focusPane({ editor }: MouseEvent, pane: 'timeline' | 'viewer' | 'resources'): Promise<void> {
  if (!editor.state.view.adjustment) await editor.run(`focus ${pane}`);
}

/** On the program monitor the open tool gets the mouse. Otherwise a click gives the focus, and the wheel steps. */
export function monitorTarget(id: MonitorId): MouseTarget {
  const pane = id === 'viewer' ? 'viewer' : 'timeline';
  const toolOn = ({ editor }: MouseEvent) => {
    const tool = id === 'program' ? activeTool(editor.state) : undefined;
    return tool === 'curve' || tool === 'inspector' ? undefined : tool;
  };
  return {
    pane: 'monitor',
    onPress(event) {
      const [tool, picture] = [toolOn(event), event.pictureBox(id)];
      return tool && picture ? pressOnPicture(event, tool, picture) : focusPane(event, pane);
    },
    async onWheel(event) {
      if (toolOn(event)) return event.editor.run(`use ${byWheel(event, 'bigger', 'smaller')}`);
      await focusPane(event, pane);
      await event.editor.run(`step ${byWheel(event, -1, 1)}`);
    },
  };
}

export async function pressOnScrubBar(press: MouseEvent): Promise<PressResult> {
  const { editor, box } = press;
  await focusPane(press, 'viewer');
  if (editor.state.view.focus !== 'viewer') return;
  const scrub = ({ x }: MouseEvent): void => {
    const { viewport, project } = focusedSource(editor.state);
    moveTo(editor, ceilTo(timeOfColumn(viewport, x - box.x), gridOf(project)));
  };
  scrub(press);
  return scrub;
}

/**
 * Dropped on the timeline, a resource is spliced in at the nearest cut. Dropped on a monitor, it is viewed, and dropped
 * on a folder, it moves there.
 */
export function pressOnResource({ editor, isDoubleClick }: MouseEvent, index: number): PressResult | Promise<void> {
  editor.update({ view: { focus: 'resources', resource: index }, transport: { playback: undefined } });
  if (isDoubleClick) return editor.run('view');
  const held = chosenResource(editor.state);
  // The press may shift the rows, so a mere click could end on a folder.
  let hasMoved = false;
  return async ({ action, x, over: { pane, box, folder } }) => {
    hasMoved ||= action === 'drag';
    if (hasMoved && folder !== undefined && !('folder' in held && held.folder === folder))
      return action === 'drag'
        ? editor.say(`Let go to move it to ${folder || 'the top folder'}.`)
        : moveResources(editor, [held], folder);
    const advice = { timeline: 'Let go to splice it in at the nearest cut.', monitor: 'Let go to view it.' };
    if (action === 'drag') return editor.say(pane ? advice[pane] : '');
    if (pane === 'monitor') await editor.run('view');
    if (pane !== 'timeline' || !box) return;
    const { project } = editor.state.document;
    const { viewport } = editor.state.view;
    // The clips take the right-hand columns of the timeline, beside the patchbay.
    const time = timeInColumn(editor.state, x - (box.x + box.width - viewport.columns));
    const [before = time, after = time] = ([-1, 1] as const).map((way) =>
      nextLandmark(project, flicks(time - way), way, 'cut'),
    );
    await editor.run(`splice --at ${timeWord(time - before < after - time ? before : after)}`);
    await editor.run('focus timeline');
  };
}
