import { COLOUR_MAPPINGS } from './colour-effects.ts';
import type { EffectMapping, SettingMapping } from './effect-mapping.ts';
import { effectMapping, mapChoice, mapConstants, mapFlag, mapNumber } from './effect-mapping.ts';
import { GENERATOR_MAPPINGS } from './generator-effects.ts';
import { BLUR_RATIO } from './masks.ts';
import { TIME_MAPPINGS } from './time-effects.ts';

const ALL_CHANNELS = { R: 1, G: 1, B: 1, A: 1 };
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];

/** Cinelerra-HV keeps the scale factors in WIDTH and HEIGHT. */
const SCALE: SettingMapping = {
  read(own, format) {
    const percent = (side: 'width' | 'height', factor: string): number => {
      const given = own.number(side.toUpperCase(), 1);
      return 100 * (own.number('TYPE', 0) === 1 ? given / format[side] : own.number(factor, given));
    };
    return { width: percent('width', 'X_FACTOR'), height: percent('height', 'Y_FACTOR') };
  },
  write: ({ size, width, height }) => ({
    attributes: {
      TYPE: 0,
      X_FACTOR: (Number(size) * Number(width)) / 1e4,
      Y_FACTOR: (Number(size) * Number(height)) / 1e4,
    },
  }),
};

const TRANSLATE: SettingMapping = {
  read(own) {
    // Mark equal sizes as read. Sizes that differ stay unread, so they are reported as left out.
    for (const side of ['W', 'H'])
      if (own.attributes.get(`IN_${side}`) === own.attributes.get(`OUT_${side}`))
        own.readAttributes.add(`IN_${side}`).add(`OUT_${side}`);
    return { x: own.number('OUT_X', 0) - own.number('IN_X', 0), y: own.number('OUT_Y', 0) - own.number('IN_Y', 0) };
  },
  write: ({ x, y }, { width, height }) => ({
    attributes: { IN_X: 0, IN_Y: 0, IN_W: width, IN_H: height, OUT_X: x, OUT_Y: y, OUT_W: width, OUT_H: height },
  }),
};

/** If two of Cinelerra's effects map to one of ours, export uses the first. */
export const VIDEO_MAPPINGS: readonly EffectMapping[] = [
  ...COLOUR_MAPPINGS,
  effectMapping('Overlay', 'OVERLAY', 'overlay', [
    mapNumber('mode'),
    mapChoice('order', 'DIRECTION', ['this-on-top', 'other-on-top']),
  ]),

  effectMapping('Flip', 'FLIP', 'flip', [mapFlag('vertical'), mapFlag('horizontal')]),
  effectMapping('Rotate', 'ROTATE', 'rotate', [
    mapNumber('angle'),
    mapNumber('x', 'PIVOT_X'),
    mapNumber('y', 'PIVOT_Y'),
  ]),
  effectMapping('Scale', 'SCALE', 'scale', [SCALE], { ignores: /CONSTRAIN|FACTOR/ }),
  effectMapping('Translate', 'TRANSLATE', 'translate', [TRANSLATE]),
  effectMapping(
    'Crop & Position',
    'CROP',
    'crop',
    ['left', 'top', 'right', 'bottom'].map((edge, index) =>
      mapNumber(edge, undefined, ({ width, height }) => (index % 2 ? height : width) / 100),
    ),
  ),
  effectMapping(
    'Perspective',
    'PERSPECTIVE',
    'perspective',
    [
      ...CORNERS.flatMap((corner, index) => [
        mapNumber(`${corner}-x`, `X${index + 1}`),
        mapNumber(`${corner}-y`, `Y${index + 1}`),
      ]),
      mapChoice('direction', 'FORWARD', ['straighten', 'pin']),
    ],
    { ignores: /VIEW_|SMOOTHING/ },
  ),
  effectMapping(
    'Lens',
    'LENS',
    'lens',
    [
      mapChoice('mode', 'MODE', ['sphere', 'unsphere', 'fish', 'unfish']),
      mapNumber('field', 'FOCAL_LENGTH0', 180),
      mapNumber('radius', 'RADIUS', 100),
      mapNumber('aspect'),
      mapNumber('x', 'CENTER_X'),
      mapNumber('y', 'CENTER_Y'),
    ],
    { ignores: /INTERP|FOCAL|LOCK/ },
  ),

  effectMapping(
    'Blur',
    'BLUR',
    'blur',
    [
      mapNumber('radius', 'RADIUS', BLUR_RATIO),
      mapNumber('horizontal'),
      mapNumber('vertical'),
      mapNumber('alpha-only', 'A_KEY'),
    ],
    { neutral: ALL_CHANNELS },
  ),
  effectMapping(
    'Linear Blur',
    'LINEARBLUR',
    'linear-blur',
    [mapNumber('length', 'RADIUS'), mapNumber('angle', 'ANGLE', 1, -90), mapNumber('steps')],
    { neutral: ALL_CHANNELS },
  ),
  effectMapping(
    'Radial Blur',
    'RADIALBLUR',
    'radial-blur',
    ['angle', 'x', 'y', 'steps'].map((name) => mapNumber(name)),
    { neutral: ALL_CHANNELS },
  ),
  effectMapping(
    'Zoom Blur',
    'ZOOMBLUR',
    'zoom-blur',
    [mapNumber('amount', 'RADIUS'), ...['x', 'y', 'steps'].map((name) => mapNumber(name))],
    { neutral: ALL_CHANNELS },
  ),
  effectMapping('Sharpen', 'SHARPNESS', 'sharpen', [mapNumber('amount', 'VALUE')]),
  effectMapping('Unsharp', 'UNSHARP', 'unsharp', [
    mapNumber('radius'),
    mapNumber('amount', 'AMOUNT', 100),
    mapNumber('threshold', 'THRESHOLD', 100 / 255),
  ]),
  effectMapping(
    'Denoise video',
    'DENOISE_VIDEO',
    'denoise',
    [mapNumber('temporal', 'THRESHOLD', 60), mapConstants({ spatial: 0 })],
    { neutral: { FRAMES: 2, DO_R: 1, DO_G: 1, DO_B: 1, DO_A: 1 } },
  ),
  effectMapping('Denoise video2', 'DENOISE_VIDEO2', 'denoise', [
    mapNumber('temporal', 'THRESHOLD'),
    mapNumber('spatial', 'THRESHOLD2'),
  ]),
  effectMapping(
    'Downsample',
    'DOWNSAMPLE',
    'downsample',
    [
      mapNumber('width', 'HORIZONTAL'),
      mapNumber('height', 'VERTICAL'),
      mapNumber('x', 'HORIZONTAL_X'),
      mapNumber('y', 'VERTICAL_Y'),
    ],
    { neutral: ALL_CHANNELS },
  ),

  ...TIME_MAPPINGS,
  ...GENERATOR_MAPPINGS,
];
