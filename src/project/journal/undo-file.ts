// Keeps a project's undo history from one run to the next, as Vim's undofile does. Each save writes one, and it counts
// only while the project's file is as that save left it.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ensureUserFolder, userFolder } from '../../base/folders.ts';
import { writeFileAtomically } from '../../base/output-file.ts';
import { hashOfKey } from './file.ts';
import type { StoredHistory } from './records.ts';
import { JOURNAL_VERSION } from './records.ts';

const MAX_STEPS = 1000;
const MAX_FILES = 200;

function pathFor(key: string): string {
  return join(userFolder('state'), 'undo', `${hashOfKey(key)}.json`);
}

function removeOldest(folder: string): void {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  if (paths.length <= MAX_FILES) return;
  const dated = paths.map((path) => ({ path, at: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of dated.sort((a, b) => b.at - a.at).slice(MAX_FILES)) rmSync(path, { force: true });
}

export function writeUndoFile(key: string, stamp: string, { past, future }: StoredHistory): void {
  const folder = ensureUserFolder('state', 'undo');
  const stored = { version: JOURNAL_VERSION, stamp, past: past.slice(-MAX_STEPS), future: future.slice(-MAX_STEPS) };
  writeFileAtomically(pathFor(key), `${JSON.stringify(stored)}\n`, { overwrite: true, inputs: [] });
  removeOldest(folder);
}

export async function readUndoFile(key: string, stamp: string): Promise<StoredHistory | undefined> {
  if (!existsSync(pathFor(key))) return undefined;
  const { parseUndoFile } = await import('./schema.ts');
  return parseUndoFile(readFileSync(pathFor(key), 'utf8'), stamp);
}
