import { StringDecoder } from 'node:string_decoder';
import { type Key, keyOfCharacter, keyOfSequence } from './keys.ts';

export interface Pointing {
  readonly type: 'mouse';
  readonly action: 'press' | 'drag' | 'release' | 'wheel-up' | 'wheel-down';
  readonly button: 'left' | 'middle' | 'right';
  /** In cells, from 0. */
  readonly x: number;
  readonly y: number;
  readonly shift: boolean;
  /** Ctrl or Alt, since terminals keep one or the other for themselves. */
  readonly modified: boolean;
}

export type InputEvent =
  | Pointing
  | { readonly type: 'key'; readonly key: Key }
  | { readonly type: 'paste'; readonly text: string }
  /** The terminal's answer to a query, without its leading escape. */
  | { readonly type: 'reply'; readonly text: string };

const ESC = '\x1b';
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
/** Escape, and Alt with a key that also starts a sequence, are told from a split sequence only by waiting. */
const KEY_WAIT_MS = 50;
const SEQUENCE_WAIT_MS = 1000;
const STRING_REPLY = /^(?:P[\d>!]|_G|]\d)/;

type Scan = { readonly length: number; readonly event?: InputEvent | undefined } | 'incomplete';

function keyEvent(length: number, key: Key | undefined): Scan {
  return { length, event: key && { type: 'key', key } };
}

function firstCharacter(text: string): string {
  return String.fromCodePoint(text.codePointAt(0) ?? 0);
}

function scanString(text: string): Scan {
  const ends = [`${ESC}\\`, '\x07']
    .map((end) => ({ at: text.indexOf(end, 2), size: end.length }))
    .filter(({ at }) => at >= 0);
  const [end] = ends.sort((a, b) => a.at - b.at);
  return end ? { length: end.at + end.size, event: { type: 'reply', text: text.slice(1, end.at) } } : 'incomplete';
}

function pointingOf(parameters: string, final: string): Pointing | undefined {
  const [code = 0, column = 1, row = 1] = parameters.slice(1).split(';').map(Number);
  const button = (['left', 'middle', 'right'] as const)[code & 3];
  const sideways = (code & 66) === 66;
  if (!button || sideways || code >= 128) return undefined;
  const action =
    code & 64 ? (code & 1 ? 'wheel-down' : 'wheel-up') : final === 'm' ? 'release' : code & 32 ? 'drag' : 'press';
  return {
    type: 'mouse',
    action,
    button,
    x: column - 1,
    y: row - 1,
    shift: (code & 4) !== 0,
    modified: (code & 24) !== 0,
  };
}

function scanControlSequence(body: string): Scan {
  // The Linux console's F1 to F5.
  if (body.startsWith('[[')) {
    return body.length < 3 ? 'incomplete' : keyEvent(4, keyOfSequence('[', String(body.charCodeAt(2) - 54), '~'));
  }
  const [whole = '', introducer = '', parameters = '', final] = /^([[O])([ -?]*)([@-~])?/.exec(body) ?? [];
  if (!final) return whole.length === body.length ? 'incomplete' : { length: whole.length + 1 };
  if (parameters.startsWith('<') && 'Mm'.includes(final))
    return { length: whole.length + 1, event: pointingOf(parameters, final) };
  const isReply = introducer === '[' && (/^[<=>?]/.test(parameters) || 'tn'.includes(final));
  if (isReply) return { length: whole.length + 1, event: { type: 'reply', text: whole } };
  return keyEvent(whole.length + 1, keyOfSequence(introducer, parameters, final));
}

function scan(text: string): Scan {
  if (!text.startsWith(ESC)) return keyEvent(firstCharacter(text).length, keyOfCharacter(firstCharacter(text), false));
  if (text.startsWith(PASTE_START)) {
    const end = text.indexOf(PASTE_END);
    return end < 0
      ? 'incomplete'
      : { length: end + PASTE_END.length, event: { type: 'paste', text: text.slice(PASTE_START.length, end) } };
  }
  const body = text.slice(1);
  if (/^[P_\]]?$/.test(body)) return 'incomplete';
  if (STRING_REPLY.test(body)) return scanString(text);
  if (/^[[O]/.test(body)) return scanControlSequence(body);
  if (body.startsWith(ESC)) return keyEvent(1, keyOfCharacter(ESC, false));
  return keyEvent(1 + firstCharacter(body).length, keyOfCharacter(firstCharacter(body), true));
}

/** Turns the terminal's bytes into events, however they are split or run together on the way. */
export class InputDecoder {
  private readonly utf8 = new StringDecoder('utf8');
  private waiting = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly emit: (event: InputEvent) => void) {}

  feed(bytes: Uint8Array): void {
    clearTimeout(this.timer);
    this.waiting += this.utf8.write(Buffer.from(bytes));
    while (this.waiting !== '') {
      const found = scan(this.waiting);
      if (found === 'incomplete') {
        const unfinished = this.waiting;
        // After a busy spell the timer is due before the rest is read; one more turn of the loop lets it in.
        const expire = (): void => void setImmediate(() => this.waiting === unfinished && this.giveUp());
        this.timer = setTimeout(expire, unfinished.length <= 2 ? KEY_WAIT_MS : SEQUENCE_WAIT_MS).unref();
        return;
      }
      this.waiting = this.waiting.slice(found.length);
      if (found.event) this.emit(found.event);
    }
  }

  private giveUp(): void {
    const text = this.waiting;
    // The rest of a paste must never be taken for commands, however late it comes.
    if (text.startsWith(PASTE_START)) return;
    this.waiting = '';
    if (text.length <= 2) this.emit({ type: 'key', key: keyOfCharacter(text.slice(-1), text.length === 2) });
  }
}
