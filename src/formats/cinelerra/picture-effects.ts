// How each of Cinelerra's video effects maps to one of ours.
import type { Justification } from '../../editing/camera-projector.ts';
import { JUSTIFICATIONS } from '../../editing/camera-projector.ts';
import type { EffectMapping, SettingMapping } from './effect-mapping.ts';
import {
  effectMapping,
  hexOf,
  mapChoice,
  mapColour,
  mapConstants,
  mapConverted,
  mapFlag,
  mapFraction,
  mapNumber,
  partsOfHex,
} from './effect-mapping.ts';
import { BLUR_RATIO } from './masks.ts';

const ALL_CHANNELS = { R: 1, G: 1, B: 1, A: 1 };
const CHANNELS = ['red', 'green', 'blue', 'alpha'];
const ORDERS = ['top-first', 'bottom-first'];
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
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

function mapPackedColour(ours: string, theirs: string, alpha: string): SettingMapping {
  return {
    read(own) {
      const packed = own.number(theirs, 0);
      return { [ours]: hexOf([(packed >> 16) & 255, (packed >> 8) & 255, packed & 255, own.number(alpha, 255)]) };
    },
    write: (values) => ({
      attributes: {
        [theirs]: Number.parseInt(String(values[ours]).slice(1, 7), 16),
        [alpha]: partsOfHex(values[ours])[3],
      },
    }),
  };
}

/** The bits of STYLE. */
const [ITALIC, BOLD, OUTLINED] = [1, 2, 4];

const TITLE_TEXT: SettingMapping = {
  read(own) {
    const style = own.number('STYLE', 0);
    return {
      text: own.text.replace(/^\n/, '').trimEnd().replaceAll('\0', ''),
      font: own
        .word('FONT')
        ?.replace(/\s?\([^()]*\)$/, '')
        .replaceAll('\0', ''),
      italic: Math.sign(style & ITALIC),
      bold: Math.sign(style & BOLD),
      outline: own.number('OUTLINE_SIZE', 0) || (style & OUTLINED ? own.number('STROKE_WIDTH', 0) : 0),
      justify: JUSTIFICATIONS[3 * own.number('VJUSTIFICATION', 1) + own.number('HJUSTIFICATION', 1)],
      margin: 0,
    };
  },
  write({ text, font, italic, bold, outline, justify, margin, x, y }, { width, height }) {
    const place = JUSTIFICATIONS.indexOf(justify as Justification);
    const [across, down] = [place % 3, Math.floor(place / 3)];
    const inset = (Number(margin) * Math.min(width, height)) / 100;
    const placing = {
      HJUSTIFICATION: across,
      VJUSTIFICATION: down,
      TITLE_X: Number(x) + inset * (1 - across),
      TITLE_Y: Number(y) + inset * (1 - down),
    };
    return {
      text: String(text),
      attributes: {
        FONT: font,
        ENCODING: 'UTF-8',
        STYLE: Number(italic) * ITALIC + Number(bold) * BOLD,
        OUTLINE_SIZE: outline,
        ...placing,
      },
    };
  },
};

/** Our title size is the height of a line, which is about this many times Cinelerra's height of the letters. */
const LINE_HEIGHT = 1.15;

const TRACKING = [
  mapNumber('limit', 'MAGNITUDE'),
  mapChoice('action', 'ACTION_TYPE', ['follow', 'stabilise', 'follow', 'stabilise', 'none']),
  mapChoice('compare', 'TRACKING_OBJECT', ['first', 'previous', 'same-block']),
];
const TRACKER_TUNING = { ignores: /./ };

/** If two of Cinelerra's effects map to one of ours, export uses the first. */
export const VIDEO_MAPPINGS: readonly EffectMapping[] = [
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

  effectMapping('Freeze Frame', 'FREEZEFRAME', 'freeze-frame', [mapFlag('enabled')]),
  effectMapping('Loop video', 'LOOPVIDEO', 'loop', [mapNumber('frames')]),
  effectMapping('Reverse video', 'REVERSEVIDEO', 'reverse', [mapNumber('enabled')]),
  effectMapping('ReframeRT', 'REFRAMERT', 'reframe', [
    mapFraction('factor', 'SCALE'),
    mapChoice('mode', 'STRETCH', ['downsample', 'stretch']),
  ]),
  effectMapping('Speed PerCent', 'SPEED_PC', 'reframe', [
    mapFraction('factor', 'SPEED'),
    mapChoice('mode', 'STRETCH', ['downsample', 'stretch']),
  ]),
  effectMapping('Delay Video', 'DELAYVIDEO', 'delay', [mapNumber('seconds', 'LENGTH')]),
  effectMapping(
    'Interpolate Video',
    'INTERPOLATEVIDEO',
    'interpolate',
    [mapNumber('rate', 'INPUT_RATE'), mapChoice('between', 'USE_KEYFRAMES', ['frames', 'keys'])],
    { ignores: /SEARCH|MACROBLOCK/ },
  ),
  effectMapping(
    'Time Average',
    'TIME_AVERAGE',
    'time-average',
    [
      mapChoice('mode', 'MODE', ['average', 'accumulate', 'replace', 'greater', 'less']),
      mapNumber('frames'),
      mapNumber('keep-all', 'NOSUBTRACT'),
      mapNumber('threshold', 'THRESHOLD', 100 / 255),
      mapNumber('border'),
    ],
    { ignores: /PARANOID/ },
  ),
  effectMapping('TimeBlur', 'TIMEBLUR', 'time-average', [mapNumber('frames')]),
  effectMapping('Decimate', 'DECIMATE', 'decimate', [mapNumber('input-rate')], { ignores: /LEAST/ }),
  effectMapping(
    'Deinterlace',
    'DEINTERLACE',
    'deinterlace',
    [mapChoice('mode', 'MODE', ['off', 'top', 'bottom', 'average', 'swap', 'swap', 'bottom', 'adaptive'])],
    { ignores: /ADAPTIVE|THRESHOLD/ },
  ),
  effectMapping(
    'Inverse Telecine',
    'IVTC',
    'inverse-telecine',
    [
      mapChoice('pattern', 'PATTERN', ['3:2', 'shifted', 'automatic']),
      mapNumber('offset', 'FRAME_OFFSET'),
      mapChoice('order', 'FIRST_FIELD', ORDERS),
    ],
    { ignores: /AUTO/ },
  ),
  effectMapping('Frames to fields', 'FRAME_FIELD', 'frames-to-fields', [mapChoice('order', 'DOMINANCE', ORDERS)]),
  effectMapping('Fields to frames', 'FIELD_FRAME', 'fields-to-frames', [mapChoice('order', 'DOMINANCE', ORDERS)]),
  effectMapping('Swap Frames', 'SWAPFRAMES', 'swap-frames', [mapChoice('pairs', 'SWAP_EVEN', ['1-2', '0-1'])], {
    neutral: { ON: 1 },
  }),
  effectMapping('1080 to 480', '1080TO480', '1080-to-480', [mapChoice('first-row', 'FIRST_FIELD', ['top', 'bottom'])]),
  ...['Motion', 'MotionHV', 'MotionCV'].map((title) =>
    effectMapping(
      title,
      title.toUpperCase(),
      'motion',
      [
        mapNumber('x', 'BLOCK_X'),
        mapNumber('y', 'BLOCK_Y'),
        mapNumber('block', 'GLOBAL_BLOCK_W'),
        mapNumber('search', 'GLOBAL_RANGE_W'),
        mapNumber('rotation', 'ROTATION_RANGE'),
        ...TRACKING,
      ],
      TRACKER_TUNING,
    ),
  ),
  effectMapping(
    'Motion 2 Point',
    'MOTION2',
    'motion-2-point',
    [
      mapNumber('x', 'BLOCK_X0'),
      mapNumber('y', 'BLOCK_Y0'),
      mapNumber('second-x', 'BLOCK_X1'),
      mapNumber('second-y', 'BLOCK_Y1'),
      mapNumber('block', 'GLOBAL_BLOCK_W0'),
      ...TRACKING,
    ],
    TRACKER_TUNING,
  ),

  effectMapping(
    'Title',
    'TITLE',
    'title',
    [
      mapNumber('x', 'TITLE_X'),
      mapNumber('y', 'TITLE_Y'),
      TITLE_TEXT,
      mapNumber('size', 'SIZE', ({ height }) => (100 * LINE_HEIGHT) / height),
      mapPackedColour('colour', 'COLOR', 'ALPHA'),
      mapPackedColour('outline-colour', 'OUTLINE_COLOR', 'OUTLINE_ALPHA'),
      mapNumber('shadow', 'DROPSHADOW'),
      mapChoice('scroll', 'MOTION_STRATEGY', ['none', 'up', 'down', 'left', 'right']),
      mapNumber('speed', 'PIXELS_PER_SECOND'),
      ...['loop', 'fade-in', 'fade-out', 'timecode'].map((name) => mapNumber(name)),
    ],
    { ignores: /ENCODING|STROKE|TIMECODE|LOOP_PLAYBACK|LINE_PITCH/, neutral: { LINE_SPACING: 1 } },
  ),
  effectMapping('Foreground', 'FOREGROUND', 'solid', [mapColour('colour', [...'RGBA'], 255)]),
  effectMapping('Live Video', 'LIVEVIDEO', 'live', []),
  effectMapping('Gradient', 'GRADIENT', 'gradient', [
    mapColour(
      'from',
      [...'RGBA'].map((part) => `IN_${part}`),
      255,
    ),
    mapColour(
      'to',
      [...'RGBA'].map((part) => `OUT_${part}`),
      255,
    ),
    mapChoice('shape', 'SHAPE', ['linear', 'radial']),
    mapNumber('angle', 'ANGLE', 1, 90),
    mapNumber('start', 'IN_RADIUS'),
    mapNumber('end', 'OUT_RADIUS'),
    mapNumber('x', 'CENTER_X'),
    mapNumber('y', 'CENTER_Y'),
  ]),
];
