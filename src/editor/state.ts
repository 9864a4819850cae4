import type { Passage } from '../editing/cut-paste.ts';
import type { Cursor, Document, Project } from '../project/types.ts';
import type { Progress } from '../render/progress.ts';
import type { Flicks } from '../time/flicks.ts';
import type { Dialog } from './dialogs/types.ts';
import type { View } from './view.ts';

/** One command's change, with the cursor on both sides of it. */
export interface Step {
  readonly name: string;
  readonly before: Document;
  readonly after: Document;
}

export interface Motion {
  /** Negative in reverse. */
  readonly speed: number;
  readonly from: Flicks;
  readonly until: Flicks;
  /** By `performance.now()`. */
  readonly startedAt: number;
}

export interface Message {
  readonly tone: 'plain' | 'success' | 'warning' | 'error';
  readonly text: string;
}

export interface Activity extends Progress {
  readonly title: string;
  readonly cancel: () => void;
}

export interface EditorState {
  readonly project: Project;
  readonly cursor: Cursor;
  readonly file?: string | undefined;
  /** The project as it was opened or last saved. */
  readonly saved: Project;
  readonly past: readonly Step[];
  readonly future: readonly Step[];
  readonly clipboard?: Passage | undefined;
  /** The index of the track that patchbay commands act on. */
  readonly track: number;
  readonly view: View;
  readonly motion?: Motion | undefined;
  /** The next transport key acts as it would with Ctrl. */
  readonly inOutNext: boolean;
  readonly message?: Message | undefined;
  readonly dialog?: Dialog | undefined;
  readonly commandHistory: readonly string[];
  /** Work that later keys wait for. */
  readonly loading?: Activity | undefined;
  /** Work that editing goes on beside. */
  readonly rendering?: Activity | undefined;
  /** By `streamKey`. */
  readonly waveforms: ReadonlyMap<string, Uint8Array>;
  readonly keyframes: ReadonlyMap<string, Float64Array>;
}

export function isUnsaved(state: EditorState): boolean {
  return state.project !== state.saved;
}
