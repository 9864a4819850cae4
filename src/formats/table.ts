// Rows and cells, as spreadsheets export them.

import type { Line } from '../base/input-file.ts';

export const DELIMITERS = ['\t', ';', ',', '|'];
export const LONGEST_ROW = 2000;
export const HEADINGS = {
  start: /^(start|begin|in|from)(?![a-z])|^(starttime|inpoint)/,
  end: /^(end|stop|out|to)(?![a-z])|^(endtime|outpoint)/,
  length: /^(duration|length)/,
  name: /name|label|title|comment|note|description/,
};

export function fieldsOf(text: string, delimiter: string): string[] {
  const field = new RegExp(` *(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))[${delimiter}]`, 'gy');
  return [...(text + delimiter).matchAll(field)].map(([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare ?? '').trim(),
  );
}

const WELL_QUOTED = DELIMITERS.map((delimiter) => {
  const cell = `(?: *"(?:[^"]|"")*" *|[^"\\n${delimiter}]*)`;
  return new RegExp(`^${cell}(?:[${delimiter}]${cell})*$`);
});
const STARTS_WITH_TIME = /^\s*\d+[\s:.,;|–-]+\d/;

const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

/** The lines of the row that starts at `first`. A line that starts with a time is never lost to a stray quote. */
function linesOfRow(lines: readonly string[], first: number): string[] {
  const row = [lines[first] ?? ''];
  let isOpen = hasOddQuotes(row[0] ?? '');
  for (let length = row[0]?.length ?? 0; isOpen; ) {
    const next = lines[first + row.length];
    length += (next?.length ?? 0) + 1;
    if (next === undefined || length > LONGEST_ROW || STARTS_WITH_TIME.test(next)) return row.slice(0, 1);
    row.push(next);
    isOpen = !hasOddQuotes(next);
  }
  return row.length === 1 || WELL_QUOTED.some((form) => form.test(row.join('\n'))) ? row : row.slice(0, 1);
}

/** The lines, untrimmed, but a line break in a quoted cell becomes a space. */
export function rowsOf(text: string): Line[] {
  const lines = text.split('\n');
  const rows: Line[] = [];
  for (let first = 0; first < lines.length; ) {
    const row = linesOfRow(lines, first);
    rows.push({ number: first + 1, text: row.filter(Boolean).join(' ') });
    first += row.length;
  }
  return rows;
}
