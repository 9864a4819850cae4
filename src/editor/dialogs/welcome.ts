import type { Key } from '../../terminal/keys.ts';
import { showDialog } from '../core/actions.ts';
import type { Welcome } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { movedInList } from './list.ts';

export const WELCOME_CHOICES = [
  { key: 'o', label: 'Open a file', hint: 'browse for footage or a project', line: 'open' },
  { key: 'd', label: 'Try the demo', hint: 'three generated clips to cut', line: 'demo' },
  { key: '?', label: 'Help', hint: 'every key and command', line: 'help' },
  { key: 'q', label: 'Quit', hint: '', line: 'quit' },
] as const;

export async function handleWelcomeKey(editor: Editor, welcome: Welcome, key: Key): Promise<void> {
  const chosen = movedInList(welcome.chosen, WELCOME_CHOICES.length, key);
  if (chosen !== undefined) return showDialog(editor, { ...welcome, chosen });
  const choice =
    key.plain === 'enter' ? WELCOME_CHOICES[welcome.chosen] : WELCOME_CHOICES.find((each) => each.key === key.plain);
  if (choice) await editor.run(choice.line);
  else if (key.plain === ':') await editor.run('prompt');
}
