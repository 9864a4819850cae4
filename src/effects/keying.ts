// Declarations of the effects that key and combine pictures.
import { choiceControl } from '../project/controls.ts';
import { OVERLAY_MODES } from '../project/modes.ts';
import { declareEffects, numeric, oneOf, textual, toggle } from './declare.ts';

const SLOPE = numeric('slope', 0, 100, 8, '%', 'How much further it takes to become opaque.');
const MATTE = toggle('show-matte', false, 'Shows what is kept as white.');

export const KEYING_EFFECTS = declareEffects('video', 'Keys', [
  {
    name: 'chroma-key',
    help: 'Makes a colour clear.',
    clears: true,
    parameters: [
      textual('colour', 'colour', '#00b140', 'The colour of the screen; picked is that of the eyedropper.'),
      oneOf('by', ['chroma', 'luma'], 'What is compared.'),
      numeric('threshold', 0, 100, 10, '%', 'What is this near to the colour is clear.'),
      SLOPE,
      numeric('spill', 0, 100, 50, '%', "How much of the screen's cast is taken from what is left.", 5),
      MATTE,
    ],
  },
  {
    name: 'difference-key',
    help: 'Makes clear whatever is the same on another track, which shares this effect and is muted.',
    clears: true,
    parameters: [
      oneOf('by', ['colour', 'luma'], 'What is compared.'),
      numeric('threshold', 0, 100, 5, '%', 'What differs less is clear.'),
      SLOPE,
      MATTE,
    ],
  },
  {
    name: 'overlay',
    help: 'Combines the track with another, which shares this effect, ahead of the effects below.',
    clears: true,
    parameters: [
      { ...toggle('mode', false, 'How the upper meets the lower.'), control: choiceControl(OVERLAY_MODES) },
      oneOf('order', ['this-on-top', 'other-on-top'], 'Which is the upper.'),
      numeric('opacity', 0, 100, 100, '%', 'Of the upper.', 5),
    ],
  },
]);
