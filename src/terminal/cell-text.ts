// Measures text in columns, writes it into rows of cells, and parses Ink's output. string-width takes a twentieth of a
// second to load, so only the interface imports this file.
import stringWidth from 'string-width';
import type { Cell, Style } from './cells.ts';

/** Latin letters, and the lines, blocks and arrows of the interface. Each takes one column, so none needs measuring. */
const NARROW = /^[ -~\u00a0-\u00ac\u00ae-\u024f\u2010-\u2027\u2190-\u21ff\u2500-\u25fc\u2800-\u28ff]*$/;

let segmenter: Intl.Segmenter | undefined;

/** Splits text into one entry per column. A wide grapheme is followed by an empty string. */
export function columnsOf(text: string): string[] {
  if (NARROW.test(text)) return text.split('');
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
