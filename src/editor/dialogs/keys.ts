import type { Key } from '../../terminal/keys.ts';
import type { Editor } from '../editor.ts';
import { bindingFor, type Keymap } from '../keymap.ts';
import { handleBrowserKey } from './browser.ts';
import { movedInList } from './list.ts';
import { handlePromptKey } from './prompt.ts';
import { handleQuestionKey } from './question.ts';
import { handleRenderKey } from './render.ts';
import type { Dialog, Help } from './types.ts';
import { handleWelcomeKey } from './welcome.ts';

const CLOSERS = ['escape', 'ctrl+c'];

function handleHelpKey(editor: Editor, help: Help, key: Key, keymap: Keymap): void {
  const scroll = movedInList(
    help.scroll,
    Number.MAX_SAFE_INTEGER,
    key.plain === 'space' ? { ...key, plain: 'pagedown' } : key,
  );
  if (scroll !== undefined) {
    editor.update({ dialog: { ...help, scroll } });
  } else if (['tab', 'left', 'right'].includes(key.plain)) {
    editor.update({ dialog: { ...help, page: help.page === 'keys' ? 'commands' : 'keys', scroll: 0 } });
  } else if (key.plain === 'enter' || ['help', 'quit'].includes(bindingFor(keymap, key)?.command ?? '')) {
    editor.update({ dialog: undefined });
  }
}

export async function handleDialogKey(editor: Editor, dialog: Dialog, key: Key, keymap: Keymap): Promise<void> {
  if (CLOSERS.includes(key.plain)) return editor.update({ dialog: undefined });
  switch (dialog.kind) {
    case 'prompt':
      return handlePromptKey(editor, dialog, key);
    case 'question':
      return handleQuestionKey(editor, dialog, key);
    case 'help':
      return handleHelpKey(editor, dialog, key, keymap);
    case 'browser':
      return handleBrowserKey(editor, dialog, key);
    case 'render':
      return handleRenderKey(editor, dialog, key);
    case 'welcome':
      return handleWelcomeKey(editor, dialog, key);
  }
}
