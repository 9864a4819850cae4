import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { withSystemErrors } from '../../base/errors.ts';
import { expandHome, shortPath } from '../../base/folders.ts';
import { sequencesIn } from '../../formats/sequence.ts';

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly bytes: number;
  /** Set for an image sequence: its number of frames. */
  readonly frames?: number;
}

function describe(folder: string, name: string): FolderEntry {
  try {
    const status = statSync(join(folder, name));
    return { name, isFolder: status.isDirectory(), bytes: status.size };
  } catch {
    // A broken link is listed all the same; opening it says what is wrong.
    return { name, isFolder: false, bytes: 0 };
  }
}

/** Lists folders first, then sorts by name with numbers in their natural order. */
export function listFolder(folder: string): FolderEntry[] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return withSystemErrors(`Cannot list ${shortPath(folder)}`, () => readdirSync(folder))
    .map((name) => describe(folder, name))
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || compare(a.name, b.name));
}

/** Adds an entry for each sequence of numbered images, ahead of the sequence's first image. */
export function withSequences(entries: readonly FolderEntry[]): FolderEntry[] {
  const sequences = [...sequencesIn(entries.map(({ name }) => name))];
  const byFirst = new Map(
    sequences.map(([name, frames]) => [frames[0], { name, isFolder: false, bytes: 0, frames: frames.length }]),
  );
  return entries.flatMap((entry) => [byFirst.get(entry.name) ?? [], entry].flat());
}

export function completePath(prefix: string): string[] {
  const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  const begun = prefix.slice(folder.length);
  try {
    return listFolder(expandHome(folder) || '.')
      .filter(({ name }) => name.startsWith(begun) && (begun !== '' || !name.startsWith('.')))
      .map(({ name, isFolder }) => folder + name + (isFolder ? '/' : ''));
  } catch {
    return [];
  }
}
