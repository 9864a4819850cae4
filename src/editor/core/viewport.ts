// Which stretch of time the timeline shows.

import { clamp } from '../../base/numbers.ts';
import { durationOf, gridOf } from '../../project/timeline.ts';
import type { Document } from '../../project/types.ts';
import { type Flicks, flicks, lengthOf, type Range, SECOND, ZERO } from '../../time/flicks.ts';
import { startOfUnit } from '../../time/rate.ts';

export interface Viewport {
  readonly start: Flicks;
  readonly perColumn: Flicks;
  readonly columns: number;
  /** Until the user zooms, the view widens to keep showing the whole timeline. */
  readonly isFitted: boolean;
  /** Waveforms are drawn this many times taller. */
  readonly amplitude: number;
  /** Rows added to the height of every track. */
  readonly trackZoom: number;
}

export const INITIAL_VIEWPORT: Viewport = {
  start: ZERO,
  perColumn: SECOND,
  columns: 58,
  isFitted: true,
  amplitude: 1,
  trackZoom: 0,
};

export function columnOf(viewport: Viewport, time: Flicks): number {
  return Math.floor((time - viewport.start) / viewport.perColumn);
}

export function timeOfColumn(viewport: Viewport, column: number): Flicks {
  return flicks(viewport.start + column * viewport.perColumn);
}

/** The last column is left for the playhead at the range's end. */
export function zoomedToRange(viewport: Viewport, range: Range): Viewport {
  const perColumn = flicks(Math.max(1, Math.floor(lengthOf(range) / (viewport.columns - 1))));
  return { ...viewport, start: range.start, perColumn, isFitted: false };
}

export function zoomedToAll(viewport: Viewport, { project }: Document): Viewport {
  return {
    ...zoomedToRange(viewport, { start: ZERO, end: durationOf(project) || flicks(60 * SECOND) }),
    isFitted: true,
  };
}

/** Zooms one step and keeps the playhead in its column. The scale is a power of two of frames per column. */
export function zoomed(viewport: Viewport, direction: 'in' | 'out', document: Document): Viewport {
  const frame = startOfUnit(1, document.project.format.frameRate);
  const level = Math.log2(viewport.perColumn / frame);
  const next = direction === 'in' ? Math.ceil(level - 1.25) : Math.floor(level + 1.25);
  // When edits are aligned to samples, zooming in goes on to about a millisecond a column.
  if (direction === 'in' && next < (gridOf(document.project) === document.project.format.frameRate ? -3 : -5))
    return viewport;
  const perColumn = flicks(Math.ceil(frame * 2 ** next - 0.5));
  const whole = zoomedToAll(viewport, document);
  if (perColumn >= whole.perColumn) return whole;
  const { playhead } = document.cursor;
  const start = Math.max(0, Math.floor(playhead / perColumn) - columnOf(viewport, playhead)) * perColumn;
  return { ...viewport, perColumn, start: flicks(start), isFitted: false };
}

/** Scrolls when the playhead leaves the screen, or refits a fitted view that the timeline has outgrown. */
export function followingPlayhead(viewport: Viewport, document: Document): Viewport {
  if (viewport.isFitted)
    return columnOf(viewport, durationOf(document.project)) < viewport.columns
      ? viewport
      : zoomedToAll(viewport, document);
  const column = columnOf(viewport, document.cursor.playhead);
  if (column >= 0 && column < viewport.columns) return viewport;
  const far = column < -viewport.columns / 2 || column > viewport.columns * 1.5;
  const landing = Math.round(viewport.columns * (far ? 0.5 : column < 0 ? 0.8 : 0.2));
  return { ...viewport, start: clamp(timeOfColumn(viewport, column - landing), ZERO, document.cursor.playhead) };
}

export function resized(viewport: Viewport, columns: number, document: Document): Viewport {
  if (columns === viewport.columns) return viewport;
  return viewport.isFitted ? zoomedToAll({ ...viewport, columns }, document) : { ...viewport, columns };
}
