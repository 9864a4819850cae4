// Declarations of the effects that generate a picture.
import { JUSTIFICATIONS } from '../editing/camera-projector.ts';
import { declareEffects, numeric, oneOf, point, textual, toggle } from './declare.ts';

const OPACITY = numeric('opacity', 0, 100, 100, '%', 'The opacity of the whole effect.', 5);

export const GENERATOR_EFFECTS = declareEffects('video', 'Generators', [
  {
    name: 'title',
    help: 'Text over the picture, in any script.',
    clears: true,
    parameters: [
      textual('text', 'text', 'Title', 'The words. In a command, give text once for each line.'),
      textual('text', 'font', 'sans-serif', 'A font family, as fc-list names it.'),
      numeric('size', 0.5, 100, 10, '%', "Line height, as a share of the track's height.", 0.5),
      textual(
        'sizes',
        'line-sizes',
        '100',
        'The size of each line, in percent of size, as in 100 60. The last goes on.',
      ),
      textual('colour', 'colour', '#ffffff', 'The colour of the letters.'),
      toggle('bold', false, 'Heavier letters.'),
      toggle('italic', false, 'Slanted letters.'),
      numeric('outline', 0, 50, 2, 'px', 'The width of the outline.', 0.5),
      textual('colour', 'outline-colour', '#000000', 'The colour of the outline.'),
      numeric('shadow', 0, 100, 0, 'px', 'The shadow offset, down and to the right.'),
      textual('colour', 'shadow-colour', '#000000c0', 'The colour of the shadow.'),
      textual('colour', 'box', '#00000000', 'The colour of a box behind the text; the last two digits are its alpha.'),
      numeric('padding', 0, 500, 30, '%', 'How far the box reaches past the text, as a share of the size.', 5),
      { ...oneOf('justify', JUSTIFICATIONS, 'Where the text is placed.'), initial: 'centre' },
      numeric('margin', 0, 45, 10, '%', 'Space at the edges, as a share of the shorter side. Lines wrap there.'),
      numeric('x', -100_000, 100_000, 0, 'px', 'Moves the text right.', 10),
      numeric('y', -100_000, 100_000, 0, 'px', 'Moves the text down.', 10),
      oneOf('scroll', ['none', 'up', 'down', 'left', 'right'], 'The text enters at one edge and leaves at the other.'),
      numeric('speed', 0, 10_000, 0, 'px', 'Pixels a second; at 0 the scroll lasts the whole effect.', 10),
      toggle('loop', false, 'The text scrolls in again after leaving.'),
      numeric('fade-in', 0, 60, 0, 's', 'The length of the fade at the start.', 0.1),
      numeric('fade-out', 0, 60, 0, 's', 'The length of the fade at the end.', 0.1),
      OPACITY,
      toggle('timecode', false, "Adds the timeline's timecode to the text."),
    ],
  },
  {
    name: 'solid',
    help: 'One colour over the picture.',
    clears: true,
    parameters: [textual('colour', 'colour', '#000000', 'With eight digits, the last two are its alpha.'), OPACITY],
  },
  {
    name: 'gradient',
    help: 'A blend of two colours over the picture.',
    clears: true,
    parameters: [
      textual('colour', 'from', '#000000', 'The first colour.'),
      textual('colour', 'to', '#ffffff', 'The second.'),
      oneOf('shape', ['linear', 'radial'], 'Along a line, or out from the centre.'),
      numeric('angle', -360, 360, 90, '°', 'The direction, clockwise from horizontal.', 5),
      numeric('start', -100, 200, 0, '%', 'Where the blend starts.'),
      numeric('end', -100, 200, 100, '%', 'Where the blend ends.'),
      toggle('ease', false, 'The blend starts and ends gently.'),
      ...point('The centre'),
      OPACITY,
    ],
  },
  {
    name: 'live',
    help: 'The picture of the source opened with the live command. Renders leave it out.',
    clears: true,
    parameters: [],
  },
  {
    name: 'bars',
    help: 'Colour bars.',
    parameters: [
      numeric('level', 0, 100, 75, '%', 'The level of the colours.', 5),
      toggle('ramp', true, 'Adds a grey ramp below the bars.'),
    ],
  },
]);
