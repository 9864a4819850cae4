// How many rows each track takes, and which tracks can be seen.
import { clamp } from '../../../base/numbers.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import { rowsOfEffects } from '../../../project/effects.ts';
import type { Track, TrackKind } from '../../../project/types.ts';
import { hasFilmstrips } from '../../overlay/filmstrips.ts';
import { FOOTER_HEIGHT, HEADER_HEIGHT } from '../../sizes.ts';

export const RULER_HEIGHT = 2;
/** An expanded track shows its fader, nudge, and mode or pan. */
export const EXPANDED_ROWS = 3;

export interface TrackHeight {
  readonly clipRows: number;
  /** The clips' rows and the effects' together. */
  readonly height: number;
}

function usualRowsOf(kind: TrackKind, screenHeight: number): number {
  if (kind === 'subtitle') return 1;
  if (kind === 'video') return screenHeight >= 44 ? 3 : 2;
  return screenHeight >= 44 ? 4 : screenHeight >= 28 ? 3 : 2;
}

function filmstripRowsOf(state: EditorState, track: Track, screenHeight: number): number {
  const hasFootage = track.edits.some(({ media }) => media?.path);
  return hasFootage && hasFilmstrips(state, track) && screenHeight >= 32 ? 1 : 0;
}

/** A filmstrip gets one more row, unless that would leave a track out of sight. */
export function trackHeightsOf(state: EditorState, screenHeight: number): TrackHeight[] {
  const taller = heightsOf(state, screenHeight, true);
  return sumOf(taller) <= roomForTracks(taller, screenHeight) ? taller : heightsOf(state, screenHeight, false);
}

function heightsOf(state: EditorState, screenHeight: number, hasFilmstripRows: boolean): TrackHeight[] {
  return state.document.project.tracks.map((track, index) => {
    const { kind, expand, effects } = track;
    const usual =
      Math.max(
        1,
        usualRowsOf(kind, screenHeight) +
          (hasFilmstripRows ? filmstripRowsOf(state, track, screenHeight) : 0) +
          state.view.viewport.trackZoom,
      ) + (expand && kind !== 'subtitle' ? EXPANDED_ROWS : 0);
    const clipRows = Math.max(
      usual,
      index === state.view.track && activeTool(state) === 'curve' ? Math.floor(screenHeight / 4) : 0,
    );
    const effectRows = state.view.hiddenOverlays.includes('effects')
      ? 0
      : rowsOfEffects(effects).reduce((count, row) => Math.max(count, row + 1), 0);
    return { clipRows, height: clipRows + effectRows };
  });
}

function sumOf(tracks: readonly TrackHeight[]): number {
  return tracks.reduce((sum, { height }) => sum + height, 0);
}

/** The tracks get room for one of video and one of audio at least, and half of the screen at most. */
export function roomForTracks(tracks: readonly TrackHeight[], screenHeight: number): number {
  const least = usualRowsOf('video', screenHeight) + usualRowsOf('audio', screenHeight);
  return clamp(
    sumOf(tracks),
    least,
    Math.max(least, (screenHeight - HEADER_HEIGHT - FOOTER_HEIGHT - RULER_HEIGHT) >> 1),
  );
}

/** The tracks that fit, with the chosen one among them. The list scrolls from `lastTop` no further than it must. */
export function visibleTracks(
  tracks: readonly TrackHeight[],
  chosen: number,
  lastTop: number,
  room: number,
): (TrackHeight & { index: number })[] {
  let top = Math.min(lastTop, chosen);
  while (top < chosen && sumOf(tracks.slice(top, chosen + 1)) > room) top++;
  while (top > 0 && sumOf(tracks.slice(top - 1)) <= room) top--;
  const visible = [];
  let free = room;
  for (const [offset, { clipRows, height }] of tracks.slice(top).entries()) {
    if (free <= 0) break;
    visible.push({ index: top + offset, clipRows: Math.min(clipRows, free), height: Math.min(height, free) });
    free -= height;
  }
  return visible;
}
