// Commands for the in and out points and for labels.
import { pluralise } from '../../../base/words.ts';
import { clearInOut, setInPoint, setOutPoint } from '../../../editing/in-out.ts';
import { clearLabels, labelAt, setLabel, toggleLabel } from '../../../editing/labels.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import { MAX_TIME, ZERO } from '../../../time/flicks.ts';
import { mark, moveCursor } from '../../core/focused-source.ts';
import { focusedSource, timeText } from '../../core/state.ts';
import { checkOnTimeline } from '../arguments/targets.ts';
import { range, time } from '../arguments/values.ts';
import { type Command, command, freeText, option, optional } from '../command.ts';

function pointCommand(name: 'in' | 'out', help: string): Command {
  const [title, field, set] =
    name === 'in' ? (['In', 'inPoint', setInPoint] as const) : (['Out', 'outPoint', setOutPoint] as const);
  return command({
    name,
    help,
    parameters: { at: optional(time) },
    followsFocus: true,
    run(editor, { at }) {
      const { project, cursor } = focusedSource(editor.state);
      const place = checkOnTimeline({ project, cursor }, at ?? cursor.playhead);
      if (at === undefined && project[field] === place) mark(editor, `${title} point removed`, set(project, undefined));
      else mark(editor, `${title} at ${timeText(editor.state, place, project)}`, set(project, place));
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
    help: 'Clears the selection or the picked clips. If there are none, clears the in and out points.',
    parameters: {},
    followsFocus: true,
    run(editor) {
      const { project, cursor } = focusedSource(editor.state);
      if (cursor.selection || cursor.picked) moveCursor(editor, { playhead: cursor.playhead });
      else if ((project.inPoint ?? project.outPoint) !== undefined)
        mark(editor, 'In and out removed', clearInOut(project));
    },
  }),
  command({
    name: 'label',
    help: 'Toggles a label at the playhead, or at both ends of the selection. With a NAME, sets or renames one.',
    parameters: { name: freeText('NAME'), at: option(time) },
    followsFocus: true,
    run(editor, { name, at }) {
      const { project, cursor } = focusedSource(editor.state);
      const place = checkOnTimeline({ project, cursor }, at ?? cursor.playhead);
      const where = timeText(editor.state, place, project);
      if (name !== '') {
        mark(editor, `Label at ${where}`, setLabel(project, place, name));
      } else if (cursor.selection && at === undefined && !editor.state.transport.playback) {
        mark(
          editor,
          'Labels toggled around the selection',
          [cursor.selection.start, cursor.selection.end].reduce(toggleLabel, project),
        );
      } else {
        mark(editor, labelAt(project, place) ? 'Label removed' : `Label at ${where}`, toggleLabel(project, place));
      }
    },
  }),
  command({
    name: 'clear-labels',
    help: 'Removes the labels in the range or the marked region. With nothing marked, removes all labels.',
    parameters: { given: optional(range) },
    followsFocus: true,
    run(editor, { given }) {
      const document = focusedSource(editor.state);
      const project = clearLabels(
        document.project,
        given ?? markedRegionOf(document) ?? { start: ZERO, end: MAX_TIME },
      );
      const count = document.project.labels.length - project.labels.length;
      if (count > 0) mark(editor, `Cleared ${pluralise(count, 'label')}`, project);
      else editor.say('There are no labels here.');
    },
  }),
];
