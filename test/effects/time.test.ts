// Effects that read other frames or fields.

import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { editorAfter, pixelsOf } from '../support/engine.ts';
import { ffmpeg, framesOf, psnr } from '../support/ffmpeg.ts';
import { fresh, range } from '../support/files.ts';
import { BLACK, largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { CLEAR, eachPixel, errorAt, mix, seenAt, writePicture } from '../support/pictures.ts';
import { generated, rendered } from '../support/renders.ts';

const engine = new LocalEngine();
const numbered = makeClip('numbered.mp4', { frames: 40, audio: false });

async function numbersAfter(...lines) {
  return numbersOf(await rendered(await editorAfter(engine, `load ${numbered}`, ...lines), 'out.mp4'));
}

test.each([
  [['attach freeze-frame --range 5f-9f'], [4, 5, 5, 5, 5, 9, 10, 11]],
  [
    [
      'attach freeze-frame --range 5f-12f',
      'key freeze-frame.enabled on --at 5f',
      'key freeze-frame.enabled on --at 7f',
      'key freeze-frame.enabled off --at 9f',
    ],
    [4, 5, 5, 7, 7, 9, 10, 11],
  ],
  [['attach loop frames=2 --range 5f-11f'], [4, 5, 6, 5, 6, 5, 6, 11]],
  [['attach reverse --range 5f-11f'], [4, 10, 9, 8, 7, 6, 5, 11]],
  [
    ['attach reverse --range 5f-11f', 'key reverse.enabled --at 8f'],
    [4, 7, 6, 5, 10, 9, 8, 11],
  ],
  [['attach reframe factor=3 --range 5f-9f'], [4, 5, 8, 11, 14, 9, 10, 11]],
  [['attach reframe factor=0.5 mode=downsample'], [4, 4, 6, 6, 8, 8, 10, 10]],
  [['attach delay seconds=0.2'], [BLACK, 0, 1, 2, 3, 4, 5, 6]],
  [['attach swap-frames'], [5, 4, 7, 6, 9, 8, 11, 10]],
  [['attach swap-frames pairs=1-2'], [3, 6, 5, 8, 7, 10, 9, 12]],
  [
    ['attach reverse', 'attach delay seconds=-0.08'],
    [33, 32, 31, 30, 29, 28, 27, 26],
  ],
  [['attach ff-reverse --range 5f-11f'], [4, 10, 9, 8, 7, 6, 5, 11]],
])('%j', async (lines, expected) => {
  expect((await numbersAfter(...lines)).slice(4, 12)).toEqual(expected);
});

test('a rendered reframe takes the place of its region, and is shorter', async () => {
  const output = fresh('fast.mkv');
  expect(await numbersAfter(`render-effect reframe factor=2 --range 10f-30f --output ${output}`)).toEqual([
    ...range(0, 10),
    ...range(5, 15).map((half) => 2 * half),
    ...range(30, 40),
  ]);
  expect(numbersOf(output)).toHaveLength(10);
});

/** Flat frames, or fields, at the levels that an expression of N and Y gives. */
function greys(expression, rate = 25, options = '') {
  return generated(
    'greys.mkv',
    `nullsrc=s=32x16:r=${rate}:d=1,format=gbrp,geq=${[...'rgb'].map((plane) => `${plane}='${expression}'`).join(':')}`,
    `-c:v ffv1 ${options}`,
  );
}

/** The levels of rows 8 and 9 in each frame. */
async function rowsOf(editor, frames) {
  const rows = [];
  for (const frame of frames) {
    const seen = await seenAt(editor, frame);
    rows.push([8, 9].map((y) => Math.round(255 * seen(9, y)[1])));
  }
  return rows;
}

describe('stacks of frames', () => {
  const LEVELS = range(0, 25).map((frame) => (frame * 37) % 60);
  const clip = greys('mod(N*37,60)');
  const sum = (levels) => levels.reduce((a, b) => a + b);

  test.each([
    ['time-average frames=3', (frame) => sum(LEVELS.slice(Math.max(0, frame - 2), frame + 1)) / Math.min(3, frame + 1)],
    ['time-average keep-all=on', (frame) => sum(LEVELS.slice(0, frame + 1)) / (frame + 1)],
    ['time-average mode=accumulate frames=4', (frame) => sum(LEVELS.slice(Math.max(0, frame - 3), frame + 1))],
    ['time-average mode=greater', (frame) => Math.max(...LEVELS.slice(0, frame + 1))],
    ['time-average mode=less --range 1f-end', (frame) => Math.min(...LEVELS.slice(1, frame + 1))],
    [
      'time-average mode=replace threshold=15',
      (frame) => LEVELS.slice(0, frame + 1).findLast((level) => level > 38) ?? 0,
    ],
    [
      'interpolate rate=5',
      (frame) => mix([LEVELS[frame - (frame % 5)]], [LEVELS[frame - (frame % 5) + 5]], (frame % 5) / 5)[0],
    ],
  ])('%s', async (line, expected) => {
    const frames = [...range(1, 12), 18, 6];
    const rows = await rowsOf(await editorAfter(engine, `load ${clip}`, `attach ${line}`), frames);
    expect(
      largestDifference(
        rows.map(([level]) => level),
        frames.map(expected),
      ),
    ).toBeLessThan(0.51);
  });

  test('denoise lowers noise', async () => {
    const noisy = generated('noisy.mkv', 'color=gray:s=64x32:r=25:d=1,noise=c0s=6:c0f=t', '-c:v ffv1');
    const spreadOf = async (...lines) => {
      const pixels = await pixelsOf(await editorAfter(engine, `load ${noisy}`, ...lines), 15, 64, 32);
      return psnr(
        pixels,
        pixels.map(() => 128),
      );
    };
    expect(await spreadOf('attach denoise spatial=10 temporal=12')).toBeGreaterThan((await spreadOf()) + 6);
  });
});

describe('fields', () => {
  const woven = greys('20*N+10*mod(Y,2)', 25, '-vf setfield=tff -field_order tt');
  const progressive = ['format --scan progressive'];

  test.each([
    [
      [...progressive, 'attach deinterlace mode=top'],
      [
        [40, 40],
        [60, 60],
      ],
    ],
    [
      [...progressive, 'attach deinterlace mode=bottom'],
      [
        [50, 50],
        [70, 70],
      ],
    ],
    [
      [...progressive, 'attach deinterlace mode=average'],
      [
        [45, 45],
        [65, 65],
      ],
    ],
    [
      [...progressive, 'attach deinterlace mode=swap'],
      [
        [50, 40],
        [70, 60],
      ],
    ],
    [
      [...progressive, 'attach deinterlace'],
      [
        [40, 40],
        [60, 60],
      ],
    ],
    [
      ['format --scan progressive --rate 50', 'attach frames-to-fields'],
      [
        [20, 20],
        [30, 30],
      ],
    ],
    [
      ['format --scan progressive --rate 50', 'attach frames-to-fields order=bottom-first'],
      [
        [30, 30],
        [20, 20],
      ],
    ],
    [
      ['attach brightness'],
      [
        [40, 50],
        [60, 70],
      ],
    ],
  ])('%j', async (lines, expected) => {
    expect(await rowsOf(await editorAfter(engine, `load ${woven}`, ...lines), [2, 3])).toEqual(expected);
  });

  test.each(['progressive', 'bottom-first'])('fields-to-frames weaves pairs, in a %s project', async (scan) => {
    const editor = await editorAfter(
      engine,
      `load ${greys('5*N', 50)}`,
      `format --rate 25 --scan ${scan}`,
      'attach fields-to-frames order=bottom-first',
    );
    expect(await rowsOf(editor, [2, 3])).toEqual([
      [25, 20],
      [35, 30],
    ]);
  });

  test('1080-to-480 keeps the fields apart', async () => {
    const seen = await seenAt(
      await editorAfter(engine, `load ${writePicture((_, y) => [y % 2, 0.4, 0, 1], 8, 1080)}`, 'attach 1080-to-480'),
      0,
    );
    expect([299, 300, 301, 778, 779, 780].map((y) => seen(4, y).slice(0, 2))).toEqual([
      [0, 0],
      [0, 0.4],
      [1, 0.4],
      [0, 0.4],
      [1, 0.4],
      [0, 0],
    ]);
  });

  test.each(['automatic', '3:2'])('telecined film gives back its frames, by the pattern %s', async (pattern) => {
    const film = makeClip('film.mkv', {
      frames: 40,
      rate: '24000/1001',
      audio: false,
      video: '-c:v ffv1 -pix_fmt yuv420p',
    });
    const video = fresh('telecined.mkv');
    ffmpeg([['-i', film], '-vf telecine=pattern=23,setfield=tff -c:v ffv1 -field_order tt', [video]]);
    const editor = await editorAfter(
      engine,
      `load ${video}`,
      'format --rate 23.976 --scan progressive',
      `attach inverse-telecine pattern=${pattern}`,
      'attach decimate',
    );
    const [ours, theirs] = [await rendered(editor, 'film.mkv', '--preset lossless'), film].map((file) =>
      framesOf(file, 192, 96),
    );
    expect(ours).toHaveLength(40);
    expect(Math.min(...ours.map((frame, index) => psnr(frame, theirs[index])))).toBeGreaterThan(50);
  });
});

describe('motion', () => {
  const [WIDTH, HEIGHT] = [160, 120];
  const POSES = range(0, 10).map((frame) => ({
    x: 3.3 * frame * Math.cos(frame),
    y: -1.7 * frame,
    angle: 1.3 * frame * Math.sin(frame / 2),
  }));
  const texture = (x, y) =>
    0.5 +
    0.15 *
      (Math.sin(x / 4 + 2 * Math.sin(y / 11)) + Math.sin(y / 3.1 + 3 * Math.sin(x / 17)) + Math.sin((x + 2 * y) / 13));
  const shaky = fresh('shaky.mkv');
  const frameAt = ({ x: dx, y: dy, angle }) =>
    eachPixel(WIDTH, HEIGHT, (x, y) => {
      const [u, v, turn] = [x + 0.5 - 80 - dx, y + 0.5 - 60 - dy, (-angle * Math.PI) / 180];
      return Math.round(
        255 * texture(u * Math.cos(turn) - v * Math.sin(turn), u * Math.sin(turn) + v * Math.cos(turn)),
      );
    });
  ffmpeg(
    [`-f rawvideo -pix_fmt gray -s ${WIDTH}x${HEIGHT} -i - -c:v ffv1`, [shaky]],
    Uint8Array.from(POSES.flatMap(frameAt)),
  );

  test.each([
    'motion block=30 compare=first',
    'motion block=30 compare=previous',
    'motion block=30 compare=same-block',
    'motion-2-point x=50 second-x=72 block=20 compare=previous',
  ])('%s finds a known shake to a quarter pixel', async (line) => {
    const editor = await editorAfter(
      engine,
      `load ${shaky}`,
      `attach ${line} search=48 ${line.includes('point') ? '' : 'rotation=20'}`,
      'analyse',
    );
    const { curves } = editor.state.document.project.tracks[0].effects[0];
    const count = line.includes('point') ? 5 : 10;
    for (const part of ['x', 'y', 'angle']) {
      const found = curves[`tracked-${part}`].keys.slice(0, count).map(({ value }) => value);
      expect(
        largestDifference(
          found,
          POSES.slice(0, count).map((pose) => pose[part]),
        ),
      ).toBeLessThan(0.25);
    }
  });

  test('stabilised, the picture stands still, also after a cut and without analysing again', async () => {
    const editor = await editorAfter(
      engine,
      `load ${shaky}`,
      'attach motion block=30 compare=first search=48 rotation=20 smoothing=0',
      'analyse',
      'clear 0-4f',
      'crop 60x40+50+50',
    );
    const still = (x, y) => Array(3).fill(texture(x + 0.5 - 30, y + 0.5 - 10));
    for (const frame of [5, 0, 3]) expect(await errorAt(editor, frame, still)).toBeLessThan(3);
  });

  test('a copy on another track follows the motion', async () => {
    const dot = writePicture(
      (x, y) => (Math.abs(x - 79.5) < 3 && Math.abs(y - 59.5) < 3 ? [1, 0, 0, 1] : CLEAR),
      WIDTH,
      HEIGHT,
    );
    const editor = await editorAfter(
      engine,
      `load ${dot} ${shaky} --as tracks`,
      'attach motion block=30 compare=first search=48 rotation=20 action=none --track 2 --armed',
      'analyse',
    );
    expect((await seenAt(editor, 9))(Math.round(80 + POSES[9].x), Math.round(60 + POSES[9].y))).toEqual([1, 0, 0]);
  });
});
