// Declarations of the effects that move, scale and distort the picture.
import { declareEffects, numeric, oneOf, point, toggle } from './declare.ts';

export const GEOMETRY_EFFECTS = declareEffects('video', 'Geometry', [
  {
    name: 'flip',
    help: 'Mirrors the picture.',
    parameters: [toggle('horizontal', true, 'Left becomes right.'), toggle('vertical', false, 'Top becomes bottom.')],
  },
  {
    name: 'rotate',
    help: 'Turns the picture.',
    clears: true,
    parameters: [numeric('angle', -36_000, 36_000, 0, '°', 'Clockwise.'), ...point('The pivot')],
  },
  {
    name: 'scale',
    help: 'Resizes the picture about its centre.',
    clears: true,
    parameters: [
      ...[
        ['size', 'Both ways.'],
        ['width', 'Across only.'],
        ['height', 'Down only.'],
      ].map(([name = '', help = '']) => numeric(name, 1, 2000, 100, '%', help)),
    ],
  },
  {
    name: 'translate',
    help: 'Moves the picture on its track.',
    clears: true,
    parameters: [
      numeric('x', -100_000, 100_000, 0, 'px', 'To the right.', 10),
      numeric('y', -100_000, 100_000, 0, 'px', 'Downward.', 10),
    ],
  },
  {
    name: 'crop',
    help: 'Makes the edges transparent.',
    clears: true,
    parameters: [
      ...['left', 'top', 'right', 'bottom'].map((edge) =>
        numeric(edge, 0, 16_384, 0, 'px', `Taken from the ${edge}.`, 10),
      ),
    ],
  },
  {
    name: 'perspective',
    help: 'Pins the four corners anywhere.',
    clears: true,
    parameters: [
      ...point('The top left corner', 'top-left-', 0, 0),
      ...point('The top right corner', 'top-right-', 100, 0),
      ...point('The bottom right corner', 'bottom-right-', 100, 100),
      ...point('The bottom left corner', 'bottom-left-', 0, 100),
      oneOf('direction', ['pin', 'straighten'], 'Moves the corners to those places, or those places to the corners.'),
    ],
  },
  {
    name: 'lens',
    help: 'Corrects or imitates a fisheye lens, or a sphere.',
    clears: true,
    parameters: [
      oneOf('mode', ['unfish', 'fish', 'unsphere', 'sphere'], 'Straightens a lens or a sphere, or makes one.'),
      numeric('field', 1, 175, 90, '°', 'The angle of view from edge to edge.'),
      numeric('radius', 10, 400, 100, '%', 'Where the edge is; 100 is at the corners.'),
      numeric('aspect', 0.25, 4, 1, '', 'Above 1 bends more across than down.'),
      ...point('The centre'),
    ],
  },
]);
