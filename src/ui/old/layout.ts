// Where everything goes. Ink draws by this, and so does the overlay that paints on top of it.
import { clamp } from '../../base/numbers.ts';
import { isTrim } from '../../editor/adjustment.ts';
import type { EditorState } from '../../editor/state.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { hasClips } from '../../project/timeline.ts';
import type { Size } from '../../project/types.ts';
import type { Box } from '../../terminal/cells.ts';
import { metersWidth } from './meters.ts';
import { effectRowCount } from './timeline/effects.ts';

export const SMALLEST: Size = { width: 50, height: 16 };
export const RULER_ROWS = 2;
export const FOOTER_ROWS = 2;

const PATCHBAY_WIDTH = 22;

/** A box that has no room is zero wide. */
export interface Layout {
  readonly screen: Size;
  /** The viewer, or while trimming the frame before the cut. */
  readonly viewer: Box;
  readonly program: Box;
  readonly meters: Box;
  readonly side: Box;
  /** The patchbay and the tracks, with the labels and the ruler above them. */
  readonly timeline: Box;
  readonly patchbayWidth: number;
  /** The tracks that fit, with the chosen one among them. */
  readonly lanes: readonly {
    readonly track: number;
    readonly y: number;
    readonly height: number;
    readonly clipRows: number;
  }[];
}

export function inside(box: Box): Box {
  return { x: box.x + 1, y: box.y + 1, width: box.width - 2, height: box.height - 2 };
}

export function isTooSmall({ width, height }: Size): boolean {
  return width < SMALLEST.width || height < SMALLEST.height;
}

export function showsCut({ adjusting, project }: EditorState): boolean {
  return adjusting !== undefined && isTrim(adjusting.kind) && hasClips(project, 'video');
}

/** `first` is where the list started last time; it scrolls no further than it must. */
function lanesFor(
  heights: readonly number[],
  clipRows: readonly number[],
  chosen: number,
  first: number,
  area: Box,
): Layout['lanes'] {
  const rowsOf = (from: number, end: number): number => heights.slice(from, end).reduce((sum, rows) => sum + rows, 0);
  let start = Math.min(first, chosen);
  while (start < chosen && rowsOf(start, chosen + 1) > area.height) start++;
  while (start > 0 && rowsOf(start - 1, heights.length) <= area.height) start--;
  const lanes = [];
  for (let track = start, y = area.y; track < heights.length && y < area.y + area.height; y += heights[track++] ?? 0) {
    const height = Math.min(heights[track] ?? 0, area.y + area.height - y);
    lanes.push({ track, y, height, clipRows: Math.min(height, clipRows[track] ?? 0) });
  }
  return lanes;
}

/** The resources give way to a second monitor, unless they have the focus. */
function monitorWidths(width: number, state: EditorState): { viewer: number; side: number } {
  const wantsViewer = state.viewer !== undefined || showsCut(state);
  const focused = state.focus === 'resources';
  const fits = width >= (wantsViewer ? 140 : 72);
  const usual = clamp(Math.round(width * (wantsViewer ? 0.24 : 0.3)), 32, 48);
  const side =
    width < 72 && focused
      ? width
      : focused || (fits && (state.preferences.resources === 'on' || activeTool(state) || state.tools.scope))
        ? usual
        : 0;
  return { side, viewer: wantsViewer && (fits || !focused) ? (width - side) >> 1 : 0 };
}

function playerLayout(screen: Size, state: EditorState): Layout {
  const top = { y: 0, height: screen.height - FOOTER_ROWS };
  const width = screen.width - metersWidth(state, screen);
  const none = { x: 0, y: 0, width: 0, height: 0 };
  const meters = { ...top, x: width, width: screen.width - width };
  return {
    screen,
    viewer: none,
    program: { ...top, x: 0, width },
    meters,
    side: none,
    timeline: none,
    patchbayWidth: 0,
    lanes: [],
  };
}

export function layoutFor(screen: Size, state: EditorState, firstTrack: number): Layout {
  if (state.player) return playerLayout(screen, state);
  const { width, height } = screen;
  const natural = { subtitle: 1, video: height >= 44 ? 3 : 2, audio: height >= 44 ? 4 : height >= 28 ? 3 : 2 };
  const clipRows = state.project.tracks.map(({ kind, expand }, index) =>
    Math.max(
      Math.max(1, natural[kind] + state.view.trackZoom) + (expand && kind !== 'subtitle' ? 3 : 0),
      index === state.track && activeTool(state) === 'curve' ? Math.floor(height / 4) : 0,
    ),
  );
  const heights = state.project.tracks.map((track, index) => (clipRows[index] ?? 0) + effectRowCount(track, state));
  const room = height - 1 - FOOTER_ROWS - RULER_ROWS;
  const usual = natural.video + natural.audio;
  const wanted = heights.reduce((sum, rows) => sum + rows, 0);
  const trackRows = clamp(wanted, usual, Math.max(usual, Math.floor(room * 0.5)));
  const top = { y: 1, height: room - trackRows };
  const { viewer: half, side: usualSide } = monitorWidths(width, state);
  const meters = metersWidth(state, screen);
  // On a narrow screen the monitor has no room to give.
  const side = width < 100 && usualSide > 0 ? usualSide - Math.min(meters, 4) : usualSide;
  const viewer = Math.max(0, half - (meters >> 1));
  const timeline = { x: 0, y: 1 + top.height, width, height: RULER_ROWS + trackRows };
  return {
    screen,
    viewer: { ...top, x: 0, width: viewer },
    program: { ...top, x: viewer, width: width - side - viewer - meters },
    meters: { ...top, x: width - side - meters, width: meters },
    side: { ...top, x: width - side, width: side },
    timeline,
    patchbayWidth: PATCHBAY_WIDTH,
    lanes: lanesFor(heights, clipRows, state.track, firstTrack, {
      ...timeline,
      y: timeline.y + RULER_ROWS,
      height: trackRows,
    }),
  };
}

export function centred(screen: Size, wanted: Size): Box {
  const width = Math.min(wanted.width, screen.width - 2);
  const height = Math.min(wanted.height, screen.height - 1 - FOOTER_ROWS);
  return { x: (screen.width - width) >> 1, y: 1 + ((screen.height - 1 - FOOTER_ROWS - height) >> 1), width, height };
}
