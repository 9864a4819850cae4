// The `:` command line, with its completion and history.

import { quote } from '../../base/command-line.ts';
import { clamp } from '../../base/numbers.ts';
import { foreignFamilyOf } from '../../effects/foreign.ts';
import type { Key } from '../../terminal/keys.ts';
import { completions } from '../commands/table.ts';
import { closeDialog, showDialog } from '../core/actions.ts';
import type { Prompt } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { loadEffects } from '../core/outside-media.ts';
import { typedSearchOf } from '../core/resource-list.ts';
import type { EditorState } from '../core/state.ts';
import { isUnsaved } from '../core/state.ts';
import { editField, lineOf, textOf } from '../core/text-field.ts';
import { storeInHistory, withLine } from '../persistence/command-history.ts';
import { commandLineOf, literalTextOf } from './text-prompt.ts';

function commonStart([first = '', ...others]: readonly string[]): string {
  const characters = [...first];
  while (!others.every((other) => other.startsWith(characters.join('')))) characters.pop();
  return characters.join('');
}

function completed(prompt: Prompt, state: EditorState): Prompt {
  const { before, after } = prompt.field;
  const { start, candidates } = completions(before, state);
  const word = commonStart(candidates);
  if (word === '') return { ...prompt, candidates };
  const finished = candidates.length === 1 && !/[/=]$/.test(word);
  const quoted = word.startsWith('--') && before.startsWith('--', start) ? word : quote(word);
  // An unfinished word keeps its quote open for what comes next.
  const typed = finished ? `${quoted} ` : quoted === word ? word : quoted.slice(0, -1);
  return {
    ...prompt,
    field: { before: before.slice(0, start) + typed, after },
    candidates: candidates.length > 1 ? candidates : undefined,
  };
}

async function submit(editor: Editor, prompt: Prompt): Promise<void> {
  const line = commandLineOf(prompt);
  showDialog(editor, prompt.back?.());
  if (line) {
    editor.update({ view: { commandHistory: withLine(editor.state.view.commandHistory, line) } });
    storeInHistory(line);
    await editor.run(line);
  }
  if (!isUnsaved(editor.state)) await prompt.afterSaving?.();
}

/** The list follows the text, and the arrows choose in the list. */
async function handleSearchKey(editor: Editor, prompt: Prompt, key: Key): Promise<void> {
  if (key.plain === 'up' || key.plain === 'down')
    return editor.run(`choose ${key.plain === 'up' ? 'previous' : 'next'}`);
  if (key.plain === 'enter') return editor.update({ view: { search: typedSearchOf(prompt) ?? '', dialog: undefined } });
  const edited = { ...prompt, field: editField(prompt.field, key) };
  // Deleting the prefix ends the search.
  const hasEnded = typedSearchOf(edited) === undefined;
  editor.update({ view: { dialog: hasEnded ? undefined : edited, resource: 0, ...(hasEnded && { search: '' }) } });
}

export async function handlePromptKey(editor: Editor, prompt: Prompt, key: Key): Promise<void> {
  if (typedSearchOf(prompt) !== undefined && key.plain !== 'tab') return handleSearchKey(editor, prompt, key);
  if (key.plain === 'enter') return submit(editor, prompt);
  if (key.plain === 'tab') {
    if (literalTextOf(prompt) !== undefined) return;
    await loadEffects(editor, ...prompt.field.before.split(' ').map(foreignFamilyOf));
    return showDialog(editor, completed(prompt, editor.state));
  }
  if (key.plain === 'backspace' && textOf(prompt.field) === '') return closeDialog(editor);
  if (key.plain === 'up' || key.plain === 'down') {
    const history = editor.state.view.commandHistory;
    const recalled = clamp((prompt.recalled ?? 0) + (key.plain === 'up' ? 1 : -1), 0, history.length);
    if (recalled === (prompt.recalled ?? 0)) return;
    const field = lineOf(history[history.length - recalled] ?? '');
    return showDialog(editor, { ...prompt, recalled, field, literal: undefined });
  }
  showDialog(editor, { ...prompt, field: editField(prompt.field, key), candidates: undefined });
}
