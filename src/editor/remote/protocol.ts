// The messages on the editor's socket, a line of JSON each. docs/guides/remote-control.md describes them for users.
import type { Message } from '../core/view-state.ts';

/** The editor greets each client with this number. Version 1 sent the transport unasked, and read nothing. */
export const PROTOCOL_VERSION = 2;
export const MAX_LINE_BYTES = 1 << 20;

export const QUERIES = ['playhead', 'marks', 'tracks', 'project', 'jobs'] as const;
export type Query = (typeof QUERIES)[number];

/** Each query is also an event, which is sent when its answer changes. */
export const EVENTS = [...QUERIES, 'message'] as const;
/** `transport` is for `cutty stream` alone. Its data is the engine's own, and may change in any release. */
export type EventName = (typeof EVENTS)[number] | 'transport';

export type RequestId = string | number;

export type Request = { readonly id?: RequestId | undefined } & (
  | { readonly command: string }
  | { readonly query: Query }
  | { readonly subscribe: readonly EventName[] }
  | { readonly unsubscribe: readonly EventName[] }
);

export interface CommandResult {
  /** What the editor said in its footer meanwhile. */
  readonly messages: readonly Message[];
  /** What the command would print in a script. */
  readonly output: readonly string[];
}

export type Reply = { readonly id: RequestId | null } & (
  | { readonly ok: true; readonly result: unknown }
  | { readonly ok: false; readonly error: { readonly code: string; readonly message: string } }
);

export interface EditorEvent {
  readonly event: EventName | 'hello';
  readonly data: unknown;
  /** Only the greeting has this. */
  readonly version?: number;
}

export const STREAM_EXAMPLE = 'ssh HOST cutty stream | mpv -';
