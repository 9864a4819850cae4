// Lays out pictures on the grid of cells, and wraps the engine's encoded tiles in each graphics protocol's sequences.
import type { PictureForm } from '../engine/types.ts';
import type { Size } from '../project/types.ts';
import { IMAGE_ENCODINGS } from '../render/output/images.ts';
import type { Capabilities, CellSize, ColourDepth, Graphics } from './capabilities.ts';
import { CellWriter } from './cell-writer.ts';
import type { Box, Cell } from './cells.ts';
import { encloses, overlap } from './cells.ts';
import { writeSharedMemory } from './shared-memory.ts';
import { MAX_TMUX_SEQUENCE_BYTES } from './tmux.ts';

export type Protocol = Exclude<Graphics, 'none'>;

/** The size and encoding to request a picture in, and the cells that the picture will cover. */
export interface PictureLayout {
  readonly protocol: Protocol;
  readonly form: PictureForm;
  readonly pixels: Size;
  readonly box: Box;
  readonly cell: CellSize;
  /** The terminal scales the picture to fill its cells, so the picture may be sent at any size. */
  readonly stretches: boolean;
  /** The size limit of one encoded tile. */
  readonly maxTileBytes: number;
  /** The menus and dialogs that lie over the picture, in cells of the screen. Text cannot be written over pixels. */
  readonly hidden: readonly Box[];
}

export interface Tile {
  /** In cells, relative to the top left corner of the layout's box. */
  readonly box: Box;
  readonly pixels: Size;
  readonly bytes: Uint8Array;
}

/** One picture, ready to be sent. */
export interface Image {
  readonly form: PictureForm;
  /** The cells of the layout that the image fills. An image scaled down for a slow link may fill only some. */
  readonly covers: Box;
  readonly tiles: readonly Tile[];
  /** The boxes of the screen that the tiles leave free for menus and dialogs. */
  readonly hidden: readonly Box[];
  /** The tiles make up the whole picture, rather than only the changes since the previous image. */
  readonly isComplete: boolean;
  /** The tiles are sent one at a time, and a newer image may replace those not yet sent. */
  readonly isProgressive: boolean;
}

export interface Picture extends PictureLayout {
  readonly image: Image;
}

const KITTY_CHUNK = 4096;
/** In a narrower picture, stretching to whole cells would visibly distort the aspect ratio. */
const MIN_COLUMNS_TO_STRETCH = 30;
export const REMOVE_KITTY_IMAGES = '\x1b_Ga=d,d=A,q=2\x1b\\';

let lastKittyId = (process.pid % 2000) * 1_000_000;

/** Ids count up, since kitty draws the higher of two images on top. */
export function newKittyId(): number {
  return ++lastKittyId;
}

export function removeKittyImage(id: number): string {
  return `\x1b_Ga=d,d=I,i=${id},q=2\x1b\\`;
}

/** Takes an image off the screen. Kitty keeps its pixels, so that it can be placed again. */
export function hideKittyImage(id: number): string {
  return `\x1b_Ga=d,d=i,i=${id},q=2\x1b\\`;
}

/** Shows some cells of an image that kitty already has, at the cursor. */
export function placeKittyImage(id: number, { x, y, width, height }: Box, cell: Size): string {
  const source = `x=${x * cell.width},y=${y * cell.height},w=${width * cell.width},h=${height * cell.height}`;
  return `\x1b_Ga=p,i=${id},${source},c=${width},r=${height},C=1,q=2\x1b\\`;
}

function formOf(protocol: Protocol, capabilities: Capabilities): PictureForm {
  if (protocol === 'sixel') return { kind: 'sixel', colours: Math.min(capabilities.sixelRegisters ?? 256, 256) };
  if (protocol === 'iterm') return { kind: 'image', encoding: IMAGE_ENCODINGS.jpg };
  if (protocol === 'kitty') return { kind: capabilities.kittyMemory ? 'rgb' : 'deflated-rgb' };
  return { kind: 'blocks' };
}

/** Lays out the largest picture of the given aspect ratio that fits in `area`, centred. */
export function layOutPicture(
  protocol: Protocol,
  aspect: number,
  area: Box,
  cell: CellSize,
  capabilities: Capabilities,
): PictureLayout {
  const limit = protocol === 'sixel' ? capabilities.sixelLimit : undefined;
  const widest = Math.min(area.width * cell.width, limit?.width ?? Infinity);
  const tallest = Math.min(area.height * cell.height, limit?.height ?? Infinity, widest / aspect);
  // A sixel band is six pixels high, and a partial one may be painted whole.
  const height = Math.max(1, protocol === 'sixel' && tallest >= 6 ? tallest - (tallest % 6) : Math.floor(tallest));
  const width = Math.max(1, Math.min(widest, Math.round(height * aspect)));
  const stretches =
    (protocol === 'kitty' || protocol === 'iterm') &&
    width >= MIN_COLUMNS_TO_STRETCH * cell.width &&
    height >= cell.height;
  const roundCells = protocol === 'blocks' || stretches ? (cells: number) => Math.max(1, Math.round(cells)) : Math.ceil;
  const rows = stretches ? Math.floor(height / cell.height) : roundCells(height / cell.height);
  const columns = Math.min(area.width, roundCells((stretches ? rows * cell.height * aspect : width) / cell.width));
  const unit = protocol === 'blocks' ? { width: 1, height: 2 } : cell;
  return {
    protocol,
    form: formOf(protocol, capabilities),
    pixels:
      protocol === 'blocks' || stretches
        ? { width: columns * unit.width, height: rows * unit.height }
        : { width, height },
    cell: unit,
    stretches,
    hidden: [],
    maxTileBytes: capabilities.inTmux ? MAX_TMUX_SEQUENCE_BYTES : Infinity,
    box: {
      x: area.x + ((area.width - columns) >> 1),
      y: area.y + ((area.height - rows) >> 1),
      width: columns,
      height: rows,
    },
  };
}

/** Tiles line up only if the terminal stretches them over their cells, or the size of a cell is known. */
export function canBeTiled({ protocol, stretches, cell, hidden }: PictureLayout): boolean {
  return stretches || (!cell.guessed && (protocol === 'sixel' || (protocol === 'kitty' && hidden.length > 0)));
}

/**
 * Marks the parts of a picture that `covers` hide. Returns undefined if the picture is wholly hidden, or is partly
 * hidden and cannot be tiled.
 */
export function clippedAround(layout: PictureLayout, covers: readonly Box[]): PictureLayout | undefined {
  const hidden = covers.filter((cover) => overlap(cover, layout.box));
  if (hidden.some((cover) => encloses(cover, layout.box))) return undefined;
  // Half-blocks are text, which other text simply replaces.
  if (hidden.length === 0 || layout.protocol === 'blocks') return layout;
  const clipped = { ...layout, hidden };
  return canBeTiled(clipped) ? clipped : undefined;
}

export function blockCells({ bytes, box }: Tile): Cell[][] {
  const colours = new Uint32Array(Uint8Array.from(bytes).buffer);
  return Array.from({ length: box.height }, (_, y) =>
    Array.from({ length: box.width }, (_, x) => {
      const at = 2 * (y * box.width + x);
      return { text: '▀', colour: colours[at] ?? 0, background: colours[at + 1] ?? 0, picture: true };
    }),
  );
}

function kittyImage(form: PictureForm, { pixels, bytes }: Tile, keys: string): string {
  const memory = form.kind === 'rgb' ? writeSharedMemory(bytes) : undefined;
  const payload = (memory ? Buffer.from(memory) : bufferOf(bytes)).toString('base64');
  const raw = `f=24,${form.kind === 'deflated-rgb' ? 'o=z,' : memory ? 't=s,' : ''}s=${pixels.width},v=${pixels.height}`;
  let header = `a=T,${form.kind.endsWith('rgb') ? raw : 'f=100'}${keys},`;
  let sequence = '';
  for (let start = 0; start < payload.length; start += KITTY_CHUNK) {
    const more = start + KITTY_CHUNK < payload.length ? 1 : 0;
    sequence += `\x1b_G${header}q=2,m=${more};${payload.slice(start, start + KITTY_CHUNK)}\x1b\\`;
    header = '';
  }
  return sequence;
}

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * The sequence that draws a tile at the cursor. With an `id`, kitty does not move the cursor and can remove the tile
 * later.
 */
export function tileSequence(
  { protocol, stretches }: Pick<PictureLayout, 'protocol' | 'stretches'>,
  form: PictureForm,
  tile: Tile,
  id?: number,
): string {
  const { box, bytes } = tile;
  if (protocol === 'sixel') return `\x1bP0;1q${bufferOf(bytes).toString('latin1')}\x1b\\`;
  if (protocol === 'kitty')
    return kittyImage(form, tile, (stretches ? `,c=${box.width},r=${box.height}` : '') + (id ? `,i=${id},C=1` : ''));
  const size = `width=${box.width};height=${box.height}${stretches ? ';preserveAspectRatio=0' : ''}`;
  return `\x1b]1337;File=inline=1;size=${bytes.length};${size}:${bufferOf(bytes).toString('base64')}\x07`;
}

/** The text that prints a picture as part of ordinary, scrolling output. */
export function inlinePicture(layout: PictureLayout, bytes: Uint8Array, depth: ColourDepth): string {
  const tile = { ...layout, bytes };
  if (layout.protocol !== 'blocks') return `${tileSequence(layout, layout.form, tile)}\n`;
  const lines = blockCells(tile).map((row) => {
    const writer = new CellWriter(depth);
    return `${row.map((cell) => writer.write(cell)).join('')}\x1b[m\n`;
  });
  return lines.join('');
}
