import { firstIndexWhere } from '../../../base/numbers.ts';
import { keyframeIn } from '../../../editor/keyframes.ts';
import type { EditorState } from '../../../editor/state.ts';
import { timeText } from '../../../editor/state.ts';
import { columnOf, timeOfColumn } from '../../../editor/view.ts';
import { clipsIn } from '../../../project/timeline.ts';
import { blend } from '../../../terminal/colour.ts';
import { type Flicks, flicks, SECOND } from '../../../time/flicks.ts';
import { printClock } from '../../../time/print.ts';
import type { Rate } from '../../../time/rate.ts';
import { perSecond, startOfUnit, unitsBefore } from '../../../time/rate.ts';
import { type Row, rowOf, write } from '../rows.ts';
import { THEME } from '../theme.ts';

const FRAME_STEPS = [1, 2, 5, 10];
const SECOND_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 864_000];
const TICK_SPACING = 10;

/** 1, 2, 5, 10, 20 and so on. */
function roundNumberFrom(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return ([1, 2, 5].find((digit) => digit * power >= least) ?? 10) * power;
}

/** The unit that ticks count and how many of it lie between two: seconds and minutes, or frames when zoomed in. */
function spacingOf({
  view,
  project: { format },
  preferences,
}: EditorState): [rate: Rate, step: number, whole: boolean] {
  const least = TICK_SPACING * view.perColumn;
  const counting = (rate: Rate, room = 1): [Rate, number, boolean] => [
    rate,
    roundNumberFrom((room * least) / startOfUnit(1, rate)),
    true,
  ];
  const { frameRate } = format;
  const foot = { num: frameRate.num, den: frameRate.den * preferences['frames-per-foot'] };
  if (preferences.time === 'samples') return counting(perSecond(format.sampleRate), 1.5);
  if (preferences.time === 'frames') return counting(frameRate);
  if (preferences.time === 'feet') return counting(least * 2 > startOfUnit(1, foot) ? foot : frameRate);
  if (least < SECOND / 2 && ['seconds', 'clock'].includes(preferences.time)) return counting(perSecond(1000));
  if (preferences.time === 'seconds') return counting(perSecond(1), 1.1);
  const frames = FRAME_STEPS.find(
    (step) => startOfUnit(step, frameRate) >= least * 1.4 && startOfUnit(step, frameRate) < SECOND,
  );
  return frames
    ? [frameRate, frames, true]
    : [perSecond(1), SECOND_STEPS.find((step) => step * SECOND >= least) ?? 8_640_000, false];
}

function ticksOf(state: EditorState): { time: Flicks; text: string }[] {
  const { view } = state;
  const end = timeOfColumn(view, view.columns);
  const [rate, step, whole] = spacingOf(state);
  const ticks = [];
  for (let unit = Math.ceil(unitsBefore(view.start, rate) / step) * step; startOfUnit(unit, rate) < end; unit += step) {
    const time = startOfUnit(unit, rate);
    ticks.push({ time, text: whole ? timeText(state, time).replace('.000s', 's') : printClock(time, 0) });
  }
  return ticks;
}

/** Green where the background has rendered, and red where it has yet to. */
function withRendered(row: Row, { view, standIns }: EditorState): Row {
  const segments = standIns.prerendered?.segments ?? [];
  return row.map((cell, x) => {
    const [start, end] = [timeOfColumn(view, x), timeOfColumn(view, x + 1)];
    const here = segments.slice(
      firstIndexWhere(segments, (each) => each.end > start),
      firstIndexWhere(segments, (each) => each.start >= end),
    );
    if (here.length === 0) return cell;
    const isDone = here.every(({ path }) => path);
    const ground = blend(cell.ground, isDone ? THEME.success : THEME.error, 0.25);
    return cell.text === ' '
      ? { text: isDone ? '▁' : '·', colour: isDone ? THEME.success : THEME.error, ground }
      : { ...cell, colour: THEME.text, ground };
  });
}

export function rulerRow(state: EditorState): Row {
  const { view } = state;
  const row = rowOf(view.columns, [], [], { ground: THEME.bar });
  for (const { time, text } of ticksOf(state)) {
    const x = columnOf(view, time);
    write(row, x, [['▏', { colour: THEME.border }]]);
    if (x + 1 + text.length <= row.length) write(row, x + 1, [[text, { colour: THEME.faint }]]);
  }
  return withRendered(row, state);
}

/** Where they crowd, a faint dot does for each. */
function drawKeyframes(row: Row, state: EditorState): void {
  const { view, project, preferences } = state;
  const visible = { start: view.start, end: timeOfColumn(view, view.columns) };
  if (preferences.keyframes === 'off' || project.tracks.some((track) => clipsIn(track, visible).length > view.columns))
    return;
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
