import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { explained, UserError } from './errors.ts';
import { shortPath } from './folders.ts';

const LARGEST_TEXT = 256 << 20;

/** Refuses, with the cause, anything but a readable file with something in it. Returns its size. */
export function checkReadable(path: string): number {
  const name = shortPath(path);
  const status = explained(`Cannot open ${name}`, () => {
    accessSync(path, constants.R_OK);
    return statSync(path);
  });
  if (status.isDirectory()) throw new UserError(`${name} is a folder; name a file in it.`);
  if (!status.isFile()) throw new UserError(`${name} is a pipe or a device; save it to a file first.`);
  if (status.size === 0) throw new UserError(`${name} is empty (0 bytes).`);
  return status.size;
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Text as any editor saves it: UTF-8 or UTF-16, with or without a mark, with any line ends. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r+\n|\r/g, '\n');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new UserError(`${name}, line ${line}: the text is neither UTF-8 nor UTF-16; save the file as UTF-8.`);
  }
  return text;
}

/** "-" reads standard input. */
export function readText(path: string): string {
  const name = path === '-' ? 'standard input' : shortPath(path);
  const bytes = explained(`Cannot read ${name}`, () => {
    if (path !== '-' && statSync(path).size > LARGEST_TEXT) throw new UserError(`${name} is too large to be text.`);
    return readFileSync(path === '-' ? 0 : path);
  });
  return decodeText(bytes, name);
}

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** The lines that are neither blank nor a `#` comment, trimmed. */
export function meaningfulLines(text: string): Line[] {
  return text
    .split('\n')
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => line.text !== '' && !line.text.startsWith('#'));
}
