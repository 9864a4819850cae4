import type { Forecast } from '../../render/render.ts';
import type { FolderEntry } from '../folder-listing.ts';
import type { TextField } from './text-field.ts';

export type Action = () => void | Promise<void>;

export interface Prompt {
  readonly kind: 'prompt';
  readonly field: TextField;
  /** What Tab found. */
  readonly candidates?: readonly string[] | undefined;
  /** How far back in the history the line comes from. */
  readonly recalled?: number | undefined;
  /** What the user was about to do when asked to save; it goes ahead once all is saved. */
  readonly afterSaving?: Action | undefined;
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
  readonly page: 'keys' | 'commands';
  /** In rows. The interface holds it within what there is to show. */
  readonly scroll: number;
}

export interface Browser {
  readonly kind: 'browser';
  /** The command line to which the chosen file is added. */
  readonly command: string;
  readonly folder: string;
  readonly entries: readonly FolderEntry[];
  readonly filter: string;
  readonly chosen: number;
}

export interface RenderDialog {
  readonly kind: 'render';
  readonly output: TextField;
  /** Absent, the output is coded as its source is, and copied where it can be. */
  readonly preset: string | undefined;
  /** What the render would do, or why it cannot; absent while that is being found. */
  readonly forecast?: Forecast | string | undefined;
  readonly range: 'all' | 'in-out' | 'selection';
  readonly streams: 'both' | 'picture' | 'sound';
  readonly row: number;
}

export interface Welcome {
  readonly kind: 'welcome';
  readonly chosen: number;
}

export type Dialog = Prompt | Question | Help | Browser | RenderDialog | Welcome;
