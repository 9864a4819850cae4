import { basename, extname, resolve } from 'node:path';
import { UsageError } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { isSameFile } from '../../base/output-file.ts';
import { counted } from '../../base/words.ts';
import { type Footage, insertAt, insertAtEnd, insertOnNewTracks } from '../../editing/insert-media.ts';
import { loadFootage, openFiles } from '../../formats/open.ts';
import { documentOf, EMPTY_PROJECT } from '../../project/defaults.ts';
import { saveDocument } from '../../project/file.ts';
import { isProjectFile, PROJECT_EXTENSION } from '../../project/stored.ts';
import { gridOf } from '../../project/timeline.ts';
import type { Project } from '../../project/types.ts';
import { makeDemo } from '../../render/demo.ts';
import { floorTo } from '../../time/rate.ts';
import { command, flag, many, option, optional } from '../command.ts';
import { quote } from '../command-line.ts';
import { browse } from '../dialogs/browser.ts';
import { askToOverwrite, unlessUnsaved } from '../dialogs/question.ts';
import { lineOf } from '../dialogs/text-field.ts';
import type { Editor } from '../editor.ts';
import { suggestName } from '../names.ts';
import type { EditorState } from '../state.ts';
import { choice, path } from '../values.ts';
import { insertionRange } from './edit.ts';

const STRATEGIES = ['append', 'paste', 'tracks'] as const;

function inserted(state: EditorState, footage: readonly Footage[], strategy: (typeof STRATEGIES)[number]): Project {
  if (strategy !== 'paste')
    return footage.reduce(strategy === 'append' ? insertAtEnd : insertOnNewTracks, state.project);
  // Last first, each in front of the one before.
  const { start, end } = insertionRange(state);
  return footage
    .toReversed()
    .reduce(
      (project, each, index) => insertAt(project, each, { start, end: index === 0 ? end : start }),
      state.project,
    );
}

function projectName(name: string): string {
  if (isProjectFile(name)) return name;
  if (/^\.[a-z]\w{1,3}$/i.test(extname(name))) {
    throw new UsageError(`Projects are saved as ${PROJECT_EXTENSION} files; to make ${basename(name)}, use render.`);
  }
  return name + PROJECT_EXTENSION;
}

function saveAs(editor: Editor, name: string, overwrite: boolean): void {
  const { state } = editor;
  const file = resolve(name);
  saveDocument(file, state, overwrite || (state.file !== undefined && isSameFile(file, state.file)));
  editor.update({ file, saved: state.project });
  editor.say(`Saved ${shortPath(file)}`, 'success');
}

export const FILE_COMMANDS = [
  command({
    name: 'open',
    help: 'Opens a project, or media with each file on its own tracks. With no FILE, shows the browser.',
    parameters: { files: many(path), discard: flag },
    async run(editor, { files, discard }) {
      if (files.length === 0) return browse(editor, 'open');
      await unlessUnsaved(editor, discard, async () => {
        editor.adopt(
          await editor.whileLoading('Indexing', (watch) =>
            openFiles(editor.engine, files, { ...watch, withSound: true }),
          ),
        );
      });
    },
  }),
  command({
    name: 'load',
    help: 'Adds media to the project: at the end, at the playhead, or on new tracks. With no FILE, shows the browser.',
    parameters: { files: many(path), as: option(choice(...STRATEGIES)) },
    async run(editor, { files, as = 'append' }) {
      if (files.length === 0) return browse(editor, `load --as ${as}`);
      const { footage, warnings } = await editor.whileLoading('Indexing', (watch) =>
        loadFootage(editor.engine, files, { ...watch, withSound: true }),
      );
      const project = inserted(editor.state, footage, as);
      const what = files.length === 1 ? basename(files[0] ?? '') : counted(files.length, 'file');
      editor.change(`Loaded ${what}`, project, { playhead: floorTo(editor.state.cursor.playhead, gridOf(project)) });
      editor.warn(warnings);
    },
  }),
  command({
    name: 'save',
    help: 'Saves the project, under a new name if one is given.',
    parameters: { file: optional(path), overwrite: flag },
    async run(editor, { file = editor.state.file, overwrite }) {
      if (file !== undefined)
        return askToOverwrite(editor, overwrite, (replace) => saveAs(editor, projectName(file), replace));
      if (!editor.session) throw new UsageError('save needs a file name.');
      editor.update({
        dialog: { kind: 'prompt', field: lineOf(`save ${quote(suggestName(editor.state, '', 'cutty'))}`) },
      });
    },
  }),
  command({
    name: 'new',
    help: 'Starts an empty project.',
    parameters: { discard: flag },
    run: (editor, { discard }) =>
      unlessUnsaved(editor, discard, () => editor.adopt({ document: documentOf(EMPTY_PROJECT), warnings: [] })),
  }),
  command({
    name: 'demo',
    help: 'Generates three short clips and opens them as a project.',
    parameters: { discard: flag },
    run: (editor, { discard }) =>
      unlessUnsaved(editor, discard, async () => {
        const project = await editor.whileLoading('Painting the demo', (watch) => makeDemo(editor.engine, watch));
        editor.adopt({ document: documentOf(project), warnings: [] });
      }),
  }),
];
