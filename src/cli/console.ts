// What subcommands print. Results go to standard output; progress and warnings to standard error.
import { constants } from 'node:os';
import { printable } from '../base/words.ts';
import type { TaskOptions } from '../engine/types.ts';
import { type Progress, progressBar, progressMeter } from '../render/progress.ts';
import { REWRITE_LINE } from '../terminal/terminal.ts';
import { isJsonOnStandardError, jsonText, writeNotice } from './standard-error.ts';

const LOG_INTERVAL_MS = 2000;
const JSON_INTERVAL_MS = 250;

export function print(...lines: readonly string[]): void {
  printAll(lines);
}

/** Like `print`, for a list that may be too long to spread into arguments. */
export function printAll(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(value: unknown, indent = 2): void {
  process.stdout.write(`${jsonText(value, indent)}\n`);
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
  private stage = '';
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

  show(title: string, progress: Progress): void {
    if (isJsonOnStandardError()) {
      this.showAsJson(title, progress);
      return;
    }
    const { fraction, detail } = progress;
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

  /** Tells a program that reads the JSON lines that all the work has succeeded. */
  finish(): void {
    if (isJsonOnStandardError() && !process.exitCode) this.showAsJson('Done', { fraction: 1, detail: '' });
  }

  private showAsJson(stage: string, { fraction, fps, secondsLeft }: Progress): void {
    if (stage === this.stage && performance.now() - this.loggedAt < JSON_INTERVAL_MS) return;
    [this.stage, this.loggedAt] = [stage, performance.now()];
    process.stderr.write(`${jsonText({ type: 'progress', stage, fraction, fps, secondsLeft })}\n`);
  }

  watch(title: string): TaskOptions {
    return { signal: this.signal, onProgress: progressMeter((progress) => this.show(title, progress)) };
  }

  clear(): void {
    if (this.showing) process.stderr.write(REWRITE_LINE);
    this.showing = false;
  }

  tell(...lines: readonly string[]): void {
    this.clear();
    for (const line of lines) writeNotice('message', line);
  }

  warn(warnings: readonly string[]): void {
    this.clear();
    for (const warning of warnings) writeNotice('warning', warning);
  }
}

export async function withStatus<T>(work: (status: Status) => Promise<T>): Promise<T> {
  const status = new Status();
  try {
    const result = await work(status);
    status.finish();
    return result;
  } finally {
    status.clear();
  }
}
