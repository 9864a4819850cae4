// The peak meters, which are painted without React.

import { clamp } from '../../base/numbers.ts';
import type { Meters, Reading } from '../../editor/meters.ts';
import type { EditorState } from '../../editor/state.ts';
import { monitored } from '../../editor/state.ts';
import { hasClips } from '../../project/timeline.ts';
import type { Size } from '../../project/types.ts';
import type { Box } from '../../terminal/cells.ts';
import type { Layout } from './layout.ts';
import { inside } from './layout.ts';
import type { Pane } from './pane.ts';
import { panel } from './pane.ts';
import type { Row } from './rows.ts';
import { rowOf, write } from './rows.ts';
import { FAINT, THEME } from './theme.ts';
import { barOfEighths } from './widgets.ts';

/** In dB. */
const FLOOR = -60;
const MARKS = [0, -6, -12, -20, -30, -40, -50];
const SCALE_WIDTH = 3;

export function metersWidth({ project, preferences }: EditorState, screen: Size): number {
  if (preferences.meters === 'off' || screen.width < 72 || !hasClips(project, 'audio')) return 0;
  return 2 + Math.min(project.format.channels.length, 8) + (screen.width >= 100 ? SCALE_WIDTH : 0);
}

/** The top gets more room, since that is where levels are set. */
export function meterShareOf(decibels: number): number {
  return clamp(1 - decibels / FLOOR, 0, 1) ** 1.6;
}

function paintBar(rows: Row[], x: number, top: number, height: number, { level, overloaded }: Reading): void {
  const eighths = Math.round(meterShareOf(20 * Math.log10(level)) * height * 8);
  for (let y = 0; y < height; y++) {
    const below = height - 1 - y;
    const isLoud = height > 4 ? (below + 0.5) / height > meterShareOf(-9) : level > 0.355;
    const colour = overloaded && (y === 0 || height <= 4) ? THEME.error : isLoud ? THEME.warning : THEME.success;
    write(rows[top + y] ?? [], x, [[overloaded && y === 0 ? '█' : barOfEighths(eighths - below * 8), { colour }]]);
  }
}

export function metersPane({ project }: EditorState, box: Box): Pane {
  const { width, height } = inside(box);
  const bars = Math.min(project.format.channels.length, 8);
  const rows = Array.from({ length: height }, () => rowOf(width, [], [[' '.repeat(bars), { ground: THEME.bar }]]));
  for (const mark of width > bars ? MARKS.toReversed() : []) {
    write(rows[Math.floor((1 - meterShareOf(mark)) * height)] ?? [], 0, [[String(mark).padStart(SCALE_WIDTH), FAINT]]);
  }
  return panel('meters', box, '', rows);
}

export function paintMeters(rows: Row[], layout: Layout, state: EditorState, meters: Meters): void {
  const { x, y, width, height } = inside(layout.meters);
  const bars = Math.min(state.project.format.channels.length, 8);
  if (layout.meters.width > 0)
    for (const [index, reading] of meters.channels.slice(0, bars).entries())
      paintBar(rows, x + width - bars + index, y, height, reading);
  if (meters.channels.some(({ overloaded }) => overloaded) && width >= 2)
    write(rows[y - 1] ?? [], x + Math.max(0, width - 4), [
      [width >= 4 ? 'OVER' : '!!', { colour: THEME.error, bold: true }],
    ]);
  for (const lane of monitored(state) === state ? layout.lanes : []) {
    const reading = meters.tracks.get(lane.track);
    if (reading) paintBar(rows, layout.patchbayWidth - 1, lane.y, lane.height, reading);
  }
}
