// The basic edits, such as cut, copy, paste, split and join, and undo and redo.
import { UserError } from '../../../base/errors.ts';
import { pluralise } from '../../../base/words.ts';
import { clear, copy, muteRegion, pasteSilence, split, trimTo } from '../../../editing/cut-paste.ts';
import { joinAt, joinIn } from '../../../editing/join.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import { copyClips, lift, removeClips } from '../../../editing/move.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import type { TimelineSlice } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { boundingRange, lengthOf, ZERO } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { clipboardOf, setClipboard } from '../../persistence/shared-clipboard.ts';
import {
  checkArmed,
  checkOnTimeline,
  cursorAt,
  describeSpan,
  insertionRange,
  pickedClips,
  regionFor,
} from '../arguments/targets.ts';
import { range, time } from '../arguments/values.ts';
import { command, flag, optional } from '../command.ts';
import { insertSlice, viewerSlice } from './insert-slice.ts';

/** The picked clips, if there are any and no range is given or selected. */
function pickedClipsFor(state: EditorState, given: Range | undefined): FoundClip[] | undefined {
  const clips = given || state.document.cursor.selection ? [] : pickedClips(state.document);
  return clips.length > 0 ? clips : undefined;
}

function sliceFor(state: EditorState, given: Range | undefined): TimelineSlice {
  const { project } = state.document;
  const clips = pickedClipsFor(state, given);
  return clips ? copyClips(project, clips) : copy(project, regionFor(state, given));
}

function remove(editor: Editor, verb: string, given: Range | undefined): void {
  const { state } = editor;
  const { project } = state.document;
  const clips = pickedClipsFor(state, given);
  const region = (clips && boundingRange(clips)) ?? regionFor(state, given);
  const changed = clips ? removeClips(project, clips) : clear(project, region);
  const name = clips
    ? `${verb} ${pluralise(clips.length, 'clip')}`
    : describeSpan(state, verb, lengthOf(region), 'from');
  editor.edit(name, changed, cursorAt(changed, region.start));
}

/** Returns false if there is nothing to join. */
function join(editor: Editor, where: Range | Flicks): boolean {
  const { project, cursor } = editor.state.document;
  const joined = typeof where === 'number' ? joinAt(project, where) : joinIn(project, where);
  if (joined !== project) editor.edit('Joined', joined, cursorAt(joined, cursor.playhead));
  return joined !== project;
}

function undoOrRedo(editor: Editor, kind: 'undo' | 'redo'): void {
  const { past, future } = editor.state.document.history;
  const step = kind === 'undo' ? past : future;
  if (step) editor.dispatch({ kind }, { transport: { playback: undefined } });
  editor.say(step ? `${kind === 'undo' ? 'Undone' : 'Redone'}: ${step.name}` : `There is nothing to ${kind}.`);
}

export const EDIT_COMMANDS = [
  command({
    name: 'cut',
    help: 'Moves the range, the marked region or the picked clips to the clipboard, and closes the gap.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      setClipboard(editor, sliceFor(editor.state, given));
      remove(editor, 'Cut', given);
    },
  }),
  command({
    name: 'copy',
    help: 'Copies the range, the marked region or the picked clips to the clipboard.',
    parameters: { given: optional(range) },
    followsFocus: true,
    run(editor, { given }) {
      const { state } = editor;
      const slice = state.view.focus === 'viewer' ? viewerSlice(state, given) : sliceFor(state, given);
      setClipboard(editor, slice);
      editor.say(`Copied ${timeText(state, slice.length)} from ${pluralise(slice.tracks.length, 'track')}`);
    },
  }),
  command({
    name: 'paste',
    help: 'Inserts the clipboard at TIME or the playhead. It replaces the marked region if the playhead is at it.',
    parameters: { at: optional(time), over: flag },
    async run(editor, { at, over }) {
      const slice = await clipboardOf(editor);
      if (!slice) throw new UserError('The clipboard is empty; cut or copy something first.');
      const target = insertionRange(editor.state, at);
      insertSlice(editor, 'Pasted', slice, over ? target.start : target);
    },
  }),
  command({
    name: 'clear',
    help: 'Works like cut, but leaves the clipboard alone. With nothing marked, joins the clips at the playhead.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      const { state } = editor;
      const marked = given ?? markedRegionOf(state.document) ?? pickedClipsFor(state, given);
      if (marked || !join(editor, state.document.cursor.playhead)) remove(editor, 'Cleared', given);
    },
  }),
  command({
    name: 'mute',
    help: 'Replaces the range, the marked region or the picked clips with a gap, so that nothing moves.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      const { state } = editor;
      const { project, cursor } = state.document;
      const clips = pickedClipsFor(state, given);
      const changed = clips ? lift(project, clips) : muteRegion(project, regionFor(state, given));
      const name = clips
        ? `Lifted ${pluralise(clips.length, 'clip')}`
        : describeSpan(state, 'Muted', lengthOf(regionFor(state, given)), 'of');
      editor.edit(name, changed, cursorAt(changed, cursor.playhead));
    },
  }),
  command({
    name: 'silence',
    help: 'Opens a gap as long as the range or the marked region, at its start.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      const region = regionFor(editor.state, given);
      const project = pasteSilence(editor.state.document.project, region);
      editor.edit(
        describeSpan(editor.state, 'Opened', lengthOf(region), 'in'),
        project,
        cursorAt(project, region.start),
      );
    },
  }),
  command({
    name: 'keep',
    help: 'Trims the armed tracks to the range or the marked region.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      const region = regionFor(editor.state, given);
      editor.edit(
        describeSpan(editor.state, 'Kept', lengthOf(region), 'of'),
        trimTo(editor.state.document.project, region),
        {
          playhead: ZERO,
        },
      );
    },
  }),
  command({
    name: 'split',
    help: 'Divides the clips of the armed tracks at TIME or the playhead.',
    parameters: { at: optional(time) },
    run(editor, { at }) {
      const { project, cursor } = editor.state.document;
      checkArmed(editor.state);
      const place = checkOnTimeline(editor.state.document, at ?? cursor.playhead);
      const where = timeText(editor.state, place);
      const divided = split(project, place);
      if (divided === project) editor.say(`No clip runs through ${where}, so there is nothing to split.`);
      else editor.edit(`Split at ${where}`, divided);
    },
  }),
  command({
    name: 'join',
    help: 'Joins two clips of one file that meet at TIME or the playhead, and restores what was cut between them. In a selection, removes cuts where nothing is missing.',
    parameters: { at: optional(time) },
    run(editor, { at }) {
      const { selection, playhead } = editor.state.document.cursor;
      checkArmed(editor.state);
      if (!join(editor, at ?? selection ?? playhead))
        editor.say('No two clips of one file meet here, so there is nothing to join.');
    },
  }),
  command({
    name: 'undo',
    help: 'Undoes the last change.',
    parameters: {},
    run: (editor) => undoOrRedo(editor, 'undo'),
  }),
  command({
    name: 'redo',
    help: 'Redoes the last change that was undone.',
    parameters: {},
    run: (editor) => undoOrRedo(editor, 'redo'),
  }),
];
