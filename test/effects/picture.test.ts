// What each effect does to one picture, against its formula.
import { writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { quote } from '../../src/base/command-line.ts';
import { clamp } from '../../src/base/numbers.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { editorAfter, engineOn, runAll, VECTOR_TARGETS } from '../support/engine.ts';
import { fresh, range } from '../support/files.ts';
import { CLEAR, coverOf, eachPixel, errorAt, mix, noise, sampled, seenAt, writePicture } from '../support/pictures.ts';

const [WIDTH, HEIGHT] = [45, 27];
const engine = new LocalEngine();
const [first, second] = [1, 2].map((seed) => noise(seed, WIDTH, HEIGHT));
const [firstFile, secondFile] = [first, second].map((picture) => writePicture(picture, WIDTH, HEIGHT));

const lumaOf = ([r, g, b]) => 0.2126 * r + 0.7152 * g + 0.0722 * b;
const each = (change) => (x, y) => first(x, y).map((level, channel) => change(level, channel, first(x, y)));
const at = (x, y, kernel = 'bicubic') => sampled(first, WIDTH, HEIGHT, kernel, 1, x, y);
/** From where each pixel is taken; those near the picture's edge do not count. */
const takenFrom = (place) => (x, y) => {
  const [u, v] = place(x + 0.5, y + 0.5);
  if (u < -0.5 || v < -0.5 || u > WIDTH + 0.5 || v > HEIGHT + 0.5) return CLEAR;
  return u > 0.5 && v > 0.5 && u < WIDTH - 0.5 && v < HEIGHT - 0.5 ? at(u, v) : undefined;
};
const turned =
  (degrees, factor = 1) =>
  (x, y) => {
    const [dx, dy, angle] = [x - WIDTH / 2, y - HEIGHT / 2, (degrees * Math.PI) / 180];
    return [
      WIDTH / 2 + factor * (dx * Math.cos(angle) - dy * Math.sin(angle)),
      HEIGHT / 2 + factor * (dx * Math.sin(angle) + dy * Math.cos(angle)),
    ];
  };
const meanOf = (pixels) =>
  range(0, 4).map((channel) => pixels.reduce((sum, pixel) => sum + pixel[channel], 0) / pixels.length);
const smear = (place) => (x, y) =>
  meanOf([-0.375, -0.125, 0.125, 0.375].map((share) => at(...place(share)(x + 0.5, y + 0.5), 'bilinear')));
const throughLens = (radiusOf) =>
  takenFrom((x, y) => {
    const radius = Math.hypot(x - WIDTH / 2, y - HEIGHT / 2) / (Math.hypot(WIDTH, HEIGHT) / 2) || 1e-6;
    return turned(0, radiusOf(radius) / radius)(x, y);
  });

function tableFile(lines) {
  const path = fresh("it's: a, [table].cube");
  writeFileSync(path, `${lines.join('\n')}\n`);
  return quote(`file=${path}`);
}

const FORMULAS = {
  'brightness brightness=10 contrast=50 luma-only=off': each((level) => (level - 0.5) * 2 + 0.6),
  'brightness contrast=-50': each((level, _, pixel) => level - (lumaOf(pixel) - 0.5) / 2),
  'hue saturation=0 value=50': each((_, __, pixel) => lumaOf(pixel) / 2),
  'hue hue=180': each((level, _, pixel) => 2 * lumaOf(pixel) - level),
  'colour-balance red=100 blue=-100 keep-luma=off': each((level, channel) => level * [2, 1, 0.5][channel]),
  'colour-balance green=-100': each((level, channel, pixel) => (channel === 1 ? level / 2 : level) + 0.3576 * pixel[1]),
  'three-way shadows-red=40 midtones-green=100 highlights-blue=-100': each(
    (level, channel) => [0.2 + 0.8 * level, Math.sqrt(level), level / 2][channel],
  ),
  'gamma gamma=2.2 white=80': each((level) => (level / 0.8) ** (1 / 2.2)),
  'histogram in-black=20 in-white=70 gamma=0.5 out-black=10 out-white=90': each(
    (level) => 0.1 + 0.8 * clamp((level - 0.2) / 0.5, 0, 1) ** 2,
  ),
  'histogram red="0,100 100,0" curve="0,0 50,25 100,50"': each(
    (level, channel) => (channel === 0 ? 1 - level : level) / 2,
  ),
  'threshold low=30 high=60': each((_, __, pixel) => Number(lumaOf(pixel) >= 0.3 && lumaOf(pixel) <= 0.6)),
  'invert green=off': each((level, channel) => (channel === 1 ? level : 1 - level)),
  'swap-channels red=blue green=full alpha=green': each((_, channel, [, g, b]) => g * [b, 1, b][channel]),
  'rgb-601': each((level) => (255 * level - 16) / 219),
  'rgb-601 direction=compress': each((level) => (219 * level + 16) / 255),
  [`lut-1d ${tableFile(['LUT_1D_SIZE 2', '1 0 0', '0 0.5 1'])}`]: each(
    (level, channel) => [1 - level, level / 2, level][channel],
  ),
  [`lut-3d amount=50 ${tableFile(['LUT_3D_SIZE 2', ...range(0, 8).map((bits) => `${bits >> 2} ${bits & 1} ${(bits >> 1) & 1}`)])}`]:
    each((level, channel, pixel) => (level + pixel[(channel + 2) % 3]) / 2),
  'chroma-key colour=black by=luma threshold=20 slope=40': each(
    (level, _, pixel) => level * clamp((lumaOf(pixel) - 0.2) / 0.4, 0, 1),
  ),
  'flip vertical=on': (x, y) => first(WIDTH - 1 - x, HEIGHT - 1 - y),
  'rotate angle=30': takenFrom(turned(-30)),
  'scale size=150 width=120': (x, y) =>
    at(WIDTH / 2 + (x + 0.5 - WIDTH / 2) / 1.8, HEIGHT / 2 + (y + 0.5 - HEIGHT / 2) / 1.5),
  'translate x=3.25 y=-2': takenFrom((x, y) => [x - 3.25, y + 2]),
  'crop left=3.5 bottom=7': (x, y) => mix(CLEAR, first(x, y), coverOf(x, y, 3.5, 0, WIDTH, HEIGHT - 7)),
  'perspective top-left-x=25 top-right-x=75': takenFrom((x, y) => [
    WIDTH / 2 + (2 * (x - WIDTH / 2)) / (1 + y / HEIGHT),
    (2 * y) / (1 + y / HEIGHT),
  ]),
  'perspective top-left-x=25 top-right-x=75 direction=straighten': takenFrom((x, y) => [
    WIDTH / 2 + (x - WIDTH / 2) / (2 - y / HEIGHT),
    y / (2 - y / HEIGHT),
  ]),
  'lens field=90': throughLens((radius) => Math.atan(radius) / (Math.PI / 4)),
  'lens field=90 mode=fish': throughLens((radius) => Math.tan((radius * Math.PI) / 4)),
  'lens field=60 mode=sphere': throughLens((radius) => Math.asin(radius / 2) / (Math.PI / 6)),
  'lens field=60 mode=unsphere': throughLens((radius) => 2 * Math.sin((radius * Math.PI) / 6)),
  'linear-blur length=10 angle=90 steps=4': smear((share) => (x, y) => [x, y + 10 * share]),
  'radial-blur angle=20 steps=4': smear((share) => turned(20 * share)),
  'zoom-blur amount=30 steps=4': smear((share) => turned(0, 1 + 0.3 * share)),
  'downsample width=5 height=3': (x, y) => meanOf(eachPixel(5, 3, (i, j) => first(x - (x % 5) + i, y - (y % 3) + j))),
  'solid colour=#ff800080 opacity=50': (x, y) => mix(first(x, y), [1, 128 / 255, 0, 1], 64 / 255),
  'gradient from=red to=blue angle=0': (x) => mix([1, 0, 0], [0, 0, 1], (x + 0.5) / WIDTH),
  'gradient shape=radial end=50': (x, y) => Array(3).fill((4 * Math.hypot(x - 22, y - 13)) / Math.hypot(WIDTH, HEIGHT)),
  'bars ramp=off': (x) =>
    [[1, 1, 1], [0.75, 0.75, 0], [0, 0.75, 0.75], [0, 0.75, 0], [0.75, 0, 0.75], [0.75, 0, 0], [0, 0, 0.75], CLEAR][
      Math.floor((8 * x) / WIDTH)
    ],
  'ff-hflip': (x, y) => first(WIDTH - 1 - x, y),
  'ff-colorchannelmixer rr=0.5': each((level, channel) => (channel === 0 ? level / 2 : level)),
};

test.each(Object.entries(FORMULAS))('%s', async (line, expected) => {
  expect(await errorAt(await editorAfter(engine, `load ${firstFile}`, `attach ${line}`), 0, expected)).toBeLessThan(
    1.2,
  );
});

test.each(VECTOR_TARGETS)('warps and smears are the same on %s', async (target) => {
  const own = await engineOn(target);
  onTestFinished(() => own.close());
  for (const line of ['rotate angle=30', 'zoom-blur amount=30 steps=4'])
    expect(
      await errorAt(await editorAfter(own, `load ${firstFile}`, `attach ${line}`), 0, FORMULAS[line]),
    ).toBeLessThan(1.2);
});

async function through(picture, ...lines) {
  return seenAt(await editorAfter(engine, `load ${writePicture(picture, 64, 32)}`, ...lines), 0);
}

const grey = (level) => [level, level, level, 1];

test.each(['histogram automatic=on', 'gamma automatic=on'])('%s stretches a dim picture', async (line) => {
  const seen = await through((x) => grey(0.2 + (0.3 * x) / 63), `attach ${line}`);
  expect([seen(0, 0)[0], seen(63, 0)[0]]).toEqual([
    expect.closeTo(line.startsWith('gamma') ? 0.4 : 0, 1),
    expect.closeTo(1, 1),
  ]);
});

test('blur spreads an edge by its deviation, one way only', async () => {
  const seen = await through((x, y) => grey(x >= 32 && y < 16 ? 1 : 0), 'attach blur radius=8 vertical=off');
  const variance = range(1, 64).reduce((sum, x) => sum + (seen(x, 15)[0] - seen(x - 1, 15)[0]) * (x - 32) ** 2, 0);
  expect([Math.sqrt(variance), seen(50, 16)[0]]).toEqual([expect.closeTo(4, 0), 0]);
});

test.each(['sharpen amount=100', 'unsharp amount=150'])('%s raises detail and leaves the mean', async (line) => {
  const seen = await through((x) => grey(x % 4 < 2 ? 0.45 : 0.55), `attach ${line}`);
  expect(seen(34, 9)[1] - seen(32, 9)[1]).toBeGreaterThan(0.15);
  expect(seen(34, 9)[1] + seen(32, 9)[1]).toBeCloseTo(1, 1);
});

test('a chroma key clears the screen, keeps skin, and takes out the spill', async () => {
  const colours = [
    [0.05, 0.68, 0.27, 1],
    [0.9, 0.7, 0.6, 1],
    [0.8, 0.95, 0.83, 1],
  ];
  const seen = await through((x) => colours[x % 3], 'eyedropper 0 0', 'attach chroma-key colour=picked spill=100');
  expect([seen(0, 0), seen(1, 0)]).toEqual([
    [0, 0, 0],
    colours[1].slice(0, 3).map((level) => expect.closeTo(level, 2)),
  ]);
  expect(Math.abs(seen(2, 0)[1] - seen(2, 0)[0])).toBeLessThan(0.03);
});

describe('with a second track', () => {
  const pair = (...lines) => editorAfter(engine, `load ${firstFile} ${secondFile} --as tracks`, ...lines);

  test('a difference key keeps what differs from the muted track', async () => {
    const actor = writePicture(
      (x, y) => (x < 20 ? second(x, y) : [1 - Math.round(second(x, y)[0]), 0, 0, 1]),
      WIDTH,
      HEIGHT,
    );
    const editor = await editorAfter(
      engine,
      `load ${actor} ${secondFile} --as tracks`,
      'attach difference-key show-matte=on --armed',
      'switch mute --track 2',
    );
    expect(await errorAt(editor, 0, (x) => grey(Number(x >= 20)))).toBe(0);
  });

  test('overlay combines them ahead of later effects', async () => {
    const editor = await pair('attach overlay mode=multiply', 'share 1 --track 2', 'attach invert --track 1');
    expect(
      await errorAt(editor, 0, (x, y) => first(x, y).map((level, channel) => 1 - level * second(x, y)[channel])),
    ).toBeLessThan(1);
  });

  test('a shared effect follows the settings of its original, and takes them over when that is detached', async () => {
    const editor = await pair('attach brightness --armed', 'switch play --track 1', 'effect brightness=-20 --track 2');
    const darker = (x, y) => second(x, y).map((level) => level - 0.2);
    expect(await errorAt(editor, 0, darker)).toBeLessThan(1);
    await editor.run('detach --track 1');
    expect(await errorAt(editor, 0, darker)).toBeLessThan(1);
  });

  test('a shared track lends its effects and its fader, and unless muted plays the sender too', async () => {
    const editor = await pair(
      'attach invert --track 2',
      'fader 50',
      'share-track 2 --track 1',
      'switch mute --track 2',
      'rename-track Bus --track 2',
    );
    expect(
      await errorAt(
        editor,
        0,
        each((level) => (1 - level) / 2),
      ),
    ).toBeLessThan(1);
    await editor.run('switch mute --track 2');
    expect(
      await errorAt(
        editor,
        0,
        each((level) => (1 - level) * 0.75),
      ),
    ).toBeLessThan(1);
  });

  test('tracks that feed each other are refused', async () => {
    await expect(seenAt(await pair('share-track 2', 'share-track 1 --track 2'), 0)).rejects.toThrow('in a loop');
  });
});

test('effects act from the top, within their range, between the camera and the mask', async () => {
  const editor = await editorAfter(
    engine,
    `load ${firstFile}`,
    'camera --x 2',
    'mask --rectangle 20x99',
    'attach flip --range 2f-4f',
    'attach translate x=5',
  );
  const seenFrom = (column) => (x, y) =>
    (x < 20 && column(x) >= 2 ? first(column(x), y) : undefined) ?? (x >= 20 ? CLEAR : undefined);
  expect(await errorAt(editor, 4, (x, y) => (x < 5 ? CLEAR : seenFrom((each) => each - 3)(x, y)))).toBeLessThan(1);
  await editor.run('move-effect up');
  expect(await errorAt(editor, 3, (x, y) => (x < 20 ? first(WIDTH - 1 - x - 3, y) : CLEAR))).toBeLessThan(1);
  await runAll(editor, 'bypass flip', 'bypass translate');
  expect(
    await errorAt(
      editor,
      3,
      seenFrom((x) => x + 2),
    ),
  ).toBeLessThan(1);
});

describe('a title', () => {
  async function inkOf(settings, frame = 0) {
    const editor = await editorAfter(engine, 'format --size 320x180', `attach title outline=0 ${settings} --range 0-2`);
    const seen = await seenAt(editor, frame);
    const inked = eachPixel(320, 180, (x, y) => ({ x, y, pixel: seen(x, y) })).filter(
      ({ pixel }) => Math.max(...pixel) > 0.1,
    );
    const [xs, ys] = ['x', 'y'].map((axis) => inked.map((dot) => dot[axis]));
    const peak = range(0, 3).map((channel) => Math.max(0, ...inked.map(({ pixel }) => pixel[channel])));
    return {
      left: Math.min(...xs),
      right: Math.max(...xs) + 1,
      top: Math.min(...ys),
      bottom: Math.max(...ys) + 1,
      count: inked.length,
      peak,
    };
  }
  const near = (value) => expect.closeTo(value, -1);

  test.each([
    ['text=HHHH', (ink) => [ink.left + ink.right, ink.top + ink.bottom], [near(320), near(180)]],
    ['text=HHHH justify=top-left', (ink) => [ink.left, ink.top], [near(20), near(22)]],
    ['text=HHHH justify=bottom-right x=-50', (ink) => [ink.right, ink.bottom], [near(250), near(159)]],
    ['text=H size=50', (ink) => ink.bottom - ink.top, near(57)],
    ['text=H text=H size=20', (ink) => ink.bottom - ink.top, near(59)],
    ['text=H size=50 colour=#ff8000', (ink) => ink.peak, [1, 128 / 255, 0]],
    ['text=H size=50 colour=black outline=4 outline-colour=blue', (ink) => ink.peak, [0, 0, 1]],
    [
      'text=H size=50 colour=red shadow=9 shadow-colour=green',
      (ink) => [ink.peak, ink.bottom - ink.top],
      [[1, 1, 0], near(66)],
    ],
  ])('%s', async (settings, measure, expected) => {
    expect(measure(await inkOf(settings))).toEqual(expected);
  });

  test('scrolls, fades and counts', async () => {
    const [early, late] = [await inkOf('scroll=up speed=100', 10), await inkOf('scroll=up speed=100', 35)];
    expect(early.top - late.top).toBe(100);
    expect((await inkOf('scroll=left', 0)).count).toBe(0);
    const crawl = await inkOf(
      'scroll=left text="a long crawl, far wider than the picture is, which stays on one line"',
      25,
    );
    expect([crawl.right - crawl.left > 300, crawl.bottom - crawl.top < 20]).toEqual([true, true]);
    expect((await inkOf('size=50 fade-in=0.4', 5)).peak[0]).toBeCloseTo(0.5, 1);
    expect(await inkOf('text= timecode=on', 37)).toEqual(await inkOf('text=00:00:01:12'));
  });

  test.each(["'{\\c&H0000FF&\\fs900}x'", "'a\\Nb\\nc'", 'שלום', 'Привет'])('shows %s as it is', async (text) => {
    const ink = await inkOf(`text=${text}`);
    expect([ink.peak[1] > 0.7, ink.bottom - ink.top < 20, ink.right - ink.left > 4 * text.length]).toEqual([
      true,
      true,
      true,
    ]);
  });
});
