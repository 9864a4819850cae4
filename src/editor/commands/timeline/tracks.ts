import { UsageError, UserError } from '../../../base/errors.ts';
import { pluralise } from '../../../base/words.ts';
import {
  addTrack,
  checkTrackName,
  concatenateTracks,
  deleteTracks,
  moveTracks,
  renameTrack,
} from '../../../editing/tracks.ts';
import type { Project } from '../../../project/types.ts';
import { chooseTrack } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import { checkArmed, chosenTrack, cursorAt } from '../arguments/targets.ts';
import { either, track } from '../arguments/values.ts';
import { command, freeText, option, optional, required } from '../command.ts';

const someTracks = either(['armed', 'last'], track);

function indicesOf(state: EditorState, which: ReturnType<typeof someTracks.parse> | undefined): number[] {
  const { tracks } = state.document.project;
  if (which !== 'armed') return [chosenTrack(state, which === 'last' ? tracks.length - 1 : which)[0]];
  checkArmed(state);
  return tracks.flatMap(({ arm }, index) => (arm ? [index] : []));
}

function namesOf({ tracks }: Project, indices: readonly number[]): string {
  return indices.length === 1 ? (tracks[indices[0] ?? 0]?.name ?? '') : pluralise(indices.length, 'track');
}

/**
 * Makes an edit that reorders tracks. Picked clips are stored by track index, so they are dropped; the chosen track
 * stays chosen.
 */
function rearrange(
  editor: Editor,
  name: string,
  project: Project,
  chosen = editor.state.document.project.tracks[editor.state.view.track],
): void {
  const { cursor } = editor.state.document;
  editor.edit(name, project, { ...cursorAt(project, cursor.playhead), selection: cursor.selection });
  if (chosen && project.tracks.includes(chosen)) chooseTrack(editor, project.tracks.indexOf(chosen));
}

export const TRACK_COMMANDS = [
  command({
    name: 'track',
    help: 'Chooses the track that the patchbay and clip commands act on, by name or by number from the top.',
    parameters: { which: required(either(['next', 'previous'], track)) },
    run(editor, { which }) {
      const now = editor.state.view.track;
      chooseTrack(editor, which === 'next' ? now + 1 : which === 'previous' ? now - 1 : which);
    },
  }),
  command({
    name: 'add-track',
    help: 'Adds a video or subtitle track on top of its kind, or an audio track at the bottom.',
    parameters: { kind: required(choice('video', 'audio', 'subtitle')), name: freeText('NAME') },
    run(editor, { kind, name }) {
      const before = editor.state.document.project;
      const index =
        kind === 'audio'
          ? before.tracks.length
          : before.tracks.filter((each) => each.kind === 'subtitle' && kind === 'video').length;
      checkTrackName(before, name);
      const project = addTrack(before, kind, name === '' ? {} : { name }, index);
      rearrange(editor, `Added ${namesOf(project, [index])}`, project, project.tracks[index]);
    },
  }),
  command({
    name: 'delete-track',
    help: 'Deletes the chosen track, or another, the armed ones or the last.',
    parameters: { which: optional(someTracks) },
    run(editor, { which }) {
      const { project } = editor.state.document;
      const indices = indicesOf(editor.state, which);
      rearrange(editor, `Deleted ${namesOf(project, indices)}`, deleteTracks(project, indices));
    },
  }),
  command({
    name: 'move-track',
    help: 'Moves the chosen track, or others, one place among those of their kind.',
    parameters: { way: required(choice('up', 'down')), which: optional(someTracks) },
    run(editor, { way, which }) {
      const { project } = editor.state.document;
      const indices = indicesOf(editor.state, which);
      const moved = moveTracks(project, indices, way === 'up' ? -1 : 1);
      if (moved === project) editor.say(`${namesOf(project, indices)} cannot go further ${way}.`);
      else rearrange(editor, `Moved ${namesOf(project, indices)} ${way}`, moved);
    },
  }),
  command({
    name: 'rename-track',
    help: 'Renames the chosen track.',
    parameters: { typed: freeText('NAME'), track: option(track) },
    run(editor, { typed, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      const name = typed.trim();
      if (name === '') throw new UsageError('rename-track needs a name.');
      const { project } = editor.state.document;
      checkTrackName(project, name, chosen);
      editor.edit(`${chosen.name} is now ${name}`, renameTrack(project, index, name));
    },
  }),
  command({
    name: 'concatenate',
    help: 'Copies the tracks that play but are not armed to the ends of the armed ones, and switches them off.',
    parameters: {},
    run(editor) {
      checkArmed(editor.state);
      const { project } = editor.state.document;
      const changed = concatenateTracks(project);
      if (changed === project)
        throw new UserError(
          'Every playing track is armed, so there is nothing to add; disarm the tracks that should follow.',
        );
      editor.edit('Concatenated the tracks', changed);
    },
  }),
];
