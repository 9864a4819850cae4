import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { shortPath } from '../base/folders.ts';
import { journalsOf, readJournal } from '../project/journal.ts';
import type { EditorState } from './state.ts';

/** What a journal is kept under: the files that were opened, however they were named. */
export function workKey(files: readonly string[]): string {
  return files
    .map((file) => (existsSync(file) ? realpathSync(file) : resolve(file)))
    .sort()
    .join('\0');
}

export function unsavedWorkWarnings(file: string): string[] {
  const isUnsavedIn = (path: string): boolean => {
    const work = readJournal<Pick<EditorState, 'project' | 'saved'>>(path)?.value;
    return work?.project !== work?.saved;
  };
  return journalsOf(workKey([file])).some(isUnsavedIn)
    ? [`${shortPath(file)} has changes that an editor has not saved; they are not used here.`]
    : [];
}
