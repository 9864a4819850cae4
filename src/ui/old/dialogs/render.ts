import { basename } from 'node:path';
import type { RenderDialog } from '../../../editor/dialogs/types.ts';
import type { EditorState } from '../../../editor/state.ts';
import { timeText } from '../../../editor/state.ts';
import type { StreamReport } from '../../../engine/types.ts';
import type { Size } from '../../../project/types.ts';
import { accountOf } from '../../../render/account.ts';
import type { Range } from '../../../time/flicks.ts';
import { DUST, lengthOf } from '../../../time/flicks.ts';
import { FOOTER_ROWS } from '../layout.ts';
import type { Row } from '../rows.ts';
import { rowOf, type Span, wrap } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import { type DialogContent, framed, innerWidth } from './content.ts';
import { fieldRows } from './form.ts';

/** So that the dialog keeps its size as the forecast comes and goes. */
const LEAST_FORECAST_ROWS = 4;

/** The output from start to end, with any column that holds an encoded frame picked out. */
function stripOf({ copied, lossless }: StreamReport, range: Range, width: number): Span[] {
  const timeAt = (column: number): number => range.start + (lengthOf(range) * column) / width;
  return Array.from({ length: width }, (_, x) => {
    const [from, to] = [timeAt(x), timeAt(x + 1)];
    const covered = copied.reduce(
      (sum, { start, end }) => sum + Math.max(0, Math.min(end, to) - Math.max(start, from)),
      0,
    );
    return lossless || covered > to - from - DUST ? ['━', { colour: THEME.success }] : ['╍', { colour: THEME.warning }];
  });
}

function forecastRows({ forecast }: RenderDialog, width: number): Row[] {
  const said = (text: string, colour: number): Row[] =>
    wrap(text, width - 5).map((line) => rowOf(width, [[`   ${line}`, { colour }]]));
  if (forecast === undefined) return said('Looking for what can be copied…', THEME.faint);
  if (typeof forecast === 'string') return said(forecast, THEME.error);
  const { streams, workload, notices } = forecast;
  const [lead] = streams;
  return [
    ...(lead ? [rowOf(width, [['   '], ...stripOf(lead, workload.range, width - 6)])] : []),
    ...accountOf(streams, workload).flatMap((line) => said(line, THEME.text)),
    ...notices.flatMap((line) => said(line, THEME.warning)),
  ];
}

export function renderContent(dialog: RenderDialog, state: EditorState, screen: Size): DialogContent {
  const width = innerWidth(screen, 84);
  const outlook = forecastRows(dialog, width).slice(0, Math.max(LEAST_FORECAST_ROWS, screen.height - 26));
  while (outlook.length < LEAST_FORECAST_ROWS) outlook.push(rowOf(width));
  const {
    rows,
    footnote: [about = ''],
    more,
  } = fieldRows(dialog, width, Math.max(3, screen.height - FOOTER_ROWS - 5 - outlook.length));
  const { forecast, batch } = dialog;
  const length = typeof forecast === 'object' ? timeText(state, lengthOf(forecast.workload.range)) : '';
  const title = batch ? `Batch job for ${basename(batch.source)}` : 'Render';
  return framed(
    screen,
    title,
    [
      ...rows,
      rowOf(width, [[`   ${about}`, FAINT]]),
      rowOf(width, [], [], { text: '─', colour: THEME.border }),
      ...outlook,
    ],
    [length, more].filter(Boolean).join(' · '),
  );
}
