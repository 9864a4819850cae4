// Turns the editor's work into the journal's records.
import { memoized } from '../../base/memo.ts';
import { addExcerpt } from '../../editing/resources.ts';
import { EMPTY_PROJECT } from '../../project/defaults.ts';
import type {
  JournalEntry,
  StackChange,
  StoredSession,
  StoredStep,
  StoredWork,
} from '../../project/journal/records.ts';
import { applyEntry, emptySession } from '../../project/journal/records.ts';
import { projectPatch } from '../../project/patch.ts';
import { storedProjectOf } from '../../project/stored.ts';
import type { Project, TimelineSlice } from '../../project/types.ts';
import type { DocumentState } from '../core/document-state.ts';
import type { History, UndoStep } from '../core/history.ts';
import { EMPTY_HISTORY } from '../core/history.ts';
import type { EditorState } from '../core/state.ts';
import type { ViewState } from '../core/view-state.ts';

/** The parts of the editor's state that come back after a crash. */
export const RECORDED = ['project', 'saved', 'history', 'clipboard', 'file', 'stamp', 'cursor', 'viewer'] as const;
export type RecoverableWork = Pick<DocumentState & ViewState, (typeof RECORDED)[number]>;

export function recoverableWorkOf({ document, view: { clipboard, viewer } }: EditorState): RecoverableWork {
  return { ...document, clipboard, viewer };
}

const storedClipboardOf = memoized((clipboard: TimelineSlice) =>
  storedProjectOf(addExcerpt(EMPTY_PROJECT, clipboard, 'Clipboard', '')),
);

function storedWorkOf({ file, stamp, project, cursor, saved, clipboard, viewer }: RecoverableWork): StoredWork {
  return {
    file,
    stamp,
    project: storedProjectOf(project),
    cursor,
    saved: storedProjectOf(saved),
    unsaved: project !== saved,
    clipboard: clipboard && storedClipboardOf(clipboard),
    viewer: viewer && {
      key: viewer.key,
      name: viewer.name,
      project: storedProjectOf(viewer.project),
      cursor: viewer.cursor,
    },
  };
}

/** Walks down from `top` until it meets the stack that was recorded, storing each new step on the way. */
function stackChange(
  top: UndoStep | undefined,
  recorded: UndoStep | undefined,
  present: Project,
): StackChange | undefined {
  if (top === recorded) return undefined;
  const add: StoredStep[] = [];
  let [step, old, near] = [top, recorded, present];
  while (step && step !== old) {
    if (old && old.depth > step.depth) {
      old = old.below;
      continue;
    }
    const far = step.projectAcross(near);
    const patch = projectPatch(storedProjectOf(near), storedProjectOf(far));
    add.push({ name: step.name, before: step.cursorBefore, after: step.cursorAfter, patch });
    [step, near] = [step.below, far];
  }
  return { keep: step?.depth ?? 0, add: add.reverse() };
}

export class SessionRecorder {
  /** `history` is the live form of the steps that `session` already has. */
  constructor(
    readonly session: StoredSession = emptySession(),
    private history: History = EMPTY_HISTORY,
  ) {}

  /** Brings `session` up to date, and returns what changed. */
  record(work: RecoverableWork): JournalEntry {
    const entry = {
      work: projectPatch(this.session.work, storedWorkOf(work)),
      past: stackChange(work.history.past, this.history.past, work.project),
      future: stackChange(work.history.future, this.history.future, work.project),
    };
    applyEntry(this.session, { ...entry, work: { value: storedWorkOf(work) } });
    this.history = work.history;
    return entry;
  }
}
