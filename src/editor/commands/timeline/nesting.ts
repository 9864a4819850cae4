// Commands that nest clips in a project of their own, open a nested project, and come back from it.

import { rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { clamp } from '../../../base/numbers.ts';
import { OutputExists } from '../../../base/output-file.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import { findClip, withLinkedClips } from '../../../editing/linked-clips.ts';
import { canBeNested, contentIn, nestingOf, withNestedClip } from '../../../editing/nest.ts';
import { nestWarnings } from '../../../editing/nest-warnings.ts';
import { mediaAt, openProject } from '../../../formats/open.ts';
import { resolveMedia } from '../../../formats/resolve-media.ts';
import { documentOf } from '../../../project/defaults.ts';
import { saveDocument } from '../../../project/file.ts';
import { isOwnProject } from '../../../project/stored.ts';
import { markedRegionOf, nameOf, sourceTimeAt, titleOfClip } from '../../../project/timeline.ts';
import type { Media, Project, Track } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { lengthOf } from '../../../time/flicks.ts';
import { warn, whileLoading } from '../../core/actions.ts';
import { keyFor } from '../../core/bindings.ts';
import type { Editor } from '../../core/editor.ts';
import { suggestName } from '../../core/project-name.ts';
import { chosenResource } from '../../core/resource-list.ts';
import type { Resource } from '../../core/resources.ts';
import type { EditorState } from '../../core/state.ts';
import { isUnsaved, timeText } from '../../core/state.ts';
import { unlessOpenProjectUnsaved } from '../../dialogs/question.ts';
import { enterNested, leaveNested } from '../../persistence/nested-documents.ts';
import { resource } from '../arguments/resource.ts';
import type { ClipPlace } from '../arguments/targets.ts';
import { CLIP_PLACE, checkArmed, clipFor, cursorAt, pickedClips } from '../arguments/targets.ts';
import { path } from '../arguments/values.ts';
import { command, flag, optional } from '../command.ts';
import { projectName } from '../files/file.ts';

function selectionFor(state: EditorState, place: ClipPlace): Range | FoundClip[] {
  checkArmed(state);
  const { document } = state;
  const picked = pickedClips(document);
  const marked = picked.length > 0 ? picked : markedRegionOf(document);
  const isPlaceGiven = place.at !== undefined || place.track !== undefined;
  return (!isPlaceGiven && marked) || withLinkedClips(document.project, [clipFor(state, place)]);
}

function leftOutWarnings({ tracks }: Project, selection: Range | FoundClip[]): string[] {
  const isSelected = (track: Track, index: number): boolean =>
    'start' in selection
      ? track.arm && contentIn(track, selection).length > 0
      : selection.some((clip) => clip.track === index);
  return tracks
    .filter((track, index) => !canBeNested(track) && isSelected(track, index))
    .map(({ name }) => `${name} stays on this timeline, since subtitles and further streams cannot be nested.`);
}

async function nest(editor: Editor, name: string | undefined, place: ClipPlace): Promise<void> {
  const { state } = editor;
  const { project, cursor, file: outerFile } = state.document;
  const selection = selectionFor(state, place);
  const nesting = nestingOf(project, selection);
  const file = resolve(projectName(name ?? suggestName(state, '-nest', 'cutty')));
  try {
    saveDocument(file, documentOf(nesting.inner), false);
  } catch (error) {
    throw error instanceof OutputExists
      ? new UserError(`${shortPath(file)} exists already; give nest another name.`)
      : error;
  }
  try {
    const media = await mediaAt(editor.engine, file);
    if (project.media.some((each) => each.path === media.path))
      throw new UserError(`The project has offline media named ${shortPath(file)}; give nest another name.`);
    const changed = withNestedClip(project, nesting, media);
    const refusal = (await resolveMedia(changed, outerFile, editor.engine)).offline.get(media.path);
    if (refusal) throw new UserError(`Nothing was nested. ${refusal}`);
    const length = timeText(state, lengthOf(nesting.span));
    editor.edit(`Nested ${length} in ${shortPath(file)}`, changed, cursorAt(changed, cursor.playhead));
    warn(editor, [...nestWarnings(changed, nesting, media.path), ...leftOutWarnings(project, selection)]);
  } catch (error) {
    // The file was made above, and nothing uses it.
    rmSync(file, { force: true });
    throw error;
  }
}

/** The nested project that is named or chosen, or else the one at the playhead together with the time that it shows. */
function nestedFor(state: EditorState, given: Resource | undefined, place: ClipPlace): { media: Media; time?: Flicks } {
  if (given || state.view.focus === 'resources') {
    const chosen = chosenResource(state, given);
    if ('media' in chosen && chosen.media.kind === 'project') return { media: chosen.media };
    throw new UserError(`${chosen.name} is not a nested project.`);
  }
  const { project, cursor } = state.document;
  const at = place.at ?? cursor.playhead;
  const tracks = place.track === undefined ? [state.view.track, ...project.tracks.keys()] : [];
  const candidates = [
    ...(place.at === undefined && place.track === undefined ? pickedClips(state.document) : []),
    ...tracks.flatMap((track) => findClip(project, track, at) ?? []),
  ];
  const found = candidates.find(({ clip }) => clip.media.kind === 'project') ?? clipFor(state, place);
  if (found.clip.media.kind !== 'project')
    throw new UserError(`${titleOfClip(found.clip)} is not a nested project; nest makes one of it.`);
  const time = sourceTimeAt(project.tracks[found.track] as Track, found, clamp(at, found.start, found.end));
  return { media: found.clip.media, time };
}

export const NESTING_COMMANDS = [
  command({
    name: 'nest',
    help: 'Moves the picked clips, or else what is marked or the clip at the playhead, into a new project, and puts one clip of it in their place. By default the file is beside this project.',
    parameters: { file: optional(path), ...CLIP_PLACE },
    run: (editor, { file, ...place }) => nest(editor, file, place),
  }),
  command({
    name: 'open-nested',
    help: 'Opens a nested project: NAME, or the one at the playhead. This project waits, with its unsaved changes and undo history.',
    parameters: { given: optional(resource), ...CLIP_PLACE },
    async run(editor, { given, ...place }) {
      const { media, time } = nestedFor(editor.state, given, place);
      if (!isOwnProject(media.path))
        throw new UserError(
          `${nameOf(media)} is another editor's file, which cannot be changed in place; convert it, and relink.`,
        );
      const opened = await whileLoading(editor, 'Indexing', (task) => openProject(media.path, editor.engine, task));
      const { project, cursor } = opened.document;
      const document = { project, cursor: time === undefined ? cursor : cursorAt(project, time) };
      await enterNested(editor, { ...opened, document }, media.path);
      const way = keyFor(editor.state.view.keymap, 'close-nested') ?? 'close-nested';
      if (!editor.state.view.message) editor.say(`Opened ${basename(media.path)}; ${way} goes back.`);
    },
  }),
  command({
    name: 'close-nested',
    help: 'Goes back to the outer project, which then shows the nested one as it is saved. The editor asks whether to save it, and a script does.',
    parameters: { discard: flag },
    async run(editor, { discard }) {
      if (!editor.state.document.outer) throw new UserError('No nested project is open; open-nested opens one.');
      if (!editor.session && !discard && isUnsaved(editor.state)) await editor.run('save');
      await unlessOpenProjectUnsaved(editor, discard, () => leaveNested(editor));
    },
  }),
];
