// The tmux pane that we run in. Pictures pass through tmux unseen, so they need the pane's place on the real
// terminal, and must be sent again whenever tmux has painted over them. It tells neither, so it is asked.
import { execFile } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { closeSync, constants, openSync, readlinkSync, writeSync } from 'node:fs';
import { isDeepStrictEqual, promisify } from 'node:util';
import type { Point } from '../editing/camera-projector.ts';
import type { Size } from '../project/types.ts';

/** tmux drops a longer sequence without a word, whether it is to draw the picture or to pass it on. */
export const LONGEST_TMUX_SEQUENCE = 1_000_000;
const POLL_MS = 400;
const ASKED = [
  'pane_left',
  'pane_top',
  'pane_active',
  'pane_in_mode',
  'window_active',
  'window_zoomed_flag',
  'window_layout',
  'status',
  'status-position',
  'allow-passthrough',
  'client_pid',
  'client_tty',
  'client_termfeatures',
  'client_termname',
  'client_termtype',
  'client_width',
  'client_height',
  'client_cell_width',
  'client_cell_height',
  'client_written',
  'SSH_CONNECTION',
] as const;

export interface PaneFacts extends Point {
  /** What we wrap reaches the real terminal. */
  readonly passes: boolean;
  readonly visible: boolean;
  /** The real terminal's answers come to this pane. */
  readonly active: boolean;
  readonly remote: boolean;
  /** This tmux can draw sixel on that terminal by itself. */
  readonly drawsSixel: boolean;
  /** The terminal that tmux runs in is another tmux. */
  readonly isNested: boolean;
  /** The real terminal's size in cells. */
  readonly grid: Size;
  /** The real terminal's cell in pixels, if tmux knows it. What tmux tells its panes may be invented. */
  readonly cell: Size | undefined;
  readonly client: string;
  readonly device: string;
  readonly layout: string;
}

export function passedThrough(sequence: string): string {
  return `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\`;
}

/** A tmux server talks only to its own version, which need not be the one on the path. */
function serverProgram(): string {
  try {
    const program = readlinkSync(`/proc/${process.env.TMUX?.split(',').at(-2)}/exe`);
    return /\/tmux[^/ ]*$/.test(program) ? program : 'tmux';
  } catch {
    return 'tmux';
  }
}

export class TmuxPane extends EventEmitter<{ change: [before: PaneFacts | undefined] }> {
  /** Absent until tmux has answered; one on another machine never does. */
  facts: PaneFacts | undefined;
  private written = 0;
  private pollsSinceOurWrite = 0;
  private othersWrote = false;
  private timer: NodeJS.Timeout | undefined;

  private readonly program = serverProgram();

  constructor(private readonly id: string) {
    super();
  }

  noteWrite(): void {
    this.pollsSinceOurWrite = 0;
  }

  /** Asks now, and from then on. */
  async follow(): Promise<void> {
    clearTimeout(this.timer);
    const format = ASKED.map((name) => `#{${name}}`).join('|');
    const answer = await promisify(execFile)(this.program, ['display-message', '-p', '-t', this.id, format], {
      timeout: 2000,
    }).catch(() => undefined);
    if (answer) this.take(answer.stdout.trimEnd().split('|'));
    clearTimeout(this.timer);
    if (this.facts) this.timer = setTimeout(() => void this.follow(), POLL_MS).unref();
  }

  /** For a pane that is out of sight, from which tmux passes nothing. */
  writeToTerminal(device: string, sequence: string): void {
    try {
      const file = openSync(device, constants.O_WRONLY | constants.O_NOCTTY);
      try {
        writeSync(file, sequence);
      } finally {
        closeSync(file);
      }
    } catch {
      // It has gone, or is another user's.
    }
  }

  private take(values: readonly string[]): void {
    const told = (name: (typeof ASKED)[number]): string => values[ASKED.indexOf(name)] ?? '';
    const statusRows = told('status') === 'on' ? 1 : Number(told('status')) || 0;
    const active = told('pane_active') === '1';
    const visible =
      told('client_pid') !== '' &&
      told('window_active') === '1' &&
      told('pane_in_mode') === '0' &&
      (active || told('window_zoomed_flag') === '0');
    const cell = { width: Number(told('client_cell_width')), height: Number(told('client_cell_height')) };
    const isNested = [told('client_termname'), told('client_termtype')].some((name) => name.startsWith('tmux'));
    const before = this.facts;
    this.facts = {
      x: Number(told('pane_left')),
      y: Number(told('pane_top')) + (told('status-position') === 'top' ? statusRows : 0),
      // Before 3.3 there was no such option, and everything passed.
      passes: !['0', 'off'].includes(told('allow-passthrough')),
      visible,
      active: active && visible,
      remote: told('SSH_CONNECTION') !== '',
      drawsSixel: told('client_termfeatures').includes('sixel') && cell.width > 0 && !isNested,
      isNested,
      grid: { width: Number(told('client_width')), height: Number(told('client_height')) },
      cell: cell.width > 0 ? cell : undefined,
      client: told('client_pid'),
      device: told('client_tty'),
      layout: told('window_layout'),
    };
    // Output that was not ours may have been a redraw. It is answered once it has ceased.
    const grown = Number(told('client_written')) - this.written;
    const mayHaveRedrawn = this.othersWrote && grown === 0;
    this.written += grown;
    this.othersWrote = grown > 0 && (this.othersWrote || (grown > 500 && this.pollsSinceOurWrite > 1));
    this.pollsSinceOurWrite++;
    if (mayHaveRedrawn || !isDeepStrictEqual(before, this.facts)) this.emit('change', before);
  }
}
