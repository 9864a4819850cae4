import { RENDER_ROWS } from '../../editor/dialogs/render.ts';
import { textOf } from '../../editor/dialogs/text-field.ts';
import type { RenderDialog } from '../../editor/dialogs/types.ts';
import type { EditorState } from '../../editor/state.ts';
import { timeText } from '../../editor/state.ts';
import type { StreamReport } from '../../engine/types.ts';
import { durationOf, inOutOf } from '../../project/timeline.ts';
import type { Size } from '../../project/types.ts';
import { accountOf } from '../../render/account.ts';
import { loadPreset } from '../../render/presets.ts';
import type { Range } from '../../time/flicks.ts';
import { DUST, lengthOf } from '../../time/flicks.ts';
import type { Row } from '../rows.ts';
import { rowOf, type Span, wrap } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import { choiceRow, type DialogContent, framed, innerWidth, valueSpans } from './content.ts';

const TITLES = { output: 'File', preset: 'Preset', range: 'Range', streams: 'Streams' } as const;
const RANGES = { all: 'whole project', 'in-out': 'in to out', selection: 'selection' } as const;
const STREAMS = { both: 'picture and sound', picture: 'picture only', sound: 'sound only' } as const;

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
  const width = innerWidth(screen, 68);
  const { project, cursor } = state;
  const preset = dialog.preset === undefined ? undefined : loadPreset(dialog.preset);
  const codecs = [preset?.video?.codec, preset?.audio?.codec].filter(Boolean);
  const range = { all: undefined, 'in-out': inOutOf(project), selection: cursor.selection }[dialog.range];
  const values = {
    output: [textOf(dialog.output), ''],
    preset: preset ? [preset.name, codecs.join(' + ')] : ['like the source', 'copies what is untouched'],
    range: [RANGES[dialog.range], timeText(state, range ? lengthOf(range) : durationOf(project))],
    streams: [STREAMS[dialog.streams], ''],
  } as const;
  const rows = RENDER_ROWS.map((name, index) => {
    const [value, detail] = values[name];
    const shown = valueSpans(value, name === 'output' ? dialog.output : undefined, index === dialog.chosen, width - 16);
    return choiceRow(width, index, dialog.chosen, [[TITLES[name].padEnd(9), FAINT], ...shown], [[`${detail} `, FAINT]]);
  });
  const outlook = forecastRows(dialog, width);
  while (outlook.length < LEAST_FORECAST_ROWS) outlook.push(rowOf(width));
  return framed(screen, 'Render', [rowOf(width), ...rows, rowOf(width), ...outlook]);
}
