import type { EditorState } from '../../../editor/state.ts';
import { timeText } from '../../../editor/state.ts';
import { columnOf } from '../../../editor/view.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import { blend } from '../../../terminal/colour.ts';
import { flicks, lengthOf } from '../../../time/flicks.ts';
import type { Layout } from '../layout.ts';
import type { Pane } from '../pane.ts';
import type { Row, Span } from '../rows.ts';
import { rowOf } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import { effectRows } from './effects.ts';
import { patchbayRows } from './patchbay.ts';
import { marksRow, rulerRow } from './ruler.ts';
import { trackRows } from './track.ts';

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
  return [[` ${sign} ${timeText(state, lengthOf(region))}`, { colour }]];
}

function cornerRows(state: EditorState, { lanes, patchbayWidth: width }: Layout): Row[] {
  const above = lanes[0]?.track ?? 0;
  const below = state.project.tracks.length - above - lanes.length;
  const hidden = [above > 0 && `↑ ${above}`, below > 0 && `↓ ${below}`].filter(Boolean).join('  ');
  const unit: Span[] = state.project.settings.align === 'samples' ? [['samples ', { colour: THEME.warning }]] : [];
  return [
    rowOf(
      width,
      regionSpans(state),
      state.autoKey
        ? [[' KEY ', { colour: THEME.ground, ground: THEME.playhead, bold: true, tag: 'run:auto-key' }], [' ']]
        : [],
    ),
    rowOf(width, [[hidden ? ` ${hidden} more` : '', FAINT]], unit, { ground: THEME.bar }),
  ];
}

export function timelinePanes(state: EditorState, layout: Layout): Pane[] {
  const { timeline, patchbayWidth, lanes } = layout;
  const pair = (id: string, y: number, left: Row[], right: Row[]): Pane[] => [
    { id: `patch ${id}`, box: { x: 0, y, width: patchbayWidth, height: left.length }, rows: left },
    { id: `lane ${id}`, box: { x: patchbayWidth, y, width: state.view.columns, height: left.length }, rows: right },
  ];
  return [
    ...pair('ruler', timeline.y, cornerRows(state, layout), [
      marksRow(state),
      tintRegion(rulerRow(state), state, 0.45),
    ]),
    ...lanes.flatMap(({ track: index, y, height, clipRows }) => {
      const rows = [...trackRows(state, index, clipRows), ...effectRows(state, index, height - clipRows)].map((row) =>
        state.project.tracks[index]?.arm ? tintRegion(row, state, 0.35) : row,
      );
      return pair(String(index), y, patchbayRows(state, index, patchbayWidth, height), rows);
    }),
  ];
}
