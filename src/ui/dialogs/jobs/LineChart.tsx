import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useMemo } from 'react';
import type { Size } from '../../../project/types.ts';
import type { StripPiece } from '../../components/common/Strip.tsx';
import { Strip } from '../../components/common/Strip.tsx';
import { THEME } from '../../theme.ts';

/** The chart's canvas is this much smaller than its widget, and keeps two rows for labels that the chart does not have. */
const MARGIN: Size = { width: 6, height: 4 };
const MIN_POINTS = 30;

/** A round number a little over the highest value, whose half is whole too. */
function axisTopFor(values: readonly number[]): number {
  const highest = Math.max(1, ...values);
  const step = 10 ** Math.floor(Math.log10(highest)) / 2;
  return 2 * Math.ceil(Math.ceil((0.55 * highest) / step) * step);
}

/** Draws on a blessed screen that is attached to no terminal. The screen holds the process's signals until it is destroyed. */
function chartLinesOf(values: readonly number[], { width, height }: Size): string[] {
  // The libraries take a fifth of a second to load, and read files of their own, so they are not in the bundle.
  const load = createRequire(import.meta.url);
  const blessed: typeof import('blessed') = load('blessed');
  const contrib: typeof import('blessed-contrib') = load('blessed-contrib');
  const screen = blessed.screen({ input: new PassThrough(), output: new PassThrough(), terminal: 'xterm' });
  try {
    const chart = contrib.line({
      width: width + MARGIN.width,
      height: height + MARGIN.height,
      style: { line: 'blue', text: 'white', baseline: 'black' },
      maxY: axisTopFor(values),
      numYLabels: 2,
      xLabelPadding: 10,
      wholeNumbersOnly: true,
    });
    screen.append(chart);
    chart.setData([{ x: new Array(Math.max(MIN_POINTS, values.length)).fill(''), y: [...values] }]);
    screen.render();
    return chart.getContent().split('\n').slice(0, height);
  } finally {
    screen.destroy();
  }
}

/** The library's blue is the line, and its other colours are the axes. */
function piecesOf(line: string): StripPiece[] {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the library writes its colours as escape sequences
  const runs = line.split(/(?=\x1b\[3\dm)/);
  return runs.map((run) => ({
    text: stripVTControlCharacters(run),
    color: run.includes('[34m') ? THEME.accent : THEME.faint,
  }));
}

/** A line chart from 0 up, of the latest values that fit. blessed-contrib draws it. */
export function LineChart({ values, width, height }: Size & { readonly values: readonly number[] }): ReactElement {
  const lines = useMemo(() => chartLinesOf(values.slice(-width), { width, height }), [values, width, height]);
  return (
    <Box flexDirection="column" flexShrink={0}>
      {[...lines.entries()].map(([row, line]) => (
        <Strip key={row} pieces={piecesOf(line)} />
      ))}
    </Box>
  );
}
