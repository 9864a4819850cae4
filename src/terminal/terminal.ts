import { EventEmitter } from 'node:events';
import { writeSync } from 'node:fs';
import { type Capabilities, queriesFor, withReply } from './capabilities.ts';
import { REMOVE_KITTY_IMAGES } from './graphics.ts';
import { InputDecoder, type InputEvent } from './input.ts';

/** Each mode that the editor sets, with what undoes it. */
const MODES = [
  ['\x1b[?1049h', '\x1b[?1049l'], // the alternate screen
  ['\x1b[?25l', '\x1b[?25h'], // no cursor
  ['\x1b[?7l', '\x1b[?7h'], // no wrapping, so the last cell can be written
  ['\x1b[?2004h', '\x1b[?2004l'], // bracketed paste
  ['\x1b=', '\x1b>'], // application keypad
  ['\x1b[?1035l', '\x1b[?1035h'], // in xterm, also with NumLock on
  ['\x1b[>1u', '\x1b[<u'], // the kitty keyboard protocol
] as const;

/** Presses, drags and the wheel, in the encoding that has no limit on columns. */
const MOUSE = ['\x1b[?1002h\x1b[?1006h', '\x1b[?1006l\x1b[?1002l'] as const;

/** Starts a line of output afresh. */
export const REWRITE_LINE = '\r\x1b[K';

interface Events {
  input: [Exclude<InputEvent, { type: 'reply' }>];
  /** The size or the capabilities have changed, or the screen's contents were lost. */
  change: [];
  hangup: [];
}

/** The user's terminal: its modes, its input and its answers. */
export class Terminal extends EventEmitter<Events> {
  capabilities: Capabilities = { answered: false };
  private fullScreen = false;
  private mouse = false;
  private listening = false;
  private readonly decoder = new InputDecoder((event) => this.receive(event));
  private readonly feed = (bytes: Buffer): void => this.decoder.feed(bytes);
  private readonly restoreAtExit = (): void => this.restore();

  constructor() {
    super();
    process.stdout.on('resize', () => this.emit('change'));
    for (const stream of [process.stdin, process.stdout]) stream.on('error', () => this.emit('hangup'));
    process.stdin.on('end', () => this.emit('hangup'));
  }

  static isAvailable(): boolean {
    return Boolean(process.stdin.isTTY && process.stdout.isTTY);
  }

  get columns(): number {
    return process.stdout.columns || 80;
  }

  get rows(): number {
    return process.stdout.rows || 24;
  }

  write(text: string): void {
    if (this.listening) process.stdout.write(text);
  }

  /** Resolves once the terminal has answered, or after `patienceMs`; later answers still count. */
  ask(patienceMs: number): Promise<Capabilities> {
    this.listen();
    this.capabilities = { ...this.capabilities, answered: false };
    // A terminal that does not know a query may print part of it.
    this.write(queriesFor(process.env) + REWRITE_LINE);
    return this.answers(patienceMs);
  }

  answers(patienceMs: number): Promise<Capabilities> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.off('change', check);
        resolve(this.capabilities);
      };
      const check = (): void => void (this.capabilities.answered && finish());
      const timer = setTimeout(finish, patienceMs);
      this.on('change', check);
      check();
    });
  }

  enterFullScreen(): void {
    this.listen();
    this.fullScreen = true;
    this.write(MODES.map(([set]) => set).join('') + (this.mouse ? MOUSE[0] : ''));
  }

  reportMouse(wanted: boolean): void {
    if (wanted !== this.mouse && this.fullScreen) this.write(MOUSE[wanted ? 0 : 1]);
    this.mouse = wanted;
  }

  /** Puts everything back as it was found. Safe to call twice, and after the terminal has gone. */
  restore(): void {
    if (!this.listening) return;
    this.listening = false;
    process.off('exit', this.restoreAtExit);
    process.stdin.off('data', this.feed).pause();
    try {
      const images = this.capabilities.kittyGraphics ? REMOVE_KITTY_IMAGES : '';
      const resets = [...MODES, MOUSE].map(([, reset]) => reset).reverse();
      if (this.fullScreen) writeSync(1, `${images}\x1b[m${resets.join('')}`);
      process.stdin.setRawMode(false);
    } catch {
      // It has hung up.
    }
    this.fullScreen = false;
  }

  /** Stops as Ctrl-Z would, and takes the screen again when continued. */
  suspend(): void {
    this.restore();
    const handlers = process.listeners('SIGTSTP');
    process.removeAllListeners('SIGTSTP');
    // The whole group, or a wrapper such as npm would keep the shell waiting. This returns once continued.
    process.kill(0, 'SIGTSTP');
    for (const handler of handlers) process.on('SIGTSTP', handler);
    this.enterFullScreen();
    // The window may have changed meanwhile, and only the foreground is told.
    process.kill(process.pid, 'SIGWINCH');
    this.emit('change');
  }

  private listen(): void {
    if (this.listening) return;
    this.listening = true;
    process.on('exit', this.restoreAtExit);
    process.stdin.setRawMode(true).on('data', this.feed).resume();
  }

  private receive(event: InputEvent): void {
    if (event.type !== 'reply') {
      this.emit('input', event);
      return;
    }
    const wasAnswered = this.capabilities.answered;
    this.capabilities = withReply(this.capabilities, event.text);
    if (this.capabilities.answered && !wasAnswered) this.emit('change');
  }
}

/** For subcommands that only print: asks, and leaves the terminal as it was. */
export async function askTerminal(): Promise<Capabilities> {
  if (!Terminal.isAvailable()) return { answered: false };
  const terminal = new Terminal();
  try {
    return await terminal.ask(2000);
  } finally {
    terminal.restore();
  }
}
