import type { EffectMapping, SettingMapping } from './effect-mapping.ts';
import { effectMapping, mapChoice, mapColour, mapConstants, mapConverted, mapNumber } from './effect-mapping.ts';

const CHANNELS = ['red', 'green', 'blue', 'alpha'];
const KEY_COLOUR = mapColour('colour', ['RED', 'GREEN', 'BLUE'], 1);

/** Cinelerra's curve is in^gamma, scaled by MAX and by a power of 2. */
const GAMMA: SettingMapping = {
  read(own) {
    const power = own.number('GAMMA', 0.6) || 1;
    return { gamma: 1 / power, white: 100 * own.number('MAX', 1) * 2 ** (1 / power - 1) };
  },
  write: ({ gamma, white }) => ({
    attributes: { GAMMA: 1 / Number(gamma), MAX: Number(white) / 100 / 2 ** (Number(gamma) - 1) },
  }),
};

export const COLOUR_MAPPINGS: readonly EffectMapping[] = [
  effectMapping('Brightness/Contrast', 'BRIGHTNESS', 'brightness', [
    mapNumber('brightness'),
    mapConverted(
      'contrast',
      'CONTRAST',
      (value) => (value > 0 ? (100 * value) / (value + 25) : value),
      (value) => (value > 0 ? (25 * value) / Math.max(1, 100 - value) : value),
    ),
    mapNumber('luma-only', 'LUMA'),
  ]),
  effectMapping('Hue saturation', 'HUESATURATION', 'hue', [
    mapNumber('hue'),
    mapNumber('saturation', 'SATURATION', 1, 100),
    mapNumber('value', 'VALUE', 1, 100),
  ]),
  effectMapping(
    'Color Balance',
    'COLORBALANCE',
    'colour-balance',
    [
      mapNumber('red', 'CYAN', 0.1),
      mapNumber('green', 'MAGENTA', 0.1),
      mapNumber('blue', 'YELLOW', 0.1),
      mapNumber('keep-luma', 'PRESERVELUMINOSITY'),
    ],
    { ignores: /LOCKPARAMS/ },
  ),
  effectMapping(
    'Color 3 Way',
    'COLOR3WAY',
    'three-way',
    ['shadows', 'midtones', 'highlights'].map((part, index) => mapNumber(part, `VALUE_${index}`, 100)),
  ),
  effectMapping('Gamma', 'GAMMA', 'gamma', [GAMMA, mapNumber('automatic')]),
  effectMapping(
    'Histogram',
    'HISTOGRAM',
    'histogram',
    [
      ...Object.entries({
        'in-black': 'LOW_INPUT_3',
        'in-white': 'HIGH_INPUT_3',
        'out-black': 'LOW_OUTPUT_3',
        'out-white': 'HIGH_OUTPUT_3',
        share: 'THRESHOLD',
      }).map(([ours, theirs]) => mapNumber(ours, theirs, 100)),
      mapNumber('gamma', 'GAMMA_3'),
      mapNumber('automatic'),
    ],
    {
      ignores: /PARADE|MODE|LOG_SLIDER|SPLIT/,
      neutral: Object.fromEntries(
        [0, 1, 2].flatMap((channel) => ['HIGH_INPUT', 'HIGH_OUTPUT', 'GAMMA'].map((name) => [`${name}_${channel}`, 1])),
      ),
    },
  ),
  effectMapping('Threshold', 'THRESHOLD', 'threshold', [mapNumber('low', 'MIN', 100), mapNumber('high', 'MAX', 100)]),
  effectMapping(
    'Invert Video',
    'INVERTVIDEO',
    'invert',
    CHANNELS.map((channel) => mapNumber(channel, channel.charAt(0).toUpperCase())),
  ),
  effectMapping(
    'Swap channels',
    'SWAPCHANNELS',
    'swap-channels',
    CHANNELS.map((channel) => mapChoice(channel, channel.toUpperCase(), [...CHANNELS, 'none', 'full'])),
  ),
  effectMapping('RGB - 601', 'RGB601', 'rgb-601', [mapChoice('direction', 'DIRECTION', ['off', 'compress', 'expand'])]),

  effectMapping('Chroma key', 'CHROMAKEY', 'chroma-key', [
    KEY_COLOUR,
    mapNumber('threshold'),
    mapNumber('slope'),
    mapChoice('by', 'USE_VALUE', ['chroma', 'luma']),
    mapConstants({ spill: 0 }),
  ]),
  effectMapping(
    'Chroma key (HSV)',
    'CHROMAKEY_HSV',
    'chroma-key',
    [
      KEY_COLOUR,
      mapNumber('threshold', 'TOLERANCE'),
      mapNumber('slope', 'OUT_SLOPE'),
      mapNumber('spill', 'SPILL_AMOUNT'),
      mapNumber('show-matte', 'SHOW_MASK'),
    ],
    { neutral: { MAX_BRIGHTNESS: 100 } },
  ),
  effectMapping('Difference key', 'DIFFKEY', 'difference-key', [
    mapNumber('threshold'),
    mapNumber('slope'),
    mapChoice('by', 'DO_VALUE', ['colour', 'luma']),
  ]),
];
