import { memoized } from '../../../base/memo.ts';
import { clamp, firstIndexWhere } from '../../../base/numbers.ts';
import { findClip, keyOfPlace } from '../../../editing/ties.ts';
import { clipsUnder, movesWholeClip } from '../../../editing/trim.ts';
import { isTrim } from '../../../editor/adjustment.ts';
import type { EditorState } from '../../../editor/state.ts';
import { timeText } from '../../../editor/state.ts';
import { columnOf, timeOfColumn, type View } from '../../../editor/view.ts';
import { PEAKS_PER_SECOND } from '../../../engine/types.ts';
import {
  liveTracks,
  type PlacedClip,
  placeClips,
  playedBetween,
  sourceTimeAt,
  streamKey,
  titleOfClip,
} from '../../../project/timeline.ts';
import type { Track } from '../../../project/types.ts';
import { blend } from '../../../terminal/colour.ts';
import { DUST, flicks, later, SECOND, ZERO } from '../../../time/flicks.ts';
import type { Span } from '../rows.ts';
import { type Row, rowOf, write } from '../rows.ts';
import { THEME } from '../theme.ts';
import { barOfEighths } from '../widgets.ts';
import { drawCurves, drawnDials } from './curves.ts';

/** A clip's columns; `index` is its place in the track. */
export interface Block {
  readonly track: Track;
  readonly placed: PlacedClip;
  readonly index: number;
  readonly first: number;
  end: number;
}

/** A column shows the last clip that reaches into it, so a clip starts in the playhead's column at that cut. */
export function blocksOf(track: Track, view: View): Block[] {
  const clips = placeClips(track.edits);
  const blocks: Block[] = [];
  for (let x = 0; x < view.columns; x++) {
    const columnEnd = timeOfColumn(view, x + 1);
    const index = firstIndexWhere(clips, ({ start }) => start >= columnEnd) - 1;
    const placed = clips[index];
    if (!placed || (placed.end < columnEnd - view.perColumn / 2 && columnOf(view, placed.start) !== x)) continue;
    const last = blocks.at(-1);
    if (last?.index === index) last.end = x + 1;
    else blocks.push({ track, placed, index, first: x, end: x + 1 });
  }
  return blocks;
}

const loudestOf = memoized((peaks: Uint8Array): number => peaks.reduce((a, b) => Math.max(a, b), 0));

/** Waveforms share one scale, on which the loudest fills its track; near-silence is not blown up. */
const fullScaleOf = memoized((waveforms: EditorState['waveforms']): number =>
  Math.max(64, ...[...waveforms.values()].map(loudestOf)),
);

/** On the square-root scale of the peaks, which keeps quiet speech visible. */
function loudness(peaks: Uint8Array, { track, placed }: Block, view: View, x: number): number {
  const binAt = (column: number): number =>
    (sourceTimeAt(track, placed, clamp(timeOfColumn(view, column), placed.start, placed.end)) * PEAKS_PER_SECOND) /
    SECOND;
  let peak = 0;
  for (let bin = Math.floor(binAt(x)), end = binAt(x + 1); bin < end; bin++) peak = Math.max(peak, peaks[bin] ?? 0);
  return peak;
}

function drawWaveform(rows: readonly Row[], peaks: Uint8Array, block: Block, state: EditorState, colour: number): void {
  const scale = (state.view.amplitude * rows.length * 8) / fullScaleOf(state.waveforms);
  for (let x = block.first; x < block.end; x++) {
    const eighths = Math.ceil(loudness(peaks, block, state.view, x) * scale - 0.25);
    for (const [y, row] of rows.entries()) {
      write(row, x, [[barOfEighths(eighths - (rows.length - 1 - y) * 8), { colour }]]);
    }
  }
}

function drawSourceTimes(row: Row, { track, placed, first, end }: Block, state: EditorState, colour: number): void {
  const [from = '', to = ''] = [placed.clip.sourceStart, sourceTimeAt(track, placed, placed.end)].map((time) =>
    timeText(state, later(time, ZERO)),
  );
  const text = [`${from} – ${to}`, from].find((each) => each.length + 1 < end - first);
  if (text) write(row, first + 1, [[text, { colour }]]);
}

/** It lightens the start of its clip, most at the cut. */
function drawTransition(
  rows: readonly Row[],
  { placed: { start, clip }, first, end }: Block,
  { view, hidden }: EditorState,
): void {
  if (!clip.transition || hidden.includes('transitions')) return;
  const [from, to] = [columnOf(view, start), columnOf(view, flicks(start + clip.transition.length - 1))];
  for (let x = first; x <= Math.min(to, end - 1); x++) {
    for (const row of rows) {
      const cell = row[x];
      if (cell)
        row[x] = { ...cell, ground: blend(cell.ground, THEME.marked, 0.65 - (0.35 * (x - from)) / (to + 1 - from)) };
    }
  }
  if (from === first) write(rows[0] ?? [], first, [['╳']]);
}

function captionOf({ track, placed }: Block, { shelf, preferences, hidden }: EditorState): Span[] {
  const { clip } = placed;
  const speed = track.curves.speed
    ? Number((playedBetween(track, placed.start, placed.end) / clip.length).toFixed(2))
    : 1;
  const notes = [
    shelf.offline.has(clip.media.path) && 'offline',
    clip.group && `g${clip.group}`,
    clip.unlinked && 'unlinked',
    !hidden.includes('transitions') && clip.transition?.name,
    speed !== 1 && `${speed}×`,
  ].filter(Boolean);
  return [
    [notes.length > 0 ? `${notes.join(' ')} ` : '', { colour: THEME.label }],
    [preferences.titles === 'on' || clip.caption ? titleOfClip(clip).replaceAll('\n', ' ') : ''],
  ];
}

/** The picked clips, or those that a trim holds. */
function litClips(state: EditorState): Set<string> {
  const { adjusting, project, cursor } = state;
  if (!adjusting || !isTrim(adjusting.kind)) return new Set((cursor.picked ?? []).map(keyOfPlace));
  const { kind, side } = adjusting;
  const clip = findClip(
    project,
    state.track,
    side === 'end' && !movesWholeClip(kind) ? flicks(cursor.playhead - 3 * DUST) : cursor.playhead,
  );
  return new Set(clip ? clipsUnder(project, { kind, side, clip }).map(keyOfPlace) : []);
}

export function trackRows(state: EditorState, index: number, height: number): Row[] {
  const { view, project, shelf } = state;
  const track = project.tracks[index] as Track;
  const rows = Array.from({ length: height }, () => rowOf(view.columns));
  const [nameRow = [], ...body] = rows;
  const heard = liveTracks(project.tracks).includes(track);
  const lit = litClips(state);
  const hasLines = drawnDials(state, index).length > 0;
  for (const block of blocksOf(track, view)) {
    const { placed, first, end } = block;
    const { path } = placed.clip.media;
    const picked = lit.has(keyOfPlace({ track: index, start: placed.start }));
    const own =
      (shelf.offline.has(path) ? THEME.offline : heard ? THEME[track.kind] : THEME.silenced)[
        end - first > 1 ? block.index % 2 : 0
      ] ?? 0;
    const ground = picked ? blend(own, THEME.bright, 0.15) : own;
    const top = picked
      ? { colour: THEME.ground, ground: blend(own, THEME.bright, 0.8) }
      : { colour: THEME.bright, ground: blend(own, THEME.bright, 0.12) };
    for (const row of rows) {
      row.fill({ text: ' ', ...(row === nameRow ? top : { colour: THEME.bright, ground }) }, first, end);
      if (columnOf(view, placed.start) === first) write(row, first, [['▏']]);
    }
    if (end - first > 2)
      write(
        nameRow,
        first + 1,
        captionOf(block, state).map(([text, style]) => [text, picked ? {} : (style ?? {})]),
        end,
      );
    drawTransition(rows, block, state);
    if (!track.draw) continue;
    const peaks = state.waveforms.get(streamKey(path, placed.clip.stream));
    if (peaks)
      drawWaveform(
        body,
        peaks,
        block,
        state,
        !heard ? THEME.faint : hasLines ? blend(THEME.waveform, ground, 0.55) : THEME.waveform,
      );
    if (track.kind === 'video' && path && !hasLines)
      drawSourceTimes(body[0] ?? [], block, state, blend(ground, THEME.bright, 0.6));
  }
  drawCurves(body, state, index);
  return rows;
}
