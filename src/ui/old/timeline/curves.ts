// A track's curves, drawn in braille dots over its clips.

import { clamp } from '../../../base/numbers.ts';
import type { Dial } from '../../../editing/keys.ts';
import { dialsOn, isShown } from '../../../editor/dials.ts';
import type { EditorState } from '../../../editor/state.ts';
import { dialInHand } from '../../../editor/tools/curve.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import type { View } from '../../../editor/view.ts';
import { columnOf, timeOfColumn } from '../../../editor/view.ts';
import { familyOf } from '../../../project/controls.ts';
import { keysIn, knotsOf, valueAt } from '../../../project/curves.ts';
import { durationOf } from '../../../project/timeline.ts';
import type { Track } from '../../../project/types.ts';
import type { Range } from '../../../time/flicks.ts';
import { ZERO } from '../../../time/flicks.ts';
import type { Row } from '../rows.ts';
import { write } from '../rows.ts';
import { THEME } from '../theme.ts';

export const KEY_MARKS = { linear: '◆', bezier: '●', smooth: '○', step: '■' } as const;
const COLOURS: Readonly<Record<string, number>> = {
  fade: 0xffffff,
  mute: 0x8fa3ff,
  speed: 0xff9f5a,
  mode: 0xd7a6ff,
  pan: 0xff8fd0,
  camera: 0xa6f07a,
  projector: 0x7fe3ff,
};
/** By row, then column. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];

/** The values at the bottom and the top of the track: as wide as the curve needs, and never less than a few steps. */
export function scaleOf({ name, control, curve }: Dial): [low: number, high: number] {
  const { lowest, highest, neutral, step, unit } = control;
  if (unit === '%' || name.startsWith('pan') || name === 'mute') return [lowest, highest];
  const values = [
    neutral,
    curve.keys.length > 0 ? neutral : curve.value,
    ...knotsOf(curve.keys).flatMap(({ value, arrive, leave }) => [value, arrive, leave]),
  ];
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const margin = Math.max(0, 12 * step - (high - low)) / 2;
  // Below this, sound is as good as silent, and would take most of the room.
  return [Math.max(unit === 'dB' ? -60 : lowest, low - margin), Math.min(highest, Math.max(high + margin, -48))];
}

function dotRowOf(dial: Dial, rows: number): (value: number) => number {
  const [low, high] = scaleOf(dial);
  return (value) => Math.round(clamp((high - value) / (high - low), 0, 1) * (4 * rows - 1));
}

function drawLine(rows: readonly Row[], dial: Dial, view: View, { start, end }: Range, colour: number): void {
  const dotRow = dotRowOf(dial, rows.length);
  let last: number | undefined;
  for (let x = Math.max(0, 2 * columnOf(view, start)); x < 2 * view.columns && timeOfColumn(view, x / 2) <= end; x++) {
    const now = dotRow(valueAt(dial.curve, timeOfColumn(view, x / 2)));
    const from = last === undefined ? now : last + Math.sign(now - last);
    for (let y = Math.min(from, now); y <= Math.max(from, now); y++) {
      const row = rows[y >> 2] ?? [];
      const under = row[x >> 1]?.text.charCodeAt(0) ?? 0;
      write(row, x >> 1, [
        [String.fromCharCode((under >> 8 === 0x28 ? under : 0x2800) | (DOTS[y & 3]?.[x & 1] ?? 0)), { colour }],
      ]);
    }
    last = now;
  }
}

function heldOn(state: EditorState, index: number): Dial | undefined {
  return index === state.track && activeTool(state) === 'curve' ? dialInHand(state) : undefined;
}

/** Those with keys, and last the one under the curve tool. */
export function drawnDials(state: EditorState, index: number): Dial[] {
  const held = heldOn(state, index);
  const keyed = dialsOn(state.shelf)(state.project.tracks[index] as Track).filter(
    ({ name, curve }) => curve.keys.length > 0 && name !== held?.name && isShown(state, name),
  );
  return [...keyed, ...(held ? [held] : [])];
}

export function drawCurves(rows: readonly Row[], state: EditorState, index: number): void {
  const { project, view } = state;
  const dials = drawnDials(state, index);
  const held = heldOn(state, index) && dials.at(-1);
  const visible = { start: view.start, end: timeOfColumn(view, view.columns) };
  const colourOf = (dial: Dial): number =>
    dial === held ? THEME.label : held ? THEME.faint : (COLOURS[familyOf(dial.name)] ?? THEME.marked);

  const isLine = (dial: Dial): boolean =>
    dial === held || (!/-p\d/.test(dial.name) && dial.curve.keys.some(({ value }) => value !== dial.control.neutral));
  for (const dial of dials.filter(isLine))
    drawLine(
      rows,
      dial,
      view,
      project.tracks[index]?.effects[dial.of?.effect ?? -1] ?? { start: ZERO, end: durationOf(project) },
      colourOf(dial),
    );
  for (const dial of dials) {
    const dotRow = dotRowOf(dial, rows.length);
    const isMarked =
      isLine(dial) || !dials.some((other) => isLine(other) && familyOf(other.name) === familyOf(dial.name));
    const keys = isMarked ? keysIn(dial.curve, visible) : [];
    // Tracked motion has a key at every frame, which would hide its line.
    for (const { time, value, shape } of keys.length > view.columns / 3 ? [] : keys) {
      write(rows[isLine(dial) ? dotRow(value) >> 2 : rows.length - 1] ?? [], columnOf(view, time), [
        [KEY_MARKS[shape], { colour: colourOf(dial) }],
      ]);
    }
  }
}
