// A track's curves, painted in braille dots over its clips, and the shading of its transitions.

import { clamp } from '../../base/numbers.ts';
import type { Parameter } from '../../editing/keyframes.ts';
import { isShown, parametersOf } from '../../editor/commands/arguments/parameters.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { Viewport } from '../../editor/core/viewport.ts';
import { columnOf, timeOfColumn } from '../../editor/core/viewport.ts';
import { chosenParameter } from '../../editor/tools/curve.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { familyOf } from '../../project/controls.ts';
import { keyframesIn, knotsOf, valueAt } from '../../project/curves.ts';
import { durationOf } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import { blend } from '../../terminal/colour.ts';
import type { Range } from '../../time/flicks.ts';
import { flicks, ZERO } from '../../time/flicks.ts';
import type { ClipSpan } from '../clip-spans.ts';
import { rgbOf, THEME } from '../theme.ts';
import type { Canvas } from './canvas.ts';
import { tintedBackdrop } from './canvas.ts';

export const KEYFRAME_MARKS = { linear: '◆', bezier: '●', smooth: '○', step: '■' } as const;
const COLOURS: Readonly<Record<string, string>> = {
  fade: '#ffffff',
  mute: '#8fa3ff',
  speed: '#ff9f5a',
  mode: '#d7a6ff',
  pan: '#ff8fd0',
  camera: '#a6f07a',
  projector: '#7fe3ff',
};
/** The bit of each dot in a braille character, by row and then by column. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];

/** The values at the bottom and the top of the track: as wide as the curve needs, and never less than a few steps. */
export function scaleOf({ name, control, curve }: Parameter): [low: number, high: number] {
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

function dotRowOf(parameter: Parameter, rows: number): (value: number) => number {
  const [low, high] = scaleOf(parameter);
  return (value) => Math.round(clamp((high - value) / (high - low), 0, 1) * (4 * rows - 1));
}

/** Draws a line of braille dots. A cell has two columns and four rows of dots; a column without a row is left empty. */
export function paintDots(
  canvas: Canvas,
  from: number,
  to: number,
  dotRowAt: (x: number) => number | undefined,
  colour: string,
): void {
  let last: number | undefined;
  for (let x = from; x < to; x++) {
    const now = dotRowAt(x);
    if (now !== undefined) {
      const start = last === undefined ? now : last + Math.sign(now - last);
      for (let y = Math.min(start, now); y <= Math.max(start, now); y++) {
        const under = canvas.cellAt(x >> 1, y >> 2)?.text.charCodeAt(0) ?? 0;
        const dots = (under >> 8 === 0x28 ? under : 0x2800) | (DOTS[y & 3]?.[x & 1] ?? 0);
        canvas.write(x >> 1, y >> 2, String.fromCharCode(dots), { colour });
      }
    }
    last = now;
  }
}

function paintLine(
  canvas: Canvas,
  parameter: Parameter,
  viewport: Viewport,
  { start, end }: Range,
  colour: string,
): void {
  const dotRow = dotRowOf(parameter, canvas.height);
  const dotRowAt = (x: number): number | undefined => {
    const time = timeOfColumn(viewport, x / 2);
    return time <= end ? dotRow(valueAt(parameter.curve, time)) : undefined;
  };
  paintDots(canvas, Math.max(0, 2 * columnOf(viewport, start)), 2 * viewport.columns, dotRowAt, colour);
}

function chosenCurveOn(state: EditorState, index: number): Parameter | undefined {
  return index === state.view.track && activeTool(state) === 'curve' ? chosenParameter(state) : undefined;
}

/** The track's curves that have keyframes, and last the one that the curve tool holds. */
export function drawnParameters(state: EditorState, index: number): Parameter[] {
  const chosen = chosenCurveOn(state, index);
  const keyed = parametersOf(state.document.resolvedMedia)(state.document.project.tracks[index] as Track).filter(
    ({ name, curve }) => curve.keys.length > 0 && name !== chosen?.name && isShown(state, name),
  );
  return [...keyed, ...(chosen ? [chosen] : [])];
}

export function paintCurves(canvas: Canvas, state: EditorState, index: number): void {
  const { project } = state.document;
  const { viewport } = state.view;
  const parameters = drawnParameters(state, index);
  const chosen = chosenCurveOn(state, index) && parameters.at(-1);
  const visible = { start: viewport.start, end: timeOfColumn(viewport, viewport.columns) };
  const colourOf = (parameter: Parameter): string =>
    parameter === chosen ? THEME.label : chosen ? THEME.faint : (COLOURS[familyOf(parameter.name)] ?? THEME.marked);

  const isLine = (parameter: Parameter): boolean =>
    parameter === chosen ||
    (!/-p\d/.test(parameter.name) && parameter.curve.keys.some(({ value }) => value !== parameter.control.neutral));
  for (const parameter of parameters.filter(isLine))
    paintLine(
      canvas,
      parameter,
      viewport,
      project.tracks[index]?.effects[parameter.of?.effect ?? -1] ?? { start: ZERO, end: durationOf(project) },
      colourOf(parameter),
    );
  for (const parameter of parameters) {
    const dotRow = dotRowOf(parameter, canvas.height);
    const isMarked =
      isLine(parameter) ||
      !parameters.some((other) => isLine(other) && familyOf(other.name) === familyOf(parameter.name));
    const keys = isMarked ? keyframesIn(parameter.curve, visible) : [];
    // Tracked motion has a keyframe at every frame, which would hide its line.
    for (const { time, value, shape } of keys.length > viewport.columns / 3 ? [] : keys) {
      const y = isLine(parameter) ? dotRow(value) >> 2 : canvas.height - 1;
      canvas.write(columnOf(viewport, time), y, KEYFRAME_MARKS[shape], { colour: colourOf(parameter) });
    }
  }
}

/** Lightens the start of a clip that has a transition, most at the cut. */
export function paintTransition(canvas: Canvas, viewport: Viewport, { placed: { start, clip }, end }: ClipSpan): void {
  if (!clip.transition) return;
  const [from, to] = [columnOf(viewport, start), columnOf(viewport, flicks(start + clip.transition.length - 1))];
  canvas.shade(from, Math.min(to, end - 1), (cell, x) => ({
    background: blend(cell.background, rgbOf(THEME.marked), 0.65 - (0.35 * (x - from)) / (to + 1 - from)),
    ...tintedBackdrop(cell, 0.55),
  }));
}
