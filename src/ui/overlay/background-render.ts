import { firstIndexWhere } from '../../base/numbers.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { timeOfColumn } from '../../editor/core/viewport.ts';
import { blend } from '../../terminal/colour.ts';
import { rgbOf, THEME } from '../theme.ts';
import type { Canvas } from './canvas.ts';

/** A meter of the background render along the ruler: green where it is done, and red where it is still to do. */
export function paintBackgroundRender(canvas: Canvas, { view: { viewport }, tasks: { proxies } }: EditorState): void {
  const segments = proxies.prerendered?.segments ?? [];
  if (segments.length === 0) return;
  canvas.shade(0, canvas.width - 1, (cell, x) => {
    const [start, end] = [timeOfColumn(viewport, x), timeOfColumn(viewport, x + 1)];
    const here = segments.slice(
      firstIndexWhere(segments, (each) => each.end > start),
      firstIndexWhere(segments, (each) => each.start >= end),
    );
    if (here.length === 0) return {};
    const isDone = here.every(({ path }) => path);
    const colour = rgbOf(isDone ? THEME.success : THEME.error);
    const background = blend(cell.background, colour, 0.25);
    return cell.text === ' '
      ? { text: isDone ? '▁' : '·', colour, background }
      : { colour: rgbOf(THEME.text), background };
  });
}
