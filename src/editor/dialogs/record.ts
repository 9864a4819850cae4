import type { Key } from '../../terminal/keys.ts';
import { showDialog } from '../core/actions.ts';
import type { Dialog } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { textPrompt } from './text-prompt.ts';

/** The recording pane's keys: the number pad's transport keys, and letters that do the same. */
const ACTIONS: Readonly<Record<string, string>> = {
  space: 'toggle',
  '3': 'toggle',
  p: 'toggle',
  '1': 'frame',
  f: 'frame',
  '.': 'label',
  l: 'label',
  '0': 'stop',
  q: 'stop',
  enter: 'stop',
};

export async function handleRecordKey(editor: Editor, key: Key): Promise<void> {
  if (key.plain === 'n')
    showDialog(editor, { ...textPrompt('recording label '), back: (): Dialog => ({ kind: 'record' }) });
  else if (Object.hasOwn(ACTIONS, key.plain)) await editor.run(`recording ${ACTIONS[key.plain]}`);
}
