// Chooses round times for the ruler's ticks, in the style of time that the user prefers.
import type { EditorState } from '../../../editor/core/state.ts';
import { timeText } from '../../../editor/core/state.ts';
import { columnOf, timeOfColumn } from '../../../editor/core/viewport.ts';
import { SECOND } from '../../../time/flicks.ts';
import { printClock } from '../../../time/print.ts';
import type { Rate } from '../../../time/rate.ts';
import { perSecond, startOfUnit, unitsBefore } from '../../../time/rate.ts';

const FRAME_STEPS = [1, 2, 5, 10];
const SECOND_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 864_000];
const LEAST_COLUMNS_A_TICK = 10;

/** The first of 1, 2, 5, 10, 20 and so on that is no less than `least`. */
function roundNumberFrom(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return ([1, 2, 5].find((digit) => digit * power >= least) ?? 10) * power;
}

/**
 * The unit that the ticks count, and how many units lie between two ticks: seconds and minutes, or frames when zoomed
 * in. `isExact` says that a tick's time is written in full, not as a short clock time.
 */
function spacingOf({
  document: {
    project: { format },
  },
  view: { viewport, preferences },
}: EditorState): [rate: Rate, step: number, isExact: boolean] {
  const least = LEAST_COLUMNS_A_TICK * viewport.perColumn;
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

/** A tick too near the right-hand end has no text. */
export function ticksOf(state: EditorState): { x: number; text: string }[] {
  const { viewport } = state.view;
  const end = timeOfColumn(viewport, viewport.columns);
  const [rate, step, isExact] = spacingOf(state);
  const ticks = [];
  for (
    let unit = Math.ceil(unitsBefore(viewport.start, rate) / step) * step;
    startOfUnit(unit, rate) < end;
    unit += step
  ) {
    const time = startOfUnit(unit, rate);
    const x = columnOf(viewport, time);
    const text = isExact ? timeText(state, time).replace('.000s', 's') : printClock(time, 0);
    if (x >= 0) ticks.push({ x, text: x + 1 + text.length <= viewport.columns ? text : '' });
  }
  return ticks;
}
