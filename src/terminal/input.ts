// Decodes the terminal's input into keys, mouse events, pasted text and replies to queries.

import { StringDecoder } from 'node:string_decoder';
import { type Key, keyOfCharacter, keyOfSequence } from './keys.ts';

export interface MouseInput {
  readonly type: 'mouse';
  readonly action: 'press' | 'drag' | 'release' | 'wheel-up' | 'wheel-down';
  readonly button: 'left' | 'middle' | 'right';
  /** In cells, from 0. */
  readonly x: number;
  readonly y: number;
  readonly shift: boolean;
  /** Ctrl or Alt is held. The two count as one because terminals reserve one or the other. */
  readonly modified: boolean;
}

export type InputEvent =
  | MouseInput
  | { readonly type: 'key'; readonly key: Key }
  | { readonly type: 'paste'; readonly text: string }
  /** The terminal's answer to a query, without its leading escape. */
  | { readonly type: 'reply'; readonly text: string };

const ESC = '\x1b';
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
/** Only a pause distinguishes Escape, or Alt with a key such as `[`, from a sequence that arrives in parts. */
const KEY_WAIT_MS = 50;
const SEQUENCE_WAIT_MS = 1000;
/** While a lone Escape byte is held back, how often to check whether a reply is still expected. */
const RECHECK_MS = 250;
/**
 * After this long, the terminal is assumed to have stopped answering. If the rest of a reply still arrives, it is
 * dropped.
 */
const MAX_REPLY_WAIT_MS = 10_000;
/** What may follow the escape byte of an unfinished reply, mouse report or paste. */
const REPORT_PREFIX = /^(?:\[[\d;<>?]|P[01>]|_G|]1)/;
/** The starts of replies that nobody would type after Escape. */
const REPORT_START = /^(?:P>\||P[01]\$|_Gi|]11;)/;
const STRING_REPLY = /^(?:P[\d>!]|_G|]\d)/;

type Scan = { readonly length: number; readonly event?: InputEvent | undefined } | 'incomplete';

function keyEvent(length: number, key: Key | undefined): Scan {
  return { length, event: key && { type: 'key', key } };
}

function firstCharacter(text: string): string {
  return String.fromCodePoint(text.codePointAt(0) ?? 0);
}

function scanString(text: string): Scan {
  // A reply cannot contain the start of another sequence, so text that does is not a reply.
  const broken = text.slice(2).search(new RegExp(`${ESC}[^\\\\]`)) + 2;
  const ends = [`${ESC}\\`, '\x07']
    .map((end) => ({ at: text.indexOf(end, 2), size: end.length }))
    .filter(({ at }) => at >= 0);
  const [end] = ends.sort((a, b) => a.at - b.at);
  if (broken >= 2 && broken < (end?.at ?? Infinity)) return { length: broken };
  return end ? { length: end.at + end.size, event: { type: 'reply', text: text.slice(1, end.at) } } : 'incomplete';
}

function parseMouseReport(parameters: string, final: string): MouseInput | undefined {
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
    return { length: whole.length + 1, event: parseMouseReport(parameters, final) };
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

/** Tells the decoder whether the terminal has queries left to answer. */
export interface PendingReplies {
  isOwed(): boolean;
  /** Sends one more query, in case the expected replies were lost. */
  askAgain(): void;
}

const NO_REPLIES: PendingReplies = { isOwed: () => false, askAgain: () => {} };

/** Whether what came after the pauses in `text` is the rest of a sequence rather than new keys. */
function continuesSequence(text: string, pauses: readonly number[]): boolean {
  const found = scan(text);
  if (found === 'incomplete') return text.length <= 2 || REPORT_PREFIX.test(text.slice(1));
  if (found.event?.type !== 'key') return found.event !== undefined;
  // The rest of a key's sequence comes at once, while a person types one byte at a time.
  return found.length >= (pauses.at(-1) ?? 0) + 2;
}

/**
 * Turns the terminal's bytes into events, however the bytes are split or joined in transit.
 *
 * The Escape key and the first byte of a reply look alike, and only the next byte tells them apart. While a reply is
 * expected, more bytes are sure to come, so the decoder waits for them rather than for a timer.
 */
export class InputDecoder {
  private readonly utf8 = new StringDecoder('utf8');
  private buffer = '';
  /** The offsets in `buffer` at which input paused for longer than it does within one key's sequence. */
  private pauses: number[] = [];
  /** The start of a sequence that timed out and was treated as a key. It is kept in case the rest still arrives. */
  private timedOut = { text: '', at: 0 };
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly emit: (event: InputEvent) => void,
    private readonly replies = NO_REPLIES,
  ) {}

  /** The start of a sequence that has not fully arrived. */
  get unfinished(): string {
    return this.buffer;
  }

  feed(bytes: Uint8Array): void {
    clearTimeout(this.timer);
    const text = this.utf8.write(Buffer.from(bytes));
    this.buffer += this.buffer === '' ? this.rejoinTimedOut(text) : text;
    this.decode();
  }

  private decode(): void {
    while (this.buffer !== '') {
      const found = scan(this.buffer);
      const [firstPause] = this.pauses;
      if (firstPause && !continuesSequence(this.buffer, this.pauses)) {
        this.emitAsKey(firstPause);
      } else if (found === 'incomplete') {
        this.waitForRest(KEY_WAIT_MS, performance.now());
        return;
      } else {
        this.buffer = this.buffer.slice(found.length);
        this.pauses = [];
        if (found.event) this.emit(found.event);
      }
    }
  }

  /** Puts the start of a timed-out sequence back in front of `text`, if `text` turns out to continue that sequence. */
  private rejoinTimedOut(text: string): string {
    if (text === '') return text;
    const { text: start, at } = this.timedOut;
    this.timedOut = { text: '', at: 0 };
    const found = scan(start + text);
    const isKey = found !== 'incomplete' && found.event?.type === 'key';
    // One more byte could as well be the next key that the user has pressed.
    const isUnsure = (start + text).length < 3 || (isKey && performance.now() - at > SEQUENCE_WAIT_MS);
    return start !== '' && !isUnsure && continuesSequence(start + text, [start.length]) ? start + text : text;
  }

  private waitForRest(delayMs: number, since: number): void {
    const unfinished = this.buffer;
    // If the process was busy, the timer fires before pending input is read. One more turn of the event loop reads it.
    const expire = (): void => void setImmediate(() => this.buffer === unfinished && this.onSilence(since));
    clearTimeout(this.timer);
    this.timer = setTimeout(expire, delayMs).unref();
  }

  private onSilence(since: number): void {
    const waited = performance.now() - since;
    const { buffer } = this;
    // No key starts with these bytes. Keep waiting, so that a late remainder is never run as commands.
    if (buffer.length > 2 && (buffer.startsWith(`${ESC}[`) || REPORT_START.test(buffer.slice(1)))) return;
    if (buffer.length <= 2 && !this.pauses.includes(buffer.length)) this.pauses.push(buffer.length);
    const isOwed = this.replies.isOwed() && waited < MAX_REPLY_WAIT_MS;
    if (isOwed && waited >= RECHECK_MS && waited < 2 * RECHECK_MS) this.replies.askAgain();
    if (isOwed || (buffer.length > 2 && waited < SEQUENCE_WAIT_MS)) {
      this.waitForRest(RECHECK_MS, since);
      return;
    }
    this.timedOut = { text: buffer, at: performance.now() };
    if (this.pauses[0]) this.emitAsKey(this.pauses[0]);
    else this.buffer = '';
    this.decode();
  }

  /** Emits the first byte as Escape, or the first two bytes as Alt with a key. */
  private emitAsKey(length: number): void {
    const key = keyOfCharacter(this.buffer.charAt(length - 1), length === 2);
    this.buffer = this.buffer.slice(length);
    this.pauses = [];
    this.emit({ type: 'key', key });
  }
}
