// Declarations of the effects that key and combine pictures.
import { choiceControl } from '../project/controls.ts';
import { OVERLAY_MODES } from '../project/modes.ts';
import { declareEffects, numeric, oneOf, textual, toggle } from './declare.ts';

const SLOPE = numeric('slope', 0, 100, 8, '%', 'The width of the fade from transparent to opaque.');
const MATTE = toggle('show-matte', false, 'Shows what is kept as white.');

export const KEYING_EFFECTS = declareEffects('video', 'Keying', [
  {
    name: 'chroma-key',
    help: 'Makes a colour transparent.',
    clears: true,
    parameters: [
      textual('colour', 'colour', '#00b140', 'The colour of the screen; "picked" uses the eyedropper colour.'),
      oneOf('by', ['chroma', 'luma'], 'What is compared.'),
      numeric('threshold', 0, 100, 10, '%', 'Pixels this close to the colour become transparent.'),
      SLOPE,
      numeric('spill', 0, 100, 50, '%', "How much of the screen's colour cast is removed.", 5),
      MATTE,
    ],
  },
  {
    name: 'difference-key',
    help: 'Makes transparent whatever matches another track, which shares this effect and is muted.',
    clears: true,
    parameters: [
      oneOf('by', ['colour', 'luma'], 'What is compared.'),
      numeric('threshold', 0, 100, 5, '%', 'Pixels that differ less become transparent.'),
      SLOPE,
      MATTE,
    ],
  },
  {
    name: 'overlay',
    help: 'Combines the track with another, which shares this effect, ahead of the effects below.',
    clears: true,
    parameters: [
      { ...toggle('mode', false, 'How the two tracks are blended.'), control: choiceControl(OVERLAY_MODES) },
      oneOf('order', ['this-on-top', 'other-on-top'], 'Which track is on top.'),
      numeric('opacity', 0, 100, 100, '%', 'The opacity of the upper track.', 5),
    ],
  },
]);
