// Compares what a render needs with the free space where it writes.
import { lstatSync, readdirSync, statfsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { shortPath } from '../../base/folders.ts';
import { sumOf } from '../../base/numbers.ts';
import { isPipe } from '../../base/output-file.ts';
import { printBytes } from '../../base/words.ts';

/** The bytes that are free for `output`. A pipe, and a file system that does not say, have no limit. */
export function freeBytesFor(output: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(dirname(output));
    return isPipe(output) || blocks === 0 ? Infinity : bavail * bsize;
  } catch {
    // Writing the output reports a folder that is missing or closed.
    return Infinity;
  }
}

/** The size of all the files under a folder; 0 if it cannot be read. */
export function bytesIn(folder: string): number {
  try {
    const files = readdirSync(folder).map((name) => join(folder, name));
    return sumOf(files, (file) => (lstatSync(file).isDirectory() ? bytesIn(file) : lstatSync(file).size));
  } catch {
    return 0;
  }
}

/**
 * `isHeldTwice` is set if the output is first written in another form, which is removed only at the end. `kept` is the
 * size of an interrupted render's segments, which are either reused or removed.
 */
export function diskSpaceWarnings(output: string, bytes: number, isHeldTwice: boolean, kept: number): string[] {
  const free = freeBytesFor(output);
  if (bytes * (isHeldTwice ? 2 : 1) <= free + (isHeldTwice ? kept : 0)) return [];
  const twice = isHeldTwice ? ', and twice that while it is made' : '';
  return [
    `The disk may be too small: ${shortPath(output)} needs about ${printBytes(bytes)}${twice}, but only ${printBytes(free)} is free.`,
  ];
}
