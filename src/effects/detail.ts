// Declarations of the effects that blur, sharpen and denoise.
import { declareEffects, integer, numeric, point, toggle } from './declare.ts';

const STEPS = integer('steps', 2, 128, 16, 'More steps are smoother but slower.');

export const DETAIL_EFFECTS = declareEffects('video', 'Detail', [
  {
    name: 'blur',
    help: 'A Gaussian blur.',
    parameters: [
      numeric('radius', 0, 1000, 10, 'px', 'Twice the standard deviation.'),
      toggle('horizontal', true, 'Blurs horizontally.'),
      toggle('vertical', true, 'Blurs vertically.'),
      toggle('alpha-only', false, 'Only softens the edge of a matte, inward.'),
    ],
  },
  {
    name: 'linear-blur',
    help: 'Smears along a line.',
    parameters: [
      numeric('length', 0, 2000, 30, 'px', 'The length of the smear.', 2),
      numeric('angle', -180, 180, 0, '°', 'Clockwise from horizontal.', 5),
      STEPS,
    ],
  },
  {
    name: 'radial-blur',
    help: 'Smears round a point.',
    parameters: [numeric('angle', 0, 360, 6, '°', 'The angle that the smear covers.'), ...point('The centre'), STEPS],
  },
  {
    name: 'zoom-blur',
    help: 'Smears out from a point.',
    parameters: [
      numeric('amount', 0, 100, 12, '%', 'The smear, as a share of the distance from the centre.'),
      ...point('The centre'),
      STEPS,
    ],
  },
  {
    name: 'sharpen',
    help: 'Sharpens fine detail, most where contrast is low.',
    parameters: [numeric('amount', 0, 100, 60, '%', 'How much to sharpen.', 5)],
  },
  {
    name: 'unsharp',
    help: 'An unsharp mask.',
    parameters: [
      numeric('radius', 0.5, 200, 4, 'px', 'The size of the detail.', 0.5),
      numeric('amount', 0, 500, 80, '%', 'How much the detail is boosted.', 5),
      numeric('threshold', 0, 100, 0, '%', 'Fainter detail is left alone.', 0.5),
    ],
  },
  {
    name: 'denoise',
    help: 'Smooths noise within and between frames.',
    reach: 60,
    parameters: [
      numeric('spatial', 0, 50, 4, '', 'Smoothing within a frame.', 0.5),
      numeric('temporal', 0, 50, 6, '', 'Smoothing between frames.', 0.5),
    ],
  },
  {
    name: 'downsample',
    help: 'Makes blocks of one colour.',
    parameters: [
      numeric('width', 1, 2000, 16, 'px', 'The width of a block.'),
      numeric('height', 1, 2000, 16, 'px', 'The height of a block.'),
      numeric('x', 0, 2000, 0, 'px', 'Moves the grid right.'),
      numeric('y', 0, 2000, 0, 'px', 'Moves the grid down.'),
    ],
  },
]);
