import type { Size } from '../../engine/types.ts';
import type { Box } from '../../terminal/cells.ts';
import { centred } from '../layout.ts';
import { type Row, rowOf, type Span } from '../rows.ts';
import { THEME } from '../theme.ts';

export interface DialogContent {
  readonly title: string;
  readonly note?: string;
  readonly box: Box;
  /** They fill the box, inside its border. */
  readonly rows: readonly Row[];
}

/** The width inside the border of a dialog that would like to be `wanted` wide. */
export function innerWidth(screen: Size, wanted: number): number {
  return centred(screen, { width: wanted, height: 0 }).width - 2;
}

export function framed(screen: Size, title: string, rows: readonly Row[], note = ''): DialogContent {
  return { title, note, rows, box: centred(screen, { width: (rows[0]?.length ?? 0) + 2, height: rows.length + 2 }) };
}

export function choiceRow(width: number, chosen: boolean, left: readonly Span[], right: readonly Span[] = []): Row {
  const pointer: Span = [chosen ? ' ▸ ' : '   ', { colour: THEME.accent }];
  return rowOf(width, [pointer, ...left], right, chosen ? { ground: THEME.raised, colour: THEME.bright } : {});
}
