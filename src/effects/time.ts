// Declarations of the video effects that change timing or fields.
import { declareEffects, fixed, integer, numeric, oneOf, toggle } from './declare.ts';

const ORDER = oneOf('order', ['top-first', 'bottom-first'], 'Which field comes first.');

export const TIME_EFFECTS = declareEffects('video', 'Time and fields', [
  {
    name: 'freeze-frame',
    help: 'Holds its first frame, or the frame at each keyframe.',
    reach: Infinity,
    parameters: [toggle('enabled', true, 'Each keyframe that is on takes a new frame.')],
  },
  {
    name: 'loop',
    help: 'Repeats its first frames, or those after each keyframe.',
    reach: Infinity,
    parameters: [integer('frames', 1, 1_000_000, 25, 'The length of the loop.')],
  },
  {
    name: 'reverse',
    help: 'Plays backward, between keyframes if there are any.',
    reach: Infinity,
    parameters: [toggle('enabled', true, 'Each keyframe starts a new region.')],
  },
  {
    name: 'reframe',
    help: 'Changes the speed, or shows fewer frames.',
    reach: Infinity,
    stretch: 'factor',
    parameters: [
      numeric('factor', 0.01, 100, 2, '×', 'Above 1 is faster.', 0.1),
      oneOf(
        'mode',
        ['stretch', 'downsample'],
        'downsample keeps the speed, and takes frames at that much of the rate.',
      ),
    ],
  },
  {
    name: 'delay',
    help: 'Shows the picture later.',
    reach: 600,
    parameters: [numeric('seconds', -600, 600, 0.5, 's', 'Below 0, the picture shows sooner.', 0.04)],
  },
  {
    name: 'interpolate',
    help: 'Dissolves between frames that are far apart.',
    reach: Infinity,
    parameters: [
      numeric('rate', 0.01, 1000, 5, 'fps', 'The rate at which frames are taken.'),
      oneOf('between', ['frames', 'keys'], 'With keys, a frame is taken at each keyframe of the rate.'),
    ],
  },
  {
    name: 'time-average',
    help: 'Stacks frames: against noise, for trails, or to fill borders.',
    reach: Infinity,
    parameters: [
      oneOf(
        'mode',
        ['average', 'accumulate', 'replace', 'greater', 'less'],
        'The last three use all frames since the effect began.',
      ),
      integer('frames', 1, 100_000, 8, 'How many frames are averaged or added.'),
      toggle('keep-all', false, 'Averages or adds all frames since the effect began.'),
      numeric('threshold', 0, 100, 1, '%', 'To replace, a pixel must have this much alpha, or else brightness.'),
      integer('border', 0, 100, 2, 'The pixels along such an edge that never replace.'),
    ],
  },
  {
    name: 'decimate',
    help: 'Lowers the frame rate by dropping the frames most like the one before.',
    reach: 60,
    parameters: [fixed(numeric('input-rate', 1, 1000, 29.97, 'fps', 'The rate at which the effects above it run.'))],
  },
  {
    name: 'deinterlace',
    help: 'Makes interlaced frames progressive.',
    reach: 2,
    parameters: [
      oneOf(
        'mode',
        ['adaptive', 'top', 'bottom', 'average', 'swap'],
        'Follows the motion, keeps one field, blends both, or swaps their rows.',
      ),
      oneOf('order', ['auto', 'top-first', 'bottom-first'], 'Which field comes first.'),
    ],
  },
  {
    name: 'inverse-telecine',
    help: 'Puts the fields of film back together; follow it with decimate.',
    reach: 2,
    parameters: [
      oneOf('pattern', ['automatic', '3:2', 'shifted'], 'Finds the best match, or undoes A B BC CD D, or AB BC CD.'),
      integer('offset', 0, 4, 0, 'Where in the 3:2 pattern the effect starts.'),
      ORDER,
    ],
  },
  {
    name: 'frames-to-fields',
    help: 'Gives each field a frame, in a project of twice the rate.',
    reach: 2,
    parameters: [ORDER],
  },
  {
    name: 'fields-to-frames',
    help: 'Weaves pairs of frames into one, in a project of half the rate.',
    reach: 2,
    parameters: [ORDER],
  },
  {
    name: 'swap-frames',
    help: 'Swaps each pair of frames, to correct the field order.',
    reach: 2,
    parameters: [oneOf('pairs', ['0-1', '1-2'], 'Which frames make the first pair.')],
  },
  {
    name: '1080-to-480',
    help: 'Scales each field by itself, to 480 rows in the middle of the track.',
    clears: true,
    parameters: [oneOf('first-row', ['top', 'bottom'], 'The field that gives the first row.')],
  },
]);
