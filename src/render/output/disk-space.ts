// Compares what a render needs with the free space where it writes.
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { shortPath } from '../../base/folders.ts';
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

/** `isHeldTwice` is set if the output is first written in another form, which is removed only at the end. */
export function diskSpaceWarnings(output: string, bytes: number, isHeldTwice: boolean): string[] {
  const free = freeBytesFor(output);
  if (bytes * (isHeldTwice ? 2 : 1) <= free) return [];
  const twice = isHeldTwice ? ', and twice that while it is made' : '';
  return [
    `The disk may be too small: ${shortPath(output)} needs about ${printBytes(bytes)}${twice}, but only ${printBytes(free)} is free.`,
  ];
}
