// blessed-contrib's line chart, drawn on its canvas alone: a blessed screen would take over the terminal and the signals.
import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import type { Size } from '../../../project/types.ts';
import type { Row, Span } from '../rows.ts';
import { rowOf } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';

interface Drawing {
  readonly _canvas: { frame(): string };
}

interface Library {
  readonly Line: { readonly prototype: { setData(this: object, data: object): void } };
  readonly Canvas: new (width: number, height: number) => { getContext(): Drawing };
}

let library: Library | undefined;

function loadLibrary(): Library {
  const path = createRequire(import.meta.url).resolve('blessed-contrib/lib/widget/charts/line.js');
  const load = createRequire(path);
  return { Line: load(path), Canvas: load('drawille-canvas-blessed-contrib').Canvas };
}

/** It keeps these rows for labels under its axis, which has none here. */
const SPARE_ROWS = 2;

/** The latest values that fit, from 0 up. */
export function chartRows(values: readonly number[], { width, height }: Size): Row[] {
  library ??= loadLibrary();
  const canvasSize = { width: 2 * width, height: 4 * (height + SPARE_ROWS) };
  const ctx = new library.Canvas(canvasSize.width, canvasSize.height).getContext();
  const y = values.slice(-width);
  const style = { line: 'blue', text: 'white', baseline: 'black' };
  const step = 10 ** Math.floor(Math.log10(Math.max(1, ...y))) / 2;
  const half = Math.ceil(Math.ceil((0.55 * Math.max(1, ...y)) / step) * step);
  const options = {
    style,
    minY: 0,
    maxY: 2 * half,
    numYLabels: 2,
    xPadding: 10,
    xLabelPadding: 10,
    showNthLabel: 1,
    wholeNumbersOnly: true,
  };
  library.Line.prototype.setData.call(
    { ctx, canvasSize, options },
    { x: Array.from({ length: Math.max(30, y.length) }, () => ''), y },
  );
  const lines = ctx._canvas.frame().split('\n').slice(0, height);
  return lines.map((line) => {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: its colours say what is line and what is axis
    const runs = line.split(/(?=\x1b\[3\dm)/);
    return rowOf(
      width,
      runs.map((run): Span => [stripVTControlCharacters(run), run.includes('[34m') ? { colour: THEME.accent } : FAINT]),
    );
  });
}
