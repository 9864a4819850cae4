// The undo history. A step keeps only what differs from the project next to it, so memory grows with the number of
// edits and not with the size of the project.
import { applyPatch } from '../../base/patch.ts';
import { projectPatch } from '../../project/patch.ts';
import type { Cursor, Document, Project } from '../../project/types.ts';

/** One change, as the top of a linked stack. */
export interface UndoStep {
  readonly name: string;
  readonly cursorBefore: Cursor;
  readonly cursorAfter: Cursor;
  /** Gives the project on the far side of the step from the project on its near side. */
  readonly projectAcross: (near: Project) => Project;
  readonly below: UndoStep | undefined;
  /** How many steps the stack has, with this one. */
  readonly depth: number;
}

export interface History {
  readonly past?: UndoStep | undefined;
  readonly future?: UndoStep | undefined;
}

export const EMPTY_HISTORY: History = {};

export type StepDetails = Pick<UndoStep, 'name' | 'cursorBefore' | 'cursorAfter'>;

export function pushed(
  below: UndoStep | undefined,
  { name, cursorBefore, cursorAfter }: StepDetails,
  projectAcross: UndoStep['projectAcross'],
): UndoStep {
  return { name, cursorBefore, cursorAfter, projectAcross, below, depth: (below?.depth ?? 0) + 1 };
}

/** This is a separate function so that the closure holds only the patch, and neither project. */
function crossing(near: Project, far: Project): UndoStep['projectAcross'] {
  const patch = projectPatch(near, far);
  return (project) => applyPatch(project, patch) as Project;
}

/** The history after a change. What was undone can no longer be redone. */
export function withStep({ past }: History, name: string, before: Document, after: Document): History {
  const details = { name, cursorBefore: before.cursor, cursorAfter: after.cursor };
  return { past: pushed(past, details, crossing(after.project, before.project)) };
}

export interface UndoResult extends Document {
  readonly history: History;
  readonly name: string;
}

/** Undoes or redoes one step. Returns nothing where there is none. */
export function afterUndoOrRedo(
  history: History,
  present: Project,
  direction: 'undo' | 'redo',
): UndoResult | undefined {
  const [from, onto] = direction === 'undo' ? [history.past, history.future] : [history.future, history.past];
  if (!from) return undefined;
  const project = from.projectAcross(present);
  const back = pushed(onto, from, crossing(project, present));
  return direction === 'undo'
    ? { name: from.name, project, cursor: from.cursorBefore, history: { past: from.below, future: back } }
    : { name: from.name, project, cursor: from.cursorAfter, history: { past: back, future: from.below } };
}

/** Adapts the history to a project that has changed without an undo step, as when media is reloaded. */
export function rebased({ past, future }: History, from: Project, to: Project): History {
  const moved = (step: UndoStep | undefined): UndoStep | undefined =>
    step && pushed(step.below, step, crossing(to, step.projectAcross(from)));
  return { past: moved(past), future: moved(future) };
}
