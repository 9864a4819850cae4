// Pictures as functions from a pixel to its red, green, blue and alpha, each from 0 to 1.

import { clamp } from '../../src/base/numbers.ts';
import { pixelsOf } from './engine.ts';
import { ffmpeg } from './ffmpeg.ts';
import { fresh, range, seeded } from './files.ts';

export const CLEAR = [0, 0, 0, 0];

export function noise(seed, width, height, withAlpha = false) {
  const random = seeded(seed);
  const level = () => Math.floor(random() * 256) / 255;
  const pixels = range(0, width * height).map(() => [level(), level(), level(), withAlpha ? level() : 1]);
  return (x, y) => pixels[y * width + x];
}

export function eachPixel(width, height, picture) {
  return range(0, width * height).map((index) => picture(index % width, Math.floor(index / width)));
}

export function writePicture(picture, width, height) {
  const pixels = eachPixel(width, height, picture);
  const path = fresh('picture.png');
  const format = pixels.some((pixel) => pixel[3] < 1) ? 'rgba' : 'rgb24';
  ffmpeg(
    [`-f rawvideo -pix_fmt rgba -s ${width}x${height} -i - -pix_fmt ${format}`, [path]],
    Uint8Array.from(pixels.flat(), (level) => Math.round(level * 255)),
  );
  return path;
}

/** The engine's picture at that frame, over black. */
export async function seenAt(editor, frame) {
  const { width, height } = editor.state.document.project.format;
  const bytes = await pixelsOf(editor, frame, width, height);
  return (x, y) => [...bytes.subarray((y * width + x) * 3, (y * width + x + 1) * 3)].map((level) => level / 255);
}

/** The most that a channel differs by, in steps of 8 bits. Pixels for which nothing is expected do not count. */
export async function errorAt(editor, frame, expected) {
  const { width, height } = editor.state.document.project.format;
  const seen = await seenAt(editor, frame);
  const errors = eachPixel(width, height, (x, y) => {
    const wanted = expected(x, y);
    return wanted ? seen(x, y).map((level, channel) => 255 * Math.abs(level - clamp(wanted[channel], 0, 1))) : [];
  }).flat();
  if (errors.length < (3 * width * height) / 4) throw new Error('Too little of the picture was checked.');
  return errors.reduce((a, b) => Math.max(a, b));
}

export function mix(from, to, share) {
  return from.map((level, channel) => level + (to[channel] - level) * share);
}

const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

export const KERNELS = {
  bilinear: (x) => Math.max(0, 1 - x),
  bicubic: (x) => (x < 1 ? 1.5 * x ** 3 - 2.5 * x ** 2 + 1 : x < 2 ? -0.5 * x ** 3 + 2.5 * x ** 2 - 4 * x + 2 : 0),
  lanczos: (x) => (x < 3 ? sinc(x) * sinc(x / 3) : 0),
};

/** The picture's colour at a place between its pixels, when it is shown at that zoom. */
export function sampled(picture, width, height, kernel, zoom, x, y) {
  const at = (column, row) => picture(clamp(column, 0, width - 1), clamp(row, 0, height - 1));
  if (kernel === 'nearest') return at(Math.floor(x), Math.floor(y));
  const spread = Math.max(1, 1 / zoom);
  const weights = (centre) => {
    const near = range(Math.floor(centre - 4 * spread), Math.ceil(centre + 4 * spread)).map((index) => [
      index,
      KERNELS[kernel](Math.abs(index + 0.5 - centre) / spread),
    ]);
    const total = near.reduce((sum, [, weight]) => sum + weight, 0);
    return near.filter(([, weight]) => weight !== 0).map(([index, weight]) => [index, weight / total]);
  };
  const sum = [0, 0, 0, 0];
  const columns = weights(x);
  for (const [row, down] of weights(y)) {
    for (const [column, across] of columns)
      for (const [channel, level] of at(column, row).entries()) sum[channel] += level * down * across;
  }
  return sum.map((level) => clamp(level, 0, 1));
}

/** How much of the pixel lies in the rectangle. */
export function coverOf(x, y, left, top, right, bottom) {
  const along = (at, low, high) => clamp(Math.min(at + 1, high) - Math.max(at, low), 0, 1);
  return along(x, left, right) * along(y, top, bottom);
}
