// Splits the text that spreadsheets export into rows and cells.

import { CsvError, parse } from 'csv-parse/sync';
import type { Line } from '../base/input-file.ts';

export const DELIMITERS = ['\t', ';', ',', '|'];
export const LONGEST_ROW = 2000;
/** A spreadsheet's error value, such as #N/A. A row that starts with one is not a `#` comment. */
export const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])[\t,;]/;
export const HEADINGS = {
  start: /^(start|begin|in|from)(?![a-z])|^(starttime|inpoint)/,
  end: /^(end|stop|out|to)(?![a-z])|^(endtime|outpoint)/,
  length: /^(duration|length)/,
  name: /name|label|title|comment|note|description/,
};

/** The cells of one row. A quote that is never closed, or that stands within a cell, is only text. */
export function fieldsOf(text: string, delimiter: string): string[] {
  const trimmed = (cells: readonly string[]): string[] => cells.map((cell) => cell.trim());
  if (!text.includes('"')) return trimmed(text.split(delimiter));
  try {
    return trimmed(parse(text, { delimiter, record_delimiter: '\n', relax_quotes: true, trim: true })[0] ?? ['']);
  } catch (error) {
    if (error instanceof CsvError) return trimmed(text.split(delimiter));
    throw error;
  }
}

const WELL_QUOTED = DELIMITERS.map((delimiter) => {
  const cell = `(?: *"(?:[^"]|"")*" *|[^"\\n${delimiter}]*)`;
  return new RegExp(`^${cell}(?:[${delimiter}]${cell})*$`);
});
/** Audacity writes this line under a label that has a range of frequencies. */
const AUDACITY_FREQUENCIES = /^\\\s+-?\d/;
const STARTS_WITH_TIME = /^\s*\d+[\s:.,;|–-]+\d/;

const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

/** How many lines the row at `first` takes. A line that starts with a time is never lost to a stray quote. */
function heightOfRow(lines: readonly string[], first: number): number {
  let row = lines[first] ?? '';
  if (!hasOddQuotes(row)) return 1;
  for (let last = first + 1; last < lines.length; last++) {
    const line = lines[last] ?? '';
    row += `\n${line}`;
    if (row.length > LONGEST_ROW || STARTS_WITH_TIME.test(line)) return 1;
    if (hasOddQuotes(line)) return WELL_QUOTED.some((form) => form.test(row)) ? last - first + 1 : 1;
  }
  return 1;
}

/** Splits text into untrimmed rows. A line break inside a quoted cell becomes a space. */
export function rowsOf(text: string): Line[] {
  const lines = text.split('\n');
  const rows: Line[] = [];
  for (let first = 0; first < lines.length; ) {
    const end = first + heightOfRow(lines, first);
    const row = lines.slice(first, end).filter(Boolean).join(' ');
    if (!AUDACITY_FREQUENCIES.test(row)) rows.push({ number: first + 1, text: row });
    first = end;
  }
  return rows;
}
