// Declarations of the effects that blur, sharpen and denoise.
import { declareEffects, integer, numeric, point, toggle } from './declare.ts';

const STEPS = integer('steps', 2, 128, 16, 'More are smoother, and slower.');

export const DETAIL_EFFECTS = declareEffects('video', 'Detail', [
  {
    name: 'blur',
    help: 'A Gaussian blur.',
    parameters: [
      numeric('radius', 0, 1000, 10, 'px', 'Twice the standard deviation.'),
      toggle('horizontal', true, 'Blurs across.'),
      toggle('vertical', true, 'Blurs down.'),
      toggle('alpha-only', false, 'Only softens the edge of a key, inward.'),
    ],
  },
  {
    name: 'linear-blur',
    help: 'Smears along a line.',
    parameters: [
      numeric('length', 0, 2000, 30, 'px', 'Of the smear.', 2),
      numeric('angle', -180, 180, 0, '°', 'Clockwise from across.', 5),
      STEPS,
    ],
  },
  {
    name: 'radial-blur',
    help: 'Smears round a point.',
    parameters: [numeric('angle', 0, 360, 6, '°', 'Of the smear.'), ...point('The centre'), STEPS],
  },
  {
    name: 'zoom-blur',
    help: 'Smears out from a point.',
    parameters: [numeric('amount', 0, 100, 12, '%', 'Of the distance from the centre.'), ...point('The centre'), STEPS],
  },
  {
    name: 'sharpen',
    help: 'Sharpens fine detail, most where contrast is low.',
    parameters: [numeric('amount', 0, 100, 60, '%', 'How much.', 5)],
  },
  {
    name: 'unsharp',
    help: 'An unsharp mask.',
    parameters: [
      numeric('radius', 0.5, 200, 4, 'px', 'The size of the detail.', 0.5),
      numeric('amount', 0, 500, 80, '%', 'How much it is raised.', 5),
      numeric('threshold', 0, 100, 0, '%', 'Fainter detail is left alone.', 0.5),
    ],
  },
  {
    name: 'denoise',
    help: 'Smooths noise within and between frames.',
    reach: 60,
    parameters: [
      numeric('spatial', 0, 50, 4, '', 'Within a frame.', 0.5),
      numeric('temporal', 0, 50, 6, '', 'From frame to frame.', 0.5),
    ],
  },
  {
    name: 'downsample',
    help: 'Makes blocks of one colour.',
    parameters: [
      numeric('width', 1, 2000, 16, 'px', 'Of a block.'),
      numeric('height', 1, 2000, 16, 'px', 'Of a block.'),
      numeric('x', 0, 2000, 0, 'px', 'Moves the grid right.'),
      numeric('y', 0, 2000, 0, 'px', 'Moves the grid down.'),
    ],
  },
]);
