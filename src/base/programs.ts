// The programs that only some features need.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { Cancelled, messageOf, UserError } from './errors.ts';
import { capitalised } from './words.ts';

export const OPTIONAL_PROGRAMS = {
  dvdauthor: { use: 'making DVDs', install: 'dvdauthor' },
  genisoimage: { use: 'making ISO images', install: 'genisoimage (Arch: cdrtools; Alpine: cdrkit)' },
  'espeak-ng': { use: 'speaking scripts', install: 'espeak-ng' },
} as const;
type OptionalProgram = keyof typeof OPTIONAL_PROGRAMS;

/** Finds a program on PATH. Relative entries are skipped, so that a project's folder cannot supply the program. */
export function pathOfProgram(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(':')
    .filter(isAbsolute)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

export function requireProgram(name: OptionalProgram): string {
  const path = pathOfProgram(name);
  if (path) return path;
  const { use, install } = OPTIONAL_PROGRAMS[name];
  throw new UserError(`${capitalised(use)} needs the program ${name}; install the package ${install}.`);
}

interface RunOptions {
  readonly cwd: string;
  readonly input?: string;
  readonly signal?: AbortSignal | undefined;
}

/** Runs an optional program, without a shell. If it fails, throws a `UserError` with its last line of error output. */
export async function runOptional(
  name: OptionalProgram,
  args: readonly string[],
  { cwd, input = '', signal }: RunOptions,
): Promise<void> {
  const child = spawn(requireProgram(name), args, {
    cwd,
    stdio: ['pipe', 'ignore', 'pipe'],
    ...(signal && { signal }),
  });
  let errorOutput = '';
  child.stderr.on('data', (text: Buffer) => {
    errorOutput = (errorOutput + text).slice(-2000);
  });
  child.stdin.on('error', () => {}).end(input);
  const [code] = await once(child, 'close').catch((error: unknown) => [messageOf(error)]);
  if (signal?.aborted) throw new Cancelled();
  if (code !== 0)
    throw new UserError(
      `${name} failed: ${(
        errorOutput
          .trim()
          .split(/[\r\n]+/)
          .at(-1) || String(code)
      ).replace(/\.$/, '')}.`,
    );
}
