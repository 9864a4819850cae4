import { basename } from 'node:path';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clamp } from '../../base/numbers.ts';
import { printBytes } from '../../base/words.ts';
import type { RenderDialog } from '../../editor/core/dialog-state.ts';
import { timeText } from '../../editor/core/state.ts';
import type { StreamReport } from '../../engine/types.ts';
import { describeStreams } from '../../render/copy-report.ts';
import type { Range } from '../../time/flicks.ts';
import { lengthOf, TIME_EPSILON } from '../../time/flicks.ts';
import { Line } from '../components/common/Line.tsx';
import { Rule } from '../components/common/Rule.tsx';
import type { StripPiece } from '../components/common/Strip.tsx';
import { Strip } from '../components/common/Strip.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { wrapped } from '../text.ts';
import { THEME } from '../theme.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';
import { Fields, fieldNotesOf } from './Fields.tsx';

/** The dialog keeps this much room, so that it does not change size as the forecast comes and goes. */
const LEAST_FORECAST_ROWS = 4;
/** On a short screen, the fields give up this many more rows, so that a warning is not cut off. */
const WARNING_ROWS = 2;

/** The output from start to end: green where frames are copied, and yellow in any column that has an encoded frame. */
function copyStripOf({ copied, lossless }: StreamReport, range: Range, width: number): StripPiece[] {
  const timeAt = (column: number): number => range.start + (lengthOf(range) * column) / width;
  return Array.from({ length: width }, (_, x) => {
    const [from, to] = [timeAt(x), timeAt(x + 1)];
    const covered = copied.reduce(
      (sum, { start, end }) => sum + Math.max(0, Math.min(end, to) - Math.max(start, from)),
      0,
    );
    return lossless || covered > to - from - TIME_EPSILON
      ? { text: '━', color: THEME.success }
      : { text: '╍', color: THEME.warning };
  });
}

/** Each item is one row. */
function forecastRowsOf({ forecast }: RenderDialog, width: number): StripPiece[][] {
  const rowsOf = (sentence: string, color: string): StripPiece[][] =>
    wrapped(sentence, width - 5).map((text) => [{ text, color }]);
  if (forecast === undefined) return rowsOf('Looking for what can be copied…', THEME.faint);
  if (typeof forecast === 'string') return rowsOf(forecast, THEME.error);
  const { streams, workload, notices } = forecast;
  return [
    ...streams.slice(0, 1).map((stream) => copyStripOf(stream, workload.range, width - 6)),
    ...describeStreams(streams, workload).flatMap((line) => rowsOf(line, THEME.text)),
    ...notices.flatMap((line) => rowsOf(line, THEME.warning)),
  ];
}

/** The options of a render, over a forecast of what will be copied and what encoded. */
export function RenderForm({ dialog }: { readonly dialog: RenderDialog }): ReactElement {
  const { width, height } = useDialogRoom(84);
  const { forecast, batch } = dialog;
  const length = useEditor(
    (state) => typeof forecast === 'object' && timeText(state, lengthOf(forecast.workload.range)),
  );
  const size = typeof forecast === 'object' && `about ${printBytes(forecast.estimatedBytes)}`;
  const rows = forecastRowsOf(dialog, width);
  const forecastHeight = clamp(
    rows.length,
    LEAST_FORECAST_ROWS,
    Math.max(LEAST_FORECAST_ROWS + WARNING_ROWS, height - 21),
  );
  const room = Math.max(3, height - 2 - forecastHeight);
  const { about, more } = fieldNotesOf(dialog, room);
  return (
    <DialogBox
      title={batch ? `Batch job for ${basename(batch.source)}` : 'Render'}
      note={[length, size, more].filter(Boolean).join(' · ')}
      innerWidth={width}
    >
      <Fields form={dialog} width={width} room={room} />
      <Line paddingLeft={3} color={THEME.faint}>
        {about}
      </Line>
      <Rule />
      <Box height={forecastHeight} paddingLeft={3} flexDirection="column" flexShrink={0}>
        {[...rows.entries()].slice(0, forecastHeight).map(([row, pieces]) => (
          <Strip key={row} pieces={pieces} />
        ))}
      </Box>
    </DialogBox>
  );
}
