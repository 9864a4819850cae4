// Counts what a text file holds while its bytes are read, so that a file past a limit is refused before it is parsed.

import { readSync } from 'node:fs';
import { UserError } from './errors.ts';
import { printBytes } from './words.ts';

export const MAX_TEXT_BYTES = 256e6;

export interface CountLimit {
  /** A global pattern of ASCII that matches once for each item. */
  readonly pattern: RegExp;
  readonly most: number;
  /** What is counted, as in "subtitles". */
  readonly items: string;
}

export interface TextLimits {
  readonly counts: readonly CountLimit[];
  /** The limit on a line, in bytes. JSON and XML have none, since they may be written on one line. */
  readonly longestLine?: number;
}

export function limitOfLines(most: number): Required<TextLimits> {
  return { counts: [{ pattern: /\r\r?\n|[\r\n]/g, most, items: 'lines' }], longestLine: 1e6 };
}

export const DEFAULT_TEXT_LIMITS = limitOfLines(2_000_000);

/** A chunk is shorter than any limit on a line's length, so only lines that span chunks need measuring. */
const CHUNK_BYTES = 1 << 18;

export function tooLarge(name: string, limit: string): UserError {
  return new UserError(`${name} is too large: ${limit}.`);
}

/** A match that spans two chunks is missed, so the counts err low, and the exact checks come after parsing. */
function counterFor({ counts, longestLine = Infinity }: TextLimits, name: string): (chunk: Buffer) => void {
  const tallies = counts.map((limit) => ({ ...limit, found: 0 }));
  let lineLength = 0;
  return (chunk) => {
    // Without its zero bytes, UTF-16 reads as ASCII does.
    const text = (chunk.includes(0) ? Buffer.from(chunk.filter((byte) => byte !== 0)) : chunk).toString('latin1');
    for (const tally of tallies) {
      tally.found += text.match(tally.pattern)?.length ?? 0;
      if (tally.found > tally.most)
        throw tooLarge(name, `a file of its kind holds at most ${tally.most.toLocaleString('en')} ${tally.items}`);
    }
    const firstBreak = text.search(/[\r\n]/);
    lineLength += firstBreak < 0 ? chunk.length : firstBreak;
    if (lineLength > longestLine) throw tooLarge(name, `a line has at most ${printBytes(longestLine)}`);
    if (firstBreak >= 0) lineLength = text.length - 1 - Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
  };
}

/** Reads an open file or pipe to its end. `size` is what it is expected to hold, or 0 if that is unknown. */
export function readWithinLimits(descriptor: number, size: number, name: string, limits: TextLimits): Buffer {
  const refusal = (): UserError => tooLarge(name, `a project or a list has at most ${printBytes(MAX_TEXT_BYTES)}`);
  if (size > MAX_TEXT_BYTES) throw refusal();
  const count = counterFor(limits, name);
  // The extra byte leaves room for the read that finds the end of the file.
  let bytes = Buffer.allocUnsafe(size + 1);
  for (let length = 0; length <= MAX_TEXT_BYTES; ) {
    if (length === bytes.length) {
      const larger = Buffer.allocUnsafe(Math.min(MAX_TEXT_BYTES + 1, Math.max(16 * length, CHUNK_BYTES)));
      bytes.copy(larger);
      bytes = larger;
    }
    const read = readSync(descriptor, bytes, length, Math.min(CHUNK_BYTES, bytes.length - length), null);
    if (read === 0) return bytes.subarray(0, length);
    count(bytes.subarray(length, length + read));
    length += read;
  }
  throw refusal();
}
