// Changes that go to the viewer while it has the focus, and otherwise to the timeline.
import type { Cursor, Project } from '../../project/types.ts';
import { setViewport } from './actions.ts';
import type { Editor } from './editor.ts';
import type { StateChanges } from './state.ts';
import type { TransportState } from './transport-state.ts';
import type { MonitorSource } from './view-state.ts';
import type { Viewport } from './viewport.ts';
import { followingPlayhead } from './viewport.ts';

/** Returns false, and does nothing, if the viewer does not have the focus. */
function changeViewer(editor: Editor, change: Partial<MonitorSource>, others: StateChanges = {}): boolean {
  const { viewer, focus } = editor.state.view;
  if (focus !== 'viewer' || !viewer) return false;
  const next = { ...viewer, ...change };
  editor.update({
    ...others,
    view: { ...others.view, viewer: { ...next, viewport: followingPlayhead(next.viewport, next) } },
  });
  return true;
}

/** The transport changes in the same step, so that no listener sees the one change without the other. */
export function moveCursor(editor: Editor, cursor: Cursor, transport?: Partial<TransportState>): void {
  const others = transport && { transport };
  if (!changeViewer(editor, { cursor }, others)) editor.dispatch({ kind: 'cursor', cursor }, others);
}

export function setFocusedViewport(editor: Editor, viewport: Viewport): void {
  if (!changeViewer(editor, { viewport })) setViewport(editor, viewport);
}

/** Changes the labels or the in and out points. On the timeline this is an edit; in the viewer it cannot be undone. */
export function mark(editor: Editor, name: string, project: Project): void {
  if (!changeViewer(editor, { project }, { view: { message: { text: name, tone: 'plain' } } }))
    editor.edit(name, project);
}
