// Declarations of the motion trackers.
import type { NumberParameter } from '../project/definitions.ts';
import { analysed, declareEffects, numeric, oneOf, point } from './declare.ts';

const TRACKED = { reach: 60, clears: true, analysis: 'on demand' } as const;

function block(size: number): NumberParameter {
  return numeric('block', 2, 100, size, '%', "Block size, as a share of the track's shorter side.");
}

const COMMON = [
  numeric('search', 1, 50, 10, '%', 'The most a block moves in a frame, as a share of the shorter side.'),
  oneOf(
    'compare',
    ['same-block', 'previous', 'first'],
    'same-block suits a camera that travels; previous follows an object; first never drifts.',
  ),
  oneOf('action', ['stabilise', 'follow', 'none'], 'Moves the picture against the motion, or with it.'),
  numeric('smoothing', 0, 20, 1, 's', 'Slower motion is kept; 0 holds the picture still.'),
  numeric('limit', 0, 100, 100, '%', 'The most that stabilising moves the picture.'),
  numeric('zoom', 100, 300, 100, '%', 'Hides the edges that stabilising leaves.'),
  analysed(numeric('tracked-x', -1e6, 1e6, 0, 'px', 'How far the block has moved right.')),
  analysed(numeric('tracked-y', -1e6, 1e6, 0, 'px', 'How far the block has moved down.')),
  analysed(numeric('tracked-angle', -1e6, 1e6, 0, '°', 'How far the block has turned clockwise.', 0.1)),
];

export const MOTION_EFFECTS = declareEffects('video', 'Motion', [
  {
    name: 'motion',
    help: 'Tracks a block, with its rotation, to stabilise. A shared copy on another track follows it.',
    ...TRACKED,
    parameters: [
      ...point('The centre of the block'),
      block(70),
      numeric('rotation', 0, 90, 10, '°', 'The most the block turns in a frame; 0 ignores rotation.'),
      ...COMMON,
    ],
  },
  {
    name: 'motion-2-point',
    help: 'Like motion, with the rotation taken from the line between two blocks.',
    ...TRACKED,
    parameters: [
      ...point('The first block', '', 30),
      ...point('The second block', 'second-', 70),
      block(20),
      ...COMMON,
    ],
  },
]);
