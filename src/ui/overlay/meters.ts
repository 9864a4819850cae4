import { clamp } from '../../base/numbers.ts';
import type { Reading } from '../../editor/playback/meters.ts';
import { progressBar } from '../../render/progress.ts';
import { THEME } from '../theme.ts';
import type { Canvas } from './canvas.ts';
import { barOfEighths } from './canvas.ts';

const FLOOR_DB = -60;
const LOUD_DB = -9;
/** A meter with no more rows than this has one colour, since its rows are too coarse to be zones. */
const SHORT_METER_ROWS = 4;

/** How full a meter is at that level. The top gets more room, since that is where levels are set. */
export function meterShareOf(decibels: number): number {
  return clamp(1 - decibels / FLOOR_DB, 0, 1) ** 1.6;
}

/** Fills one column of the canvas from the bottom. */
export function paintMeter(canvas: Canvas, x: number, { level, overloaded }: Reading): void {
  const { height } = canvas;
  const decibels = 20 * Math.log10(level);
  const eighths = Math.round(meterShareOf(decibels) * height * 8);
  const isShort = height <= SHORT_METER_ROWS;
  for (let y = 0; y < height; y++) {
    const below = height - 1 - y;
    const isLoud = isShort ? decibels > LOUD_DB : (below + 0.5) / height > meterShareOf(LOUD_DB);
    const colour = overloaded && (y === 0 || isShort) ? THEME.error : isLoud ? THEME.warning : THEME.success;
    canvas.write(x, y, overloaded && y === 0 ? '█' : barOfEighths(eighths - below * 8), { colour });
  }
}

/** Paints a horizontal meter for each channel of a recording, with its level in figures. */
export function paintInputMeters(canvas: Canvas, peaks: readonly number[]): void {
  for (const [y, peak] of peaks.entries()) {
    const decibels = 20 * Math.log10(peak);
    const colour = peak >= 0.99 ? THEME.error : decibels > LOUD_DB ? THEME.warning : THEME.success;
    let x = canvas.write(0, y, ` ${'LR'.charAt(y)} `, { colour: THEME.faint });
    x = canvas.write(x, y, progressBar(meterShareOf(decibels), canvas.width - 12), { colour, background: THEME.bar });
    if (decibels > FLOOR_DB) canvas.write(x, y, `${decibels.toFixed(0)} dB`.padStart(7), { colour: THEME.faint });
  }
}
