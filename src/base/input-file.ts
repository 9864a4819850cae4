import { accessSync, closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { UserError, withSystemErrors } from './errors.ts';
import { shortPath } from './folders.ts';
import { decodeText } from './text-encoding.ts';
import type { TextLimits } from './text-limits.ts';
import { DEFAULT_TEXT_LIMITS, readWithinLimits } from './text-limits.ts';

/** Refuses, with the cause, anything but a readable file with something in it. Returns its size. */
export function checkReadable(path: string): number {
  const name = shortPath(path);
  const status = withSystemErrors(`Cannot open ${name}`, () => {
    accessSync(path, constants.R_OK);
    return statSync(path);
  });
  if (status.isDirectory()) throw new UserError(`${name} is a folder; name a file in it.`);
  if (!status.isFile()) throw new UserError(`${name} is a pipe or a device; save it to a file first.`);
  if (status.size === 0) throw new UserError(`${name} is empty (0 bytes).`);
  return status.size;
}

export function readTextBytes(path: string, limits: TextLimits): Buffer {
  const name = shortPath(path);
  return withSystemErrors(`Cannot read ${name}`, () => {
    const file = openSync(path, 'r');
    try {
      return readWithinLimits(file, fstatSync(file).size, name, limits);
    } finally {
      closeSync(file);
    }
  });
}

/** "-" reads standard input. */
export function readText(
  path: string,
  limits: TextLimits = DEFAULT_TEXT_LIMITS,
  onGuess?: (guess: string) => void,
): string {
  const name = path === '-' ? 'standard input' : shortPath(path);
  const bytes =
    path === '-'
      ? withSystemErrors(`Cannot read ${name}`, () => readWithinLimits(0, 0, name, limits))
      : readTextBytes(path, limits);
  return decodeText(bytes, name, onGuess);
}

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** The lines that are neither blank nor a `#` comment, trimmed. */
export function meaningful(lines: readonly Line[]): Line[] {
  return lines
    .map(({ number, text }) => ({ number, text: text.trim() }))
    .filter(({ text }) => text !== '' && !text.startsWith('#'));
}

export function meaningfulLines(text: string): Line[] {
  return meaningful(numberedLines(text));
}

export function numberedLines(text: string): Line[] {
  return text.split('\n').map((line, index) => ({ number: index + 1, text: line.trim() }));
}

/** The first bytes, as Latin-1; none where it is no file that can be read. */
export function headOf(path: string, length: number): string {
  try {
    if (!statSync(path).isFile()) return '';
    const [file, head] = [openSync(path, 'r'), Buffer.alloc(length)];
    try {
      return head.toString('latin1', 0, readSync(file, head));
    } finally {
      closeSync(file);
    }
  } catch {
    return '';
  }
}
