import type { Question, Welcome } from '../../../editor/dialogs/types.ts';
import { WELCOME_CHOICES } from '../../../editor/dialogs/welcome.ts';
import type { EditorState } from '../../../editor/state.ts';
import type { Size } from '../../../project/types.ts';
import { rowOf, wrap } from '../rows.ts';
import { THEME } from '../theme.ts';
import { type Hint, hintSpans } from '../widgets.ts';
import { batchContent } from './batch.ts';
import { browserContent } from './browser.ts';
import { choiceRow, type DialogContent, framed, innerWidth } from './content.ts';
import { formContent } from './form.ts';
import { helpContent } from './help.ts';
import { jobsContent } from './jobs.ts';
import { menuContent, paletteContent } from './menu.ts';
import { recordContent } from './record.ts';
import { renderContent } from './render.ts';
import { scenesContent } from './scenes.ts';

const WORDMARK = [
  '           ▄   ▄       ',
  '▄▀▀▀ █  █ ▀█▀ ▀█▀ █  █',
  '█    █  █  █   █  █  █',
  ' ▀▀▀  ▀▀▀   ▀   ▀  ▀▀█',
  '                   ▀▀ ',
];

function welcomeContent({ chosen }: Welcome, screen: Size): DialogContent {
  const width = innerWidth(screen, 60);
  const middle = (text: string, colour: number) =>
    rowOf(width, [[' '.repeat((width - text.length) >> 1) + text, { colour }]]);
  return framed(screen, 'Welcome', [
    ...(screen.height >= 22 ? WORDMARK.map((line) => middle(line.padEnd(23), THEME.accent)) : []),
    middle('A video editor for the terminal', THEME.faint),
    rowOf(width),
    ...WELCOME_CHOICES.map(({ key, label, hint }, index) =>
      choiceRow(width, index, chosen, [
        [`${key}  `, { colour: THEME.accent, bold: true }],
        [label.padEnd(15)],
        [hint, { colour: THEME.faint }],
      ]),
    ),
    rowOf(width),
  ]);
}

function questionContent({ title, text, answers }: Question, screen: Size): DialogContent {
  const width = innerWidth(screen, 60);
  const hints: Hint[] = [
    ...answers.map(({ key, label }): Hint => [key, label, `key:${key}`]),
    ['Esc', 'cancel', 'key:escape'],
  ];
  const lines = wrap(text, width - 4).map((line) => rowOf(width, [[`  ${line}`]]));
  return framed(screen, title, [
    rowOf(width),
    ...lines,
    rowOf(width),
    rowOf(width, [[' '], ...hintSpans(hints, width)]),
    rowOf(width),
  ]);
}

/** The prompt is no box: it lives in the footer. */
export function dialogContent(state: EditorState, screen: Size): DialogContent | undefined {
  const { dialog } = state;
  switch (dialog?.kind) {
    case 'welcome':
      return welcomeContent(dialog, screen);
    case 'question':
      return questionContent(dialog, screen);
    case 'help':
      return helpContent(dialog, state, screen);
    case 'browser':
      return browserContent(dialog, screen);
    case 'render':
      return renderContent(dialog, state, screen);
    case 'batch':
      return batchContent(dialog, screen);
    case 'jobs':
      return jobsContent(dialog, state, screen);
    case 'menu':
      return menuContent(dialog, state, screen);
    case 'palette':
      return paletteContent(dialog, state, screen);
    case 'record':
      return recordContent(state, screen);
    case 'scenes':
      return scenesContent(dialog, state, screen);
    case 'form':
      return formContent(dialog, screen);
    default:
      return undefined;
  }
}
