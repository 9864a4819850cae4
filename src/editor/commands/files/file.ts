// Commands that open, load, save and start projects.

import { basename, extname, resolve } from 'node:path';
import { quote } from '../../../base/command-line.ts';
import { UsageError, UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { withReading } from '../../../base/media-name.ts';
import { isSameFile } from '../../../base/output-file.ts';
import { pluralise } from '../../../base/words.ts';
import { FORMAT_PRESETS, setFormat } from '../../../editing/format.ts';
import { INSERT_STRATEGIES, insert } from '../../../editing/insert-media.ts';
import { moveToFolder } from '../../../editing/resource-folders.ts';
import { loadFootage, openFiles } from '../../../formats/open.ts';
import { isProjectFile } from '../../../formats/project-files.ts';
import { refuseCycle } from '../../../formats/resolve-media.ts';
import { isSequence, sequenceOf } from '../../../formats/sequence.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../../project/defaults.ts';
import { saveDocument } from '../../../project/file.ts';
import { isOwnProject, PROJECT_EXTENSION } from '../../../project/stored.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import type { Project } from '../../../project/types.ts';
import { makeDemo } from '../../../render/demo.ts';
import { fromSeconds } from '../../../time/flicks.ts';
import { setViewport, showDialog, warn, whileLoading } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { suggestName } from '../../core/project-name.ts';
import { openFolderOf, showLastResource } from '../../core/resource-list.ts';
import { lineOf } from '../../core/text-field.ts';
import { choice } from '../../core/value-types.ts';
import { zoomedToAll } from '../../core/viewport.ts';
import { browse } from '../../dialogs/browser.ts';
import { newProjectForm } from '../../dialogs/forms.ts';
import { askToOverwrite, unlessOpenProjectUnsaved, unlessUnsaved } from '../../dialogs/question.ts';
import { openDocument } from '../../persistence/open-document.ts';
import { formatPreset } from '../arguments/format-values.ts';
import { cursorAt, insertionRange } from '../arguments/targets.ts';
import { either, path, rate } from '../arguments/values.ts';
import { command, flag, many, option, optional } from '../command.ts';

/** Opens the files. With `restore`, any unsaved work on them is recovered from the journal. */
export async function open(editor: Editor, files: readonly string[], restore = true): Promise<void> {
  const stillLength = fromSeconds(editor.state.view.preferences['still-length']);
  const opened = await whileLoading(editor, 'Indexing', (task) =>
    openFiles(editor.engine, files, { ...task, stillLength, withSound: true }),
  );
  await openDocument(editor, opened, restore ? files : undefined, editor.state.document.outer);
}

async function openNewProject(editor: Editor, project: Project): Promise<void> {
  await openDocument(editor, { document: documentOf(project), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
}

export function projectName(name: string): string {
  if (isOwnProject(name)) return name;
  if (/^\.[a-z]\w{1,3}$/i.test(extname(name))) {
    throw new UsageError(
      `Projects are saved as ${PROJECT_EXTENSION} files; to make ${basename(name)}, use ${isProjectFile(name) ? 'export' : 'render'}.`,
    );
  }
  return name + PROJECT_EXTENSION;
}

async function saveAs(editor: Editor, name: string, overwrite: boolean): Promise<void> {
  const file = resolve(name);
  await refuseCycle(editor.state.document.project, file);
  const { state } = editor;
  const isOwn = state.document.file !== undefined && isSameFile(file, state.document.file);
  const stamp = saveDocument(file, state.document, overwrite || (isOwn && (state.document.stamp ?? false)));
  editor.dispatch({ kind: 'save', file, stamp });
  editor.say(`Saved ${shortPath(file)}`, 'success');
}

export const FILE_COMMANDS = [
  command({
    name: 'open',
    help: 'Opens a project, or media with each file on its own tracks. With no FILE, shows the browser.',
    parameters: { files: many(path), discard: flag },
    async run(editor, { files, discard }) {
      if (files.length === 0) return browse(editor, 'open');
      await unlessUnsaved(editor, discard, () => open(editor, files));
    },
  }),
  command({
    name: 'load',
    help: 'Adds media or projects at the end of the timeline, or where --as says. With no FILE, opens the browser.',
    parameters: { files: many(path), as: option(choice(...INSERT_STRATEGIES)), sequence: flag, rate: option(rate) },
    async run(editor, { files, as = 'append', sequence, rate: given }) {
      if (files.length === 0) return browse(editor, as);
      const isEdl = (file: string): boolean => /\.edl$/i.test(file);
      const named = sequence ? [...new Set(files.map(sequenceOf))] : files;
      if (given && !named.some((file) => isSequence(file) || isEdl(file)))
        throw new UsageError('--rate is for EDLs, and for sequences of images; add --sequence.');
      const paths = named.map((file) =>
        given && isEdl(file) ? withReading(file, { rate: `${given.num}:${given.den}` }) : file,
      );
      const { project: before } = editor.state.document;
      const { preferences } = editor.state.view;
      const options = {
        withSound: true,
        nested: as === 'nested' || as === 'resources',
        rate: given ?? before.format.frameRate,
        stillLength: fromSeconds(preferences['still-length']),
      };
      const { footage, warnings } = await whileLoading(editor, 'Indexing', (task) =>
        loadFootage(editor.engine, paths, { ...task, ...options }),
      );
      const { state } = editor;
      const { project, cursor } = state.document;
      const inserted = insert(
        project,
        footage,
        as,
        insertionRange(state, markedRegionOf(state.document) ? undefined : cursorAt(project, cursor.playhead).playhead),
      );
      const [folder, added] = [openFolderOf(state), inserted.media.filter((each) => !project.media.includes(each))];
      const changed = folder && !as.startsWith('replace') ? moveToFolder(inserted, added, folder) : inserted;
      await refuseCycle(changed, state.document.file);
      const what = paths.length === 1 ? basename(paths[0] ?? '') : pluralise(paths.length, 'file');
      editor.edit(`Loaded ${what}`, changed, cursorAt(changed, cursor.playhead));
      if (as.startsWith('replace')) setViewport(editor, zoomedToAll(state.view.viewport, editor.state.document));
      if (as === 'resources') showLastResource(editor, 'media');
      if (as === 'resources' && editor.session) editor.update({ view: { focus: 'resources' } });
      warn(editor, warnings);
    },
  }),
  command({
    name: 'revert',
    help: "Opens the project's file again, as it is on the disk.",
    parameters: { discard: flag },
    run(editor, { discard }) {
      const { file } = editor.state.document;
      if (file === undefined) throw new UserError('The project has not been saved yet.');
      return unlessOpenProjectUnsaved(editor, discard, () => open(editor, [file], false));
    },
  }),
  command({
    name: 'save',
    help: 'Saves the project, under a new name if one is given.',
    parameters: { file: optional(path), overwrite: flag },
    async run(editor, { file = editor.state.document.file, overwrite }) {
      if (file !== undefined)
        return askToOverwrite(editor, overwrite, (replace) => saveAs(editor, projectName(file), replace));
      if (!editor.session) throw new UsageError('save needs a file name.');
      showDialog(editor, { kind: 'prompt', field: lineOf(`save ${quote(suggestName(editor.state, '', 'cutty'))}`) });
    },
  }),
  command({
    name: 'new',
    help: 'Starts an empty project, in the format of the preset or else of its first footage.',
    parameters: { preset: optional({ ...either(['footage'], formatPreset), label: 'PRESET' }), discard: flag },
    run(editor, { preset, discard }) {
      if (preset === undefined && editor.session && !discard) return showDialog(editor, newProjectForm());
      const project =
        preset === undefined || preset === 'footage' ? EMPTY_PROJECT : setFormat(EMPTY_PROJECT, FORMAT_PRESETS[preset]);
      return unlessUnsaved(editor, discard, () => openNewProject(editor, project));
    },
  }),
  command({
    name: 'demo',
    help: 'Generates three short clips and opens them as a project.',
    parameters: { discard: flag },
    run: (editor, { discard }) =>
      unlessUnsaved(editor, discard, async () => {
        const project = await whileLoading(editor, 'Painting the demo', (task) => makeDemo(editor.engine, task));
        await openNewProject(editor, project);
      }),
  }),
];
