import { UserError } from '../../../base/errors.ts';
import { betweenLabels } from '../../../editing/labels.ts';
import { LANDMARKS, nextLandmark } from '../../../editing/landmarks.ts';
import { findClip } from '../../../editing/linked-clips.ts';
import { durationOf, gridOf } from '../../../project/timeline.ts';
import { between, earlier, type Flicks, flicks, later, type Range, TIME_EPSILON, ZERO } from '../../../time/flicks.ts';
import { ceilTo, floorTo, roundTo } from '../../../time/rate.ts';
import { ensureIFrames } from '../../background/stream-data.ts';
import type { Editor } from '../../core/editor.ts';
import { moveCursor } from '../../core/focused-source.ts';
import { iFrameIn } from '../../core/i-frames.ts';
import type { EditorState } from '../../core/state.ts';
import { focusedSource } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import { columnOf, timeOfColumn } from '../../core/viewport.ts';
import { nextKeyframe } from '../arguments/parameters.ts';
import { checkOnTimeline } from '../arguments/targets.ts';
import { either, range, time } from '../arguments/values.ts';
import { command, flag, optional, required } from '../command.ts';

/** With `select`, the selection's end at the playhead moves along; without, the selection is dropped. */
export function moveTo(editor: Editor, target: Flicks, select = false): void {
  const { cursor, project } = focusedSource(editor.state);
  const playhead = earlier(later(target, ZERO), durationOf(project));
  const { start, end } = cursor.selection ?? { start: cursor.playhead, end: cursor.playhead };
  const anchor = cursor.playhead <= start ? end : start;
  const selection = select && anchor !== playhead ? between(anchor, playhead) : undefined;
  moveCursor(editor, { playhead, selection, picked: select ? undefined : cursor.picked }, { playback: undefined });
}

const selectable = either(['all', 'none', 'clip', 'labels'], range);

function selectionFor(state: EditorState, what: ReturnType<typeof selectable.parse>): Range | undefined {
  const { project, cursor } = focusedSource(state);
  if (what === 'labels') return betweenLabels(project, cursor.playhead);
  if (what === 'all' || (what === 'clip' && project !== state.document.project))
    return { start: ZERO, end: durationOf(project) };
  if (what !== 'clip') return what === 'none' ? undefined : what;
  const clip = findClip(project, state.view.track, cursor.playhead);
  if (!clip) throw new UserError('The chosen track has no clip at the playhead.');
  return { start: roundTo(clip.start, gridOf(project)), end: roundTo(clip.end, gridOf(project)) };
}

export const NAVIGATION_COMMANDS = [
  command({
    name: 'seek',
    help: 'Moves the playhead to TIME. A TIME with + or - counts from the playhead, and @NAME or @NUMBER means a label.',
    parameters: { to: required(time), select: flag },
    followsFocus: true,
    run: (editor, { to, select }) => moveTo(editor, checkOnTimeline(focusedSource(editor.state), to), select),
  }),
  command({
    name: 'jump',
    help: 'Moves the playhead to the next or previous cut, label or mark. keyframe means an I-frame of the footage, and key means a keyframe of a curve.',
    parameters: {
      way: required(choice('next', 'previous')),
      kind: optional(choice(...LANDMARKS, 'keyframe', 'key')),
      select: flag,
    },
    followsFocus: true,
    async run(editor, { way, kind = 'mark', select }) {
      if (kind === 'keyframe') await ensureIFrames(editor);
      const { project, cursor } = focusedSource(editor.state);
      const { playhead } = cursor;
      const direction = way === 'next' ? 1 : -1;
      const ahead =
        direction > 0
          ? { start: flicks(playhead + 2 * TIME_EPSILON), end: durationOf(project) }
          : { start: ZERO, end: playhead };
      const target =
        kind === 'keyframe'
          ? iFrameIn(project, editor.state.tasks.iFrames, ahead, direction)
          : kind === 'key'
            ? nextKeyframe(editor.state, direction)
            : nextLandmark(project, playhead, direction, kind);
      moveTo(editor, target ?? playhead, select);
      if (target === undefined && kind.startsWith('key'))
        editor.say(`There is no ${way} ${kind === 'key' ? 'keyframe' : 'I-frame'}.`);
    },
  }),
  command({
    name: 'move',
    help: 'Moves the playhead by COLUMNS of the timeline, and by at least a frame.',
    parameters: { columns: required(number('COLUMNS', -1000, 1000, true)), select: flag },
    needsScreen: true,
    followsFocus: true,
    run(editor, { columns, select }) {
      const { viewport, cursor, project } = focusedSource(editor.state);
      const grid = gridOf(project);
      const target = ceilTo(timeOfColumn(viewport, columnOf(viewport, cursor.playhead) + columns), grid);
      const stuck = columns < 0 && target >= cursor.playhead;
      moveTo(editor, stuck ? floorTo(flicks(cursor.playhead - viewport.perColumn), grid) : target, select);
    },
  }),
  command({
    name: 'select',
    help: 'Selects a range, the clip at the playhead, or the stretch between two labels. Edits then act on the selection instead of the in and out points.',
    parameters: { what: required(selectable) },
    followsFocus: true,
    run(editor, { what }) {
      const wanted = selectionFor(editor.state, what);
      const selection = wanted && wanted.end > wanted.start ? wanted : undefined;
      moveCursor(
        editor,
        { playhead: selection?.end ?? focusedSource(editor.state).cursor.playhead, selection },
        { playback: undefined },
      );
    },
  }),
];
