import { keyframeIn } from '../../editor/keyframes.ts';
import type { EditorState } from '../../editor/state.ts';
import { columnOf, timeOfColumn, type View } from '../../editor/view.ts';
import type { Project } from '../../project/types.ts';
import { type Flicks, flicks, fromSeconds, SECOND } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import { startOfUnit, unitsBefore } from '../../time/rate.ts';
import { printTimecode } from '../../time/timecode.ts';
import { type Row, rowOf, write } from '../rows.ts';
import { THEME } from '../theme.ts';

const FRAME_STEPS = [1, 2, 5, 10];
const SECOND_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 864_000];
const TICK_SPACING = 10;

/** Round times with room for their text: seconds and minutes, or frames when zoomed in. */
function ticksOf(view: View, { format: { frameRate } }: Project): { time: Flicks; text: string }[] {
  const least = TICK_SPACING * view.perColumn;
  const end = timeOfColumn(view, view.columns);
  const frames = FRAME_STEPS.find(
    (step) => startOfUnit(step, frameRate) >= least * 1.4 && startOfUnit(step, frameRate) < SECOND,
  );
  const seconds = SECOND_STEPS.find((step) => step * SECOND >= least) ?? 8_640_000;
  const [rate, step] = frames ? [frameRate, frames] : [{ num: 1, den: 1 }, seconds];
  const ticks = [];
  for (let unit = Math.ceil(unitsBefore(view.start, rate) / step) * step; startOfUnit(unit, rate) < end; unit += step) {
    const time = startOfUnit(unit, rate);
    ticks.push({
      time,
      text: frames ? printTimecode(time, frameRate) : printClock(fromSeconds(unit), 0),
    });
  }
  return ticks;
}

export function rulerRow({ view, project }: EditorState): Row {
  const row = rowOf(view.columns, [], [], { ground: THEME.bar });
  for (const { time, text } of ticksOf(view, project)) {
    const x = columnOf(view, time);
    write(row, x, [['▏', { colour: THEME.border }]]);
    if (x + 1 + text.length <= row.length) write(row, x + 1, [[text, { colour: THEME.faint }]]);
  }
  return row;
}

/** Where they crowd, a faint dot does for each. */
function drawKeyframes(row: Row, state: EditorState): void {
  const { view } = state;
  const marked = row.map(
    (_, x) => keyframeIn(state, { start: timeOfColumn(view, x), end: timeOfColumn(view, x + 1) }, 1) !== undefined,
  );
  for (const [x, isMarked] of marked.entries()) {
    const crowded = marked[x - 1] || marked[x + 1];
    if (isMarked) write(row, x, [crowded ? ['·', { colour: THEME.border }] : ['◆', { colour: THEME.faint }]]);
  }
}

/** The sources' keyframes, labels with their names, and the in and out points. */
export function marksRow(state: EditorState): Row {
  const { view, project } = state;
  const row = rowOf(view.columns);
  drawKeyframes(row, state);
  const columns = project.labels.map(({ time }) => columnOf(view, time));
  for (const [index, x] of columns.entries()) {
    const next = Math.min(columns[index + 1] ?? Infinity, row.length);
    if (x < 0 || x >= next) continue;
    write(
      row,
      x,
      [
        ['▼', { colour: THEME.label }],
        [project.labels[index]?.name ?? '', { colour: THEME.label }],
      ],
      next,
    );
  }
  const point = { colour: THEME.ground, ground: THEME.marked, bold: true };
  const { inPoint, outPoint } = project;
  const inColumn = inPoint === undefined ? -1 : columnOf(view, inPoint);
  // The out point closes the column before it.
  const outColumn = outPoint === undefined ? -1 : columnOf(view, flicks(Math.max(0, outPoint - 1)));
  if (inPoint !== undefined) write(row, inColumn, [['[', point]]);
  if (outPoint !== undefined) write(row, outColumn === inColumn ? outColumn + 1 : outColumn, [[']', point]]);
  return row;
}
