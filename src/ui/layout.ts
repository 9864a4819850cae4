// Where everything goes. Ink draws by this, and so does the overlay that paints on top of it.
import { clamp } from '../base/numbers.ts';
import type { Size } from '../engine/types.ts';
import type { Track } from '../project/types.ts';
import type { Box } from '../terminal/cells.ts';

export const SMALLEST: Size = { width: 50, height: 16 };
export const RULER_ROWS = 2;
export const FOOTER_ROWS = 2;

export interface Layout {
  readonly screen: Size;
  readonly program: Box;
  /** Zero wide on a narrow screen. */
  readonly side: Box;
  /** The patchbay and the tracks, with the labels and the ruler above them. */
  readonly timeline: Box;
  readonly patchbayWidth: number;
  readonly trackRows: Readonly<Record<Track['kind'], number>>;
}

export function inside(box: Box): Box {
  return { x: box.x + 1, y: box.y + 1, width: box.width - 2, height: box.height - 2 };
}

export function layoutFor(screen: Size, tracks: readonly Track[]): Layout {
  const { width, height } = screen;
  const trackRows = { video: height >= 44 ? 3 : 2, audio: height >= 44 ? 4 : height >= 28 ? 3 : 2 };
  const room = height - 1 - FOOTER_ROWS - RULER_ROWS;
  const usual = trackRows.video + trackRows.audio;
  const wanted = tracks.reduce((rows, { kind }) => rows + trackRows[kind], 0);
  const timelineRows = RULER_ROWS + clamp(wanted, usual, Math.max(usual, Math.floor(room * 0.45)));
  const monitorRows = room + RULER_ROWS - timelineRows;
  const sideWidth = width < 72 ? 0 : clamp(Math.round(width * 0.3), 30, 48);
  return {
    screen,
    program: { x: 0, y: 1, width: width - sideWidth, height: monitorRows },
    side: { x: width - sideWidth, y: 1, width: sideWidth, height: monitorRows },
    timeline: { x: 0, y: 1 + monitorRows, width, height: timelineRows },
    patchbayWidth: width >= 120 ? 22 : 18,
    trackRows,
  };
}

export function centred(screen: Size, wanted: Size): Box {
  const width = Math.min(wanted.width, screen.width - 2);
  const height = Math.min(wanted.height, screen.height - 1 - FOOTER_ROWS);
  return { x: (screen.width - width) >> 1, y: 1 + ((screen.height - 1 - FOOTER_ROWS - height) >> 1), width, height };
}
