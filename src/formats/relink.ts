// Looks through a folder for media that has moved.

import { readdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join, parse, resolve } from 'node:path';
import { Cancelled, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { fileOf } from '../base/media-name.ts';
import { sequencesIn } from './sequence.ts';

const MAX_FOLDERS = 20_000;

/** How many trailing components two paths have in common. */
function commonTailLength(a: string, b: string): number {
  const [ours, theirs] = [a.split('/').reverse(), b.split('/').reverse()];
  const differing = ours.findIndex((name, index) => name !== theirs[index]);
  return differing < 0 ? ours.length : differing;
}

/** For each path, the files of that name under `folder`, the likeliest first. Links to folders are not followed. */
export async function findMoved(
  paths: readonly string[],
  folder: string,
  signal: AbortSignal | undefined,
): Promise<Map<string, string[]>> {
  withSystemErrors(`Cannot look in ${shortPath(folder)}`, () => readdirSync(folder));
  const found = new Map(paths.map((path): [string, string[]] => [path, []]));
  const folders = [resolve(folder)];
  for (const here of folders) {
    if (signal?.aborted) throw new Cancelled();
    const entries = await readdir(here, { withFileTypes: true }).catch(() => []);
    const files = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
    // An EDL may name its media without an extension.
    const byStem = new Map(files.map((name) => [parse(name).name, name]));
    const names = new Set([...files, ...sequencesIn(files).keys()]);
    for (const [path, candidates] of found)
      if (names.has(basename(fileOf(path)))) candidates.push(join(here, basename(path)));
      else if (byStem.has(basename(path))) candidates.push(join(here, byStem.get(basename(path)) ?? ''));
    const inner = entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'));
    folders.push(...inner.slice(0, Math.max(0, MAX_FOLDERS - folders.length)).map(({ name }) => join(here, name)));
  }
  for (const [path, candidates] of found)
    candidates.sort((a, b) => commonTailLength(b, path) - commonTailLength(a, path));
  return found;
}
