import { UsageError } from '../../base/errors.ts';
import { LANDMARKS, nextLandmark } from '../../editing/landmarks.ts';
import { durationOf, gridOf } from '../../project/timeline.ts';
import { between, DUST, earlier, type Flicks, flicks, later, type Range, ZERO } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import { ceilTo, floorTo } from '../../time/rate.ts';
import { command, flag, optional, required } from '../command.ts';
import type { Editor } from '../editor.ts';
import { keyframeIn } from '../keyframes.ts';
import type { EditorState } from '../state.ts';
import { ensureKeyframes } from '../surveys.ts';
import { choice, number, range, time, type ValueType } from '../values.ts';
import { columnOf, timeOfColumn } from '../view.ts';

/** With `select`, the selection's end at the playhead moves along; without, the selection is dropped. */
export function moveTo(editor: Editor, target: Flicks, select = false): void {
  const { cursor, project } = editor.state;
  const playhead = earlier(later(target, ZERO), durationOf(project));
  const { start, end } = cursor.selection ?? { start: cursor.playhead, end: cursor.playhead };
  const anchor = cursor.playhead <= start ? end : start;
  const selection = select && anchor !== playhead ? between(anchor, playhead) : undefined;
  editor.update({ cursor: { playhead, selection }, motion: undefined });
}

export function checkOnTimeline({ project }: EditorState, target: Flicks): Flicks {
  const duration = durationOf(project);
  if (target <= duration) return target;
  throw new UsageError(`${printClock(target)} is past the end; the timeline is ${printClock(duration)} long.`);
}

const selectable: ValueType<Range | undefined> = {
  ...choice('all', 'none'),
  label: 'A-B|all|none',
  parse: (word, state) => (word === 'none' ? undefined : range.parse(word === 'all' ? 'start-end' : word, state)),
};

export const NAVIGATION_COMMANDS = [
  command({
    name: 'seek',
    help: 'Moves the playhead to TIME; with + or -, by that much.',
    parameters: { to: required(time), select: flag },
    run: (editor, { to, select }) => moveTo(editor, checkOnTimeline(editor.state, to), select),
  }),
  command({
    name: 'jump',
    help: 'Moves the playhead to the next or previous cut, label, mark (either of those, or in or out) or keyframe.',
    parameters: {
      way: required(choice('next', 'previous')),
      kind: optional(choice(...LANDMARKS, 'keyframe')),
      select: flag,
    },
    async run(editor, { way, kind = 'mark', select }) {
      if (kind === 'keyframe') await ensureKeyframes(editor);
      const { project, cursor } = editor.state;
      const { playhead } = cursor;
      const direction = way === 'next' ? 1 : -1;
      const ahead =
        direction > 0
          ? { start: flicks(playhead + 2 * DUST), end: durationOf(project) }
          : { start: ZERO, end: playhead };
      const target =
        kind === 'keyframe'
          ? keyframeIn(editor.state, ahead, direction)
          : nextLandmark(project, playhead, direction, kind);
      moveTo(editor, target ?? playhead, select);
      if (target === undefined && kind === 'keyframe') editor.say(`There is no ${way} keyframe.`);
    },
  }),
  command({
    name: 'move',
    help: 'Moves the playhead by COLUMNS of the timeline, and by at least a frame.',
    parameters: { columns: required(number('COLUMNS', -1000, 1000, true)), select: flag },
    needsScreen: true,
    run(editor, { columns, select }) {
      const { view, cursor, project } = editor.state;
      const grid = gridOf(project);
      const target = ceilTo(timeOfColumn(view, columnOf(view, cursor.playhead) + columns), grid);
      const stuck = columns < 0 && target >= cursor.playhead;
      moveTo(editor, stuck ? floorTo(flicks(cursor.playhead - view.perColumn), grid) : target, select);
    },
  }),
  command({
    name: 'select',
    help: 'Selects a range. The selection comes before in and out as the region that edits act on.',
    parameters: { selection: required(selectable) },
    run(editor, { selection }) {
      editor.update({
        cursor: { playhead: selection?.end ?? editor.state.cursor.playhead, selection },
        motion: undefined,
      });
    },
  }),
];
