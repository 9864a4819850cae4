// The tmux pane that we run in. Pictures pass through tmux unseen, so they need the pane's place on the real
// terminal, and must be sent again whenever tmux has painted over them. It tells neither, so it is asked.
import { execFile } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { closeSync, constants, openSync, readlinkSync, writeSync } from 'node:fs';
import { isDeepStrictEqual, promisify } from 'node:util';
import type { Point } from '../editing/camera-projector.ts';
import type { Size } from '../project/types.ts';

/** tmux drops a longer sequence without a word, whether it is to draw the picture or to pass it on. */
export const MAX_TMUX_SEQUENCE_BYTES = 1_000_000;
const POLL_MS = 400;
const FORMAT_VARIABLES = [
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
  readonly allowsPassthrough: boolean;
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

export function wrapPassthrough(sequence: string): string {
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
  info: PaneFacts | undefined;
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
  async poll(): Promise<void> {
    clearTimeout(this.timer);
    const format = FORMAT_VARIABLES.map((name) => `#{${name}}`).join('|');
    const answer = await promisify(execFile)(this.program, ['display-message', '-p', '-t', this.id, format], {
      timeout: 2000,
    }).catch(() => undefined);
    if (answer) this.update(answer.stdout.trimEnd().split('|'));
    clearTimeout(this.timer);
    if (this.info) this.timer = setTimeout(() => void this.poll(), POLL_MS).unref();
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

  private update(values: readonly string[]): void {
    const variable = (name: (typeof FORMAT_VARIABLES)[number]): string => values[FORMAT_VARIABLES.indexOf(name)] ?? '';
    const statusRows = variable('status') === 'on' ? 1 : Number(variable('status')) || 0;
    const active = variable('pane_active') === '1';
    const visible =
      variable('client_pid') !== '' &&
      variable('window_active') === '1' &&
      variable('pane_in_mode') === '0' &&
      (active || variable('window_zoomed_flag') === '0');
    const cell = { width: Number(variable('client_cell_width')), height: Number(variable('client_cell_height')) };
    const isNested = [variable('client_termname'), variable('client_termtype')].some((name) => name.startsWith('tmux'));
    const before = this.info;
    this.info = {
      x: Number(variable('pane_left')),
      y: Number(variable('pane_top')) + (variable('status-position') === 'top' ? statusRows : 0),
      // Before 3.3 there was no such option, and everything passed.
      allowsPassthrough: !['0', 'off'].includes(variable('allow-passthrough')),
      visible,
      active: active && visible,
      remote: variable('SSH_CONNECTION') !== '',
      drawsSixel: variable('client_termfeatures').includes('sixel') && cell.width > 0 && !isNested,
      isNested,
      grid: { width: Number(variable('client_width')), height: Number(variable('client_height')) },
      cell: cell.width > 0 ? cell : undefined,
      client: variable('client_pid'),
      device: variable('client_tty'),
      layout: variable('window_layout'),
    };
    // Output that was not ours may have been a redraw. It is answered once it has ceased.
    const grown = Number(variable('client_written')) - this.written;
    const mayHaveRedrawn = this.othersWrote && grown === 0;
    this.written += grown;
    this.othersWrote = grown > 0 && (this.othersWrote || (grown > 500 && this.pollsSinceOurWrite > 1));
    this.pollsSinceOurWrite++;
    if (mayHaveRedrawn || !isDeepStrictEqual(before, this.info)) this.emit('change', before);
  }
}
