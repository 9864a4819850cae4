import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../../base/errors.ts';
import { expandHome } from '../../base/folders.ts';
import type { Key } from '../../terminal/keys.ts';
import { quote } from '../command-line.ts';
import type { Editor } from '../editor.ts';
import { type FolderEntry, listFolder } from '../folder-listing.ts';
import { movedInList } from './list.ts';
import { editField, lineOf } from './text-field.ts';
import type { Browser } from './types.ts';

const PARENT: FolderEntry = { name: '..', isFolder: true, bytes: 0 };

/** Hidden files show once a dot is typed. */
export function visibleEntries({ entries, filter }: Browser): readonly FolderEntry[] {
  return entries.filter(
    (entry) =>
      entry.name.toLowerCase().includes(filter.toLowerCase()) &&
      (entry === PARENT || !entry.name.startsWith('.') || filter.startsWith('.')),
  );
}

function show(editor: Editor, command: string, folder: string, cameFrom?: string): void {
  const entries = [...(folder === dirname(folder) ? [] : [PARENT]), ...listFolder(folder)];
  const browser: Browser = { kind: 'browser', command, folder, entries, filter: '', chosen: 0 };
  const wanted = visibleEntries(browser).findIndex((entry) => (cameFrom ? entry.name === cameFrom : entry !== PARENT));
  editor.update({ dialog: { ...browser, chosen: Math.max(0, wanted) }, motion: undefined });
}

export function browse(editor: Editor, command: string): void {
  if (!editor.session) throw new UsageError(`${command.split(' ')[0]} needs a file name.`);
  show(editor, command, editor.state.file ? dirname(editor.state.file) : resolve('.'));
}

export async function handleBrowserKey(editor: Editor, browser: Browser, key: Key): Promise<void> {
  const { command, folder, filter } = browser;
  const entries = visibleEntries(browser);
  const entry = entries[browser.chosen];
  const chosen = movedInList(browser.chosen, entries.length, key);
  if (chosen !== undefined) return editor.update({ dialog: { ...browser, chosen } });

  const entering = key.plain === 'enter' || (key.plain === 'right' && entry?.isFolder);
  if (key.plain === 'left' || (key.plain === 'backspace' && filter === '') || (entering && entry === PARENT)) {
    return show(editor, command, dirname(folder), basename(folder));
  }
  if (entering && entry?.isFolder) return show(editor, command, join(folder, entry.name));
  if (entering && entry) {
    // The browser stays if the file will not open, so that another can be tried.
    await editor.run(`${command} ${quote(join(folder, entry.name))}`);
    if (editor.state.dialog === browser) editor.update({ dialog: undefined });
    return;
  }

  // A typed or pasted path leads to its folder.
  const typed = editField(lineOf(filter), key).before;
  const slash = typed.lastIndexOf('/') + 1;
  if (slash > 0) show(editor, command, resolve(folder, expandHome(typed.slice(0, slash))));
  const { dialog } = editor.state;
  if (dialog?.kind === 'browser' && typed.slice(slash) !== dialog.filter) {
    editor.update({ dialog: { ...dialog, filter: typed.slice(slash), chosen: 0 } });
  }
}
