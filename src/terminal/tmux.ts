// Polls tmux about the pane that cutty runs in. tmux does not track pictures that are passed through it, so cutty needs
// the pane's position in the outer terminal, and must resend pictures after tmux redraws. tmux announces neither.
import { execFile } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { closeSync, constants, openSync, readlinkSync, writeSync } from 'node:fs';
import { isDeepStrictEqual, promisify } from 'node:util';
import type { Point } from '../editing/camera-projector.ts';
import type { Size } from '../project/types.ts';

/** tmux silently drops a longer sequence, whether it would draw the picture or pass it through. */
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

export interface PaneInfo extends Point {
  /** Sequences wrapped by `wrapPassthrough` reach the outer terminal. */
  readonly allowsPassthrough: boolean;
  readonly visible: boolean;
  /** The pane has the focus, so it receives the outer terminal's replies. */
  readonly active: boolean;
  readonly remote: boolean;
  /** tmux itself can draw sixel on the outer terminal. */
  readonly drawsSixel: boolean;
  /** The terminal that tmux runs in is another tmux. */
  readonly isNested: boolean;
  /** The outer terminal's size in cells. */
  readonly grid: Size;
  /**
   * The outer terminal's cell size in pixels, if tmux knows it. The size that tmux reports to its panes may be
   * invented.
   */
  readonly cell: Size | undefined;
  readonly client: string;
  readonly device: string;
  readonly layout: string;
}

export function wrapPassthrough(sequence: string): string {
  return `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\`;
}

/**
 * The running server's executable. A server accepts only clients of its own version, and the tmux on PATH may differ.
 */
function serverProgram(): string {
  try {
    const program = readlinkSync(`/proc/${process.env.TMUX?.split(',').at(-2)}/exe`);
    return /\/tmux[^/ ]*$/.test(program) ? program : 'tmux';
  } catch {
    return 'tmux';
  }
}

export class TmuxPane extends EventEmitter<{ change: [before: PaneInfo | undefined] }> {
  /** Unset until tmux has answered. A tmux on another machine never answers. */
  info: PaneInfo | undefined;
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

  /** Queries tmux now, and keeps polling if tmux has ever answered. */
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

  /** Writes straight to the outer terminal's device, since tmux passes nothing through from a hidden pane. */
  writeToTerminal(device: string, sequence: string): void {
    try {
      const file = openSync(device, constants.O_WRONLY | constants.O_NOCTTY);
      try {
        writeSync(file, sequence);
      } finally {
        closeSync(file);
      }
    } catch {
      // The device is gone, or belongs to another user.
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
      // Before tmux 3.3 there was no such option, and passthrough was always allowed.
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
    // Output that cutty did not cause may have been a redraw. Report a change once that output has stopped.
    const grown = Number(variable('client_written')) - this.written;
    const mayHaveRedrawn = this.othersWrote && grown === 0;
    this.written += grown;
    this.othersWrote = grown > 0 && (this.othersWrote || (grown > 500 && this.pollsSinceOurWrite > 1));
    this.pollsSinceOurWrite++;
    if (mayHaveRedrawn || !isDeepStrictEqual(before, this.info)) this.emit('change', before);
  }
}
