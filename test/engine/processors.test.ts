// A farm's nodes may have different processors, and their segments must match.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { VECTOR_TARGETS } from '../support/engine.ts';
import { ffmpeg, framesOf } from '../support/ffmpeg.ts';
import { fresh, PROGRAM, succeed } from '../support/files.ts';
import { largestDifference } from '../support/numbered.ts';

const [WIDTH, HEIGHT] = [320, 180];
/** Under `npm run test:arm`, the reference comes from this machine's own Node and engine. */
const NATIVE_NODE = process.env.CUTTY_TEST_NATIVE_NODE;

test('scaled, blended, dissolved and turned pictures are the same on every instruction set, to within one level', () => {
  const [top, bottom] = ['testsrc2', 'mandelbrot'].map((source) => {
    const file = fresh(`${source}.mkv`);
    ffmpeg([`-f lavfi -i ${source}=size=${WIDTH}x${HEIGHT}:rate=10 -t 2 -pix_fmt yuv420p -c:v ffv1`, file]);
    return file;
  });
  const project = fresh('layers.cutty');
  const lines = [
    `load ${top} ${bottom} --as tracks`,
    'cut 0.5-1',
    'transition dissolve 0.5 --at 0.5',
    'projector --x 20.5 --zoom 0.7 --track 1',
    'fader 70 --track 1',
    'attach rotate angle=20 --track 2',
  ];
  succeed(['edit', project, ...lines.flatMap((line) => ['-c', line])]);
  const renderOn = (node, env) => {
    const output = fresh('layers.mkv');
    const args = [PROGRAM, 'render', project, '-o', output, '--preset', 'lossless.mkv'];
    execFileSync(node, args, { env: { ...process.env, ...env }, stdio: 'pipe' });
    return Buffer.concat(framesOf(output, WIDTH, HEIGHT, 'yuv444p'));
  };

  const reference = NATIVE_NODE ? renderOn(NATIVE_NODE, { CUTTY_BUILD: '' }) : renderOn(process.execPath, {});
  expect(reference.length).toBe(15 * WIDTH * HEIGHT * 3);
  for (const target of VECTOR_TARGETS)
    expect(largestDifference(renderOn(process.execPath, { CUTTY_VECTORS: target }), reference), target).toBeLessThan(2);
});
