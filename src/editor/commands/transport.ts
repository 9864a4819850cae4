import { UsageError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { durationOf, gridOf } from '../../project/timeline.ts';
import { type Flicks, plus, type Range, ZERO } from '../../time/flicks.ts';
import { roundTo, startOfUnit } from '../../time/rate.ts';
import { command, flag, optional } from '../command.ts';
import type { EditorState } from '../state.ts';
import { number } from '../values.ts';
import { moveTo } from './navigation.ts';

/** From in to out, where asked for and either is set; the timeline's ends stand in for a missing one. */
function inOutBounds({ project, inOutNext }: EditorState, asked: boolean): Range | undefined {
  const { inPoint, outPoint } = project;
  if (!(asked || inOutNext) || (inPoint === undefined && outPoint === undefined)) return undefined;
  return { start: inPoint ?? ZERO, end: outPoint ?? durationOf(project) };
}

function course(state: EditorState, speed: number, inOut: boolean): { from: Flicks; until: Flicks } {
  const marked = inOutBounds(state, inOut);
  const { start, end } = marked ?? state.cursor.selection ?? { start: ZERO, end: durationOf(state.project) };
  const [first, until] = speed > 0 ? [start, end] : [end, start];
  const { playhead } = state.cursor;
  const underWay = !marked && playhead >= start && playhead <= end && playhead !== until;
  // A selection is played again from its start; the whole timeline does not wrap round.
  return { from: underWay || !(marked || state.cursor.selection) ? playhead : first, until };
}

export const TRANSPORT_COMMANDS = [
  command({
    name: 'play',
    help: 'Plays at SPEED (1 unless given, negative in reverse), or pauses if it already does.',
    parameters: { speed: optional(number('SPEED', -64, 64)), inOut: flag },
    needsScreen: true,
    run(editor, { speed = 1, inOut }) {
      if (Math.abs(speed) < 1 / 64) throw new UsageError('SPEED must be at least 1/64 either way; stop pauses.');
      const { state } = editor;
      const { from, until } = course(state, speed, inOut);
      if (state.motion?.speed === speed && (state.motion.until === until || !(inOut || state.inOutNext))) {
        editor.update({ motion: undefined });
      } else if ((until - from) * speed <= 0) {
        editor.update({ motion: undefined });
        editor.say(`The playhead is at the ${speed > 0 ? 'end' : 'start'}.`);
      } else {
        editor.update({
          cursor: { ...state.cursor, playhead: from },
          motion: { speed, from, until, startedAt: performance.now() },
        });
      }
    },
  }),
  command({
    name: 'step',
    help: 'Moves the playhead by FRAMES (1 unless given, negative backward).',
    parameters: { frames: optional(number('FRAMES', -1e9, 1e9, true)), inOut: flag, select: flag },
    run(editor, { frames = 1, inOut, select }) {
      const { project, cursor } = editor.state;
      const bounds = inOutBounds(editor.state, inOut) ?? { start: ZERO, end: durationOf(project) };
      const stepped = clamp(
        plus(cursor.playhead, startOfUnit(frames, project.format.frameRate)),
        bounds.start,
        bounds.end,
      );
      moveTo(editor, roundTo(stepped, gridOf(project)), select);
    },
  }),
  command({
    name: 'stop',
    help: 'Stops playing.',
    parameters: {},
    needsScreen: true,
    run: (editor) => editor.update({ motion: undefined }),
  }),
  command({
    name: 'in-out-next',
    help: 'Makes the next transport key keep between in and out, for terminals that cannot send Ctrl with a digit.',
    parameters: {},
    needsScreen: true,
    run(editor) {
      editor.update({ inOutNext: true });
      editor.say('Press a transport key to play between in and out.');
    },
  }),
];
