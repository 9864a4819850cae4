import type { TextField } from '../../../editor/dialogs/text-field.ts';
import type { Size } from '../../../project/types.ts';
import type { Box } from '../../../terminal/cells.ts';
import { centred } from '../layout.ts';
import type { Showing } from '../pane.ts';
import { type Row, rowOf, type Span } from '../rows.ts';
import { THEME } from '../theme.ts';
import { fieldSpans } from '../widgets.ts';

export interface DialogContent {
  readonly title: string;
  readonly note?: string;
  readonly box: Box;
  /** They fill the box, inside its border. */
  readonly rows: readonly Row[];
  readonly glimpses?: readonly Showing[];
}

/** The width inside the border of a dialog that would like to be `wanted` wide. */
export function innerWidth(screen: Size, wanted: number): number {
  return centred(screen, { width: wanted, height: 0 }).width - 2;
}

export function framed(screen: Size, title: string, rows: readonly Row[], note = ''): DialogContent {
  return { title, note, rows, box: centred(screen, { width: (rows[0]?.length ?? 0) + 2, height: rows.length + 2 }) };
}

export function choiceRow(
  width: number,
  index: number,
  chosen: number,
  left: readonly Span[],
  right: readonly Span[] = [],
): Row {
  const pointer: Span = [index === chosen ? ' ▸ ' : '   ', { colour: THEME.accent }];
  return rowOf(width, [pointer, ...left], right, {
    tag: `row:${index}`,
    ...(index === chosen && { ground: THEME.raised, colour: THEME.bright }),
  });
}

/** A field that is chosen from a list has no `text`. */
export function valueSpans(value: string, text: TextField | undefined, chosen: boolean, width: number): Span[] {
  if (!chosen) return [[`  ${value}`]];
  return text ? [['  '], ...fieldSpans(text, width)] : [[`‹ ${value} ›`]];
}
