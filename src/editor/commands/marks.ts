import { clearInOut, setInPoint, setOutPoint } from '../../editing/in-out.ts';
import { labelAt, setLabel, toggleLabel } from '../../editing/labels.ts';
import { printTimecode } from '../../time/timecode.ts';
import { type Command, command, many, option, optional } from '../command.ts';
import { text, time } from '../values.ts';
import { checkOnTimeline } from './navigation.ts';

function pointCommand(name: 'in' | 'out', help: string): Command {
  const [title, field, set] =
    name === 'in' ? (['In', 'inPoint', setInPoint] as const) : (['Out', 'outPoint', setOutPoint] as const);
  return command({
    name,
    help,
    parameters: { at: optional(time) },
    run(editor, { at }) {
      const { project, cursor } = editor.state;
      const place = checkOnTimeline(editor.state, at ?? cursor.playhead);
      if (at === undefined && project[field] === place)
        editor.change(`${title} point removed`, set(project, undefined));
      else editor.change(`${title} at ${printTimecode(place, project.format.frameRate)}`, set(project, place));
    },
  });
}

export const MARK_COMMANDS = [
  pointCommand(
    'in',
    'Sets the in point at TIME, or toggles it at the playhead. The frame there is the first one marked.',
  ),
  pointCommand(
    'out',
    'Sets the out point at TIME, or toggles it at the playhead. The frame there is the first one not marked.',
  ),
  command({
    name: 'unmark',
    help: 'Drops the selection, or else the in and out points.',
    parameters: {},
    run(editor) {
      const { project, cursor } = editor.state;
      if (cursor.selection) editor.update({ cursor: { playhead: cursor.playhead } });
      else if ((project.inPoint ?? project.outPoint) !== undefined)
        editor.change('In and out removed', clearInOut(project));
    },
  }),
  command({
    name: 'label',
    help: 'Toggles a label at the playhead, or at both ends of the selection. With a NAME, sets or renames one.',
    parameters: { name: many(text('NAME')), at: option(time) },
    run(editor, { name, at }) {
      const { project, cursor } = editor.state;
      const place = checkOnTimeline(editor.state, at ?? cursor.playhead);
      const where = printTimecode(place, project.format.frameRate);
      if (name.length > 0) {
        editor.change(`Label at ${where}`, setLabel(project, place, name.join(' ')));
      } else if (cursor.selection && at === undefined && !editor.state.motion) {
        editor.change(
          'Labels toggled around the selection',
          [cursor.selection.start, cursor.selection.end].reduce(toggleLabel, project),
        );
      } else {
        editor.change(labelAt(project, place) ? 'Label removed' : `Label at ${where}`, toggleLabel(project, place));
      }
    },
  }),
];
