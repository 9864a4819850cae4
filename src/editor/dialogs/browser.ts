// The file browser.
import { basename, dirname, join, resolve } from 'node:path';
import { quote } from '../../base/command-line.ts';
import { messageOf, UsageError } from '../../base/errors.ts';
import { expandHome } from '../../base/folders.ts';
import { INSERT_STRATEGIES } from '../../editing/insert-media.ts';
import { openFiles } from '../../formats/open.ts';
import type { Key } from '../../terminal/keys.ts';
import { closeDialog, openDialog, showDialog } from '../core/actions.ts';
import type { Browser } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { type FolderEntry, listFolder, withSequences } from '../core/folder-listing.ts';
import type { EditorState } from '../core/state.ts';
import { editField, lineOf } from '../core/text-field.ts';
import { cycled, movedInList } from './list.ts';

const PARENT: FolderEntry = { name: '..', isFolder: true, bytes: 0 };

/** Hidden files show once a dot is typed. */
export function visibleEntries({ entries, filter }: Browser): readonly FolderEntry[] {
  return entries.filter(
    (entry) =>
      entry.name.toLowerCase().includes(filter.toLowerCase()) &&
      (entry === PARENT || !entry.name.startsWith('.') || filter.startsWith('.')),
  );
}

type BrowserSelection = Pick<Browser, 'strategy' | 'marked'>;

function show(editor: Editor, { strategy, marked }: BrowserSelection, folder: string, cameFrom?: string): void {
  const entries = [...(folder === dirname(folder) ? [] : [PARENT]), ...withSequences(listFolder(folder))];
  const browser: Browser = { kind: 'browser', strategy, marked, folder, entries, filter: '', chosen: 0 };
  const wanted = visibleEntries(browser).findIndex((entry) => (cameFrom ? entry.name === cameFrom : entry !== PARENT));
  openDialog(editor, { ...browser, chosen: Math.max(0, wanted) });
}

export function browse(editor: Editor, strategy: Browser['strategy']): void {
  if (!editor.session) throw new UsageError(`${strategy === 'open' ? 'open' : 'load'} needs a file name.`);
  const { file } = editor.state.document;
  show(editor, { strategy, marked: [] }, file ? dirname(file) : resolve('.'));
}

export function chosenFile(browser: Browser): string | undefined {
  const entry = visibleEntries(browser)[browser.chosen];
  return entry && !entry.isFolder ? join(browser.folder, entry.name) : undefined;
}

/** Reads the chosen file for the browser's preview, once the choice has stopped moving. */
export function previewChosenFiles(editor: Editor): void {
  const PREVIEW_DELAY_MS = 120;
  const fileIn = ({ view: { dialog } }: EditorState): string | undefined =>
    dialog?.kind === 'browser' ? chosenFile(dialog) : undefined;
  let reading = new AbortController();
  const read = async (path: string, signal: AbortSignal): Promise<void> => {
    const found = await openFiles(editor.engine, [path], { signal, withSound: false }).catch(messageOf);
    const { dialog } = editor.state.view;
    if (dialog?.kind === 'browser' && !signal.aborted) showDialog(editor, { ...dialog, preview: { path, found } });
  };
  editor.subscribe((previous) => {
    const path = fileIn(editor.state);
    if (path === fileIn(previous)) return;
    reading.abort();
    reading = new AbortController();
    const { signal } = reading;
    if (path !== undefined) setTimeout(() => signal.aborted || void read(path, signal), PREVIEW_DELAY_MS);
  });
}

/** The browser stays if the files will not open, so that others can be tried. */
async function openOrLoad(editor: Editor, { strategy }: Browser, paths: readonly string[]): Promise<void> {
  await editor.run(`${strategy === 'open' ? 'open' : `load --as ${strategy}`} ${paths.map(quote).join(' ')}`);
  if (editor.state.view.dialog?.kind === 'browser') closeDialog(editor);
}

export async function handleBrowserKey(editor: Editor, browser: Browser, key: Key): Promise<void> {
  const { folder, filter, marked } = browser;
  const entries = visibleEntries(browser);
  const entry = entries[browser.chosen];
  const file = chosenFile(browser);
  const change = (patch: Partial<Browser>): void => showDialog(editor, { ...browser, ...patch });
  const chosen = movedInList(browser.chosen, entries.length, key);
  if (chosen !== undefined) return change({ chosen });
  if (key.plain === 'ctrl+t') return change({ strategy: cycled(['open', ...INSERT_STRATEGIES], browser.strategy, 1) });
  if (key.plain === 'tab' && file !== undefined) {
    const others = marked.filter((each) => each !== file);
    return change({
      marked: marked.includes(file) ? others : [...others, file],
      chosen: Math.min(browser.chosen + 1, entries.length - 1),
    });
  }
  const entering = key.plain === 'enter' || (key.plain === 'right' && entry?.isFolder);
  if (key.plain === 'left' || (key.plain === 'backspace' && filter === '') || (entering && entry === PARENT)) {
    return show(editor, browser, dirname(folder), basename(folder));
  }
  if (entering && entry?.isFolder) return show(editor, browser, join(folder, entry.name));
  if (entering && file !== undefined) return openOrLoad(editor, browser, marked.length > 0 ? marked : [file]);
  // A typed or pasted path leads to its folder.
  const typed = editField(lineOf(filter), key).before;
  const slash = typed.lastIndexOf('/') + 1;
  if (slash > 0) show(editor, browser, resolve(folder, expandHome(typed.slice(0, slash))));
  const { dialog } = editor.state.view;
  if (dialog?.kind === 'browser' && typed.slice(slash) !== dialog.filter) {
    showDialog(editor, { ...dialog, filter: typed.slice(slash), chosen: 0 });
  }
}
