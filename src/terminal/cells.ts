// The character cell, with helpers to measure text, write it into rows of cells and parse Ink's output.

import stringWidth from 'string-width';
import type { Colour } from './colour.ts';
import { isNarrow } from './narrow.ts';

export interface Style {
  readonly colour: Colour;
  readonly background: Colour;
  readonly bold?: boolean | undefined;
}

export interface Cell extends Style {
  /** One grapheme; empty for the right half of a wide one. */
  readonly text: string;
  /** Set on the half-blocks of a picture, whose colours no theme may change. */
  readonly picture?: boolean;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

let segmenter: Intl.Segmenter | undefined;

/** Splits text into one entry per column. A wide grapheme is followed by an empty string. */
export function columnsOf(text: string): string[] {
  if (isNarrow(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return [...segmenter.segment(text)].flatMap(({ segment }) => [segment, ''].slice(0, stringWidth(segment)));
}

/** Cuts text to `width` columns, with an ellipsis at the cut. */
export function truncate(text: string, width: number, keep: 'start' | 'end' = 'start'): string {
  const columns = columnsOf(text);
  if (columns.length <= width) return text;
  if (width < 1) return '';
  if (keep === 'end') return `…${columns.slice(columns.length - width + 1).join('')}`;
  return `${columns.slice(0, columns[width - 1] === '' ? width - 2 : width - 1).join('')}…`;
}

/** Truncates or pads text to exactly `width` columns. */
export function fitToWidth(text: string, width: number): string {
  const short = truncate(text, width);
  return short + ' '.repeat(Math.max(0, width - columnsOf(short).length));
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

/** Replaces one cell, blanking the other half of any wide character that this breaks. */
export function putCell(row: Cell[], x: number, cell: Cell): void {
  if (!row[x]) return;
  const [left, right] = [row[x - 1], row[x + 1]];
  if (row[x].text === '' && left) row[x - 1] = { ...left, text: ' ' };
  if (right?.text === '') row[x + 1] = { ...right, text: ' ' };
  row[x] = cell;
}

/**
 * Writes text into `row` from column `x`. Cells keep any attribute that `style` omits. Returns the column after the
 * text.
 */
export function putText(row: Cell[], x: number, text: string, style: Partial<Style> = {}): number {
  const columns = columnsOf(text);
  for (const [offset, grapheme] of columns.entries()) {
    const under = row[x + offset];
    if (!under) continue;
    const halved = grapheme === '' ? x + offset === 0 : columns[offset + 1] === '' && x + offset + 1 === row.length;
    putCell(row, x + offset, { ...under, ...style, text: halved ? ' ' : grapheme });
  }
  return x + columns.length;
}

function applySgr(style: Style, parameters: string, base: Style): Style {
  const [code = 0, , red = 0, green = 0, blue = 0] = parameters.split(';').map(Number);
  const rgb = (red << 16) | (green << 8) | blue;
  if (code === 38 || code === 39) return { ...style, colour: code === 38 ? rgb : base.colour };
  if (code === 48 || code === 49) return { ...style, background: code === 48 ? rgb : base.background };
  if (code === 1 || code === 22) return { ...style, bold: code === 1 };
  return code === 0 ? base : style;
}

/**
 * Parses one line of Ink's output. Only colour and bold are kept, so no other escape sequence can reach the terminal.
 */
export function parseLine(line: string, base: Style): Cell[] {
  const cells: Cell[] = [];
  let style = base;
  for (const [index, part] of line.split('\x1b').entries()) {
    const sgr = index > 0 ? /^\[([\d;]*)m/.exec(part) : null;
    if (sgr) style = applySgr(style, sgr[1] ?? '', base);
    const { colour, background, bold } = style;
    for (const text of columnsOf(part.slice(sgr?.[0].length ?? 0))) cells.push({ text, colour, background, bold });
  }
  return cells;
}
