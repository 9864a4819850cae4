import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { shortPath } from '../../base/folders.ts';
import { journalsOf } from '../../project/journal/file.ts';

/** The key that a journal is stored under: the real paths of the opened files, however they were named. */
export function journalKey(files: readonly string[]): string {
  return files
    .map((file) => (existsSync(file) ? realpathSync(file) : resolve(file)))
    .sort()
    .join('\0');
}

export async function unsavedWorkWarnings(file: string): Promise<string[]> {
  const journals = journalsOf(journalKey([file]));
  if (journals.length === 0) return [];
  const { readJournal } = await import('../../project/journal/schema.ts');
  const isUnsavedIn = (path: string): boolean => {
    try {
      return readJournal(path)?.work?.unsaved ?? false;
    } catch {
      // A journal that cannot be read may still hold work, and the editor says what is wrong with it.
      return true;
    }
  };
  return journals.some(isUnsavedIn)
    ? [`${shortPath(file)} has changes that an editor has not saved; they are not used here.`]
    : [];
}
