import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { EditorState } from '../../editor/state.ts';
import { columnOf } from '../../editor/view.ts';
import { markedRegionOf } from '../../project/timeline.ts';
import { blend } from '../../terminal/colour.ts';
import { flicks, lengthOf } from '../../time/flicks.ts';
import { printTimecode } from '../../time/timecode.ts';
import { CellRows } from '../CellRows.tsx';
import { type Layout, RULER_ROWS } from '../layout.ts';
import { type Row, rowOf, type Span } from '../rows.ts';
import { THEME } from '../theme.ts';
import { patchbayRows } from './patchbay.ts';
import { marksRow, rulerRow } from './ruler.ts';
import { trackRows } from './track.ts';

/** As many as fit, with the current one among them: `first` to before `end`. */
function visibleTracks({ project: { tracks }, track }: EditorState, layout: Layout): { first: number; end: number } {
  const rowsOf = (first: number, end: number): number =>
    tracks.slice(first, end).reduce((rows, { kind }) => rows + layout.trackRows[kind], 0);
  const room = layout.timeline.height - RULER_ROWS;
  let first = 0;
  while (first < track && rowsOf(first, track + 1) > room) first++;
  let end = Math.min(track + 1, tracks.length);
  while (end < tracks.length && rowsOf(first, end + 1) <= room) end++;
  return { first, end };
}

function tintRegion(row: Row, state: EditorState, share: number): Row {
  const region = markedRegionOf(state);
  if (!region) return row;
  const [first, last] = [columnOf(state.view, region.start), columnOf(state.view, flicks(region.end - 1))];
  const tint = state.cursor.selection ? THEME.bright : THEME.marked;
  return row.map((cell, x) =>
    x < first || x > last
      ? cell
      : { ...cell, colour: blend(cell.colour, THEME.bright, 1.5 * share), ground: blend(cell.ground, tint, share) },
  );
}

function regionSpans(state: EditorState): Span[] {
  const region = markedRegionOf(state);
  if (!region) return [];
  const [sign, colour] = state.cursor.selection ? ['sel', THEME.bright] : ['[ ]', THEME.marked];
  return [[`  ${sign} ${printTimecode(lengthOf(region), state.project.format.frameRate)}`, { colour }]];
}

export function Timeline({ state, layout }: { readonly state: EditorState; readonly layout: Layout }): ReactElement {
  const { tracks } = state.project;
  const { first, end } = visibleTracks(state, layout);
  const width = layout.patchbayWidth;
  const hidden = [first > 0 && `↑ ${first}`, end < tracks.length && `↓ ${tracks.length - end}`]
    .filter(Boolean)
    .join(' ');
  const patchbay = [
    rowOf(width, regionSpans(state)),
    rowOf(width, [[hidden ? `  ${hidden} more` : '', { colour: THEME.faint }]], [], { ground: THEME.bar }),
  ];
  const lanes = [marksRow(state), tintRegion(rulerRow(state), state, 0.45)];
  for (const [offset, track] of tracks.slice(first, end).entries()) {
    const height = layout.trackRows[track.kind];
    patchbay.push(...patchbayRows(track, first + offset === state.track, width, height));
    lanes.push(...trackRows(track, height, state).map((row) => (track.arm ? tintRegion(row, state, 0.35) : row)));
  }
  return (
    <Box height={layout.timeline.height} flexShrink={0}>
      <CellRows rows={patchbay} />
      <CellRows rows={lanes} />
    </Box>
  );
}
