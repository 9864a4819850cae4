// The character cell, and boxes of cells.

import type { Size } from '../project/types.ts';
import type { Bitmap } from './bitmap.ts';
import type { Colour } from './colour.ts';

export interface Style {
  readonly colour: Colour;
  readonly background: Colour;
  readonly bold?: boolean | undefined;
}

/** The part of a bitmap that lies behind one cell. Only a blank cell shows it, since text cannot be drawn over pixels. */
export interface Backdrop {
  readonly bitmap: Bitmap;
  /** How many of the bitmap's pixels one cell holds. */
  readonly cell: Size;
  readonly column: number;
  readonly row: number;
  /** How much of the cell's background colour is mixed in, from 0 to 1. */
  readonly tint: number;
}

export interface Cell extends Style {
  /** One grapheme; empty for the right half of a wide one. */
  readonly text: string;
  /** Set on the cells of a picture, whose colours no theme may change. */
  readonly picture?: boolean;
  readonly backdrop?: Backdrop;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function sameStyle(a: Style, b: Style): boolean {
  return a.colour === b.colour && a.background === b.background && !a.bold === !b.bold;
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function encloses(outer: Box, inner: Box): boolean {
  return contains(outer, inner.x, inner.y) && contains(outer, inner.x + inner.width - 1, inner.y + inner.height - 1);
}

export function contains(box: Box, x: number, y: number): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}
