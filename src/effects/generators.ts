// Declarations of the effects that generate a picture.
import { JUSTIFICATIONS } from '../editing/camera-projector.ts';
import { declareEffects, numeric, oneOf, point, textual, toggle } from './declare.ts';

const OPACITY = numeric('opacity', 0, 100, 100, '%', 'Of the whole.', 5);

export const GENERATOR_EFFECTS = declareEffects('video', 'Generators', [
  {
    name: 'title',
    help: 'Text over the picture, in any script.',
    clears: true,
    parameters: [
      textual('text', 'text', 'Title', 'Give it once for each line.'),
      textual('text', 'font', 'sans-serif', 'A family that fc-list knows.'),
      numeric('size', 0.5, 100, 10, '%', "The height of a line, by the track's.", 0.5),
      textual('colour', 'colour', '#ffffff', 'Of the letters.'),
      toggle('bold', false, 'Heavier letters.'),
      toggle('italic', false, 'Slanted letters.'),
      numeric('outline', 0, 50, 2, 'px', 'Its width.', 0.5),
      textual('colour', 'outline-colour', '#000000', 'Of the outline.'),
      numeric('shadow', 0, 100, 0, 'px', 'How far it falls, down and to the right.'),
      textual('colour', 'shadow-colour', '#000000c0', 'Of the shadow.'),
      { ...oneOf('justify', JUSTIFICATIONS, 'Where on the track it lies.'), initial: 'centre' },
      numeric('margin', 0, 45, 10, '%', 'From the edges, by the shorter side. Long lines wrap there.'),
      numeric('x', -100_000, 100_000, 0, 'px', 'To the right of that.', 10),
      numeric('y', -100_000, 100_000, 0, 'px', 'Below that.', 10),
      oneOf('scroll', ['none', 'up', 'down', 'left', 'right'], 'It comes on at one edge and leaves at the other.'),
      numeric('speed', 0, 10_000, 0, 'px', 'A second; at 0 it takes the length of the effect.', 10),
      toggle('loop', false, 'It comes on again once it has left.'),
      numeric('fade-in', 0, 60, 0, 's', 'From the start of the effect.', 0.1),
      numeric('fade-out', 0, 60, 0, 's', 'To its end.', 0.1),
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
      numeric('angle', -360, 360, 90, '°', 'Of the line, clockwise from across.', 5),
      numeric('start', -100, 200, 0, '%', 'Where the blend starts.'),
      numeric('end', -100, 200, 100, '%', 'Where it ends.'),
      toggle('ease', false, 'It starts and ends gently.'),
      ...point('The centre'),
      OPACITY,
    ],
  },
  {
    name: 'live',
    help: 'The picture of the source that the command live has opened. Renders have none.',
    clears: true,
    parameters: [],
  },
  {
    name: 'bars',
    help: 'Colour bars.',
    parameters: [
      numeric('level', 0, 100, 75, '%', 'Of the colours.', 5),
      toggle('ramp', true, 'A ramp of greys lies below them.'),
    ],
  },
]);
