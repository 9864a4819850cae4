// Paints a clip's own settings: its fades, its keyframes and a solid's colour.

import { clamp } from '../../base/numbers.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { Viewport } from '../../editor/core/viewport.ts';
import { columnOf, timeOfColumn } from '../../editor/core/viewport.ts';
import { toClipTime } from '../../project/clip-time.ts';
import type { PlacedClip } from '../../project/timeline.ts';
import { clipRangeOf, clipTimeAt, generatorOf, timelineTimeOf } from '../../project/timeline.ts';
import type { Clip, ClipSettings, Track } from '../../project/types.ts';
import { blend } from '../../terminal/colour.ts';
import type { Flicks } from '../../time/flicks.ts';
import { lengthOf, TIME_EPSILON } from '../../time/flicks.ts';
import type { ClipSpan } from '../clip-spans.ts';
import { rgbOf, THEME } from '../theme.ts';
import type { Canvas } from './canvas.ts';
import { KEYFRAME_MARKS, paintDots } from './curves.ts';

/** How far a clip has faded in at a column of the timeline, from 0 to 1. The column may have a fraction. */
export function fadeLevelAt(viewport: Viewport, track: Track, placed: PlacedClip, column: number): number {
  const { fadeIn, fadeOut } = placed.clip.settings ?? {};
  const time = clipTimeAt(track, placed, clamp(timeOfColumn(viewport, column), placed.start, placed.end));
  const rise = fadeIn ? (time - fadeIn.start) / lengthOf(fadeIn) : 1;
  const fall = fadeOut ? (fadeOut.end - time) / lengthOf(fadeOut) : 1;
  return clamp(Math.min(rise, fall), 0, 1);
}

export function showsFades({ view }: EditorState, { settings }: Clip): boolean {
  return (settings?.fadeIn ?? settings?.fadeOut) !== undefined && !view.hiddenOverlays.includes('fade');
}

/** Darkens a clip as far as it is faded, and draws the ramp over its body. A filmstrip has the ramp in its pixels. */
export function paintFades(canvas: Canvas, viewport: Viewport, track: Track, { placed, first, end }: ClipSpan): void {
  const levelAt = (column: number): number => fadeLevelAt(viewport, track, placed, column);
  const dark = rgbOf(THEME.background);
  canvas.shade(first, end - 1, (cell, x) => ({
    background: blend(cell.background, dark, 0.7 * (1 - levelAt(x + 0.5))),
  }));
  const body = canvas.part(1);
  const dotRowAt = (x: number): number | undefined => {
    const level = levelAt(x / 2 + 0.25);
    return level < 1 && !body.cellAt(x >> 1, 0)?.backdrop ? Math.round((1 - level) * (4 * body.height - 1)) : undefined;
  };
  // The first column shows the clip's edge.
  paintDots(body, 2 * (first + 1), 2 * end, dotRowAt, THEME.bright);
}

function keyframeTimesOf({ curves, effects }: ClipSettings): Set<Flicks> {
  const lists = [
    ...[curves, ...effects.map((effect) => effect.curves)].flatMap((each) =>
      Object.values(each).map(({ keys }) => keys),
    ),
    ...effects.flatMap(({ textKeys }) => Object.values(textKeys ?? {})),
  ];
  return new Set(lists.flatMap((keys) => keys.map(({ time }) => time)));
}

/** Marks the keyframes of a clip's settings and effects in the bottom row. */
export function paintClipKeyframes(canvas: Canvas, viewport: Viewport, track: Track, span: ClipSpan): void {
  const { placed, first, end } = span;
  const { settings } = placed.clip;
  if (!settings) return;
  const played = clipRangeOf(track, placed);
  const columns = new Set(
    [...keyframeTimesOf(settings)]
      .map((time) => toClipTime(settings, time))
      .filter((time) => time >= played.start - TIME_EPSILON && time <= played.end + TIME_EPSILON)
      .map((time) => columnOf(viewport, timelineTimeOf(track, placed, time)))
      .filter((x) => x >= first && x <= end),
  );
  for (const x of columns)
    canvas.write(Math.min(x, end - 1), canvas.height - 1, KEYFRAME_MARKS.linear, { colour: THEME.label });
}

/** Fills the body of a solid with its colour. */
export function paintSolid(canvas: Canvas, { placed: { clip }, first, end }: ClipSpan): void {
  const generator = generatorOf(clip);
  if (generator?.name !== 'solid') return;
  canvas.shade(first + 1, end - 1, () => ({ background: rgbOf(generator.texts.colour ?? '#000000'), picture: true }));
}
