// Scheduled recordings.

import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cancelled, UsageError, UserError, withSystemErrors } from '../base/errors.ts';
import { ensureUserFolder, expandHome, packagePath, shortPath } from '../base/folders.ts';
import { checkReadable } from '../base/input-file.ts';
import { LineFile } from '../base/line-file.ts';
import { nodeProgram } from '../base/node-program.ts';
import { unusedName } from '../base/output-file.ts';
import { toSeconds, ZERO } from '../time/flicks.ts';
import type { RecordingOptions } from './recording.ts';
import { checkRecording, lengthOfRecording } from './recording.ts';
import { readRecordingWords } from './sources.ts';

const SCHEDULE_VERSION = 1;

export interface ScheduledRecording extends RecordingOptions {
  readonly at?: string | undefined;
}

/**
 * When a recording starts. A time of day means its next occurrence, unless the previous one would still be recording.
 */
export function startOfRecording({ at, duration }: Pick<ScheduledRecording, 'at' | 'duration'>, now: Date): Date {
  if (at === undefined) return now;
  const [, year, month, day, hours, minutes, seconds = '0'] =
    /^(?:(\d{4})-(\d\d)-(\d\d)[T ])?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/i.exec(at) ?? [];
  const on = (days: number): Date =>
    new Date(
      Number(year ?? now.getFullYear()),
      Number(month ?? now.getMonth() + 1) - 1,
      Number(day ?? now.getDate()) + days,
      Number(hours),
      Number(minutes),
      Number(seconds),
    );
  if (hours === undefined || (day !== undefined && (on(0).getDate() !== Number(day) || Number(month) > 12)))
    throw new UsageError(`--at takes a time such as 20:15 or 2031-05-04T20:15, not "${at}".`);
  const lasts = duration === undefined ? 60_000 : 1000 * toSeconds(lengthOfRecording(duration) ?? ZERO);
  const start = (year === undefined ? [-1, 0, 1] : [0]).map(on).find((each) => each.getTime() + lasts > now.getTime());
  if (!start) throw new UserError(`The time ${at} has already passed; give a later one.`);
  return start;
}

/**
 * Reads a schedule: a line for each recording, with the options of `cutty record`. Outputs are relative to its folder.
 */
export function readSchedule(path: string): ScheduledRecording[] {
  checkReadable(path);
  const file = new LineFile(path, SCHEDULE_VERSION);
  const entries = file.entries().filter(({ words }) => words[0]?.text.toLowerCase() !== 'off');
  if (entries.length === 0) throw new UserError(`${shortPath(path)} lists no recordings.`);
  return entries.map((entry) =>
    file.atLine(entry, () => {
      const { output, ...rest } = readRecordingWords(entry.words, [
        'from',
        'output',
        'at',
        'duration',
        'preset',
        'input',
        'program',
      ]);
      if (output === undefined || rest.duration === undefined)
        throw new UsageError(`${output === undefined ? '-o' : '--duration'} is missing.`);
      const options = { ...rest, output: resolve(dirname(path), expandHome(output)) };
      checkRecording(options);
      if (rest.at !== undefined) startOfRecording(rest, new Date(0));
      return options;
    }),
  );
}

/**
 * Waits until `start` by the wall clock, since timers stop while a machine is suspended. Shortens the duration if it
 * wakes late.
 */
export async function waitFor<T extends ScheduledRecording>(options: T, start: Date, signal: AbortSignal): Promise<T> {
  while (Date.now() < start.getTime() && !signal.aborted) await sleep(Math.min(250, start.getTime() - Date.now()));
  if (signal.aborted) throw new Cancelled();
  const [length, late] = [lengthOfRecording(options.duration), (Date.now() - start.getTime()) / 1000];
  if (length === undefined || options.at === undefined || late < 2) return options;
  if (late >= toSeconds(length))
    throw new UserError(`The time for ${shortPath(options.output)} passed while another was being recorded.`);
  return { ...options, duration: (toSeconds(length) - late).toFixed(3) };
}

/** Numbers the output's name if it is taken, since nobody is present to choose another. */
export function withFreeName<T extends RecordingOptions>(options: T): T {
  const { dir, name, ext } = parse(options.output);
  return { ...options, output: unusedName(join(dir, name), ext.slice(1)) };
}

/** Runs `cutty` with `args` in a session of its own, so that it survives a hang-up. Returns a message for the user. */
export function detachRecording(args: readonly string[]): string {
  const log = join(ensureUserFolder('state'), 'recordings.log');
  const handle = withSystemErrors(`Cannot write ${log}`, () => openSync(log, 'a', 0o600));
  const child = spawn(nodeProgram(), [packagePath('dist/main.js'), ...args], {
    detached: true,
    stdio: ['ignore', handle, handle],
  });
  child.on('error', () => {}).unref();
  closeSync(handle);
  if (child.pid === undefined) throw new UserError('Cannot start a process for the recording.');
  return `Process ${child.pid} records in the background, and reports to ${log}; kill ${child.pid} ends it.`;
}
