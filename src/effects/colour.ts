// Declarations of the colour effects.
import { declareEffects, numeric, oneOf, textual, toggle } from './declare.ts';

const CHANNELS = ['red', 'green', 'blue'];
const AMOUNT = numeric('amount', 0, 100, 100, '%', 'How much of the grade is used.', 5);

export const COLOUR_EFFECTS = declareEffects('video', 'Colour', [
  {
    name: 'brightness',
    help: 'Brightness and contrast.',
    parameters: [
      numeric('brightness', -100, 100, 0, '%', 'Added to every level.'),
      numeric('contrast', -100, 100, 0, '%', 'Moves levels away from middle grey, or toward it.'),
      toggle('luma-only', true, 'Contrast leaves the saturation alone.'),
    ],
  },
  {
    name: 'hue',
    help: 'Hue, saturation and value.',
    parameters: [
      numeric('hue', -180, 180, 0, '°', 'Turns the colours as on the vectorscope, anticlockwise.'),
      numeric('saturation', 0, 400, 100, '%', '0 is grey.', 5),
      numeric('value', 0, 400, 100, '%', 'Multiplies the whole colour.', 5),
    ],
  },
  {
    name: 'colour-balance',
    help: 'Tints toward red, green or blue, or away from them.',
    parameters: [
      ...[
        ['red', 'cyan'],
        ['green', 'magenta'],
        ['blue', 'yellow'],
      ].map(([name = '', opposite]) =>
        numeric(name, -100, 100, 0, '%', `100 doubles ${name}; below 0 goes toward ${opposite}.`),
      ),
      toggle('keep-luma', true, 'The brightness stays as it was.'),
    ],
  },
  {
    name: 'three-way',
    help: 'Lift, gamma and gain: grades shadows, midtones and highlights separately.',
    parameters: [
      ...['shadows', 'midtones', 'highlights'].flatMap((part) => [
        numeric(part, -100, 100, 0, '%', `Brightens the ${part}.`),
        ...CHANNELS.map((channel) =>
          numeric(`${part}-${channel}`, -100, 100, 0, '%', `Adds ${channel} to the ${part}.`),
        ),
      ]),
    ],
  },
  {
    name: 'gamma',
    help: 'Gamma and white point; linearizes raw images.',
    parameters: [
      numeric('gamma', 0.1, 10, 1, '', 'Above 1 brightens the midtones.', 0.05),
      numeric('white', 1, 100, 100, '%', 'The level that becomes white.'),
      toggle('automatic', false, 'Finds white in each frame.'),
    ],
  },
  {
    name: 'histogram',
    help: 'Levels and curves, by hand or automatic.',
    parameters: [
      numeric('in-black', 0, 100, 0, '%', 'The level that becomes black.'),
      numeric('in-white', 0, 100, 100, '%', 'The level that becomes white.'),
      numeric('gamma', 0.1, 10, 1, '', 'Above 1 brightens the midtones.', 0.05),
      numeric('out-black', 0, 100, 0, '%', 'The darkest output level.'),
      numeric('out-white', 0, 100, 100, '%', 'The brightest output level.'),
      textual('points', 'curve', '', 'Levels in and out in percent, as in "0,0 25,15 100,100".'),
      ...CHANNELS.map((channel) => textual('points', channel, '', `A curve for ${channel} alone, applied first.`)),
      toggle('automatic', false, 'First stretches each colour of each frame from black to white.'),
      numeric('share', 50, 100, 99, '%', 'How much of the picture automatic leaves unclipped.', 0.1),
    ],
  },
  {
    name: 'threshold',
    help: 'Makes a range of brightness white, and the rest black.',
    parameters: [
      numeric('low', 0, 100, 50, '%', 'The darkest level that becomes white.'),
      numeric('high', 0, 100, 100, '%', 'The brightest level that becomes white.'),
    ],
  },
  {
    name: 'invert',
    help: 'A negative.',
    clears: true,
    parameters: [
      ...[...CHANNELS, 'alpha'].map((channel) => toggle(channel, channel !== 'alpha', `Inverts ${channel}.`)),
    ],
  },
  {
    name: 'swap-channels',
    help: 'Takes each channel from another.',
    clears: true,
    parameters: [
      ...[...CHANNELS, 'alpha'].map((channel) => ({
        ...oneOf(channel, [...CHANNELS, 'alpha', 'none', 'full'], `What ${channel} is taken from.`),
        initial: channel,
      })),
    ],
  },
  {
    name: 'rgb-601',
    help: 'Corrects footage whose range was read wrongly.',
    parameters: [oneOf('direction', ['expand', 'compress'], 'From 16–235 to 0–255, or back.')],
  },
  {
    name: 'lut-1d',
    help: 'Grades with a 1D lookup table (LUT).',
    parameters: [textual('file', 'file', '', 'A .cube or .csp file.'), AMOUNT],
  },
  {
    name: 'lut-3d',
    help: 'Grades with a 3D lookup table (LUT).',
    parameters: [textual('file', 'file', '', 'A .cube, .3dl, .dat, .m3d or .csp file.'), AMOUNT],
  },
]);
