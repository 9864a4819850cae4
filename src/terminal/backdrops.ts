// Tracks which cells' backdrops the terminal has been sent. A cell is first written as plain text, and its backdrop
// follows in small pieces when the link has nothing else to do.

import { isDeepStrictEqual } from 'node:util';
import { IMAGE_ENCODINGS } from '../render/output/images.ts';
import type { Appearance } from './appearance.ts';
import { adaptCell } from './appearance.ts';
import type { Bitmap } from './bitmap.ts';
import { cropped, meanColourOf, pngOf, sixelOf } from './bitmap.ts';
import type { Box, Cell } from './cells.ts';
import { blend } from './colour.ts';
import type { Protocol } from './graphics.ts';
import { hideKittyImage, newKittyId, placeKittyImage, removeKittyImage, tileSequence } from './graphics.ts';

type Rows = readonly (readonly Cell[])[];
type BackedCell = Cell & Required<Pick<Cell, 'backdrop'>>;

/** A rectangle of cells that show neighbouring parts of one bitmap, with one tint. */
export interface Piece {
  readonly box: Box;
  /** The cell at the top left. */
  readonly first: BackedCell;
}

interface SentPiece extends Piece {
  /** Kitty's id of the image, or 0. */
  readonly id: number;
  /** The rectangles in which kitty shows the image, relative to the piece. */
  shown: readonly Box[];
}

/** The most that a pixel usually takes on the link. */
const BYTES_PER_PIXEL = { sixel: 2.5, kitty: 1.4, iterm: 1.4, blocks: 20 } as const;
const MAX_COLUMNS = 1 << 16;

function placeOf(x: number, y: number): number {
  return y * MAX_COLUMNS + x;
}

function* placesIn({ x, y, width, height }: Box): Generator<[x: number, y: number]> {
  for (let row = y; row < y + height; row++) for (let column = x; column < x + width; column++) yield [column, row];
}

/** Whether `cell` shows the part of the bitmap that lies that far right of and below the part that `first` shows. */
function continues(first: BackedCell, cell: Cell | undefined, right: number, down: number): boolean {
  return (
    cell?.backdrop?.bitmap === first.backdrop.bitmap &&
    cell.backdrop.column === first.backdrop.column + right &&
    cell.backdrop.row === first.backdrop.row + down &&
    cell.backdrop.tint === first.backdrop.tint &&
    (cell.backdrop.tint === 0 || cell.background === first.background)
  );
}

function pixelsOf({ first, box }: Piece, appearance: Appearance): Bitmap {
  const { background } = adaptCell(first, appearance);
  const { bitmap, cell, column, row, tint } = first.backdrop;
  const size = { width: box.width * cell.width, height: box.height * cell.height };
  const part = cropped(bitmap, column * cell.width, row * cell.height, size);
  return { ...part, palette: part.palette.map((colour) => blend(colour, background, tint)) };
}

/** A cell's backdrop in two colours. A cell that has text or no backdrop is returned as it is. */
export function asHalfBlock(cell: Cell, appearance: Appearance): Cell {
  if (!cell.backdrop || cell.text !== ' ') return cell;
  const pixels = pixelsOf(
    { first: { ...cell, backdrop: cell.backdrop }, box: { x: 0, y: 0, width: 1, height: 1 } },
    appearance,
  );
  const half = { width: pixels.width, height: pixels.height >> 1 };
  const [colour = 0, background = 0] = [0, half.height].map((top) => meanColourOf(cropped(pixels, 0, top, half)));
  return { text: '▀', colour, background, picture: true };
}

/** The cells of `box` that have no text, as a few rectangles relative to it. */
function blankPartsOf(rows: Rows, box: Box): Box[] {
  const parts: Box[] = [];
  for (let y = 0; y < box.height; y++) {
    const isBlank = (x: number): boolean => x < box.width && rows[box.y + y]?.[box.x + x]?.text === ' ';
    for (let x = 0; x < box.width; x++) {
      const start = x;
      while (isBlank(x)) x++;
      const run = { x: start, y, width: x - start, height: 1 };
      const index = parts.findIndex(
        (part) => part.x === run.x && part.width === run.width && part.y + part.height === y,
      );
      const above = parts[index];
      if (above) parts[index] = { ...above, height: above.height + 1 };
      else if (run.width > 0) parts.push(run);
    }
  }
  return parts;
}

export class Backdrops {
  private protocol: Protocol = 'blocks';
  /** The piece that each cell shows, by `placeOf`. */
  private readonly sent = new Map<number, SentPiece>();
  private isLost = false;

  /** Records that the terminal may no longer show any of the backdrops. */
  damageAll(): void {
    this.isLost = true;
  }

  /** Records that text was written in a cell. That erases a backdrop, except in kitty. */
  damage(x: number, y: number): void {
    if (this.protocol !== 'kitty') this.sent.delete(placeOf(x, y));
  }

  /**
   * Forgets the backdrops that `rows` no longer has. Returns the sequence that removes them from kitty; in the other
   * protocols, `rewrite` is called for each cell, since writing text erases a picture.
   */
  dropObsolete(rows: Rows, protocol: Protocol, rewrite: (x: number, y: number) => void): string {
    const dropsAll = this.isLost || protocol !== this.protocol;
    let removals = '';
    for (const [place, { box, first, id }] of this.sent) {
      const [x, y] = [place % MAX_COLUMNS, Math.floor(place / MAX_COLUMNS)];
      if (!dropsAll && continues(first, rows[y]?.[x], x - box.x, y - box.y)) continue;
      if (id) {
        removals += removeKittyImage(id);
        for (const each of placesIn(box)) this.sent.delete(placeOf(...each));
      } else {
        this.sent.delete(place);
        rewrite(x, y);
      }
    }
    [this.protocol, this.isLost] = [protocol, false];
    return removals;
  }

  /**
   * Kitty draws pictures over text, and some versions spoil the whole window if one is put behind it. So each image is
   * placed only over its blank cells, which takes a few bytes. Returns the sequences for what has changed.
   */
  placeAroundText(rows: Rows): { at: Box; sequence: string }[] {
    if (this.protocol !== 'kitty') return [];
    return [...new Set(this.sent.values())].flatMap((piece) => {
      const { id, box, first } = piece;
      const parts = blankPartsOf(rows, box);
      if (isDeepStrictEqual(parts, piece.shown)) return [];
      piece.shown = parts;
      if (parts.length === 0) for (const each of placesIn(box)) this.sent.delete(placeOf(...each));
      return [
        { at: box, sequence: parts.length === 0 ? removeKittyImage(id) : hideKittyImage(id) },
        ...parts.map((part) => ({
          at: { ...part, x: box.x + part.x, y: box.y + part.y },
          sequence: placeKittyImage(id, part, first.backdrop.cell),
        })),
      ];
    });
  }

  /** The first piece that is still to be sent, as wide as `bytes` allow but at least one column. */
  next(rows: Rows, bytes: number): (Piece & { readonly fits: boolean }) | undefined {
    for (const [y, row] of rows.entries()) {
      const x = row.findIndex((cell, column) => cell.text === ' ' && this.isUnsent(cell, column, y));
      const cell = row[x];
      if (!cell?.backdrop) continue;
      const first = { ...cell, backdrop: cell.backdrop };
      const joins = (right: number, down: number): boolean => {
        const other = rows[y + down]?.[x + right];
        return this.isUnsent(other, x + right, y + down) && continues(first, other, right, down);
      };
      let [width, height] = [1, 1];
      while (joins(0, height)) height++;
      const { cell: size } = first.backdrop;
      const columns = Math.floor(bytes / (height * size.width * size.height * BYTES_PER_PIXEL[this.protocol]));
      while (width < columns && Array.from({ length: height }, (_, down) => joins(width, down)).every(Boolean)) width++;
      return { first, box: { x, y, width, height }, fits: columns > 0 };
    }
    return undefined;
  }

  /** Records a piece as sent. Returns the sequence that draws it at the cursor, or undefined for half-blocks. */
  send(piece: Piece, appearance: Appearance): string | undefined {
    const { protocol } = this;
    const sent = { ...piece, id: protocol === 'kitty' ? newKittyId() : 0, shown: [{ ...piece.box, x: 0, y: 0 }] };
    for (const each of placesIn(piece.box)) this.sent.set(placeOf(...each), sent);
    if (protocol === 'blocks') return undefined;
    const pixels = pixelsOf(piece, appearance);
    const tile = { box: piece.box, pixels, bytes: protocol === 'sixel' ? sixelOf(pixels) : pngOf(pixels) };
    const form = { kind: 'image', encoding: IMAGE_ENCODINGS.png } as const;
    return tileSequence({ protocol, stretches: true }, form, tile, sent.id);
  }

  private isUnsent(cell: Cell | undefined, x: number, y: number): boolean {
    return (
      cell?.backdrop !== undefined && (cell.text === ' ' || this.protocol === 'kitty') && !this.sent.has(placeOf(x, y))
    );
  }
}
