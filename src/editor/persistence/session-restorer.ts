// Turns the journal's records back into the editor's work. It needs the schema, so it is loaded on demand.
import { applyPatch } from '../../base/patch.ts';
import type { StoredHistory, StoredSession, StoredStep } from '../../project/journal/records.ts';
import { projectFromStored, readingStored } from '../../project/journal/schema.ts';
import type { StoredProject } from '../../project/stored.ts';
import { storedProjectOf } from '../../project/stored.ts';
import type { History, UndoStep } from '../core/history.ts';
import { pushed } from '../core/history.ts';
import { INITIAL_VIEWPORT, zoomedToAll } from '../core/viewport.ts';
import type { RecoverableWork } from './session-recorder.ts';

export { readJournal } from '../../project/journal/schema.ts';

/** A step's project is built and checked only if the user goes there, so a long history opens at once. */
function stackOf(steps: readonly StoredStep[]): UndoStep | undefined {
  let top: UndoStep | undefined;
  for (const { name, before, after, patch } of steps) {
    top = pushed(top, { name, cursorBefore: before, cursorAfter: after }, (near) =>
      readingStored('The undo history', () =>
        projectFromStored(applyPatch(storedProjectOf(near), patch) as StoredProject),
      ),
    );
  }
  return top;
}

export function historyFrom({ past, future }: StoredHistory): History {
  return { past: stackOf(past), future: stackOf(future) };
}

/** `path` names the journal in error messages. */
export function workFrom(session: StoredSession, path: string): RecoverableWork | undefined {
  const { work } = session;
  if (!work) return undefined;
  return readingStored(path, () => {
    const { file, stamp, cursor, clipboard, viewer } = work;
    const project = projectFromStored(work.project);
    const viewed = viewer && { ...viewer, project: projectFromStored(viewer.project) };
    return {
      file,
      stamp,
      project,
      cursor,
      saved: work.unsaved ? projectFromStored(work.saved) : project,
      history: historyFrom(session),
      clipboard: clipboard && projectFromStored(clipboard).excerpts[0],
      viewer: viewed && { ...viewed, viewport: zoomedToAll(INITIAL_VIEWPORT, viewed) },
    };
  });
}
