import { UserError } from '../../base/errors.ts';
import { changeTrack } from '../../editing/tracks.ts';
import { FADERS, MOST_OUTPUTS } from '../../project/defaults.ts';
import { TRACK_SWITCHES, type Track } from '../../project/types.ts';
import { command, option, optional, required } from '../command.ts';
import type { EditorState } from '../state.ts';
import { choice, number, text, track, type ValueType } from '../values.ts';

function chosenTrack(state: EditorState, given: number | undefined): [index: number, track: Track] {
  const index = given ?? state.track;
  const chosen = state.project.tracks[index];
  if (!chosen) throw new UserError('There are no tracks yet; load a file first.');
  return [index, chosen];
}

const trackOrNeighbour: ValueType<number> = {
  ...choice('next', 'previous'),
  label: 'TRACK|next|previous',
  parse: (word, state) =>
    word === 'next' ? state.track + 1 : word === 'previous' ? state.track - 1 : track.parse(word, state),
};

export const TRACK_COMMANDS = [
  command({
    name: 'track',
    help: 'Chooses the track that switch and fader act on, by name or by number from the top.',
    parameters: { index: required(trackOrNeighbour) },
    run: (editor, { index }) => editor.update({ track: index }),
  }),
  command({
    name: 'switch',
    help: "Sets or toggles one of a track's switches. Only armed tracks are edited.",
    parameters: {
      which: required(choice(...TRACK_SWITCHES)),
      state: optional(choice('on', 'off')),
      track: option(track),
    },
    run(editor, { which, state, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      const on = state ? state === 'on' : !chosen[which];
      editor.change(
        `${chosen.name}: ${which} ${on ? 'on' : 'off'}`,
        changeTrack(editor.state.project, index, { [which]: on }),
      );
    },
  }),
  command({
    name: 'fader',
    help: "Sets a video track's opacity in percent, or an audio track's gain in dB.",
    parameters: { level: required(text('LEVEL')), track: option(track) },
    run(editor, { level, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      const { lowest, highest, unit } = FADERS[chosen.kind];
      const fader = number(`The fader of ${chosen.name}`, lowest, highest).parse(
        level.replace(new RegExp(`${unit}$`, 'i'), ''),
        editor.state,
      );
      editor.change(`${chosen.name}: fader ${fader} ${unit}`, changeTrack(editor.state.project, index, { fader }));
    },
  }),
  command({
    name: 'output',
    help: 'Sends a track to that stream of a render, as for another language. The monitor shows stream 1.',
    parameters: { output: required(number('STREAM', 1, MOST_OUTPUTS, true)), track: option(track) },
    run(editor, { output, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      editor.change(`${chosen.name}: output ${output}`, changeTrack(editor.state.project, index, { output }));
    },
  }),
];
