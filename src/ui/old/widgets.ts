// Small things that several parts of the screen draw.
import { clamp } from '../../base/numbers.ts';
import { printable } from '../../base/words.ts';
import type { TextField } from '../../editor/dialogs/text-field.ts';
import type { Activity } from '../../editor/state.ts';
import { progressBar } from '../../render/progress.ts';
import { columnsOf, shortened } from '../../terminal/cells.ts';
import { type Span, widthOf } from './rows.ts';
import { THEME } from './theme.ts';

export type Hint = readonly [key: string, meaning: string, tag?: string];

const SHORT_NAMES: Readonly<Record<string, string>> = {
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

/** Key names, made shorter to read. */
export function legendOf(keys: string): string {
  return keys.replace(
    /\b([a-z]{2,}|f\d+)\b/g,
    (name) => SHORT_NAMES[name] ?? (/^f\d/.test(name) ? name.toUpperCase() : name),
  );
}

/** As many as fit. */
export function hintSpans(hints: readonly Hint[], width: number): Span[] {
  const spans: Span[] = [];
  for (const [key, meaning, tag] of hints) {
    const next: Span[] = [
      [` ${key}`, { colour: THEME.accent, bold: true, tag }],
      [` ${meaning} `, { colour: THEME.faint, tag }],
    ];
    if (widthOf([...spans, ...next]) <= width) spans.push(...next);
  }
  return spans;
}

/** Scrolled so that the cursor shows. */
export function fieldSpans({ before, after }: TextField, width: number): Span[] {
  const [under = ' ', ...rest] = columnsOf(printable(after));
  return [
    [shortened(printable(before), width - 2, 'end'), { colour: THEME.bright }],
    [under, { colour: THEME.ground, ground: THEME.bright }],
    [rest.join(''), { colour: THEME.bright }],
  ];
}

export function activitySpans({ title, fraction, detail }: Activity, screenWidth: number): Span[] {
  return [
    [`${shortened(printable(title), 20)} `, { colour: THEME.bright }],
    [progressBar(fraction, screenWidth >= 120 ? 24 : 12), { colour: THEME.accent, ground: THEME.raised }],
    [` ${String(Math.floor(fraction * 100)).padStart(2)}% `, { colour: THEME.bright }],
    [detail && `${detail} `, { colour: THEME.faint }],
  ];
}

export function barOfEighths(eighths: number): string {
  return ' ▁▂▃▄▅▆▇█'.charAt(clamp(eighths, 0, 8));
}
