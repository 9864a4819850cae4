// Every mode, transform, mask and transition against its formula, at an odd size, on every instruction set.

import { beforeAll, describe, expect, test } from 'vitest';
import { clamp } from '../../src/base/numbers.ts';
import { OVERLAY_MODES } from '../../src/project/modes.ts';
import { SCALINGS } from '../../src/project/types.ts';
import { editorAfter, engineOn, VECTOR_TARGETS } from '../support/engine.ts';
import { range } from '../support/files.ts';
import { CLEAR, coverOf, eachPixel, errorAt, mix, noise, sampled, writePicture } from '../support/pictures.ts';

const [WIDTH, HEIGHT] = [45, 27];
const pictures = {
  first: noise(1, WIDTH, HEIGHT),
  second: noise(2, WIDTH, HEIGHT),
  over: noise(3, WIDTH, HEIGHT, true),
  under: noise(4, WIDTH, HEIGHT, true),
  ramp: (x) => [...Array(3).fill(Math.round((255 * x) / (WIDTH - 1)) / 255), 1],
};
const files = Object.fromEntries(
  Object.entries(pictures).map(([name, picture]) => [name, writePicture(picture, WIDTH, HEIGHT)]),
);

const hardLight = (s, d) => (s <= 0.5 ? 2 * s * d : 1 - 2 * (1 - s) * (1 - d));
const MIXES = {
  normal: (s) => s,
  addition: (s, d) => s + d,
  subtract: (s, d) => d - s,
  multiply: (s, d) => s * d,
  divide: (s, d) => (s === 0 ? 0 : s / d),
  darken: Math.min,
  lighten: Math.max,
  overlay: (s, d) => hardLight(d, s),
  screen: (s, d) => s + d - s * d,
  burn: (s, d) => (d === 1 ? 1 : 1 - Math.min(1, (1 - d) / s)),
  dodge: (s, d) => (d === 0 ? 0 : Math.min(1, d / (1 - s))),
  'hard-light': hardLight,
  'soft-light': (s, d) =>
    s <= 0.5
      ? d - (1 - 2 * s) * d * (1 - d)
      : d + (2 * s - 1) * ((d <= 0.25 ? ((16 * d - 12) * d + 4) * d : Math.sqrt(d)) - d),
  difference: (s, d) => Math.abs(s - d),
};
/** Porter and Duff's factors for the track and for what is under it. */
const FACTORS = {
  replace: () => [1, 0],
  src: () => [1, 0],
  dst: () => [0, 1],
  'src-over': (sa) => [1, 1 - sa],
  'dst-over': (_, da) => [1 - da, 1],
  'src-in': (_, da) => [da, 0],
  'dst-in': (sa) => [0, sa],
  'src-out': (_, da) => [1 - da, 0],
  'dst-out': (sa) => [0, 1 - sa],
  'src-atop': (sa, da) => [da, 1 - sa],
  'dst-atop': (sa, da) => [1 - da, sa],
  xor: (sa, da) => [1 - da, 1 - sa],
};
const ON_PRODUCTS = { max: Math.max, min: Math.min, and: (s, d) => s * d, or: (s, d) => s + d - s * d };

function met(mode, s, sa, d, da) {
  if (FACTORS[mode]) return s * sa * FACTORS[mode](sa, da)[0] + d * da * FACTORS[mode](sa, da)[1];
  if (ON_PRODUCTS[mode]) return ON_PRODUCTS[mode](s * sa, d * da);
  return s * sa * (1 - da) + d * da * (1 - sa) + sa * da * clamp(MIXES[mode](s, d), 0, 1);
}

function isInside(corners, x, y) {
  return (
    corners.filter(([ax, ay], index) => {
      const [bx, by] = corners[(index + 1) % corners.length];
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    }).length %
      2 ===
    1
  );
}

/** By counting points within the pixel. */
function shareInside(test, x, y, fineness = 24) {
  return (
    eachPixel(fineness, fineness, (i, j) => test(x + (i + 0.5) / fineness, y + (j + 0.5) / fineness)).filter(Boolean)
      .length /
    fineness ** 2
  );
}

const TRIANGLE = [
  [3.3, 2.1],
  [40.7, 9.4],
  [14.2, 25.5],
];
const inTriangle = eachPixel(WIDTH, HEIGHT, (x, y) => shareInside((u, v) => isInside(TRIANGLE, u, v), x, y));
const inEllipse = eachPixel(WIDTH, HEIGHT, (x, y) =>
  shareInside((u, v) => ((u - 22) / 12) ** 2 + ((v - 13) / 8) ** 2 < 1, x, y),
);

function normalCdf(z) {
  return (
    range(0, 400).reduce((sum, step) => sum + (Math.exp(-((z * (step + 0.5)) ** 2) / 320_000) * z) / 400, 0) /
      Math.sqrt(2 * Math.PI) +
    0.5
  );
}

const { first, second } = pictures;
const moved = (picture, dx, dy) => (x, y) => sampled(picture, WIDTH, HEIGHT, 'bicubic', 1, x + 0.5 - dx, y + 0.5 - dy);
const zoomed = (picture, zoom) => (x, y) =>
  sampled(
    picture,
    WIDTH,
    HEIGHT,
    'bicubic',
    zoom,
    WIDTH / 2 + (x + 0.5 - WIDTH / 2) / zoom,
    HEIGHT / 2 + (y + 0.5 - HEIGHT / 2) / zoom,
  );
const patched =
  (under, over, ...edges) =>
  (x, y) =>
    mix(under(x, y), over(x, y), coverOf(x, y, ...edges));
/** Three bands; they meet on even rows. */
const banded = (even, odd) => (x, y) => (y >= 10 && y < 18 ? odd : even)(x, y);
const centred = (share) => [-1, 1].flatMap((side) => [WIDTH, HEIGHT].map((size) => (size * (1 + side * share)) / 2));

/** Each gives the picture when the transition has gone that far. */
const TRANSITIONS = {
  dissolve: (p) => (x, y) => mix(first(x, y), second(x, y), p),
  wipe: (p) => patched(first, second, 0, 0, p * WIDTH, HEIGHT),
  'wipe --direction up': (p) => patched(first, second, 0, (1 - p) * HEIGHT, WIDTH, HEIGHT),
  slide: (p) => patched(first, moved(second, (p - 1) * WIDTH, 0), 0, 0, p * WIDTH, HEIGHT),
  'slide --direction down --motion out': (p) =>
    patched(second, moved(first, 0, p * HEIGHT), 0, p * HEIGHT, WIDTH, HEIGHT),
  'band-wipe --bands 3': (p) =>
    banded(patched(first, second, 0, 0, p * WIDTH, HEIGHT), patched(first, second, (1 - p) * WIDTH, 0, WIDTH, HEIGHT)),
  'band-slide --bands 3 --direction left': (p) =>
    banded(
      patched(first, moved(second, (1 - p) * WIDTH, 0), (1 - p) * WIDTH, 0, WIDTH, HEIGHT),
      patched(first, moved(second, (p - 1) * WIDTH, 0), 0, 0, p * WIDTH, HEIGHT),
    ),
  iris: (p) => patched(first, second, ...centred(p)),
  'iris --motion out': (p) => patched(second, first, ...centred(1 - p)),
  flash: (p) => (x, y) => mix((p < 0.5 ? first : second)(x, y), [1, 1, 1, 1], 1 - Math.abs(2 * p - 1)),
  'zoom --magnification 3': (p) => (x, y) => mix(zoomed(first, 3 ** p)(x, y), zoomed(second, 3 ** (1 - p))(x, y), p),
  'shape-wipe --feather 50 --shape SHAPE': (p) => (x, y) =>
    mix(first(x, y), second(x, y), clamp((1.5 * p - pictures.ramp(x)[0]) / 0.5, 0, 1)),
  'shape-wipe --feather 50 --motion out --shape SHAPE': (p) => (x, y) =>
    mix(first(x, y), second(x, y), clamp((1.5 * p - 1 + pictures.ramp(x)[0]) / 0.5, 0, 1)),
};

describe.each(VECTOR_TARGETS)('on %s', (target) => {
  let engine;
  beforeAll(async () => {
    engine = await engineOn(target);
    return () => engine.close();
  });
  const layered = (top, bottom, ...lines) =>
    editorAfter(engine, `load ${files[top]} ${files[bottom]} --as tracks`, ...lines);

  test.each(OVERLAY_MODES)('mode %s', async (mode) => {
    const editor = await layered('over', 'under', `mode ${mode}`, 'fader 70');
    const expected = (x, y) => {
      const [s, d] = [pictures.over(x, y), pictures.under(x, y)];
      return range(0, 3).map((channel) => met(mode, s[channel], 0.7 * s[3], d[channel], d[3]));
    };
    expect(await errorAt(editor, 0, expected)).toBeLessThan(1.6);
  });

  test.each(
    SCALINGS.flatMap((kernel) => [
      [kernel, 0.43],
      [kernel, 1],
      [kernel, 2.3],
    ]),
  )('the projector, %s at %s×', async (kernel, zoom) => {
    const editor = await layered(
      'first',
      'second',
      `format --scaling ${kernel}`,
      `projector --x 7.3 --y -3.6 --zoom ${zoom}`,
      'fader 80',
    );
    const [left, top] = [7.3 + (WIDTH * (1 - zoom)) / 2, -3.6 + (HEIGHT * (1 - zoom)) / 2];
    const over = (x, y) => sampled(first, WIDTH, HEIGHT, kernel, zoom, (x + 0.5 - left) / zoom, (y + 0.5 - top) / zoom);
    const expected = (x, y) =>
      mix(second(x, y), over(x, y), 0.8 * coverOf(x, y, left, top, left + WIDTH * zoom, top + HEIGHT * zoom));
    expect(await errorAt(editor, 0, expected)).toBeLessThan(1.1);
  });

  test('the camera, on a small track that is justified', async () => {
    const editor = await layered(
      'first',
      'second',
      'fit none',
      'track-size 20x12',
      'camera --x 4.25 --y -2.5 --zoom 1.5',
      'projector bottom-right',
    );
    const over = (x, y) =>
      sampled(
        first,
        WIDTH,
        HEIGHT,
        'bicubic',
        1.5,
        WIDTH / 2 + 4.25 + (x + 0.5 - (WIDTH - 10)) / 1.5,
        HEIGHT / 2 - 2.5 + (y + 0.5 - (HEIGHT - 6)) / 1.5,
      );
    expect(await errorAt(editor, 0, patched(second, over, WIDTH - 20, HEIGHT - 12, WIDTH, HEIGHT))).toBeLessThan(1.1);
  });

  test.each([
    ['fit', [0, 14, 45, 40]],
    ['fill', [-22, 0, 67, 54]],
    ['stretch', [0, 0, 45, 54]],
  ])('footage of another shape: %s', async (fit, [left, top, right, bottom]) => {
    const editor = await editorAfter(
      engine,
      `load ${files.first}`,
      'format --size 45x54 --scaling nearest',
      `fit ${fit}`,
    );
    const expected = (x, y) =>
      coverOf(x, y, left, top, right, bottom)
        ? first(
            Math.floor(((x + 0.5 - left) * WIDTH) / (right - left) + 1e-9),
            Math.floor(((y + 0.5 - top) * HEIGHT) / (bottom - top) + 1e-9),
          )
        : CLEAR;
    expect(await errorAt(editor, 0, expected)).toBeLessThan(0.01);
  });

  test('a justified camera shows that corner, and a crop keeps its part', async () => {
    const editor = await layered(
      'first',
      'second',
      'format --scaling nearest',
      'camera top-left --zoom 3',
      'crop 20x10+7+4',
    );
    expect(await errorAt(editor, 0, (x, y) => first(Math.floor((x + 7) / 3), Math.floor((y + 4) / 3)))).toBeLessThan(
      0.01,
    );
  });

  test('masks add and subtract', async () => {
    const editor = await layered(
      'first',
      'second',
      `mask 1 --points "${TRIANGLE.join(' ')}" --value 90`,
      'mask 8 --ellipse 24x16+10+5 --mode subtract --value 60',
    );
    const expected = (x, y) =>
      mix(second(x, y), first(x, y), 0.9 * inTriangle[y * WIDTH + x] * (1 - 0.6 * inEllipse[y * WIDTH + x]));
    expect(await errorAt(editor, 0, expected)).toBeLessThan(4);
  });

  test.each([3, 12])('a feather of %s is a Gaussian half as wide', async (feather) => {
    const editor = await layered('first', 'second', `mask --rectangle 20x600+12-300 --feather ${feather}`);
    const shares = range(0, WIDTH).map(
      (x) => normalCdf((x + 0.5 - 12) / (feather / 2)) - normalCdf((x + 0.5 - 32) / (feather / 2)),
    );
    expect(await errorAt(editor, 0, (x, y) => mix(second(x, y), first(x, y), shares[x]))).toBeLessThan(3);
  });

  test.each(Object.entries(TRANSITIONS))('transition %s', async (line, pictureAt) => {
    const [name, ...options] = line.replace('SHAPE', files.ramp).split(' ');
    const editor = await editorAfter(
      engine,
      `load ${files.first} ${files.second}`,
      `transition ${name} 10f ${options.join(' ')} --at 5`,
    );
    for (const step of [0, 3, 8, 10]) expect(await errorAt(editor, 125 + step, pictureAt(step / 10))).toBeLessThan(1.6);
  });
});
