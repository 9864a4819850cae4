// What a journal holds; docs/reference/project-format.md describes it and schema.ts checks it. Projects are in the form that
// their files have, so no name that is only used in memory reaches the disk.
import type { Patch } from '../../base/patch.ts';
import { applyPatch } from '../../base/patch.ts';
import type { StoredProject } from '../stored.ts';
import type { Cursor } from '../types.ts';

export const JOURNAL_VERSION = 2;

export interface StoredStep {
  readonly name: string;
  readonly before: Cursor;
  readonly after: Cursor;
  /** Turns the project as it is before this step is undone or redone into the project as it is afterwards. */
  readonly patch?: Patch | undefined;
}

/** Both stacks have the step nearest to the present last. */
export interface StoredHistory {
  readonly past: StoredStep[];
  readonly future: StoredStep[];
}

/** All of an editor's work but its undo history. */
export interface StoredWork {
  readonly file?: string | undefined;
  readonly stamp?: string | undefined;
  readonly project: StoredProject;
  readonly cursor: Cursor;
  readonly saved: StoredProject;
  readonly unsaved: boolean;
  /** A project whose only excerpt is what was cut or copied. */
  readonly clipboard?: StoredProject | undefined;
  readonly viewer?:
    | { readonly key: string; readonly name: string; readonly project: StoredProject; readonly cursor: Cursor }
    | undefined;
}

export interface StoredSession extends StoredHistory {
  work: StoredWork | undefined;
}

/** A change to an undo stack: its oldest `keep` steps stay, and `add` is pushed on top of them. */
export interface StackChange {
  readonly keep: number;
  readonly add: readonly StoredStep[];
}

/** One line of a journal: how the session differs from the line before. */
export interface JournalEntry {
  readonly work?: Patch | undefined;
  readonly past?: StackChange | undefined;
  readonly future?: StackChange | undefined;
}

export function emptySession(): StoredSession {
  return { work: undefined, past: [], future: [] };
}

/** Changes `session` in place, since copying a long history at every edit would take quadratic time. */
export function applyEntry(session: StoredSession, entry: JournalEntry): void {
  session.work = applyPatch(session.work, entry.work) as StoredWork | undefined;
  for (const stack of ['past', 'future'] as const) {
    const change = entry[stack];
    if (!change) continue;
    if (change.keep > session[stack].length) throw new RangeError('an entry keeps more steps than there are');
    session[stack].length = change.keep;
    for (const step of change.add) session[stack].push(step);
  }
}

/** The entry that starts a journal. */
export function wholeEntryOf({ work, past, future }: StoredSession): JournalEntry {
  return { work: { value: work }, past: { keep: 0, add: past }, future: { keep: 0, add: future } };
}
