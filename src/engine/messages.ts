import type { SerialisedError } from './failure.ts';
import type { JobName, RequestOf } from './types.ts';

/**
 * The descriptor under which the engine's process gets the terminal. If it were a standard stream, Node would reset the
 * terminal's modes when that process exits.
 */
export const TERMINAL_FD = 4;

export type ToHost =
  | { readonly type: 'run'; readonly id: number; readonly name: JobName; readonly request: RequestOf<JobName> }
  | { readonly type: 'cancel'; readonly id: number };

export type FromHost =
  | { readonly type: 'progress'; readonly id: number; readonly fraction: number }
  | { readonly type: 'done'; readonly id: number; readonly result: unknown }
  | { readonly type: 'failed'; readonly id: number; readonly failure: SerialisedError };
