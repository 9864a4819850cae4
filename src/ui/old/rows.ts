// Building rows of cells. Users' text enters the screen only through here, which makes it harmless.
import { printable } from '../../base/words.ts';
import { type Cell, columnsOf, putText, type Style, shortened } from '../../terminal/cells.ts';
import { BLANK } from './theme.ts';

export type Row = Cell[];
export type Span = readonly [text: string, style?: Partial<Style>];

export function widthOf(spans: readonly Span[]): number {
  return spans.reduce((width, [text]) => width + columnsOf(printable(text)).length, 0);
}

/** Writes spans from column `x`, cutting them short before column `limit`. Returns where they end. */
export function write(row: Row, x: number, spans: readonly Span[], limit = row.length): number {
  return spans.reduce((at, [text, style]) => putText(row, at, shortened(printable(text), limit - at), style), x);
}

/** A row with spans at its left and at its right; the left gives way. */
export function rowOf(
  width: number,
  left: readonly Span[] = [],
  right: readonly Span[] = [],
  fill: Partial<Cell> = {},
): Row {
  const row: Row = new Array(Math.max(0, width)).fill({ ...BLANK, ...fill });
  const rightStart = Math.max(0, width - widthOf(right));
  write(row, 0, left, right.length > 0 ? rightStart - 1 : width);
  write(row, rightStart, right);
  return row;
}

/** Breaks at spaces, and within words only where one is longer than a line. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = columnsOf(printable(text));
  while (rest.length > width) {
    const space = rest.lastIndexOf(' ', width);
    const end = space > 0 ? space : rest[width] === '' && width > 1 ? width - 1 : Math.max(1, width);
    lines.push(rest.slice(0, end).join(''));
    rest = rest.slice(space > 0 ? end + 1 : end);
  }
  return [...lines, rest.join('')];
}

/** The `size` items around the chosen one. */
export function windowAround(chosen: number, count: number, size: number): number {
  return Math.max(0, Math.min(chosen - (size >> 1), count - size));
}

/** Exactly that wide, and then a space. */
export function inColumn(text: string, width: number, keep?: 'end'): string {
  const short = shortened(printable(text), width, keep);
  return short + ' '.repeat(width + 1 - widthOf([[short]]));
}
