// Commands that sort the resources into folders.
import { quote } from '../../../base/command-line.ts';
import { UsageError, UserError } from '../../../base/errors.ts';
import { joinWordsBriefly } from '../../../base/words.ts';
import { addFolder, moveToFolder, renameFolder } from '../../../editing/resource-folders.ts';
import { folderIn, foldersOf, parentOf } from '../../../project/resource-folders.ts';
import { setFocus, showDialog } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { chosenResource, openFolder, openFolderOf, showFolder } from '../../core/resource-list.ts';
import type { Resource } from '../../core/resources.ts';
import type { EditorState } from '../../core/state.ts';
import { lineOf } from '../../core/text-field.ts';
import { resource } from '../arguments/resource.ts';
import { text } from '../arguments/values.ts';
import { command, freeText, repeated } from '../command.ts';

const FOLDER = {
  ...freeText('FOLDER'),
  type: text('FOLDER', ({ document: { project } }) => foldersOf(project).map((folder) => `/${folder}`)),
};
const PATHS = 'As in a shell, FOLDER counts from the open folder, / is the top and .. is the folder above.';

function folderNamed(state: EditorState, typed: string): string {
  if (typed.trim() === '') throw new UsageError("Give the folder's name.");
  return typed
    .split('/')
    .map((name) => name.trim())
    .reduce(
      (folder, name) => (name === '..' ? parentOf(folder) : name === '.' ? folder : folderIn(folder, name)),
      typed.startsWith('/') ? '' : openFolderOf(state),
    );
}

export function moveResources(editor: Editor, moved: readonly Resource[], folder: string): void {
  const project = moved.reduce((rest, each) => {
    if ('label' in each) throw new UserError('A label cannot be put in a folder.');
    if ('leadsUp' in each) throw new UserError('Choose what to move first; .. only leads to the folder above.');
    if ('folder' in each) return renameFolder(rest, each.folder, folderIn(folder, each.name));
    return moveToFolder(rest, ['media' in each ? each.media : each.excerpt], folder);
  }, editor.state.document.project);
  const names = joinWordsBriefly(moved.map(({ name }) => name));
  editor.edit(`Moved ${names} to ${folder || 'the top folder'}`, project);
}

/** The folders to choose from, for those who would rather not type a path. */
function offerFolders(editor: Editor): void {
  const { name } = chosenResource(editor.state);
  const entries = [
    { title: 'A new folder…', about: '', line: 'move-to-folder ' },
    ...['', ...foldersOf(editor.state.document.project)].map((folder) => ({
      title: folder || 'The top folder',
      about: '',
      line: `move-to-folder ${quote(`/${folder}`)}`,
    })),
  ];
  showDialog(editor, { kind: 'palette', list: { title: `Move ${name} to`, entries }, field: lineOf(''), chosen: 0 });
}

export const FOLDER_COMMANDS = [
  command({
    name: 'make-folder',
    help: `Makes a folder among the resources. ${PATHS}`,
    parameters: { typed: FOLDER },
    run(editor, { typed }) {
      const { project } = editor.state.document;
      const { tab } = editor.state.view;
      const folder = folderNamed(editor.state, typed);
      if (folder === '' || foldersOf(project).includes(folder))
        throw new UserError(`There is a folder named ${folder || '/'} already.`);
      editor.edit(`Made the folder ${folder}`, addFolder(project, folder));
      if (!editor.session) return;
      showFolder(editor, tab === 'labels' ? 'media' : tab, parentOf(folder), `folder ${folder}`);
      setFocus(editor, 'resources');
    },
  }),
  command({
    name: 'open-folder',
    help: 'Shows a folder of the resources. New resources and saved clips go into the open folder.',
    parameters: { typed: FOLDER },
    run(editor, { typed }) {
      const folder = folderNamed(editor.state, typed);
      if (folder !== '' && !foldersOf(editor.state.document.project).includes(folder))
        throw new UserError(`There is no folder named ${folder}; make-folder makes it.`);
      openFolder(editor, folder);
      if (editor.session) setFocus(editor, 'resources');
    },
  }),
  command({
    name: 'move-to-folder',
    help: 'Moves the chosen resource, or each --resource, to a folder, which is made if need be. No file is moved.',
    parameters: { typed: FOLDER, resource: repeated(resource) },
    run(editor, { typed, resource: given }) {
      if (typed === '' && given.length === 0 && editor.session) return offerFolders(editor);
      moveResources(
        editor,
        given.length > 0 ? given : [chosenResource(editor.state)],
        folderNamed(editor.state, typed),
      );
    },
  }),
];
