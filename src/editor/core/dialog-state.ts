// The state of each kind of dialog. dialogs/ handles their keys, and ui/dialogs/ draws them.
import type { InsertStrategy } from '../../editing/insert-media.ts';
import type { OpenedProject } from '../../formats/open.ts';
import type { BatchEntry } from '../../jobs/batch-job.ts';
import type { QueueStatus } from '../../jobs/job-queue.ts';
import type { RenderOptions } from '../../render/options/schema.ts';
import type { DryRunReport } from '../../render/render-run.ts';
import type { Range } from '../../time/flicks.ts';
import type { Checkpoint } from './document-state.ts';
import type { FolderEntry } from './folder-listing.ts';
import type { Preferences } from './preferences.ts';
import type { TextField } from './text-field.ts';

export type Action = () => void | Promise<void>;

export interface Prompt {
  readonly kind: 'prompt';
  readonly field: TextField;
  /** Set where the prompt asks for text, which follows `prefix` and is taken literally. */
  readonly literal?: { readonly prefix: string; readonly commandFor: (text: string) => string } | undefined;
  /** The completions that Tab found. */
  readonly candidates?: readonly string[] | undefined;
  /** How far back in the history the line comes from. */
  readonly recalled?: number | undefined;
  /** What the user was about to do when asked to save. It runs once the project is saved. */
  readonly afterSaving?: Action | undefined;
  /** Returns the dialog that the prompt was opened from. */
  readonly back?: () => Dialog;
}

/** A text of several lines that is being typed. `field` is the line with the cursor. */
export interface TextBox {
  readonly kind: 'text';
  readonly title: string;
  readonly above: readonly string[];
  readonly field: TextField;
  readonly below: readonly string[];
  /** Returns the command line that puts the lines into the project. */
  readonly lineFor: (lines: readonly string[]) => string;
  /** The document before the typing began. */
  readonly since: Checkpoint;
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
  /** Escape always declines, so it needs no answer here. */
  readonly answers: readonly Answer[];
}

export interface Help {
  readonly kind: 'help';
  readonly page: 'keys' | 'commands' | 'notes';
  /** How many rows are scrolled past. The interface limits this to the page's length. */
  readonly scroll: number;
}

export interface Browser {
  readonly kind: 'browser';
  /** How the files are loaded; with `open`, they are opened. */
  readonly strategy: InsertStrategy | 'open';
  /** Paths, in the order in which they were marked. */
  readonly marked: readonly string[];
  /** The chosen file once it has been read, or the reason why it cannot be read. */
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
  /** Set when the dialog makes a batch job. The job replaces the one numbered `at`, or else goes at the end. */
  readonly batch?: { readonly source: string; readonly at?: number } | undefined;
  /** What the render would do, or why it cannot run. Absent until the dry run has finished. */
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
  /** Absent until the queues have first been polled. */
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
  /** How many scenes fit side by side on the screen. */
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
  /** Shown where a command's key would be. */
  readonly note?: string;
}

export interface Palette {
  readonly kind: 'palette';
  /** The list to search in place of the commands. */
  readonly list?: { readonly title: string; readonly entries: readonly Match[] };
  /** Returns the dialog that opened the palette, with the chosen match applied, or unchanged after Escape. */
  readonly back?: (match?: Match) => Dialog;
  readonly field: TextField;
  readonly chosen: number;
}

export interface Field {
  readonly name: string;
  readonly label: string;
  readonly value: TextField;
  /** A field with choices is stepped through. Any other field is typed into. */
  readonly choices?: readonly string[] | undefined;
  /** The placeholder that is shown while the field is empty. */
  readonly blank?: string | undefined;
  readonly describe: (value: string) => string;
  /** Decides whether the field is shown. By default it is. */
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
  /** The command lines that apply the form's values. */
  readonly linesFor: (values: Readonly<Record<string, string>>, preferences: Preferences) => readonly string[];
  /** Each change takes effect at once. */
  readonly live?: boolean;
}

export type Dialog =
  | Prompt
  | TextBox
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
