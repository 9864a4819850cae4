// Small pictures that are kept as pixels, so that any of their cells can be sent again without asking the engine.
import { crc32, deflateSync } from 'node:zlib';
import type { Size } from '../project/types.ts';
import type { Colour } from './colour.ts';
import { componentsOf } from './colour.ts';

export interface Bitmap extends Size {
  readonly palette: readonly Colour[];
  /** An index into the palette for each pixel, row by row. */
  readonly indices: Uint8Array;
}

interface PixelGroup {
  readonly pixels: readonly number[];
  readonly mean: readonly number[];
  /** The component that varies most, and the sum of its squared distances from the mean. */
  readonly widest: number;
  readonly spread: number;
}

function groupOf(rgb: Uint8Array, pixels: readonly number[]): PixelGroup {
  const mean: number[] = [];
  let [widest, spread] = [0, 0];
  for (let component = 0; component < 3; component++) {
    let [sum, squares] = [0, 0];
    for (const pixel of pixels) {
      const value = rgb[3 * pixel + component] ?? 0;
      sum += value;
      squares += value * value;
    }
    mean.push(sum / pixels.length);
    const own = squares - (sum * sum) / pixels.length;
    if (own > spread) [widest, spread] = [component, own];
  }
  return { pixels, mean, widest, spread };
}

/** Reduces packed RGB to at most that many colours, by splitting the most varied group of pixels again and again. */
export function bitmapOf(rgb: Uint8Array, { width, height }: Size, colours: number): Bitmap {
  const indices = new Uint8Array(width * height);
  const groups = [groupOf(rgb, [...indices.keys()])];
  while (groups.length < colours) {
    const group = groups.reduce((a, b) => (b.spread > a.spread ? b : a));
    if (group.spread < 1) break;
    const [low, high]: [number[], number[]] = [[], []];
    const limit = group.mean[group.widest] ?? 0;
    for (const pixel of group.pixels) ((rgb[3 * pixel + group.widest] ?? 0) < limit ? low : high).push(pixel);
    groups.splice(groups.indexOf(group), 1, groupOf(rgb, low), groupOf(rgb, high));
  }
  for (const [index, { pixels }] of groups.entries()) for (const pixel of pixels) indices[pixel] = index;
  const palette = groups.map(({ mean }) => mean.reduce((bits, value) => (bits << 8) | Math.round(value), 0));
  return { width, height, palette, indices };
}

/** A rectangle of a bitmap. Its palette has only the colours that it uses. */
export function cropped(bitmap: Bitmap, left: number, top: number, { width, height }: Size): Bitmap {
  const renumbered = new Map<number, number>();
  const indices = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const index = bitmap.indices[(top + y) * bitmap.width + left + x] ?? 0;
      if (!renumbered.has(index)) renumbered.set(index, renumbered.size);
      indices[y * width + x] = renumbered.get(index) ?? 0;
    }
  }
  return { width, height, indices, palette: [...renumbered.keys()].map((index) => bitmap.palette[index] ?? 0) };
}

export function meanColourOf({ palette, indices }: Bitmap): Colour {
  const meanOf = (shift: number): number =>
    Math.round(indices.reduce((sum, index) => sum + (((palette[index] ?? 0) >> shift) & 255), 0) / indices.length);
  return (meanOf(16) << 16) | (meanOf(8) << 8) | meanOf(0);
}

/** The sixel data between the introducer and the terminator. */
export function sixelOf({ width, height, palette, indices }: Bitmap): Uint8Array {
  const percents = (colour: Colour): number[] => componentsOf(colour).map((value) => Math.round(value / 2.55));
  const bands: string[] = [];
  for (let top = 0; top < height; top += 6) {
    const passes = new Map<number, Buffer>();
    for (let y = top; y < Math.min(top + 6, height); y++) {
      for (let x = 0; x < width; x++) {
        const index = indices[y * width + x] ?? 0;
        const pass = passes.get(index) ?? Buffer.alloc(width, '?');
        passes.set(index, pass);
        pass[x] = (pass[x] ?? 0) + (1 << (y - top));
      }
    }
    const packed = (pass: Buffer): string =>
      pass
        .toString('latin1')
        .replace(/\?+$/, '')
        .replace(/(.)\1{3,}/g, (run, sixel) => `!${run.length}${sixel}`);
    bands.push([...passes].map(([index, pass]) => `#${index}${packed(pass)}`).join('$'));
  }
  const registers = palette.map((colour, index) => `#${index};2;${percents(colour).join(';')}`).join('');
  return Buffer.from(`"1;1;${width};${height}${registers}${bands.join('-')}`, 'latin1');
}

function bigEndian(value: number): Buffer {
  return Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);
}

function pngChunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([bigEndian(body.length - type.length), body, bigEndian(crc32(body))]);
}

export function pngOf({ width, height, palette, indices }: Bitmap): Uint8Array {
  // Each row starts with its filter type, and 0 is no filter.
  const rows = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(indices.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const [bitDepth, indexedColour] = [8, 3];
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', bigEndian(width), bigEndian(height), Buffer.from([bitDepth, indexedColour, 0, 0, 0])),
    pngChunk('PLTE', Buffer.from(palette.flatMap(componentsOf))),
    pngChunk('IDAT', deflateSync(rows)),
    pngChunk('IEND'),
  ]);
}
