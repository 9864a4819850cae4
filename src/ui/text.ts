// Measuring and cutting text by the columns that it takes on the screen.
import { printable } from '../base/words.ts';
import { columnsOf, truncate } from '../terminal/cell-text.ts';

/** Shows control characters, and drops those of no width, to which Ink would give a column that the terminal does not. */
export function drawable(text: string): string {
  return columnsOf(printable(text)).join('');
}

export function widthOf(text: string): number {
  return columnsOf(printable(text)).length;
}

/** Breaks at spaces, and inside a word only where the word is longer than a line. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = columnsOf(printable(text));
  while (rest.length > Math.max(1, width)) {
    const space = rest.lastIndexOf(' ', width);
    const end = space > 0 ? space : rest[width] === '' && width > 1 ? width - 1 : Math.max(1, width);
    lines.push(rest.slice(0, end).join(''));
    rest = rest.slice(space > 0 ? end + 1 : end);
  }
  return [...lines, rest.join('')];
}

/** Cuts or pads the text to exactly `width` columns. */
export function fitted(text: string, width: number, keep?: 'end'): string {
  const short = truncate(drawable(text), width, keep);
  return short + ' '.repeat(Math.max(0, width - widthOf(short)));
}

const KEY_LEGENDS: Readonly<Record<string, string>> = {
  left: '←',
  right: '→',
  up: '↑',
  down: '↓',
  escape: 'Esc',
  enter: 'Enter',
  tab: 'Tab',
  delete: 'Del',
  pageup: 'PgUp',
  pagedown: 'PgDn',
};

/** Writes key names as a keyboard's caps show them. */
export function legendOf(keys: string): string {
  return keys.replace(
    /\b([a-z]{2,}|f\d+)\b/g,
    (name) => KEY_LEGENDS[name] ?? (/^f\d/.test(name) ? name.toUpperCase() : name),
  );
}
