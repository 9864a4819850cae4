// The rows that the resources show: those of the open folder, or those that a search finds in any folder.
import { UserError } from '../../base/errors.ts';
import { memoized } from '../../base/memo.ts';
import { clamp } from '../../base/numbers.ts';
import { foldersOf, isWithin, nameOfFolder, parentOf } from '../../project/resource-folders.ts';
import type { Dialog } from './dialog-state.ts';
import type { Editor } from './editor.ts';
import type { Resource } from './resources.ts';
import { folderOf, isUsed, resourcesIn, summaryOf } from './resources.ts';
import type { EditorState } from './state.ts';
import { textOf } from './text-field.ts';
import type { ResourceTab } from './view-state.ts';

export const SEARCH_PREFIX = 'search ';

/** What has been typed so far, if the dialog is the prompt for a search. */
export function typedSearchOf(dialog: Dialog | undefined): string | undefined {
  const line = dialog?.kind === 'prompt' && dialog.literal?.prefix === SEARCH_PREFIX ? textOf(dialog.field) : '';
  return line.startsWith(SEARCH_PREFIX) ? line.slice(SEARCH_PREFIX.length).trim() : undefined;
}

export function searchOf({ view }: EditorState): string {
  return typedSearchOf(view.dialog) ?? view.search;
}

/** The open folder. If an undo has removed that, it is the nearest folder around it. */
export function openFolderOf({ document: { project }, view }: EditorState): string {
  let folder = view.tab === 'labels' ? '' : view.folder;
  while (folder !== '' && !foldersOf(project).includes(folder)) folder = parentOf(folder);
  return folder;
}

/** Without capitals and accents, so that a search needs neither. */
function folded(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

function matches(state: EditorState, each: Resource, words: readonly string[]): boolean {
  const text = folded([each.name, folderOf(each), summaryOf(state, each)].join('\n'));
  const use = 'media' in each && (isUsed(state, each) ? 'used' : 'unused');
  return words.every((word) => word === use || text.includes(word));
}

/** A tab leaves out the folders that hold only the other tab's resources. */
function foldersIn(state: EditorState, open: string): Resource[] {
  const { project } = state.document;
  const { tab } = state.view;
  const holds = (which: ResourceTab, folder: string): boolean =>
    (which === 'media' ? project.media : project.excerpts).some((each) => isWithin(each.folder, folder));
  const inner = foldersOf(project)
    .filter((folder) => parentOf(folder) === open)
    .filter((folder) => holds(tab, folder) || !holds(tab === 'media' ? 'clips' : 'media', folder))
    .map((folder) => ({ key: `folder ${folder}`, name: nameOfFolder(folder), folder }));
  return open === '' ? inner : [{ key: 'folder ..', name: '..', folder: parentOf(open), leadsUp: true }, ...inner];
}

export const listedResources = memoized((state: EditorState): readonly Resource[] => {
  const all = resourcesIn(state.document.project, state.view.tab);
  const words = folded(searchOf(state)).split(/\s+/).filter(Boolean);
  if (words.length > 0) return all.filter((each) => matches(state, each, words));
  if (state.view.tab === 'labels') return all;
  const open = openFolderOf(state);
  return [...foldersIn(state, open), ...all.filter((each) => folderOf(each) === open)];
});

export function chosenIndex(state: EditorState): number {
  return clamp(state.view.resource, 0, listedResources(state).length - 1);
}

export function chosenResource(state: EditorState, given?: Resource): Resource {
  const chosen = given ?? listedResources(state)[chosenIndex(state)];
  if (chosen) return chosen;
  const { tab, search } = state.view;
  throw new UserError(search ? `Nothing among the ${tab} matches "${search}".` : `There are no ${tab} yet.`);
}

/** Shows a folder in a tab, with the row chosen that has that key, or else the first after the way up. */
export function showFolder(editor: Editor, tab: ResourceTab, folder: string, key?: string): void {
  const { state } = editor;
  const view = { tab, folder, search: '' };
  const rows = listedResources({ ...state, view: { ...state.view, ...view } });
  const index = rows.findIndex((each) => (key === undefined ? !('leadsUp' in each) : each.key === key));
  editor.update({ view: { ...view, resource: Math.max(0, index) } });
}

/** Opens a folder. On the way up, the folder that was left is chosen. */
export function openFolder(editor: Editor, folder: string): void {
  const [{ tab }, left] = [editor.state.view, openFolderOf(editor.state)];
  const isUp = left !== '' && parentOf(left) === folder;
  showFolder(editor, tab === 'labels' ? 'media' : tab, folder, isUp ? `folder ${left}` : undefined);
}

/** Chooses the last resource of a tab, in whichever folder it is. */
export function showLastResource(editor: Editor, tab: ResourceTab): void {
  const last = resourcesIn(editor.state.document.project, tab).at(-1);
  showFolder(editor, tab, last ? folderOf(last) : '', last?.key);
}
