import { usageOf } from '../editor/command.ts';
import { splitWords } from '../editor/command-line.ts';
import { textOf } from '../editor/dialogs/text-field.ts';
import type { Dialog, Prompt } from '../editor/dialogs/types.ts';
import { type Keymap, keyFor } from '../editor/keymap.ts';
import type { EditorState } from '../editor/state.ts';
import { commandNamed } from '../editor/table.ts';
import { type Row, rowOf, type Span, widthOf, wrap } from './rows.ts';
import { THEME } from './theme.ts';
import { activitySpans, fieldSpans, type Hint, hintSpans, withArrows } from './widgets.ts';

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
  ['step -1', 'frame back'],
  ['step 1', 'forward'],
  ['label', 'label'],
  ['split', 'split'],
  ['zoom in', 'zoom'],
  ['prompt', 'command'],
] as const;
const EMPTY_HINTED = [
  ['open', 'open'],
  ['load', 'add footage'],
  ['prompt', 'command'],
] as const;

const DIALOG_HINTS: Readonly<Record<Dialog['kind'], readonly Hint[]>> = {
  prompt: [
    ['Enter', 'run'],
    ['Tab', 'complete'],
    ['↑', 'history'],
    ['Esc', 'cancel'],
  ],
  question: [],
  help: [
    ['↑ ↓', 'scroll'],
    ['Tab', 'keys or commands'],
    ['Esc', 'close'],
  ],
  browser: [
    ['↑ ↓', 'choose'],
    ['Enter', 'open'],
    ['←', 'parent'],
    ['type', 'to filter'],
    ['Esc', 'cancel'],
  ],
  render: [
    ['↑ ↓', 'field'],
    ['← →', 'change'],
    ['Enter', 'render'],
    ['Esc', 'cancel'],
  ],
  welcome: [
    ['↑ ↓', 'choose'],
    ['Enter', 'go'],
    ['Esc', 'empty project'],
  ],
};

function promptHelp({ field, candidates }: Prompt): Span[] | undefined {
  if (candidates?.length) return [[` ${candidates.map((each) => each.replace(/^.*\/(?=.)/, '')).join('  ')}`]];
  const command = commandNamed(splitWords(textOf(field), true)[0]?.text ?? '');
  return (
    command && [
      [` ${usageOf(command)}  `, { colour: THEME.accent }],
      [command.help, { colour: THEME.faint }],
    ]
  );
}

function hintRow(state: EditorState, keymap: Keymap, width: number): Row {
  const fill = { ground: THEME.bar };
  const { dialog } = state;
  if (state.loading?.fraction) return rowOf(width, hintSpans([['Esc', 'cancel']], width), [], fill);
  if (dialog)
    return rowOf(
      width,
      (dialog.kind === 'prompt' && promptHelp(dialog)) || hintSpans(DIALOG_HINTS[dialog.kind], width),
      [],
      fill,
    );
  const bound = (lines: readonly (readonly [string, string])[]): Hint[] =>
    lines.flatMap(([line, meaning]) => {
      const key = keyFor(keymap, line);
      return key === undefined ? [] : [[withArrows(key), meaning] as const];
    });
  const right = hintSpans(
    bound([
      ['help', 'help'],
      ['quit', 'quit'],
    ]),
    width,
  );
  const lines = [
    ...(state.rendering ? ([['cancel', 'stop render']] as const) : []),
    ...(state.project.tracks.length > 0 ? HINTED : EMPTY_HINTED),
  ];
  return rowOf(width, hintSpans(bound(lines), width - widthOf(right) - 1), right, fill);
}

/** The message or the command line, over the hints. A long message grows upward so that all of it can be read. */
export function footerRows(state: EditorState, keymap: Keymap, width: number): Row[] {
  const { dialog, message } = state;
  const activity = state.loading?.fraction ? state.loading : state.rendering;
  const progress = activity ? activitySpans(activity, width) : [];
  const hints = hintRow(state, keymap, width);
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
