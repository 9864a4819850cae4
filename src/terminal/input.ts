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
/** How often a lone Escape that waits for a reply looks whether the reply is still owed. */
const RECHECK_MS = 250;
/** After this, the terminal is taken to have stopped answering. The rest of a reply that still comes is dropped. */
const MAX_REPLY_WAIT_MS = 10_000;
/** What may follow the escape byte of an unfinished reply, mouse report or paste. */
const REPORT_PREFIX = /^(?:\[[\d;<>?]|P[01>]|_G|]1)/;
/** The same, for text that nobody would type after Escape. */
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
  // Another sequence cannot start inside a reply, so this was none.
  const broken = text.slice(2).search(new RegExp(`${ESC}[^\\\\]`)) + 2;
  const ends = [`${ESC}\\`, '\x07']
    .map((end) => ({ at: text.indexOf(end, 2), size: end.length }))
    .filter(({ at }) => at >= 0);
  const [end] = ends.sort((a, b) => a.at - b.at);
  if (broken >= 2 && broken < (end?.at ?? Infinity)) return { length: broken };
  return end ? { length: end.at + end.size, event: { type: 'reply', text: text.slice(1, end.at) } } : 'incomplete';
}

function parseMouseReport(parameters: string, final: string): Pointing | undefined {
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

/** What the decoder needs to know about the questions that the terminal has been asked. */
export interface PendingReplies {
  isOwed(): boolean;
  /** Asks for one more reply, in case those that are owed were lost. */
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
 * Turns the terminal's bytes into events, however they are split or run together on the way.
 *
 * The Escape key and the first byte of a reply look alike, and only what comes next tells them apart. While a reply is
 * owed something is sure to come next, so the decoder waits for it rather than for a timer.
 */
export class InputDecoder {
  private readonly utf8 = new StringDecoder('utf8');
  private buffer = '';
  /** The lengths at which `waiting` paused for longer than the bytes of one key do. */
  private pauses: number[] = [];
  /** The start of a sequence that was taken for a key, in case its rest still comes. */
  private timedOut = { text: '', at: 0 };
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly emit: (event: InputEvent) => void,
    private readonly replies = NO_REPLIES,
  ) {}

  /** The start of a sequence whose rest has yet to come. */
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

  /** Puts the start that was given up back in front of `text`, where `text` proves to be its rest. */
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
    // After a busy spell the timer is due before the rest is read; one more turn of the loop lets it in.
    const expire = (): void => void setImmediate(() => this.buffer === unfinished && this.onSilence(since));
    clearTimeout(this.timer);
    this.timer = setTimeout(expire, delayMs).unref();
  }

  private onSilence(since: number): void {
    const waited = performance.now() - since;
    const { buffer } = this;
    // No key starts like this, and its rest must never be taken for commands, however late it comes.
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

  /** Takes the first byte for Escape, or the first two for Alt with a key. */
  private emitAsKey(length: number): void {
    const key = keyOfCharacter(this.buffer.charAt(length - 1), length === 2);
    this.buffer = this.buffer.slice(length);
    this.pauses = [];
    this.emit({ type: 'key', key });
  }
}
