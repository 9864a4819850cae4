// Reads back the pictures in a terminal's output, in any of the three protocols. A cell is 8×16 pixels.
import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { Decoder } from 'sixel';
import { ffmpeg } from './ffmpeg.ts';
import { readBars } from './numbered.ts';

const CELL = { width: 8, height: 16 };
const PIECE =
  /(?:\x1b\[(\d+);(\d+)H)?(?:\x1bP0;1q([^\x1b]*)\x1b\\|(\x1b_Ga=T(?:[^\x1b]*m=1;[^\x1b]*\x1b\\\x1b_G)*[^\x1b]*m=0;[^\x1b]*\x1b\\)|\x1b]1337;File=([^:]*):([^\x07]*)\x07)/g;

function fromSixel(body) {
  const decoder = new Decoder();
  decoder.init(0, null, 256);
  decoder.decodeString(body);
  const { width, height, data32 } = decoder;
  return { width, height, green: Uint8Array.from(data32, (colour) => colour >> 8) };
}

function fromRgb(rgb, width, height) {
  return { width, height, green: Uint8Array.from({ length: width * height }, (_, index) => rgb[3 * index + 1]) };
}

function fromFile(bytes) {
  const { stdout } = ffmpeg(['-f image2pipe -i - -c:v ppm -pix_fmt rgb24 -f image2pipe -'], bytes);
  const [, width, height] = stdout.toString('latin1', 0, 20).split(/\s/).map(Number);
  return fromRgb(stdout.subarray(-3 * width * height), width, height);
}

function keysOf(text) {
  return Object.fromEntries(text.split(/[,;]/).map((pair) => pair.split('=')));
}

function fromKitty(sequence) {
  const keys = keysOf(sequence.slice(3, sequence.indexOf(';')));
  const payload = Buffer.from([...sequence.matchAll(/m=[01];([^\x1b]*)/g)].map((chunk) => chunk[1]).join(''), 'base64');
  const raw = () =>
    keys.t === 's' ? readFileSync(`/dev/shm${payload}`) : keys.o === 'z' ? inflateSync(payload) : payload;
  return {
    keys,
    cells: keys.c && [keys.c, keys.r],
    decode: () => (keys.f === '100' ? fromFile(payload) : fromRgb(raw(), Number(keys.s), Number(keys.v))),
  };
}

/** Each has its cell, its length on the link, its size on the screen, and a way to decode it. */
export function piecesIn(output) {
  return [...output.matchAll(PIECE)].map(([all, row = 1, column = 1, sixel, kitty, settings, file]) => {
    const place = { x: column - 1, y: row - 1, length: all.length };
    if (sixel !== undefined) {
      const [, width, height] = /^"1;1;(\d+);(\d+)/.exec(sixel).map(Number);
      return { ...place, width, height, decode: () => fromSixel(sixel) };
    }
    const keys = keysOf(settings ?? '');
    const { cells, ...rest } = kitty
      ? fromKitty(kitty)
      : { cells: [keys.width, keys.height], decode: () => fromFile(Buffer.from(file, 'base64')) };
    const [width, height] = cells
      ? [cells[0] * CELL.width, cells[1] * CELL.height]
      : [Number(rest.keys.s), Number(rest.keys.v)];
    return { ...place, width, height, ...rest };
  });
}

/** In pixels. */
export function extentOf(pieces) {
  const [left, top] = [
    Math.min(...pieces.map(({ x }) => x)) * CELL.width,
    Math.min(...pieces.map(({ y }) => y)) * CELL.height,
  ];
  return {
    left,
    top,
    width: Math.max(...pieces.map(({ x, width }) => x * CELL.width + width)) - left,
    height: Math.max(...pieces.map(({ y, height }) => y * CELL.height + height)) - top,
  };
}

/** The number of the frame that the last pieces make up, each drawn over those before it. */
export function numberShownBy(output) {
  const pieces = piecesIn(output).map((piece) => ({
    ...piece,
    left: piece.x * CELL.width,
    top: piece.y * CELL.height,
  }));
  if (pieces.length === 0) return undefined;
  const { left, top, width, height } = extentOf(pieces);
  const decoded = new Map();
  return readBars((across, down) => {
    const [x, y] = [left + across * width, top + down * height];
    const piece = pieces.findLast(
      (each) => x >= each.left && x < each.left + each.width && y >= each.top && y < each.top + each.height,
    );
    if (!piece) return 0;
    if (!decoded.has(piece)) decoded.set(piece, piece.decode());
    const image = decoded.get(piece);
    return image.green[
      Math.floor(((y - piece.top) / piece.height) * image.height) * image.width +
        Math.floor(((x - piece.left) / piece.width) * image.width)
    ];
  });
}

const PLACED_PIECE =
  /\x1b\[(\d+);(\d+)H\x1b(?:P0;1q"1;1;(\d+);(\d+)|_Ga=T[^;]*,c=(\d+),r=(\d+)|\]1337;File=[^:]*width=(\d+);height=(\d+))/g;

/** The cells, as sorted pairs of column and row, that any picture in the output covers. A cell is 8×16 pixels. */
export function cellsWithPixels(output) {
  const cells = new Set();
  for (const [, row, column, pixelWidth, pixelHeight, ...rest] of output.matchAll(PLACED_PIECE)) {
    const [width, height] = pixelWidth ? [pixelWidth / 8, pixelHeight / 16] : rest.filter(Boolean);
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) cells.add(1000 * (row - 1 + y) + (column - 1 + x));
  }
  return [...cells].sort((a, b) => a - b).map((cell) => [cell % 1000, Math.floor(cell / 1000)]);
}
