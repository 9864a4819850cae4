// What subcommands print. Results go to standard output; progress and warnings to standard error.
import { constants } from 'node:os';
import { printable } from '../base/words.ts';
import type { TaskOptions } from '../engine/types.ts';
import { type Progress, progressBar, progressMeter } from '../render/progress.ts';
import type { RenderCallbacks } from '../render/render.ts';
import { REWRITE_LINE } from '../terminal/terminal.ts';

const LOG_INTERVAL_MS = 2000;

export function print(...lines: readonly string[]): void {
  printAll(lines);
}

/** Like `print`, for a list that may be too long to spread into arguments. */
export function printAll(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Prints JSON with C1 controls escaped. JSON allows them raw, but a terminal would obey them. */
export function printJson(value: unknown, indent = 2): void {
  const escaped = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${JSON.stringify(value, undefined, indent).replace(/[\u007f-\u009f]/g, escaped)}\n`);
}

/** Pads each column but the last to its widest entry. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, text] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, text.length);
  return rows.map((row) => `  ${row.map((text, column) => text.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd());
}

/**
 * Shows a line of progress, which is rewritten on a terminal and logged at intervals elsewhere. It also turns Ctrl-C
 * into an abort signal.
 */
export class Status {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private showing = false;
  private loggedAt = -Infinity;

  constructor() {
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(name, () => {
        process.exitCode = 128 + constants.signals[name];
        // A second signal exits without waiting. Drafts are still removed on exit.
        if (this.signal.aborted) process.exit();
        this.clear();
        this.controller.abort(name);
      });
    }
  }

  show(title: string, { fraction, detail }: Progress): void {
    const percent = `${String(Math.floor(fraction * 100)).padStart(3)}%`;
    if (process.stderr.isTTY) {
      const line = `${printable(title)} ▕${progressBar(fraction, 24)}▏${percent}  ${detail}`;
      process.stderr.write(REWRITE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      this.showing = true;
    } else if (performance.now() - this.loggedAt > LOG_INTERVAL_MS && detail !== '') {
      this.loggedAt = performance.now();
      process.stderr.write(`${printable(title)} ${percent}  ${detail}\n`);
    }
  }

  watch(title: string): TaskOptions {
    return { signal: this.signal, onProgress: progressMeter((progress) => this.show(title, progress)) };
  }

  watchRender(): RenderCallbacks {
    return {
      signal: this.signal,
      onProgress: (stage, progress) => this.show(stage, progress),
      onWarnings: (warnings) => this.warn(warnings),
    };
  }

  clear(): void {
    if (this.showing) process.stderr.write(REWRITE_LINE);
    this.showing = false;
  }

  tell(...lines: readonly string[]): void {
    this.clear();
    for (const line of lines) process.stderr.write(`${printable(line)}\n`);
  }

  warn(warnings: readonly string[]): void {
    this.tell(...warnings.map((warning) => `cutty: warning: ${warning}`));
  }
}

export async function withStatus<T>(work: (status: Status) => Promise<T>): Promise<T> {
  const status = new Status();
  try {
    return await work(status);
  } finally {
    status.clear();
  }
}
