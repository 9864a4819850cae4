// The keys that the footer suggests while a dialog is open.

import type { Dialog } from '../../../editor/core/dialog-state.ts';
import { typedSearchOf } from '../../../editor/core/resource-list.ts';
import { literalTextOf } from '../../../editor/dialogs/text-prompt.ts';
import type { Hint } from '../../hints.ts';
import { CANCEL_HINT as CANCEL, keyHint } from '../../hints.ts';

const CLOSE = keyHint('escape', 'close');
const CHOOSE: Hint = { keys: '↑ ↓', meaning: 'choose' };

const DIALOG_HINTS: Readonly<Record<Dialog['kind'], readonly Hint[]>> = {
  prompt: [keyHint('enter', 'run'), { keys: 'Tab', meaning: 'complete' }, { keys: '↑', meaning: 'history' }, CANCEL],
  text: [{ keys: 'type', meaning: 'the text' }, keyHint('enter', 'new line'), keyHint('escape', 'done')],
  question: [],
  help: [{ keys: '↑ ↓', meaning: 'scroll' }, keyHint('tab', 'keys or commands'), CLOSE],
  browser: [
    keyHint('enter', 'take'),
    keyHint('tab', 'mark more'),
    keyHint('ctrl+t', 'how'),
    keyHint('left', 'parent'),
    { keys: 'type', meaning: 'to filter' },
    CANCEL,
  ],
  render: [
    keyHint('enter', 'go'),
    CANCEL,
    { keys: '← →', meaning: 'change' },
    keyHint('ctrl+o', 'list'),
    keyHint('ctrl+s', 'save profile'),
    keyHint('ctrl+b', 'add to batch'),
  ],
  batch: [
    keyHint('enter', 'run'),
    keyHint('space', 'on/off'),
    keyHint('a', 'add'),
    keyHint('e', 'edit'),
    { keys: 'K J', meaning: 'move' },
    keyHint('x', 'remove'),
    CLOSE,
    keyHint('f', 'run on the farm'),
    keyHint('o', 'other list'),
  ],
  jobs: [
    CHOOSE,
    keyHint('c', 'cancel'),
    keyHint('r', 'retry'),
    { keys: '+ -', meaning: 'priority' },
    keyHint('x', 'remove'),
    keyHint('q', 'close'),
  ],
  record: [
    keyHint('space', 'pause or go on'),
    keyHint('1', 'one frame'),
    keyHint('.', 'label'),
    keyHint('0', 'stop'),
    keyHint('n', 'named label'),
    keyHint('escape', 'hide'),
  ],
  scenes: [{ keys: '← → ↑ ↓', meaning: 'choose' }, keyHint('enter', 'go there'), keyHint('s', 'select it'), CLOSE],
  form: [{ keys: '↑ ↓', meaning: 'field' }, { keys: '← →', meaning: 'change' }, keyHint('enter', 'done'), CLOSE],
  welcome: [CHOOSE, keyHint('enter', 'go'), keyHint('escape', 'empty project')],
  menu: [{ keys: '← →', meaning: 'menu' }, CHOOSE, keyHint('enter', 'do it'), CLOSE],
  palette: [{ keys: 'type', meaning: 'to search' }, CHOOSE, keyHint('enter', 'do it'), CLOSE],
};

export function dialogHints(dialog: Dialog): readonly Hint[] {
  if (dialog.kind === 'help' && dialog.page === 'notes') return [{ keys: '↑ ↓', meaning: 'scroll' }, CLOSE];
  if (typedSearchOf(dialog) !== undefined)
    return [{ keys: 'type', meaning: 'to search' }, CHOOSE, keyHint('enter', 'done'), CANCEL];
  if (dialog.kind === 'prompt' && literalTextOf(dialog) !== undefined)
    return [{ keys: 'type', meaning: 'the text' }, keyHint('enter', 'done'), CANCEL];
  return DIALOG_HINTS[dialog.kind];
}
