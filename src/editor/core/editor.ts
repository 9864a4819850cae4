// All that commands, dialogs and background work know of the editor. `EditorStore` implements it.
import type { Engine } from '../../engine/types.ts';
import type { Cursor, Project } from '../../project/types.ts';
import type { EditorState, StateChanges } from './state.ts';
import type { Transaction } from './transaction.ts';
import type { Message } from './view-state.ts';

/** What only an editor on a terminal can do. */
export interface TerminalSession {
  /** The `farewell` lines are left on the terminal. */
  quit(farewell?: readonly string[]): void;
  suspend(): void;
  redraw(): void;
  bell(): void;
  /** Runs `action` between two commands of the user's, so that neither works on a project that the other is changing. */
  enqueue(action: () => Promise<void>): void;
  /** Starts an engine apart from the preview's, so that a crash of one does not stop the other. */
  startEngine(priority?: 'lowest'): Engine;
  /** Deletes the journal, since the present work is saved or given up. */
  closeJournal(): void;
  /** Stops writing to the journal but keeps it, so that another project can have one meanwhile. */
  setJournalAside(): void;
  /** Goes on with the journal that was last set aside. */
  resumeJournal(): void;
  /** Starts a journal under `key`. With `restore`, first brings back unsaved work, and says whether there was any. */
  openJournal(key: string, restore: boolean): Promise<boolean>;
}

export interface Editor {
  readonly state: EditorState;
  readonly engine: Engine;
  /** Absent in scripts. */
  readonly session: TerminalSession | undefined;
  /** Each of these says whether a monitor or a display is still waiting for its picture. */
  readonly previewChecks: Set<() => boolean>;

  /** Runs one line of the command language. What the command prints goes to `onPrint`, if that is given. */
  run(line: string, onPrint?: (lines: readonly string[]) => void): Promise<void>;
  /** The listener is called after every change. Returns what ends the subscription. */
  subscribe(listener: (previous: EditorState) => void): () => void;

  /** Changes the document, together with any other `changes`. The journal has the change when this returns. */
  dispatch(transaction: Transaction, changes?: StateChanges): void;
  /** Dispatches an edit, and shows its name as the message. An edit that places the cursor also stops playback. */
  edit(name: string, project: Project, cursor?: Cursor): void;
  /** Changes the view, the transport or the tasks. `actions.ts` has the usual changes by name. */
  update(changes: StateChanges): void;

  /** Shows a message in the footer, or on standard error in a script. */
  say(text: string, tone?: Message['tone']): void;
  /** Writes a script's results to standard output. */
  print(lines: readonly string[]): void;
}
