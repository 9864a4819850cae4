import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/words.ts';
import { armedTracks, clear, copy, paste, split } from '../../editing/cut-paste.ts';
import { durationOf, gridOf, markedRegionOf } from '../../project/timeline.ts';
import { earlier, type Flicks, lengthOf, plus, type Range } from '../../time/flicks.ts';
import { ceilTo } from '../../time/rate.ts';
import { printTimecode } from '../../time/timecode.ts';
import { command, optional } from '../command.ts';
import type { Editor } from '../editor.ts';
import type { EditorState } from '../state.ts';
import { range, time } from '../values.ts';
import { checkOnTimeline } from './navigation.ts';

function checkArmed({ project }: EditorState): void {
  if (project.tracks.length === 0) throw new UserError('The timeline is empty; load a file first.');
  if (armedTracks(project).length === 0)
    throw new UserError('No track is armed, so there is nothing to edit; arm one first.');
}

function regionFor(state: EditorState, given: Range | undefined): Range {
  checkArmed(state);
  const region = given ?? markedRegionOf(state);
  if (region) return region;
  const { inPoint, outPoint } = state.project;
  const lacking =
    inPoint !== undefined
      ? 'the out point too'
      : outPoint !== undefined
        ? 'the in point too'
        : 'the in and out points, or select';
  throw new UserError(`Nothing is marked; set ${lacking}.`);
}

/** The marked region is replaced only while the playhead is at it: after moving away, the user means the playhead. */
export function insertionRange(state: EditorState, at?: Flicks): Range {
  const place = checkOnTimeline(state, at ?? state.cursor.playhead);
  const marked = at === undefined ? markedRegionOf(state) : undefined;
  return marked && marked.start <= place && place <= marked.end ? marked : { start: place, end: place };
}

function describe({ project }: EditorState, verb: string, length: Flicks, preposition: string): string {
  return `${verb} ${printTimecode(length, project.format.frameRate)} ${preposition} ${counted(armedTracks(project).length, 'track')}`;
}

function remove(editor: Editor, verb: string, region: Range): void {
  const project = clear(editor.state.project, region);
  editor.change(describe(editor.state, verb, lengthOf(region), 'from'), project, {
    playhead: earlier(region.start, durationOf(project)),
  });
}

export const EDIT_COMMANDS = [
  command({
    name: 'cut',
    help: 'Moves the range, or the marked region, from the armed tracks to the clipboard, and closes the gap.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      const region = regionFor(editor.state, given);
      editor.update({ clipboard: copy(editor.state.project, region) });
      remove(editor, 'Cut', region);
    },
  }),
  command({
    name: 'copy',
    help: 'Copies the range, or the marked region, of the armed tracks to the clipboard.',
    parameters: { given: optional(range) },
    run(editor, { given }) {
      const region = regionFor(editor.state, given);
      editor.update({ clipboard: copy(editor.state.project, region) });
      editor.say(describe(editor.state, 'Copied', lengthOf(region), 'from'));
    },
  }),
  command({
    name: 'paste',
    help: 'Inserts the clipboard at TIME or the playhead. It replaces the marked region if the playhead is at it.',
    parameters: { at: optional(time) },
    run(editor, { at }) {
      const { state } = editor;
      if (!state.clipboard) throw new UserError('The clipboard is empty; cut or copy something first.');
      checkArmed(state);
      const { tracks, length } = state.clipboard;
      const target = insertionRange(state, at);
      const project = paste(state.project, target, state.clipboard);
      const playhead = earlier(ceilTo(plus(target.start, length), gridOf(project)), durationOf(project));
      editor.change(describe(state, 'Pasted', length, 'into'), project, { playhead });
      const surplus = (kind: string): number =>
        Math.max(
          0,
          tracks.filter((each) => each.kind === kind).length -
            armedTracks(project).filter((each) => each.kind === kind).length,
        );
      const leftOut = surplus('video') + surplus('audio');
      if (leftOut > 0)
        editor.warn([`Pasted, but ${counted(leftOut, 'track')} of the clipboard had no armed track to go to.`]);
    },
  }),
  command({
    name: 'clear',
    help: 'As cut, but leaves the clipboard alone.',
    parameters: { given: optional(range) },
    run: (editor, { given }) => remove(editor, 'Cleared', regionFor(editor.state, given)),
  }),
  command({
    name: 'split',
    help: 'Divides the clips of the armed tracks at TIME or the playhead.',
    parameters: { at: optional(time) },
    run(editor, { at }) {
      const { project, cursor } = editor.state;
      checkArmed(editor.state);
      const place = checkOnTimeline(editor.state, at ?? cursor.playhead);
      const where = printTimecode(place, project.format.frameRate);
      const divided = split(project, place);
      if (divided === project) editor.say(`No clip runs through ${where}, so there is nothing to split.`);
      else editor.change(`Split at ${where}`, divided);
    },
  }),
  command({
    name: 'undo',
    help: 'Takes back the last change.',
    parameters: {},
    run(editor) {
      const { past, future } = editor.state;
      const step = past.at(-1);
      if (step)
        editor.update({ ...step.before, past: past.slice(0, -1), future: [...future, step], motion: undefined });
      editor.say(step ? `Undone: ${step.name}` : 'There is nothing to undo.');
    },
  }),
  command({
    name: 'redo',
    help: 'Makes the last undone change again.',
    parameters: {},
    run(editor) {
      const { past, future } = editor.state;
      const step = future.at(-1);
      if (step) editor.update({ ...step.after, past: [...past, step], future: future.slice(0, -1), motion: undefined });
      editor.say(step ? `Redone: ${step.name}` : 'There is nothing to redo.');
    },
  }),
];
