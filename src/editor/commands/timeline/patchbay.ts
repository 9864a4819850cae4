import { changeTrack, setFader, setNudge, switchOthers } from '../../../editing/tracks.ts';
import { FADERS } from '../../../project/controls.ts';
import { MAX_OUTPUTS } from '../../../project/defaults.ts';
import type { Track } from '../../../project/types.ts';
import { TRACK_SWITCHES } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { fromSeconds, minus, plus, toSeconds } from '../../../time/flicks.ts';
import { startOfUnit } from '../../../time/rate.ts';
import { choice, number } from '../../core/value-types.ts';
import { changeFor, describeValues, keyframeTargetOf } from '../arguments/parameters.ts';
import { chosenTrack, mediaKindOf } from '../arguments/targets.ts';
import { either, offset, text, track } from '../arguments/values.ts';
import { command, flag, option, optional, required } from '../command.ts';

export function nudgeText(nudge: Flicks): string {
  return `${nudge < 0 ? '-' : '+'}${Number(Math.abs(toSeconds(nudge)).toFixed(5))} s`;
}

export const PATCHBAY_COMMANDS = [
  command({
    name: 'switch',
    help: "Sets or toggles one of a track's switches. With --others, turns it on here and toggles it on all other tracks.",
    parameters: {
      which: required(choice(...TRACK_SWITCHES)),
      state: optional(choice('on', 'off')),
      track: option(track),
      others: flag,
    },
    run(editor, { which, state, track: given, others }) {
      const { project } = editor.state.document;
      const [index, chosen] = chosenTrack(editor.state, given);
      const on = state ? state === 'on' : !chosen[which];
      if (others) editor.edit(`Toggled ${which} on all but ${chosen.name}`, switchOthers(project, index, which));
      else if (on !== chosen[which])
        editor.edit(`${chosen.name}: ${which} ${on ? 'on' : 'off'}`, changeTrack(project, index, { [which]: on }));
    },
  }),
  command({
    name: 'fader',
    help: "Sets a video track's opacity in percent, or an audio track's gain in dB. Ganged tracks move along.",
    parameters: { level: required(either(['up', 'down'], text('LEVEL'))), track: option(track) },
    run(editor, { level, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      const { state } = editor;
      const target = keyframeTargetOf(state);
      const project = setFader(
        state.document.project,
        index,
        changeFor(`The fader of ${chosen.name}`, FADERS[mediaKindOf(chosen)], level, state),
        target,
      );
      editor.edit(describeValues(state, project.tracks[index] as Track, ['fade'], target), project);
    },
  }),
  command({
    name: 'nudge',
    help: 'Plays a track TIME sooner than it is drawn, or later if that is negative. Ganged tracks get the same.',
    parameters: { amount: required(either(['sooner', 'later'], offset)), track: option(track) },
    run(editor, { amount, track: given }) {
      const { project } = editor.state.document;
      const [index, chosen] = chosenTrack(editor.state, given);
      const step = chosen.kind === 'video' ? startOfUnit(1, project.format.frameRate) : fromSeconds(0.01);
      const nudge = typeof amount === 'number' ? amount : (amount === 'sooner' ? plus : minus)(chosen.nudge, step);
      editor.edit(`${chosen.name}: nudge ${nudgeText(nudge)}`, setNudge(project, index, nudge));
    },
  }),
  command({
    name: 'output',
    help: 'Sends a track to that stream of a render, for instance for another language. The monitor plays stream 1.',
    parameters: { output: required(number('STREAM', 1, MAX_OUTPUTS, true)), track: option(track) },
    run(editor, { output, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      editor.edit(`${chosen.name}: output ${output}`, changeTrack(editor.state.document.project, index, { output }));
    },
  }),
];
