import { UsageError } from '../../../base/errors.ts';
import { clamp } from '../../../base/numbers.ts';
import { durationOf, gridOf, inOutOf } from '../../../project/timeline.ts';
import { plus, type Range, ZERO } from '../../../time/flicks.ts';
import { roundTo, startOfUnit } from '../../../time/rate.ts';
import { stopPlayback } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { moveCursor } from '../../core/focused-source.ts';
import type { EditorState } from '../../core/state.ts';
import { focusedSource } from '../../core/state.ts';
import type { Playback } from '../../core/transport-state.ts';
import { choice, number } from '../../core/value-types.ts';
import { realStep } from '../../playback/stepping.ts';
import { command, flag, optional, required } from '../command.ts';
import { moveTo } from '../timeline/navigation.ts';

/**
 * The range from the in point to the out point, if it was asked for and either is set. The timeline's start or end
 * replaces a missing point.
 */
function inOutBounds(state: EditorState, asked: boolean): Range | undefined {
  const { playsInToOutNext } = state.transport;
  const { project } = focusedSource(state);
  const { inPoint, outPoint } = project;
  if (!(asked || playsInToOutNext) || (inPoint === undefined && outPoint === undefined)) return undefined;
  return { start: inPoint ?? ZERO, end: outPoint ?? durationOf(project) };
}

function playbackFor(state: EditorState, speed: number, inOut: boolean): Playback {
  const { project, cursor } = focusedSource(state);
  const marked = inOutBounds(state, inOut);
  const looped = state.transport.loop ? inOutOf(project) : undefined;
  const { start, end } = marked ?? cursor.selection ?? looped ?? { start: ZERO, end: durationOf(project) };
  const [first, until] = speed > 0 ? [start, end] : [end, start];
  const { playhead } = cursor;
  const underWay = !marked && playhead >= start && playhead <= end && playhead !== until;
  // A selection is played again from its start; the whole timeline does not wrap round.
  const from = underWay || !(marked || cursor.selection || state.transport.loop) ? playhead : first;
  return { speed, from, until, loopsFrom: state.transport.loop ? first : undefined, startedAt: performance.now() };
}

function start(editor: Editor, playback: Playback): void {
  if ((playback.until - playback.from) * playback.speed > 0) {
    moveCursor(editor, { ...focusedSource(editor.state).cursor, playhead: playback.from }, { playback });
    return;
  }
  stopPlayback(editor);
  editor.say(`The playhead is at the ${playback.speed > 0 ? 'end' : 'start'}.`);
}

export const TRANSPORT_COMMANDS = [
  command({
    name: 'play',
    help: 'Plays at SPEED, which is 1 by default and negative for reverse. Pauses if it is already playing at that speed.',
    parameters: { speed: optional(number('SPEED', -64, 64)), inOut: flag },
    needsScreen: true,
    run(editor, { speed = 1, inOut }) {
      if (Math.abs(speed) < 1 / 64)
        throw new UsageError('SPEED must be at least 1/64 either way; to pause, use "stop".');
      const { state } = editor;
      const playback = playbackFor(state, speed, inOut);
      const repeated =
        state.transport.playback?.speed === speed &&
        (state.transport.playback.until === playback.until || !(inOut || state.transport.playsInToOutNext));
      if (repeated) stopPlayback(editor);
      else start(editor, playback);
    },
  }),
  command({
    name: 'shuttle',
    help: 'Plays forward or backward, and doubles the speed each time you repeat it.',
    parameters: { way: required(choice('forward', 'reverse')) },
    needsScreen: true,
    run(editor, { way }) {
      const sign = way === 'forward' ? 1 : -1;
      const speed = clamp(2 * sign * (editor.state.transport.playback?.speed ?? 0), 1, 32);
      start(editor, playbackFor(editor.state, sign * speed, false));
    },
  }),
  command({
    name: 'loop',
    help: 'Sets or toggles looping of the marked region, or of the whole timeline.',
    parameters: { state: optional(choice('on', 'off')) },
    needsScreen: true,
    run(editor, { state }) {
      editor.update({ transport: { loop: state ? state === 'on' : !editor.state.transport.loop } });
      const { playback, loop } = editor.state.transport;
      if (playback) start(editor, playbackFor(editor.state, playback.speed, false));
      editor.say(`Looping is ${loop ? 'on' : 'off'}.`);
    },
  }),
  command({
    name: 'step',
    help: 'Moves the playhead by FRAMES (1 unless given, negative backward); at a variable rate, by the real frames of the footage.',
    parameters: { frames: optional(number('FRAMES', -1e9, 1e9, true)), inOut: flag, select: flag },
    async run(editor, { frames = 1, inOut, select }) {
      const real = await realStep(editor, frames);
      const { project, cursor } = focusedSource(editor.state);
      const bounds = inOutBounds(editor.state, inOut) ?? { start: ZERO, end: durationOf(project) };
      const stepped = clamp(
        real?.playhead ?? plus(cursor.playhead, startOfUnit(frames, project.format.frameRate)),
        bounds.start,
        bounds.end,
      );
      moveTo(editor, roundTo(stepped, gridOf(project)), select);
      if (stepped === real?.playhead)
        editor.update({
          transport: { stepped: { project, cursor: focusedSource(editor.state).cursor, frameStart: real.frameStart } },
        });
    },
  }),
  command({
    name: 'stop',
    help: 'Stops playing.',
    parameters: {},
    needsScreen: true,
    run: (editor) => stopPlayback(editor),
  }),
  command({
    name: 'in-out-next',
    help: 'Makes the next play key play from the in point to the out point. This is for terminals that cannot send Ctrl with a digit.',
    parameters: {},
    needsScreen: true,
    run(editor) {
      editor.update({ transport: { playsInToOutNext: true } });
      editor.say('Press a transport key to play between in and out.');
    },
  }),
];
