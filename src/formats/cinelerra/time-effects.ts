import type { EffectMapping } from './effect-mapping.ts';
import { effectMapping, mapChoice, mapFlag, mapFraction, mapNumber } from './effect-mapping.ts';

const ORDERS = ['top-first', 'bottom-first'];

const TRACKING = [
  mapNumber('limit', 'MAGNITUDE'),
  mapChoice('action', 'ACTION_TYPE', ['follow', 'stabilise', 'follow', 'stabilise', 'none']),
  mapChoice('compare', 'TRACKING_OBJECT', ['first', 'previous', 'same-block']),
];
const TRACKER_TUNING = { ignores: /./ };

export const TIME_MAPPINGS: readonly EffectMapping[] = [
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
];
