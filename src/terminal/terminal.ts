// Sets and restores the terminal's modes, reads its input and queries its capabilities.

import { EventEmitter } from 'node:events';
import { readSync, writeSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { codeOf } from '../base/errors.ts';
import type { Point } from '../editing/camera-projector.ts';
import type { Size } from '../project/types.ts';
import type { Capabilities, CellSize, Graphics } from './capabilities.ts';
import { cellSizeOf, queriesFor, SIZE_QUERIES, withReply, withTmuxCorrections } from './capabilities.ts';
import { REMOVE_KITTY_IMAGES } from './graphics.ts';
import { InputDecoder, type InputEvent } from './input.ts';
import { ACK, CHECKPOINT, Link } from './link.ts';
import { multiplexerOf } from './multiplexer.ts';
import type { PaneInfo } from './tmux.ts';
import { TmuxPane, wrapPassthrough } from './tmux.ts';

/** Each mode that the editor sets, with the sequence that resets it. */
const MODES = [
  ['\x1b[?1049h', '\x1b[H\x1b[J\x1b[?1049l'], // the alternate screen, cleared since mosh and screen have none
  ['\x1b[?25l', '\x1b[?25h'], // no cursor
  ['\x1b[?7l', '\x1b[?7h'], // no wrapping, so the last cell can be written
  ['\x1b[?2004h', '\x1b[?2004l'], // bracketed paste
  ['\x1b=', '\x1b>'], // application keypad
  ['\x1b[?1035l', '\x1b[?1035h'], // in xterm, also with NumLock on
  ['\x1b[>1u', '\x1b[<u'], // the kitty keyboard protocol
] as const;

/**
 * Turns on and off the reporting of presses, drags and the wheel, in the SGR encoding, which has no limit on columns.
 */
const MOUSE = ['\x1b[?1002h\x1b[?1006h', '\x1b[?1006l\x1b[?1002l'] as const;

export const BELL = '\x07';
/** Returns to the start of the line and erases the line. */
export const REWRITE_LINE = '\r\x1b[K';

/** How long to wait on exit for pending acks, which would otherwise be typed into the shell. */
const DRAIN_MS = 1500;
/** If the terminal has not answered the capability queries after this long, no reply is expected any more. */
const QUERY_TIMEOUT_MS = 3000;

interface Events {
  input: [Exclude<InputEvent, { type: 'reply' }>];
  /** The size or the capabilities have changed, or the screen's contents were lost. */
  change: [];
  /** tmux may have redrawn the pane and erased the pictures. */
  overpainted: [];
  hangup: [];
}

/** A key that changes when tmux is attached to another terminal, or learns more about its current one. */
function clientKeyOf({ client, allowsPassthrough, active, drawsSixel }: PaneInfo): string {
  return [client, allowsPassthrough, active, drawsSixel].join();
}

/** The terminal on standard input and output. */
export class Terminal extends EventEmitter<Events> {
  capabilities: Capabilities = { answered: false };
  readonly link: Link;
  readonly multiplexer = multiplexerOf(process.env);
  private readonly tmux: TmuxPane | undefined;
  /** The value of `clientKeyOf` when the capability queries were last sent. */
  private queriedClient: string | undefined;
  private queriedPastTmux = false;
  private readonly mayPassThrough: boolean;
  private queriedAt = -Infinity;
  private fullScreen = false;
  private mouse = false;
  private listening = false;
  private readonly decoder = new InputDecoder((event) => this.receive(event), {
    isOwed: () =>
      this.link.expectsReply || (!this.capabilities.answered && performance.now() - this.queriedAt < QUERY_TIMEOUT_MS),
    askAgain: () => this.link.send(''),
  });
  private readonly onData = (bytes: Buffer): void => this.decoder.feed(bytes);
  private readonly restoreAtExit = (): void => this.restore();

  /** If `reach` is 'nearest', nothing is passed through tmux, and tmux draws the pictures itself. */
  constructor({ bandwidth, reach }: { bandwidth?: number | undefined; reach?: 'nearest' | undefined } = {}) {
    super();
    const { TMUX, TMUX_PANE, SSH_CONNECTION } = process.env;
    this.tmux = TMUX && TMUX_PANE ? new TmuxPane(TMUX_PANE) : undefined;
    this.mayPassThrough = reach === undefined;
    this.tmux?.on('change', (before) => this.followPane(before));
    this.link = new Link(
      (text) => this.write(text),
      () => ({
        bandwidth,
        remote: this.pane?.remote ?? Boolean(SSH_CONNECTION),
        hidden: this.multiplexer !== undefined,
      }),
    );
    process.stdout.on('resize', () => this.followResize());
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

  get pane(): PaneInfo | undefined {
    return this.tmux?.info;
  }

  /** The pane's position in the outer terminal, if pictures are passed through tmux. */
  get origin(): Point | undefined {
    return this.pane?.allowsPassthrough && this.mayPassThrough ? this.pane : undefined;
  }

  /** `pixels` is the window's size as the kernel reports it. */
  cellSize(pixels: Size | undefined, graphics: Graphics): CellSize {
    const { pane, capabilities } = this;
    if (!pane || !this.origin)
      return cellSizeOf(capabilities, { width: this.columns, height: this.rows, pixels }, graphics);
    // The outer terminal draws pictures that pass through tmux, so only the outer terminal's sizes count.
    const { grid, cell } = pane;
    const real = cell && { width: cell.width * grid.width, height: cell.height * grid.height };
    return cellSizeOf(this.queriedPastTmux ? capabilities : { answered: false }, { ...grid, pixels: real }, graphics);
  }

  private write(text: string): void {
    this.tmux?.noteWrite();
    if (this.listening) process.stdout.write(text);
  }

  /**
   * Queries the capabilities. Resolves once the terminal has answered, or after `timeoutMs`; later replies still update
   * `capabilities`.
   */
  async ask(timeoutMs: number): Promise<Capabilities> {
    this.listen();
    await this.tmux?.poll();
    this.sendQueries();
    return this.answers(timeoutMs);
  }

  private sendQueries(): void {
    // The outer terminal's replies go to whichever pane is active, so query it only from the active pane.
    const passthrough = Boolean(this.origin && this.pane?.active);
    this.queriedPastTmux = passthrough;
    this.queriedClient = this.pane && clientKeyOf(this.pane);
    this.queriedAt = performance.now();
    this.capabilities = { answered: false };
    // A terminal that does not know a query may print part of it.
    const queries = queriesFor(process.env, passthrough) + REWRITE_LINE;
    if (this.fullScreen) this.link.send(queries);
    else this.write(queries);
  }

  /** Queries the sizes again, since a resize may come from a change of font. */
  private followResize(): void {
    this.capabilities = { ...this.capabilities, textArea: undefined };
    const canAsk = this.fullScreen && process.env.TERM !== 'linux' && (!this.queriedPastTmux || this.pane?.active);
    if (canAsk) this.link.send(this.queriedPastTmux ? wrapPassthrough(SIZE_QUERIES) : SIZE_QUERIES);
    this.emit('change');
  }

  private followPane(before: PaneInfo | undefined): void {
    const { pane, capabilities } = this;
    if (!pane || !before || !this.fullScreen) return;
    if (before.visible && !pane.visible && capabilities.kittyGraphics)
      this.tmux?.writeToTerminal(before.device, REMOVE_KITTY_IMAGES);
    if (pane.active && this.queriedClient !== clientKeyOf(pane)) this.sendQueries();
    this.emit('overpainted');
  }

  answers(timeoutMs: number): Promise<Capabilities> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.off('change', check);
        resolve(this.capabilities);
      };
      const check = (): void => void (this.capabilities.answered && finish());
      const timer = setTimeout(finish, timeoutMs);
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

  /** Restores the terminal's modes. Safe to call twice, and after the terminal has hung up. */
  restore(): void {
    if (!this.listening) return;
    this.listening = false;
    process.off('exit', this.restoreAtExit);
    process.stdin.off('data', this.onData).pause();
    try {
      const removal = this.origin ? wrapPassthrough(REMOVE_KITTY_IMAGES) : REMOVE_KITTY_IMAGES;
      const images = this.capabilities.kittyGraphics ? removal : '';
      const resets = [...MODES, MOUSE].map(([, reset]) => reset).reverse();
      if (this.fullScreen) writeSync(1, `${images}\x1b[m${resets.join('')}`);
      this.drainAcks();
      process.stdin.setRawMode(false);
    } catch {
      // The terminal has hung up.
    }
    this.fullScreen = false;
  }

  /** Stops the process as Ctrl-Z would, and returns to full screen when the process is continued. */
  suspend(): void {
    this.restore();
    const handlers = process.listeners('SIGTSTP');
    process.removeAllListeners('SIGTSTP');
    // Stop the whole group, or a wrapper such as npm would keep the shell waiting. The call returns once continued.
    process.kill(0, 'SIGTSTP');
    for (const handler of handlers) process.on('SIGTSTP', handler);
    this.enterFullScreen();
    // The window may have been resized meanwhile, and only the foreground process gets SIGWINCH.
    process.kill(process.pid, 'SIGWINCH');
    this.emit('change');
  }

  private drainAcks(): void {
    const deadline = performance.now() + DRAIN_MS;
    const byte = Buffer.alloc(1);
    const { pendingAcks } = this.link;
    this.link.clearPending();
    // Read one byte at a time, so that whatever is typed after the last ack is left for the shell.
    for (let read = this.decoder.unfinished; read.split(ACK).length <= pendingAcks && performance.now() < deadline; ) {
      try {
        if (readSync(0, byte) === 0) return;
        read += byte.toString('latin1');
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN') throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      }
    }
  }

  private listen(): void {
    if (this.listening) return;
    this.listening = true;
    process.on('exit', this.restoreAtExit);
    process.stdin.setRawMode(true).on('data', this.onData).resume();
  }

  private receive(event: InputEvent): void {
    if (event.type !== 'reply') {
      this.emit('input', event);
      return;
    }
    if (event.text === ACK) {
      this.link.receiveAck();
      return;
    }
    if (CHECKPOINT.test(event.text)) {
      this.link.receiveCheckpoint();
      return;
    }
    const before = this.capabilities;
    this.capabilities = withTmuxCorrections(
      withReply(before, event.text),
      process.env,
      this.pane,
      this.queriedPastTmux,
    );
    if (this.capabilities.answered && !isDeepStrictEqual(before, this.capabilities)) this.emit('change');
  }
}

/** Queries the capabilities and restores the terminal, for subcommands that only print. */
export async function askTerminal(
  reach?: 'nearest',
): Promise<{ capabilities: Capabilities; pane?: PaneInfo | undefined }> {
  if (!Terminal.isAvailable()) return { capabilities: { answered: false } };
  const terminal = new Terminal({ reach });
  try {
    return { capabilities: await terminal.ask(2000), pane: terminal.pane };
  } finally {
    terminal.restore();
  }
}
