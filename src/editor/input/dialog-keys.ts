import type { Key } from '../../terminal/keys.ts';
import { closeDialog, showDialog } from '../core/actions.ts';
import { bindingFor } from '../core/bindings.ts';
import type { Dialog, Help } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { handleBatchKey } from '../dialogs/batch.ts';
import { handleBrowserKey } from '../dialogs/browser.ts';
import { handleFormKey } from '../dialogs/form.ts';
import { handleJobsKey } from '../dialogs/jobs.ts';
import { movedInList } from '../dialogs/list.ts';
import { handleMenuKey } from '../dialogs/menu.ts';
import { handlePaletteKey } from '../dialogs/palette.ts';
import { handlePromptKey } from '../dialogs/prompt.ts';
import { handleQuestionKey } from '../dialogs/question.ts';
import { handleRecordKey } from '../dialogs/record.ts';
import { handleRenderKey } from '../dialogs/render.ts';
import { handleScenesKey } from '../dialogs/scenes.ts';
import { handleTextBoxKey } from '../dialogs/text-box.ts';
import { handleWelcomeKey } from '../dialogs/welcome.ts';

const CLOSING_KEYS = ['escape', 'ctrl+c'];

function handleHelpKey(editor: Editor, help: Help, key: Key): void {
  const scroll = movedInList(
    help.scroll,
    Number.MAX_SAFE_INTEGER,
    key.plain === 'space' ? { ...key, plain: 'pagedown' } : key,
  );
  if (scroll !== undefined) {
    showDialog(editor, { ...help, scroll });
  } else if (help.page !== 'notes' && ['tab', 'left', 'right'].includes(key.plain)) {
    showDialog(editor, { ...help, page: help.page === 'keys' ? 'commands' : 'keys', scroll: 0 });
  } else if (
    key.plain === 'enter' ||
    ['help', 'quit'].includes(bindingFor(editor.state.view.keymap, key.name, 'everywhere')?.command ?? '')
  ) {
    closeDialog(editor);
  }
}

export async function handleDialogKey(editor: Editor, dialog: Dialog, key: Key): Promise<void> {
  // `cutty record` has no editor behind the pane, so closing the pane stops the recording.
  if (dialog.kind === 'record' && editor.state.view.isPlayer && CLOSING_KEYS.includes(key.plain))
    return editor.run('recording stop');
  if (CLOSING_KEYS.includes(key.plain)) return showDialog(editor, 'back' in dialog ? dialog.back?.() : undefined);
  switch (dialog.kind) {
    case 'prompt':
      return handlePromptKey(editor, dialog, key);
    case 'text':
      return handleTextBoxKey(editor, dialog, key);
    case 'question':
      return handleQuestionKey(editor, dialog, key);
    case 'help':
      return handleHelpKey(editor, dialog, key);
    case 'browser':
      return handleBrowserKey(editor, dialog, key);
    case 'render':
      return handleRenderKey(editor, dialog, key);
    case 'batch':
      return handleBatchKey(editor, dialog, key);
    case 'jobs':
      return handleJobsKey(editor, dialog, key);
    case 'menu':
      return handleMenuKey(editor, dialog, key);
    case 'palette':
      return handlePaletteKey(editor, dialog, key);
    case 'form':
      return handleFormKey(editor, dialog, key);
    case 'record':
      return handleRecordKey(editor, key);
    case 'scenes':
      return handleScenesKey(editor, dialog, key);
    case 'welcome':
      return handleWelcomeKey(editor, dialog, key);
  }
}
