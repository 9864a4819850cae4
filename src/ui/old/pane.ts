import type { Viewing } from '../../engine/types.ts';
import { durationOf } from '../../project/timeline.ts';
import type { Project, Shelf } from '../../project/types.ts';
import type { Box } from '../../terminal/cells.ts';
import { contains } from '../../terminal/cells.ts';
import type { Flicks } from '../../time/flicks.ts';
import { earlier, flicks, SECOND } from '../../time/flicks.ts';
import type { Row, Span } from './rows.ts';
import { rowOf } from './rows.ts';
import { FAINT, STRONG, THEME } from './theme.ts';

/** A part of the screen that Ink draws by itself, and again only when it changes. */
export interface Pane {
  readonly id: string;
  readonly box: Box;
  /** Inside the border, if it has one. */
  readonly rows: readonly Row[];
  readonly border?: { readonly top: Row; readonly colour: number };
}

/** A picture, and the cells that it is centred in. */
export interface Showing {
  readonly id: string;
  readonly area: Box;
  readonly project: Project;
  readonly shelf: Shelf;
  readonly time: Flicks;
  readonly frameStart?: Flicks | undefined;
  readonly speed: number;
  readonly aside: boolean;
  readonly viewing?: Viewing | undefined;
}

export function stillOf(id: string, area: Box, project: Project, shelf: Shelf, time?: Flicks): Showing {
  // Footage often starts on black.
  return {
    id,
    area,
    project,
    shelf,
    time: time ?? earlier(SECOND, flicks(durationOf(project) / 3)),
    speed: 0,
    aside: true,
  };
}

interface Trimmings {
  /** Set into the top border, at the right. */
  readonly note?: string | undefined;
  readonly focused?: boolean;
}

export function panel(
  id: string,
  box: Box,
  title: string | readonly Span[],
  rows: readonly Row[],
  { note, focused }: Trimmings = {},
): Pane {
  const colour = focused ? THEME.accent : THEME.border;
  const heading: readonly Span[] = typeof title === 'string' ? [[title && ` ${title} `, STRONG]] : title;
  const top = rowOf(box.width, [[title === '' ? '╭' : '╭─'], ...heading], [[note ? ` ${note} ` : '', FAINT], ['─╮']], {
    text: '─',
    colour,
  });
  return { id, box, rows: rows.slice(0, box.height - 2), border: { top, colour } };
}

/** The topmost pane there, and the tag of its cell. */
export function paneAt(panes: readonly Pane[], x: number, y: number): { pane: Pane; tag: string } | undefined {
  const pane = panes.findLast(({ box }) => contains(box, x, y));
  if (!pane) return undefined;
  const [column, row] = [x - pane.box.x, y - pane.box.y];
  const cell = !pane.border
    ? pane.rows[row]?.[column]
    : row === 0
      ? pane.border.top[column]
      : pane.rows[row - 1]?.[column - 1];
  return { pane, tag: cell?.tag ?? '' };
}
