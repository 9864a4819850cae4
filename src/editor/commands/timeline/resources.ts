import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { joinWords, pluralise } from '../../../base/words.ts';
import { setLabel, toggleLabel } from '../../../editing/labels.ts';
import { mergeFolder, renameFolder } from '../../../editing/resource-folders.ts';
import { removeMedia, replaceMedia } from '../../../editing/resources.ts';
import type { TaskOptions } from '../../../engine/types.ts';
import { mediaAt } from '../../../formats/open.ts';
import { findMoved } from '../../../formats/relink.ts';
import { mediaPathsOf, refuseCycle } from '../../../formats/resolve-media.ts';
import { overrunWarnings } from '../../../plan/overruns.ts';
import { folderIn, isFolderPath, parentOf } from '../../../project/resource-folders.ts';
import { nameOf } from '../../../project/timeline.ts';
import type { Media, Project } from '../../../project/types.ts';
import { reloadMedia } from '../../background/reload.ts';
import { chooseResource, setFocus, showDialog, warn, whileLoading } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { resolveProjectMedia } from '../../core/outside-media.ts';
import { chosenIndex, chosenResource, listedResources, SEARCH_PREFIX, showFolder } from '../../core/resource-list.ts';
import type { Resource } from '../../core/resources.ts';
import { lengthText, summaryOf } from '../../core/resources.ts';
import { choice, number } from '../../core/value-types.ts';
import type { ResourceTab } from '../../core/view-state.ts';
import { RESOURCE_TABS } from '../../core/view-state.ts';
import { textPrompt } from '../../dialogs/text-prompt.ts';
import { resource } from '../arguments/resource.ts';
import { cursorAt } from '../arguments/targets.ts';
import { either, path, text } from '../arguments/values.ts';
import { command, flag, freeText, option, optional, required } from '../command.ts';

function removed(project: Project, target: Resource): Project {
  if ('media' in target) return removeMedia(project, target.key);
  if ('leadsUp' in target) throw new UserError('Choose what to remove first; .. only leads to the folder above.');
  if ('folder' in target) return mergeFolder(project, target.folder, parentOf(target.folder));
  return 'label' in target
    ? toggleLabel(project, target.label.time)
    : { ...project, excerpts: project.excerpts.filter((each) => each !== target.excerpt) };
}

/** Chooses among files that have the missing media's name, preferring one of the same length. */
async function bestReplacement(
  editor: Editor,
  original: Media,
  candidates: readonly string[],
  task: TaskOptions,
): Promise<Media | undefined> {
  let fallback: Media | undefined;
  for (const candidate of candidates) {
    const media = await mediaAt(editor.engine, candidate, original, task).catch(() => undefined);
    if (media?.duration === original.duration) return media;
    fallback ??= media;
  }
  return fallback;
}

async function relinkFrom(editor: Editor, folder: string, task: TaskOptions): Promise<void> {
  await resolveProjectMedia(editor);
  const { resolvedMedia, project: before, file } = editor.state.document;
  const offline = before.media.filter((media) => resolvedMedia.offline.has(media.path));
  if (offline.length === 0) return editor.say('No media is offline.');
  const found = await findMoved(
    offline.map((media) => media.path),
    folder,
    task.signal,
  );
  let project = before;
  const [lost, mismatched]: [string[], string[]] = [[], []];
  for (const original of offline) {
    const media = await bestReplacement(editor, original, found.get(original.path) ?? [], task);
    if (media) project = replaceMedia(project, original.path, media);
    if (media?.duration !== original.duration) (media ? mismatched : lost).push(nameOf(original));
  }
  if (project === before) throw new UserError(`Nothing under ${shortPath(folder)} is named ${joinWords(lost)}.`);
  await refuseCycle(project, file);
  const name = `Relinked ${pluralise(offline.length - lost.length, 'file')}`;
  editor.edit(name, project);
  const problems = [
    lost.length > 0 && `still offline: ${lost.join(', ')}`,
    mismatched.length > 0 && `of another length than before: ${mismatched.join(', ')}`,
  ].filter(Boolean);
  warn(editor, [...(problems.length > 0 ? [`${name}; ${problems.join('; ')}.`] : []), ...overrunWarnings(project)]);
}

function printResources(editor: Editor): void {
  const { state } = editor;
  editor.print(
    listedResources(state).map((each) =>
      [lengthText(state, each), 'folder' in each ? `${each.name}/` : each.name, summaryOf(state, each)]
        .join('  ')
        .trim(),
    ),
  );
}

export const RESOURCE_COMMANDS = [
  command({
    name: 'list',
    help: "Shows a tab of the resources. In a script, prints the tab's items.",
    parameters: { which: required(choice(...RESOURCE_TABS, 'next', 'previous')) },
    run(editor, { which }) {
      const { state } = editor;
      const beside = (step: number): ResourceTab =>
        RESOURCE_TABS.at((RESOURCE_TABS.indexOf(state.view.tab) + step) % RESOURCE_TABS.length) ?? state.view.tab;
      const tab = which === 'next' ? beside(1) : which === 'previous' ? beside(-1) : which;
      editor.update({ view: { tab, resource: 0, search: '' } });
      if (editor.session) setFocus(editor, 'resources');
      printResources(editor);
    },
  }),
  command({
    name: 'search',
    help: 'Shows only the resources of the tab, from any folder, that have all the WORDS in their name, folder or description; used and unused are words too. With none, searches as you type. In a script, prints them.',
    parameters: { words: freeText('WORDS'), clear: flag },
    run(editor, { words, clear }) {
      if (editor.session) setFocus(editor, 'resources');
      if (words === '' && !clear && editor.session) return showDialog(editor, textPrompt(SEARCH_PREFIX));
      const search = clear ? '' : words.trim();
      editor.update({ view: { search, resource: 0 } });
      if (search) printResources(editor);
    },
  }),
  command({
    name: 'choose',
    help: 'Chooses a resource in the tab.',
    parameters: { which: required(either(['next', 'previous'], number('NUMBER', 1, 1e9, true))) },
    run(editor, { which }) {
      const now = chosenIndex(editor.state);
      const index = which === 'next' ? now + 1 : which === 'previous' ? now - 1 : which - 1;
      chooseResource(editor, editor.state.view.tab, index);
    },
  }),
  command({
    name: 'rename',
    help: 'Renames the chosen clip, label or folder of the resources.',
    parameters: { given: freeText('NAME'), note: option(text('TEXT')) },
    run(editor, { given, note }) {
      const { project } = editor.state.document;
      const chosen = chosenResource(editor.state);
      const name = given || chosen.name;
      if ('media' in chosen)
        throw new UserError('Media always has the name of its file; to use another name, make a clip of it.');
      if ('leadsUp' in chosen) throw new UserError('Choose what to rename first; .. only leads to the folder above.');
      if ('folder' in chosen) {
        if (name.includes('/') || !isFolderPath(name)) throw new UserError(`A folder cannot be named ${name}.`);
        const renamed = folderIn(parentOf(chosen.folder), name.trim());
        editor.edit(`Renamed to ${name}`, renameFolder(project, chosen.folder, renamed));
        return showFolder(editor, editor.state.view.tab, parentOf(renamed), `folder ${renamed}`);
      }
      if ('label' in chosen) return editor.edit(`Renamed to ${name}`, setLabel(project, chosen.label.time, name));
      if (name !== chosen.name && project.excerpts.some((each) => each.name === name))
        throw new UserError(`There is a clip named ${name} already.`);
      const excerpts = project.excerpts.map((each) =>
        each === chosen.excerpt ? { ...each, name, note: note ?? each.note } : each,
      );
      editor.edit(`Renamed to ${name}`, { ...project, excerpts });
    },
  }),
  command({
    name: 'remove',
    help: 'Removes a resource from the project. Its clips on the timeline become gaps, and its file is not deleted. What is in a folder moves to the folder above.',
    parameters: { given: optional(resource) },
    run(editor, { given }) {
      const target = chosenResource(editor.state, given);
      const project = removed(editor.state.document.project, target);
      editor.edit(
        `Removed ${target.name || 'the label'}`,
        project,
        cursorAt(project, editor.state.document.cursor.playhead),
      );
    },
  }),
  command({
    name: 'sort',
    help: 'Sorts the media and the clips by name.',
    parameters: {},
    run(editor) {
      const { project } = editor.state.document;
      const { compare } = new Intl.Collator(undefined, { numeric: true });
      const media = project.media.toSorted((a, b) => compare(nameOf(a), nameOf(b)));
      editor.edit('Sorted the resources', {
        ...project,
        media,
        excerpts: project.excerpts.toSorted((a, b) => compare(a.name, b.name)),
      });
    },
  }),
  command({
    name: 'relink',
    help: 'Looks for all offline media under a folder. With --media, replaces that media with FILE.',
    parameters: { place: required({ ...path, label: 'FOLDER|FILE' }), media: option(resource) },
    run: (editor, { place, media: old }) =>
      whileLoading(editor, 'Relinking', async (task) => {
        if (!old)
          return relinkFrom(editor, existsSync(place) && !statSync(place).isDirectory() ? dirname(place) : place, task);
        if (!('media' in old)) throw new UserError(`${old.name} is a clip, not media.`);
        const project = replaceMedia(
          editor.state.document.project,
          old.key,
          await mediaAt(editor.engine, place, old.media, task),
        );
        await refuseCycle(project, editor.state.document.file);
        editor.edit(`Relinked ${old.name}`, project);
        warn(editor, overrunWarnings(project));
      }),
  }),
  command({
    name: 'reload',
    help: 'Reads all media again, for file systems that do not report changes.',
    parameters: {},
    async run(editor) {
      const { project, resolvedMedia } = editor.state.document;
      editor.say(`Reloaded ${pluralise(project.media.length, 'file')}`);
      await reloadMedia(editor, mediaPathsOf(project, resolvedMedia));
    },
  }),
];
