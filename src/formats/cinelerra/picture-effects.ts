// How each of Cinelerra's video effects maps to one of ours.
import type { Justification } from '../../editing/placement.ts';
import { JUSTIFICATIONS } from '../../editing/placement.ts';
import type { Counterpart, Link } from './counterpart.ts';
import {
  chosen,
  coloured,
  converted,
  counterpart,
  divided,
  flagged,
  hexOf,
  implied,
  partsOfHex,
  scaled,
} from './counterpart.ts';
import { BLUR_RATIO } from './masks.ts';

const ALL_CHANNELS = { R: 1, G: 1, B: 1, A: 1 };
const CHANNELS = ['red', 'green', 'blue', 'alpha'];
const ORDERS = ['top-first', 'bottom-first'];
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
const KEY_COLOUR = coloured('colour', ['RED', 'GREEN', 'BLUE'], 1);

/** Cinelerra's curve is in^gamma, scaled by MAX and by a power of 2. */
const GAMMA: Link = {
  read(own) {
    const power = own.number('GAMMA', 0.6) || 1;
    return { gamma: 1 / power, white: 100 * own.number('MAX', 1) * 2 ** (1 / power - 1) };
  },
  write: ({ gamma, white }) => ({
    attributes: { GAMMA: 1 / Number(gamma), MAX: Number(white) / 100 / 2 ** (Number(gamma) - 1) },
  }),
};

/** Cinelerra-HV keeps the scale factors in WIDTH and HEIGHT. */
const SCALE: Link = {
  read(own, stage) {
    const percent = (side: 'width' | 'height', factor: string): number => {
      const given = own.number(side.toUpperCase(), 1);
      return 100 * (own.number('TYPE', 0) === 1 ? given / stage[side] : own.number(factor, given));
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

const TRANSLATE: Link = {
  read(own) {
    // Mark equal sizes as read. Sizes that differ stay unread, so they are reported as left out.
    for (const side of ['W', 'H'])
      if (own.attributes.get(`IN_${side}`) === own.attributes.get(`OUT_${side}`))
        own.asked.add(`IN_${side}`).add(`OUT_${side}`);
    return { x: own.number('OUT_X', 0) - own.number('IN_X', 0), y: own.number('OUT_Y', 0) - own.number('IN_Y', 0) };
  },
  write: ({ x, y }, { width, height }) => ({
    attributes: { IN_X: 0, IN_Y: 0, IN_W: width, IN_H: height, OUT_X: x, OUT_Y: y, OUT_W: width, OUT_H: height },
  }),
};

function packedColour(ours: string, theirs: string, alpha: string): Link {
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

const LETTERING: Link = {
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
  scaled('limit', 'MAGNITUDE'),
  chosen('action', 'ACTION_TYPE', ['follow', 'stabilise', 'follow', 'stabilise', 'none']),
  chosen('compare', 'TRACKING_OBJECT', ['first', 'previous', 'same-block']),
];
const TRACKER_TUNING = { ignores: /./ };

/** If two of Cinelerra's effects map to one of ours, export uses the first. */
export const PICTURE_COUNTERPARTS: readonly Counterpart[] = [
  counterpart('Brightness/Contrast', 'BRIGHTNESS', 'brightness', [
    scaled('brightness'),
    converted(
      'contrast',
      'CONTRAST',
      (value) => (value > 0 ? (100 * value) / (value + 25) : value),
      (value) => (value > 0 ? (25 * value) / Math.max(1, 100 - value) : value),
    ),
    scaled('luma-only', 'LUMA'),
  ]),
  counterpart('Hue saturation', 'HUESATURATION', 'hue', [
    scaled('hue'),
    scaled('saturation', 'SATURATION', 1, 100),
    scaled('value', 'VALUE', 1, 100),
  ]),
  counterpart(
    'Color Balance',
    'COLORBALANCE',
    'colour-balance',
    [
      scaled('red', 'CYAN', 0.1),
      scaled('green', 'MAGENTA', 0.1),
      scaled('blue', 'YELLOW', 0.1),
      scaled('keep-luma', 'PRESERVELUMINOSITY'),
    ],
    { ignores: /LOCKPARAMS/ },
  ),
  counterpart(
    'Color 3 Way',
    'COLOR3WAY',
    'three-way',
    ['shadows', 'midtones', 'highlights'].map((part, index) => scaled(part, `VALUE_${index}`, 100)),
  ),
  counterpart('Gamma', 'GAMMA', 'gamma', [GAMMA, scaled('automatic')]),
  counterpart(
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
      }).map(([ours, theirs]) => scaled(ours, theirs, 100)),
      scaled('gamma', 'GAMMA_3'),
      scaled('automatic'),
    ],
    {
      ignores: /PARADE|MODE|LOG_SLIDER|SPLIT/,
      idle: Object.fromEntries(
        [0, 1, 2].flatMap((channel) => ['HIGH_INPUT', 'HIGH_OUTPUT', 'GAMMA'].map((name) => [`${name}_${channel}`, 1])),
      ),
    },
  ),
  counterpart('Threshold', 'THRESHOLD', 'threshold', [scaled('low', 'MIN', 100), scaled('high', 'MAX', 100)]),
  counterpart(
    'Invert Video',
    'INVERTVIDEO',
    'invert',
    CHANNELS.map((channel) => scaled(channel, channel.charAt(0).toUpperCase())),
  ),
  counterpart(
    'Swap channels',
    'SWAPCHANNELS',
    'swap-channels',
    CHANNELS.map((channel) => chosen(channel, channel.toUpperCase(), [...CHANNELS, 'none', 'full'])),
  ),
  counterpart('RGB - 601', 'RGB601', 'rgb-601', [chosen('direction', 'DIRECTION', ['off', 'compress', 'expand'])]),

  counterpart('Chroma key', 'CHROMAKEY', 'chroma-key', [
    KEY_COLOUR,
    scaled('threshold'),
    scaled('slope'),
    chosen('by', 'USE_VALUE', ['chroma', 'luma']),
    implied({ spill: 0 }),
  ]),
  counterpart(
    'Chroma key (HSV)',
    'CHROMAKEY_HSV',
    'chroma-key',
    [
      KEY_COLOUR,
      scaled('threshold', 'TOLERANCE'),
      scaled('slope', 'OUT_SLOPE'),
      scaled('spill', 'SPILL_AMOUNT'),
      scaled('show-matte', 'SHOW_MASK'),
    ],
    { idle: { MAX_BRIGHTNESS: 100 } },
  ),
  counterpart('Difference key', 'DIFFKEY', 'difference-key', [
    scaled('threshold'),
    scaled('slope'),
    chosen('by', 'DO_VALUE', ['colour', 'luma']),
  ]),
  counterpart('Overlay', 'OVERLAY', 'overlay', [
    scaled('mode'),
    chosen('order', 'DIRECTION', ['this-on-top', 'other-on-top']),
  ]),

  counterpart('Flip', 'FLIP', 'flip', [flagged('vertical'), flagged('horizontal')]),
  counterpart('Rotate', 'ROTATE', 'rotate', [scaled('angle'), scaled('x', 'PIVOT_X'), scaled('y', 'PIVOT_Y')]),
  counterpart('Scale', 'SCALE', 'scale', [SCALE], { ignores: /CONSTRAIN|FACTOR/ }),
  counterpart('Translate', 'TRANSLATE', 'translate', [TRANSLATE]),
  counterpart(
    'Crop & Position',
    'CROP',
    'crop',
    ['left', 'top', 'right', 'bottom'].map((edge, index) =>
      scaled(edge, undefined, ({ width, height }) => (index % 2 ? height : width) / 100),
    ),
  ),
  counterpart(
    'Perspective',
    'PERSPECTIVE',
    'perspective',
    [
      ...CORNERS.flatMap((corner, index) => [
        scaled(`${corner}-x`, `X${index + 1}`),
        scaled(`${corner}-y`, `Y${index + 1}`),
      ]),
      chosen('direction', 'FORWARD', ['straighten', 'pin']),
    ],
    { ignores: /VIEW_|SMOOTHING/ },
  ),
  counterpart(
    'Lens',
    'LENS',
    'lens',
    [
      chosen('mode', 'MODE', ['sphere', 'unsphere', 'fish', 'unfish']),
      scaled('field', 'FOCAL_LENGTH0', 180),
      scaled('radius', 'RADIUS', 100),
      scaled('aspect'),
      scaled('x', 'CENTER_X'),
      scaled('y', 'CENTER_Y'),
    ],
    { ignores: /INTERP|FOCAL|LOCK/ },
  ),

  counterpart(
    'Blur',
    'BLUR',
    'blur',
    [scaled('radius', 'RADIUS', BLUR_RATIO), scaled('horizontal'), scaled('vertical'), scaled('alpha-only', 'A_KEY')],
    { idle: ALL_CHANNELS },
  ),
  counterpart(
    'Linear Blur',
    'LINEARBLUR',
    'linear-blur',
    [scaled('length', 'RADIUS'), scaled('angle', 'ANGLE', 1, -90), scaled('steps')],
    { idle: ALL_CHANNELS },
  ),
  counterpart(
    'Radial Blur',
    'RADIALBLUR',
    'radial-blur',
    ['angle', 'x', 'y', 'steps'].map((name) => scaled(name)),
    { idle: ALL_CHANNELS },
  ),
  counterpart(
    'Zoom Blur',
    'ZOOMBLUR',
    'zoom-blur',
    [scaled('amount', 'RADIUS'), ...['x', 'y', 'steps'].map((name) => scaled(name))],
    { idle: ALL_CHANNELS },
  ),
  counterpart('Sharpen', 'SHARPNESS', 'sharpen', [scaled('amount', 'VALUE')]),
  counterpart('Unsharp', 'UNSHARP', 'unsharp', [
    scaled('radius'),
    scaled('amount', 'AMOUNT', 100),
    scaled('threshold', 'THRESHOLD', 100 / 255),
  ]),
  counterpart(
    'Denoise video',
    'DENOISE_VIDEO',
    'denoise',
    [scaled('temporal', 'THRESHOLD', 60), implied({ spatial: 0 })],
    { idle: { FRAMES: 2, DO_R: 1, DO_G: 1, DO_B: 1, DO_A: 1 } },
  ),
  counterpart('Denoise video2', 'DENOISE_VIDEO2', 'denoise', [
    scaled('temporal', 'THRESHOLD'),
    scaled('spatial', 'THRESHOLD2'),
  ]),
  counterpart(
    'Downsample',
    'DOWNSAMPLE',
    'downsample',
    [
      scaled('width', 'HORIZONTAL'),
      scaled('height', 'VERTICAL'),
      scaled('x', 'HORIZONTAL_X'),
      scaled('y', 'VERTICAL_Y'),
    ],
    { idle: ALL_CHANNELS },
  ),

  counterpart('Freeze Frame', 'FREEZEFRAME', 'freeze-frame', [flagged('enabled')]),
  counterpart('Loop video', 'LOOPVIDEO', 'loop', [scaled('frames')]),
  counterpart('Reverse video', 'REVERSEVIDEO', 'reverse', [scaled('enabled')]),
  counterpart('ReframeRT', 'REFRAMERT', 'reframe', [
    divided('factor', 'SCALE'),
    chosen('mode', 'STRETCH', ['downsample', 'stretch']),
  ]),
  counterpart('Speed PerCent', 'SPEED_PC', 'reframe', [
    divided('factor', 'SPEED'),
    chosen('mode', 'STRETCH', ['downsample', 'stretch']),
  ]),
  counterpart('Delay Video', 'DELAYVIDEO', 'delay', [scaled('seconds', 'LENGTH')]),
  counterpart(
    'Interpolate Video',
    'INTERPOLATEVIDEO',
    'interpolate',
    [scaled('rate', 'INPUT_RATE'), chosen('between', 'USE_KEYFRAMES', ['frames', 'keys'])],
    { ignores: /SEARCH|MACROBLOCK/ },
  ),
  counterpart(
    'Time Average',
    'TIME_AVERAGE',
    'time-average',
    [
      chosen('mode', 'MODE', ['average', 'accumulate', 'replace', 'greater', 'less']),
      scaled('frames'),
      scaled('keep-all', 'NOSUBTRACT'),
      scaled('threshold', 'THRESHOLD', 100 / 255),
      scaled('border'),
    ],
    { ignores: /PARANOID/ },
  ),
  counterpart('TimeBlur', 'TIMEBLUR', 'time-average', [scaled('frames')]),
  counterpart('Decimate', 'DECIMATE', 'decimate', [scaled('input-rate')], { ignores: /LEAST/ }),
  counterpart(
    'Deinterlace',
    'DEINTERLACE',
    'deinterlace',
    [chosen('mode', 'MODE', ['off', 'top', 'bottom', 'average', 'swap', 'swap', 'bottom', 'adaptive'])],
    { ignores: /ADAPTIVE|THRESHOLD/ },
  ),
  counterpart(
    'Inverse Telecine',
    'IVTC',
    'inverse-telecine',
    [
      chosen('pattern', 'PATTERN', ['3:2', 'shifted', 'automatic']),
      scaled('offset', 'FRAME_OFFSET'),
      chosen('order', 'FIRST_FIELD', ORDERS),
    ],
    { ignores: /AUTO/ },
  ),
  counterpart('Frames to fields', 'FRAME_FIELD', 'frames-to-fields', [chosen('order', 'DOMINANCE', ORDERS)]),
  counterpart('Fields to frames', 'FIELD_FRAME', 'fields-to-frames', [chosen('order', 'DOMINANCE', ORDERS)]),
  counterpart('Swap Frames', 'SWAPFRAMES', 'swap-frames', [chosen('pairs', 'SWAP_EVEN', ['1-2', '0-1'])], {
    idle: { ON: 1 },
  }),
  counterpart('1080 to 480', '1080TO480', '1080-to-480', [chosen('first-row', 'FIRST_FIELD', ['top', 'bottom'])]),
  ...['Motion', 'MotionHV', 'MotionCV'].map((title) =>
    counterpart(
      title,
      title.toUpperCase(),
      'motion',
      [
        scaled('x', 'BLOCK_X'),
        scaled('y', 'BLOCK_Y'),
        scaled('block', 'GLOBAL_BLOCK_W'),
        scaled('search', 'GLOBAL_RANGE_W'),
        scaled('rotation', 'ROTATION_RANGE'),
        ...TRACKING,
      ],
      TRACKER_TUNING,
    ),
  ),
  counterpart(
    'Motion 2 Point',
    'MOTION2',
    'motion-2-point',
    [
      scaled('x', 'BLOCK_X0'),
      scaled('y', 'BLOCK_Y0'),
      scaled('second-x', 'BLOCK_X1'),
      scaled('second-y', 'BLOCK_Y1'),
      scaled('block', 'GLOBAL_BLOCK_W0'),
      ...TRACKING,
    ],
    TRACKER_TUNING,
  ),

  counterpart(
    'Title',
    'TITLE',
    'title',
    [
      scaled('x', 'TITLE_X'),
      scaled('y', 'TITLE_Y'),
      LETTERING,
      scaled('size', 'SIZE', ({ height }) => (100 * LINE_HEIGHT) / height),
      packedColour('colour', 'COLOR', 'ALPHA'),
      packedColour('outline-colour', 'OUTLINE_COLOR', 'OUTLINE_ALPHA'),
      scaled('shadow', 'DROPSHADOW'),
      chosen('scroll', 'MOTION_STRATEGY', ['none', 'up', 'down', 'left', 'right']),
      scaled('speed', 'PIXELS_PER_SECOND'),
      ...['loop', 'fade-in', 'fade-out', 'timecode'].map((name) => scaled(name)),
    ],
    { ignores: /ENCODING|STROKE|TIMECODE|LOOP_PLAYBACK|LINE_PITCH/, idle: { LINE_SPACING: 1 } },
  ),
  counterpart('Foreground', 'FOREGROUND', 'solid', [coloured('colour', [...'RGBA'], 255)]),
  counterpart('Live Video', 'LIVEVIDEO', 'live', []),
  counterpart('Gradient', 'GRADIENT', 'gradient', [
    coloured(
      'from',
      [...'RGBA'].map((part) => `IN_${part}`),
      255,
    ),
    coloured(
      'to',
      [...'RGBA'].map((part) => `OUT_${part}`),
      255,
    ),
    chosen('shape', 'SHAPE', ['linear', 'radial']),
    scaled('angle', 'ANGLE', 1, 90),
    scaled('start', 'IN_RADIUS'),
    scaled('end', 'OUT_RADIUS'),
    scaled('x', 'CENTER_X'),
    scaled('y', 'CENTER_Y'),
  ]),
];
