import { clamp } from '../../../base/numbers.ts';
import { capitalised } from '../../../base/words.ts';
import type { Help } from '../../../editor/dialogs/types.ts';
import { commandSections, type HelpSection, keySections } from '../../../editor/help.ts';
import type { EditorState } from '../../../editor/state.ts';
import type { Size } from '../../../project/types.ts';
import { FOOTER_ROWS } from '../layout.ts';
import { type Row, rowOf, wrap } from '../rows.ts';
import { THEME } from '../theme.ts';
import { legendOf } from '../widgets.ts';
import { type DialogContent, framed, innerWidth } from './content.ts';

const KEY_COLUMN_WIDTH = 38;
const TERM = { colour: THEME.accent };

function heading(title: string, width: number): Row {
  return rowOf(width, [[` ${title}`, { colour: THEME.bright, bold: true }]]);
}

/** Each section goes to whichever column is shortest. */
function keyRows(sections: readonly HelpSection[], width: number): Row[] {
  const columns: Row[][] = Array.from({ length: Math.max(1, Math.floor(width / KEY_COLUMN_WIDTH)) }, () => []);
  const columnWidth = Math.floor(width / columns.length);
  for (const { title, rows } of sections) {
    const termWidth = Math.min(columnWidth >> 1, Math.max(...rows.map(({ term }) => legendOf(term).length)));
    const lines = rows.map(({ term, meaning }) =>
      rowOf(columnWidth, [[`  ${legendOf(term).padEnd(termWidth)} `, TERM], [meaning]]),
    );
    columns.toSorted((a, b) => a.length - b.length)[0]?.push(heading(title, columnWidth), ...lines, rowOf(columnWidth));
  }
  return Array.from({ length: Math.max(...columns.map(({ length }) => length)) - 1 }, (_, y) => [
    ...columns.flatMap((column) => column[y] ?? rowOf(columnWidth)),
    ...rowOf(width % columns.length),
  ]);
}

function commandRows(sections: readonly HelpSection[], width: number): Row[] {
  return sections.flatMap(({ title, rows }) => [
    heading(title, width),
    ...rows.flatMap(({ term, meaning }) => [
      ...wrap(term, width - 4).map((line) => rowOf(width, [[`  ${line}`, TERM]])),
      ...wrap(meaning, width - 8).map((line) => rowOf(width, [[`      ${line}`]])),
    ]),
    rowOf(width),
  ]);
}

function noteRows(notes: readonly string[], width: number): Row[] {
  const lines = notes.flatMap((note) =>
    wrap(note, width - 5).map((line, index) =>
      rowOf(width, [[index === 0 ? ' • ' : '   ', { colour: THEME.warning }], [line]]),
    ),
  );
  return [rowOf(width), ...lines, rowOf(width)];
}

export function helpContent(
  help: Help,
  { keymap, notes }: EditorState,
  screen: Size,
): DialogContent & { scroll: number } {
  const width = innerWidth(screen, help.page === 'notes' ? 100 : 140);
  const rows =
    help.page === 'notes'
      ? noteRows(notes, width)
      : help.page === 'keys'
        ? keyRows(keySections(keymap), width)
        : commandRows(commandSections(), width);
  const room = screen.height - FOOTER_ROWS - 3;
  const scroll = clamp(help.scroll, 0, rows.length - room);
  const note = scroll + room < rows.length ? '↓ more' : '';
  return {
    ...framed(screen, capitalised(help.page), rows.slice(scroll, scroll + room), note),
    scroll,
  };
}
