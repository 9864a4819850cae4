// Which stretch of time the timeline shows.

import { clamp } from '../base/numbers.ts';
import { durationOf, gridOf } from '../project/timeline.ts';
import type { Document } from '../project/types.ts';
import { type Flicks, flicks, lengthOf, type Range, SECOND, ZERO } from '../time/flicks.ts';
import { startOfUnit } from '../time/rate.ts';

export interface View {
  readonly start: Flicks;
  readonly perColumn: Flicks;
  readonly columns: number;
  /** Until the user zooms, the view widens to keep showing the whole timeline. */
  readonly fitted: boolean;
  /** Waveforms are drawn this many times taller. */
  readonly amplitude: number;
  /** Rows added to the height of every track. */
  readonly trackZoom: number;
}

export const FIRST_VIEW: View = {
  start: ZERO,
  perColumn: SECOND,
  columns: 58,
  fitted: true,
  amplitude: 1,
  trackZoom: 0,
};

export function columnOf(view: View, time: Flicks): number {
  return Math.floor((time - view.start) / view.perColumn);
}

export function timeOfColumn(view: View, column: number): Flicks {
  return flicks(view.start + column * view.perColumn);
}

/** The last column is left for the playhead at the range's end. */
export function showing(view: View, range: Range): View {
  const perColumn = flicks(Math.max(1, Math.floor(lengthOf(range) / (view.columns - 1))));
  return { ...view, start: range.start, perColumn, fitted: false };
}

export function showingAll(view: View, { project }: Document): View {
  return { ...showing(view, { start: ZERO, end: durationOf(project) || flicks(60 * SECOND) }), fitted: true };
}

/** Keeps the playhead in its column. Close in, a frame is a whole number of columns, or a column of frames. */
export function zoomed(view: View, direction: 'in' | 'out', document: Document): View {
  const frame = startOfUnit(1, document.project.format.frameRate);
  const level = Math.log2(view.perColumn / frame);
  const next = direction === 'in' ? Math.ceil(level - 1.25) : Math.floor(level + 1.25);
  // Aligned to samples, it goes on to about a millisecond a column.
  if (direction === 'in' && next < (gridOf(document.project) === document.project.format.frameRate ? -3 : -5))
    return view;
  const perColumn = flicks(Math.ceil(frame * 2 ** next - 0.5));
  const whole = showingAll(view, document);
  if (perColumn >= whole.perColumn) return whole;
  const { playhead } = document.cursor;
  const start = Math.max(0, Math.floor(playhead / perColumn) - columnOf(view, playhead)) * perColumn;
  return { ...view, perColumn, start: flicks(start), fitted: false };
}

/** Turns the page when the playhead leaves it. */
export function following(view: View, document: Document): View {
  if (view.fitted)
    return columnOf(view, durationOf(document.project)) < view.columns ? view : showingAll(view, document);
  const column = columnOf(view, document.cursor.playhead);
  if (column >= 0 && column < view.columns) return view;
  const far = column < -view.columns / 2 || column > view.columns * 1.5;
  const landing = Math.round(view.columns * (far ? 0.5 : column < 0 ? 0.8 : 0.2));
  return { ...view, start: clamp(timeOfColumn(view, column - landing), ZERO, document.cursor.playhead) };
}

export function resized(view: View, columns: number, document: Document): View {
  if (columns === view.columns) return view;
  return view.fitted ? showingAll({ ...view, columns }, document) : { ...view, columns };
}
