import { RENDER_ROWS } from '../../editor/dialogs/render.ts';
import { textOf } from '../../editor/dialogs/text-field.ts';
import type { RenderDialog } from '../../editor/dialogs/types.ts';
import type { EditorState } from '../../editor/state.ts';
import type { Size } from '../../engine/types.ts';
import { durationOf, inOutOf } from '../../project/timeline.ts';
import { loadPreset } from '../../render/presets.ts';
import { lengthOf } from '../../time/flicks.ts';
import { printTimecode } from '../../time/timecode.ts';
import { rowOf, type Span } from '../rows.ts';
import { THEME } from '../theme.ts';
import { fieldSpans } from '../widgets.ts';
import { choiceRow, type DialogContent, framed, innerWidth } from './content.ts';

const TITLES = { output: 'File', preset: 'Preset', range: 'Range', streams: 'Streams' } as const;
const RANGES = { all: 'whole project', 'in-out': 'in to out', selection: 'selection' } as const;
const STREAMS = { both: 'picture and sound', picture: 'picture only', sound: 'sound only' } as const;

export function renderContent(dialog: RenderDialog, state: EditorState, screen: Size): DialogContent {
  const width = innerWidth(screen, 68);
  const { project, cursor } = state;
  const { video, audio } = loadPreset(dialog.preset);
  const range = { all: undefined, 'in-out': inOutOf(project), selection: cursor.selection }[dialog.range];
  const values = {
    output: [textOf(dialog.output), ''],
    preset: [dialog.preset, [video?.codec, audio?.codec].filter(Boolean).join(' + ')],
    range: [
      RANGES[dialog.range],
      printTimecode(range ? lengthOf(range) : durationOf(project), project.format.frameRate),
    ],
    streams: [STREAMS[dialog.streams], ''],
  } as const;
  const rows = RENDER_ROWS.map((name, index) => {
    const [value, detail] = values[name];
    const chosen = index === dialog.row;
    const editing: Span[] = name === 'output' ? [['  '], ...fieldSpans(dialog.output, width - 16)] : [[`‹ ${value} ›`]];
    const title: Span = [TITLES[name].padEnd(9), { colour: THEME.faint }];
    return choiceRow(
      width,
      chosen,
      [title, ...(chosen ? editing : [[`  ${value}`] as const])],
      [[`${detail} `, { colour: THEME.faint }]],
    );
  });
  return framed(screen, 'Render', [rowOf(width), ...rows, rowOf(width)]);
}
