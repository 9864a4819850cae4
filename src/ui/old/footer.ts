import { splitWords } from '../../base/command-line.ts';
import { isTrim } from '../../editor/adjustment.ts';
import { usageOf } from '../../editor/command.ts';
import { textOf } from '../../editor/dialogs/text-field.ts';
import { literalTextOf } from '../../editor/dialogs/text-prompt.ts';
import type { Dialog, Prompt } from '../../editor/dialogs/types.ts';
import { contextOf, keyFor } from '../../editor/keymap.ts';
import type { EditorState } from '../../editor/state.ts';
import { commandNamed } from '../../editor/table.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { recordingSpans } from './dialogs/record.ts';
import { type Row, rowOf, type Span, widthOf, wrap } from './rows.ts';
import { THEME } from './theme.ts';
import { toolHints } from './tool-panel.ts';
import { activitySpans, fieldSpans, type Hint, hintSpans, legendOf } from './widgets.ts';

const TONES = { plain: THEME.text, success: THEME.success, warning: THEME.warning, error: THEME.error } as const;
const MOST_MESSAGE_ROWS = 4;
/** Commands and their hints; the last are dropped on a narrow screen. */
const HINTED = [
  ['play', 'play'],
  ['in', 'in'],
  ['out', 'out'],
  ['cut', 'cut'],
  ['undo', 'undo'],
  ['save', 'save'],
  ['render', 'render'],
  ['trim ripple', 'trim'],
  ['shift', 'move'],
  ['focus next', 'pane'],
  ['step -1', 'frame back'],
  ['step 1', 'forward'],
  ['label', 'label'],
  ['split', 'split'],
  ['zoom in', 'zoom'],
  ['palette', 'find'],
  ['prompt', 'command'],
] as const;
const EMPTY_HINTED = [
  ['load', 'add footage'],
  ['open', 'open'],
  ['splice', 'splice'],
  ['prompt', 'command'],
] as const;
const PLAYER_HINTED = [
  ['play', 'play'],
  ['step -1', 'frame back'],
  ['step 1', 'forward'],
  ['move -1', 'back'],
  ['move 1', 'on'],
  ['quit', 'quit'],
  ['play -1', 'reverse'],
  ['play 2', 'fast'],
  ['loop', 'loop'],
  ['display', 'full screen'],
] as const;
const CONTEXT_HINTED = {
  angles: [
    ['angle 1', 'camera 1'],
    ['angle 2', 'camera 2'],
    ['angle 3', '…'],
    ['play', 'play'],
    ['stop', 'stop'],
    ['undo', 'undo'],
    ['angles', 'hide the angles'],
  ],
  viewer: [
    ['play', 'play'],
    ['in', 'in'],
    ['out', 'out'],
    ['splice', 'splice'],
    ['overwrite', 'overwrite'],
    ['focus next', 'next pane'],
    ['make-clip', 'make clip'],
    ['close', 'close'],
  ],
  resources: [
    ['view', 'view'],
    ['splice', 'splice'],
    ['list next', 'next tab'],
    ['focus timeline', 'timeline'],
    ['remove', 'remove'],
    ['load --as resources', 'load'],
  ],
  adjust: [
    ['adjust -1f', 'sooner'],
    ['adjust +1f', 'later'],
    ['adjust done', 'done'],
    ['adjust cancel', 'take back'],
    ['adjust kind', 'other kind'],
    ['adjust next', 'snap'],
    ['adjust side', 'other side'],
    ['adjust down', 'other track'],
  ],
} as const;
const CANCEL: Hint = ['Esc', 'cancel', 'key:escape'];
const CLOSE: Hint = ['Esc', 'close', 'key:escape'];
const CHOOSE: Hint = ['↑ ↓', 'choose'];
const FORM_HINTS: readonly Hint[] = [
  ['↑ ↓', 'field'],
  ['← →', 'change'],
];
const enter = (meaning: string): Hint => ['Enter', meaning, 'key:enter'];
const DIALOG_HINTS: Readonly<Record<Dialog['kind'], readonly Hint[]>> = {
  prompt: [enter('run'), ['Tab', 'complete'], ['↑', 'history'], CANCEL],
  question: [],
  help: [['↑ ↓', 'scroll'], ['Tab', 'keys or commands', 'key:tab'], CLOSE],
  browser: [
    enter('take'),
    ['Tab', 'mark more', 'key:tab'],
    ['ctrl+t', 'how', 'key:ctrl+t'],
    ['←', 'parent', 'key:left'],
    ['type', 'to filter'],
    CANCEL,
  ],
  render: [
    enter('go'),
    CANCEL,
    ['← →', 'change'],
    ['ctrl+o', 'list', 'key:ctrl+o'],
    ['ctrl+s', 'save profile', 'key:ctrl+s'],
    ['ctrl+b', 'add to batch', 'key:ctrl+b'],
  ],
  batch: [
    enter('run'),
    ['space', 'on/off', 'key:space'],
    ['a', 'add', 'key:a'],
    ['e', 'edit', 'key:e'],
    ['K J', 'move'],
    ['x', 'remove', 'key:x'],
    CLOSE,
    ['f', 'run on the farm', 'key:f'],
    ['o', 'other list', 'key:o'],
  ],
  jobs: [
    CHOOSE,
    ['c', 'cancel', 'key:c'],
    ['r', 'retry', 'key:r'],
    ['+ -', 'priority'],
    ['x', 'remove', 'key:x'],
    ['q', 'close', 'key:q'],
  ],
  record: [
    ['space', 'pause or go on', 'key:space'],
    ['1', 'one frame', 'key:1'],
    ['.', 'label', 'key:.'],
    ['0', 'stop', 'key:0'],
    ['n', 'named label', 'key:n'],
    ['Esc', 'hide', 'key:escape'],
  ],
  scenes: [['← → ↑ ↓', 'choose'], enter('go there'), ['s', 'select it', 'key:s'], CLOSE],
  form: [...FORM_HINTS, enter('done'), CLOSE],
  welcome: [CHOOSE, enter('go'), ['Esc', 'empty project', 'key:escape']],
  menu: [['← →', 'menu'], CHOOSE, enter('do it'), CLOSE],
  palette: [['type', 'to search'], CHOOSE, enter('do it'), CLOSE],
};

function promptHelp(prompt: Prompt): Span[] | undefined {
  const { field, candidates } = prompt;
  if (literalTextOf(prompt) !== undefined) return hintSpans([['type', 'the text'], enter('done'), CANCEL], Infinity);
  if (candidates?.length) return [[` ${candidates.map((each) => each.replace(/^.*\/(?=.)/, '')).join('  ')}`]];
  const command = commandNamed(splitWords(textOf(field), true)[0]?.text ?? '');
  return (
    command && [
      [` ${usageOf(command)}  `, { colour: THEME.accent }],
      [command.help, { colour: THEME.faint }],
    ]
  );
}

function hintRow(state: EditorState, width: number): Row {
  const fill = { ground: THEME.bar };
  const { dialog } = state;
  if (state.loading?.fraction) return rowOf(width, hintSpans([CANCEL], width), [], fill);
  if (dialog)
    return rowOf(
      width,
      (dialog.kind === 'prompt' && promptHelp(dialog)) ||
        hintSpans(
          dialog.kind === 'help' && dialog.page === 'notes' ? [['↑ ↓', 'scroll'], CLOSE] : DIALOG_HINTS[dialog.kind],
          width,
        ),
      [],
      fill,
    );
  if (state.count)
    return rowOf(
      width,
      hintSpans([[`${state.count.digits || '…'}×`, 'the next key'], ['space', 'ends the number'], CANCEL], width),
      [],
      fill,
    );
  const tool = activeTool(state);
  if (tool) return rowOf(width, hintSpans(toolHints(state, tool), width), [], fill);
  const context = contextOf(state);
  const bound = (lines: readonly (readonly [string, string])[]): Hint[] =>
    lines.flatMap(([line, meaning]) => {
      const key = keyFor(state.keymap, line, context);
      return key === undefined ? [] : [[legendOf(key), meaning, `run:${line}`] as const];
    });
  if (state.player) return rowOf(width, hintSpans(bound(PLAYER_HINTED), width), [], fill);
  const right = hintSpans(
    bound(
      context === 'adjust'
        ? []
        : [['menu', 'menu'], ['help', 'help'], ...(width >= 100 ? ([['quit', 'quit']] as const) : [])],
    ),
    width,
  );
  const usual =
    context === 'viewer' || context === 'resources' || context === 'adjust' || context === 'angles'
      ? CONTEXT_HINTED[context]
      : state.project.tracks.length > 0
        ? HINTED
        : EMPTY_HINTED;
  const unfit = state.adjusting && (isTrim(state.adjusting.kind) ? 'adjust down' : 'adjust side');
  const lines = [...(state.rendering ? ([['cancel', 'stop render']] as const) : []), ...usual].filter(
    ([line]) => line !== unfit,
  );
  return rowOf(width, hintSpans(bound(lines), width - widthOf(right) - 1), right, fill);
}

/** While its pane is hidden. */
function captureSpans({ capturing, dialog }: EditorState): Span[] {
  if (!capturing || dialog?.kind === 'record') return [];
  return [
    ...(capturing.recording ? recordingSpans(capturing) : [['LIVE', { colour: THEME.success, bold: true }] as Span]),
    [' '],
  ];
}

/** The message or the command line, over the hints. A long message grows upward so that all of it can be read. */
export function footerRows(state: EditorState, width: number): Row[] {
  const { dialog, message } = state;
  const activity = state.loading?.fraction ? state.loading : (state.rendering ?? state.preparing);
  const progress = activity ? activitySpans(activity, width) : captureSpans(state);
  const hints = hintRow(state, width);
  if (dialog?.kind === 'prompt') {
    return [
      rowOf(width, [[' :', { colour: THEME.accent, bold: true }], ...fieldSpans(dialog.field, width - 3)]),
      hints,
    ];
  }
  const colour = TONES[message?.tone ?? 'plain'];
  const lines = wrap(message?.text ?? '', width - 2).slice(0, MOST_MESSAGE_ROWS);
  const crowded = activity !== undefined && widthOf([[lines.at(-1) ?? ''], ...progress]) + 2 > width;
  const status = [...lines, ...(crowded ? [''] : [])];
  return [
    ...status.map((line, y) => rowOf(width, [[` ${line}`, { colour }]], y === status.length - 1 ? progress : [])),
    hints,
  ];
}
