import type { InsertStrategy } from '../../editing/insert-media.ts';
import type { OpenedProject } from '../../formats/open.ts';
import type { BatchEntry } from '../../jobs/batch-job.ts';
import type { QueueStatus } from '../../jobs/job-queue.ts';
import type { RenderOptions } from '../../render/options/render-options.ts';
import type { DryRunReport } from '../../render/render-run.ts';
import type { Range } from '../../time/flicks.ts';
import type { FolderEntry } from './folder-listing.ts';
import type { Preferences } from './preferences.ts';
import type { TextField } from './text-field.ts';

export type Action = () => void | Promise<void>;

export interface Prompt {
  readonly kind: 'prompt';
  readonly field: TextField;
  /** Set where the prompt asks for text, which follows `prefix` and is taken literally. */
  readonly literal?: { readonly prefix: string; readonly commandFor: (text: string) => string } | undefined;
  /** What Tab found. */
  readonly candidates?: readonly string[] | undefined;
  /** How far back in the history the line comes from. */
  readonly recalled?: number | undefined;
  /** What the user was about to do when asked to save; it goes ahead once all is saved. */
  readonly afterSaving?: Action | undefined;
  /** The dialog that it was opened from. */
  readonly back?: () => Dialog;
}

export interface Answer {
  readonly key: string;
  readonly label: string;
  readonly action: Action;
}

export interface Question {
  readonly kind: 'question';
  readonly title: string;
  readonly text: string;
  /** Escape always declines. */
  readonly answers: readonly Answer[];
}

export interface Help {
  readonly kind: 'help';
  readonly page: 'keys' | 'commands' | 'notes';
  /** In rows. The interface holds it within what there is to show. */
  readonly scroll: number;
}

export interface Browser {
  readonly kind: 'browser';
  /** How the files are loaded; with `open`, they are opened. */
  readonly strategy: InsertStrategy | 'open';
  /** Paths, in the order in which they were marked. */
  readonly marked: readonly string[];
  /** The chosen file, once it has been read; or what is wrong with it. */
  readonly preview?: { readonly path: string; readonly found: OpenedProject | string } | undefined;
  readonly folder: string;
  readonly entries: readonly FolderEntry[];
  readonly filter: string;
  readonly chosen: number;
}

export interface RenderDialog extends FieldList {
  readonly kind: 'render';
  /** Options that have no field, and are kept as they came. */
  readonly rest: RenderOptions;
  /** It makes a job of the batch list, in the place of the one with that number or at the end. */
  readonly batch?: { readonly source: string; readonly at?: number } | undefined;
  /** What the render would do, or why it cannot; absent while that is being found. */
  readonly forecast?: DryRunReport | string | undefined;
}

export interface BatchDialog {
  readonly kind: 'batch';
  readonly path: string;
  readonly entries: readonly BatchEntry[];
  readonly chosen: number;
}

export interface JobsDialog {
  readonly kind: 'jobs';
  /** Absent until the first news. */
  readonly status?: QueueStatus | undefined;
  /** Why the farm's jobs are missing. */
  readonly error?: string | undefined;
  readonly chosen: number;
  /** Each job's frames a second, since the monitor was opened. */
  readonly rates: ReadonlyMap<string, readonly number[]>;
  readonly thumbnail?: { readonly id: string; readonly found: OpenedProject } | undefined;
}

export interface ScenesDialog {
  readonly kind: 'scenes';
  readonly scenes: readonly Range[];
  readonly chosen: number;
  /** As many as the screen has room for. */
  readonly columns: number;
}

export interface Welcome {
  readonly kind: 'welcome';
  readonly chosen: number;
}

export interface OpenMenu {
  readonly kind: 'menu';
  readonly menu: number;
  readonly chosen: number;
}

export interface Match {
  readonly title: string;
  readonly about: string;
  readonly line: string;
  /** It stands in the place of the key. */
  readonly note?: string;
}

export interface Palette {
  readonly kind: 'palette';
  /** What it searches, where that is not the commands. */
  readonly list?: { readonly title: string; readonly entries: readonly Match[] };
  /** The dialog that it serves: as it is for Escape, and with what was chosen. */
  readonly back?: (match?: Match) => Dialog;
  readonly field: TextField;
  readonly chosen: number;
}

export interface Field {
  readonly name: string;
  readonly label: string;
  readonly value: TextField;
  /** With these it is chosen, and without them typed. */
  readonly choices?: readonly string[] | undefined;
  /** What it shows while it is empty. */
  readonly blank?: string | undefined;
  readonly describe: (value: string) => string;
  /** Absent, it always is. */
  readonly shown?: (values: Readonly<Record<string, string>>) => boolean;
  /** The values that a new value gives to other fields. */
  readonly derive?: (value: string) => Readonly<Record<string, string>>;
}

export interface FieldList {
  readonly fields: readonly Field[];
  readonly chosen: number;
}

export interface Form extends FieldList {
  readonly kind: 'form';
  readonly title: string;
  /** The commands that carry it out. */
  readonly linesFor: (values: Readonly<Record<string, string>>, preferences: Preferences) => readonly string[];
  /** Each change takes effect at once. */
  readonly live?: boolean;
}

export type Dialog =
  | Prompt
  | Question
  | Help
  | Browser
  | RenderDialog
  | Welcome
  | OpenMenu
  | Palette
  | Form
  | BatchDialog
  | JobsDialog
  | ScenesDialog
  | { readonly kind: 'record' };
