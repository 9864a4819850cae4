// Turns the help into lines, so that the dialog can scroll by the line and mount only those that are seen.
import type { HelpSection } from '../../editor/commands/help.ts';
import { legendOf, wrapped } from '../text.ts';

const KEY_COLUMN_WIDTH = 38;

/** A line with none of these is blank. */
export interface HelpLine {
  readonly heading?: string;
  readonly bullet?: string;
  readonly term?: string;
  readonly text?: string;
}

/** Each section of keys goes to whichever column is shortest. */
export function keyColumns(sections: readonly HelpSection[], width: number): HelpLine[][] {
  const columns: HelpLine[][] = Array.from({ length: Math.max(1, Math.floor(width / KEY_COLUMN_WIDTH)) }, () => []);
  for (const { title, rows } of sections) {
    const termWidth = Math.min(
      Math.floor(width / columns.length) >> 1,
      Math.max(...rows.map(({ term }) => legendOf(term).length)),
    );
    const lines = rows.map(({ term, meaning }) => ({ term: `  ${legendOf(term).padEnd(termWidth)} `, text: meaning }));
    columns.toSorted((a, b) => a.length - b.length)[0]?.push({ heading: title }, ...lines, {});
  }
  return columns.map((lines) => lines.slice(0, -1));
}

export function commandLines(sections: readonly HelpSection[], width: number): HelpLine[] {
  return sections.flatMap(({ title, rows }) => [
    { heading: title },
    ...rows.flatMap(({ term, meaning }) => [
      ...wrapped(term, width - 4).map((line) => ({ term: `  ${line}` })),
      ...wrapped(meaning, width - 8).map((line) => ({ text: `      ${line}` })),
    ]),
    {},
  ]);
}

export function noteLines(notes: readonly string[], width: number): HelpLine[] {
  const lines = notes.flatMap((note) =>
    wrapped(note, width - 5).map((text, index) => ({ bullet: index === 0 ? ' • ' : '   ', text })),
  );
  return [{}, ...lines, {}];
}
