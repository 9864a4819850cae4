// Commands that pan and route the channels of audio tracks.
import { UserError } from '../../../base/errors.ts';
import { pluralise } from '../../../base/words.ts';
import { armedTracks } from '../../../editing/cut-paste.ts';
import { MAPPINGS, mapChannels, splitChannels, withGain } from '../../../editing/routing.ts';
import { withTrack } from '../../../editing/tracks.ts';
import { speakersOf } from '../../../project/speakers.ts';
import { choice, number } from '../../core/value-types.ts';
import { changeFor, changeValues, parameterNamedOnTrack } from '../arguments/parameters.ts';
import { CLIP_PLACE, trackOfKind } from '../arguments/targets.ts';
import { byNameOrNumber, either, text, track } from '../arguments/values.ts';
import { command, option, required } from '../command.ts';

const SIDES = { left: -1, centre: 0, right: 1 } as const;

/** Finds a channel's index from its name or its number counted from 1. */
function channelIn(speakers: readonly string[], word: string, noun: string): number {
  return byNameOrNumber(
    speakers.map((name) => ({ name })),
    word,
    noun,
  ).index;
}

export const SOUND_COMMANDS = [
  command({
    name: 'pan',
    help: 'Balances a track from -1 at the left to 1 at the right; --depth from -1 at the back to 1 at the front.',
    parameters: {
      side: required(either(['left', 'centre', 'right', 'up', 'down'], number('SIDE', -1, 1))),
      depth: option(number('DEPTH', -1, 1)),
      ...CLIP_PLACE,
    },
    run(editor, { side, depth, at, track: given }) {
      const [index, chosen] = trackOfKind(editor.state, 'audio', given);
      const word = String(side === 'left' || side === 'centre' || side === 'right' ? SIDES[side] : side);
      const pan = changeFor('SIDE', parameterNamedOnTrack(chosen, 'pan').control, word, editor.state);
      changeValues(editor, index, { pan, ...(depth !== undefined && { 'pan-depth': () => depth }) }, at);
    },
  }),
  command({
    name: 'map',
    help: 'Routes the channels of the armed audio tracks to the speakers. 1:1 sends each channel to the next speaker, 5.1:2 mixes 5.1 down to stereo, and auto matches by name.',
    parameters: { mapping: required(choice(...MAPPINGS)) },
    run(editor, { mapping }) {
      const { project } = editor.state.document;
      const count = armedTracks(project).reduce((sum, each) => sum + speakersOf(each).length, 0);
      if (count === 0) throw new UserError('No armed track has sound.');
      editor.edit(`Mapped ${pluralise(count, 'channel')} ${mapping}`, mapChannels(project, mapping));
    },
  }),
  command({
    name: 'route',
    help: "Sets the gain from one of a track's channels to one speaker. Give each by name, such as FL, or by number.",
    parameters: {
      from: required(text('CHANNEL')),
      to: required(text('SPEAKER', ({ document: { project } }) => project.format.channels)),
      gain: required(number('GAIN', -16, 16)),
      track: option(track),
    },
    run(editor, { from, to, gain, track: given }) {
      const { project } = editor.state.document;
      const [index, chosen] = trackOfKind(editor.state, 'audio', given);
      const [input, output] = [
        channelIn(speakersOf(chosen), from, 'channel'),
        channelIn(project.format.channels, to, 'speaker'),
      ];
      const name = `${chosen.name}: ${speakersOf(chosen)[input]} to ${project.format.channels[output]} at ${gain}`;
      editor.edit(name, withTrack(project, index, withGain(chosen, project.format, input, output, gain)));
    },
  }),
  command({
    name: 'split-channels',
    help: 'Makes a track of each channel of an audio track.',
    parameters: { track: option(track) },
    run(editor, { track: given }) {
      const { project, cursor } = editor.state.document;
      const [index, chosen] = trackOfKind(editor.state, 'audio', given);
      const count = speakersOf(chosen).length;
      if (count < 2)
        throw new UserError(`${chosen.name} has ${pluralise(count, 'channel')}, so there is nothing to split.`);
      editor.edit(`Split ${chosen.name} into ${count} tracks`, splitChannels(project, index), {
        playhead: cursor.playhead,
      });
    },
  }),
];
