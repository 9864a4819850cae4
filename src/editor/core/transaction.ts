// Every change of the document is one of these transactions. Nothing else makes an undo step.
import { UserError } from '../../base/errors.ts';
import { isSameValue } from '../../base/patch.ts';
import { withWholeFrames } from '../../editing/whole-frames.ts';
import type { OpenedProject } from '../../formats/open.ts';
import { hasTooManyEdits, limitOnEdits } from '../../project/limits.ts';
import type { Cursor, Project, ResolvedMedia } from '../../project/types.ts';
import type { Checkpoint, DocumentState, OuterDocument } from './document-state.ts';
import { afterUndoOrRedo, EMPTY_HISTORY, rebased, withStep } from './history.ts';

/** The parts of the document that a journal or an undo file brings back. */
export type RecoveredDocument = Partial<
  Pick<DocumentState, 'project' | 'cursor' | 'history' | 'saved' | 'file' | 'stamp'>
>;

export type Transaction =
  /** Makes one undo step. With `since`, the step replaces all that was done after that checkpoint. */
  | {
      readonly kind: 'edit';
      readonly name: string;
      readonly project: Project;
      readonly cursor?: Cursor | undefined;
      readonly since?: Checkpoint;
    }
  /** Moves the playhead, or changes what is selected. This makes no undo step. */
  | { readonly kind: 'cursor'; readonly cursor: Cursor }
  | { readonly kind: 'undo' | 'redo' }
  /** Takes back all that was done after the checkpoint, and leaves nothing of it to redo. */
  | { readonly kind: 'roll-back'; readonly to: Checkpoint }
  /** Makes one undo step of all the steps after the checkpoint. */
  | { readonly kind: 'merge-steps'; readonly name: string; readonly since: Checkpoint }
  /** Takes in new facts about media files. This is no edit, so a saved project stays saved. */
  | { readonly kind: 'reload-media'; readonly project: Project }
  | { readonly kind: 'resolve-media'; readonly resolvedMedia: ResolvedMedia }
  | { readonly kind: 'open'; readonly opened: OpenedProject; readonly outer?: OuterDocument | undefined }
  /** Goes back from a nested project to the one around it. */
  | { readonly kind: 'return'; readonly to: DocumentState }
  | { readonly kind: 'recover'; readonly recovered: RecoveredDocument }
  /** Notes that the present project has been written to a file. */
  | { readonly kind: 'save'; readonly file: string; readonly stamp: string | undefined }
  | { readonly kind: 'export'; readonly project: Project };

function edited(state: DocumentState, edit: Extract<Transaction, { kind: 'edit' }>): DocumentState {
  if (hasTooManyEdits(edit.project)) throw new UserError(`That would be too much: ${limitOnEdits()}.`);
  const before = edit.since ?? state;
  const after = { project: withWholeFrames(before.project, edit.project), cursor: edit.cursor ?? state.cursor };
  return { ...state, ...after, history: withStep(before.history, edit.name, before, after) };
}

function undoneOrRedone(state: DocumentState, direction: 'undo' | 'redo'): DocumentState {
  const result = afterUndoOrRedo(state.history, state.project, direction);
  if (!result) return state;
  // Back at the project that was saved, there is nothing left to save.
  const project = isSameValue(result.project, state.saved) ? state.saved : result.project;
  return { ...state, project, cursor: result.cursor, history: result.history };
}

export function applyTransaction(state: DocumentState, transaction: Transaction): DocumentState {
  switch (transaction.kind) {
    case 'edit':
      return edited(state, transaction);
    case 'cursor':
      return { ...state, cursor: transaction.cursor };
    case 'undo':
    case 'redo':
      return undoneOrRedone(state, transaction.kind);
    case 'roll-back': {
      const { project, cursor, history } = transaction.to;
      return { ...state, project, cursor, history };
    }
    case 'merge-steps':
      return { ...state, history: withStep(transaction.since.history, transaction.name, transaction.since, state) };
    case 'reload-media': {
      const { project } = transaction;
      const saved = state.saved === state.project ? project : state.saved;
      return { ...state, project, saved, history: rebased(state.history, state.project, project) };
    }
    case 'resolve-media':
      return { ...state, resolvedMedia: transaction.resolvedMedia };
    case 'open': {
      const { document, resolvedMedia, file, stamp, imported } = transaction.opened;
      const { project, cursor } = document;
      return {
        project,
        cursor,
        resolvedMedia,
        file,
        stamp,
        imported,
        saved: project,
        history: EMPTY_HISTORY,
        outer: transaction.outer,
        generation: state.generation + 1,
      };
    }
    case 'return':
      return { ...transaction.to, generation: state.generation + 1 };
    case 'recover':
      return { ...state, ...transaction.recovered };
    case 'save':
      return { ...state, file: transaction.file, stamp: transaction.stamp, saved: state.project, wasSaved: true };
    case 'export':
      return { ...state, exported: transaction.project };
  }
}
