// Questions that are answered with one key, such as whether to save or to overwrite.

import { quote } from '../../base/command-line.ts';
import { OutputExists } from '../../base/output-file.ts';
import { ChangedOnDisk } from '../../project/file.ts';
import type { Key } from '../../terminal/keys.ts';
import { closeDialog, openDialog, showDialog } from '../core/actions.ts';
import type { Action, Answer, Question } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { suggestName, titleOf } from '../core/project-name.ts';
import { isUnsaved } from '../core/state.ts';
import { leaveNested } from '../persistence/nested-documents.ts';

export function ask(editor: Editor, title: string, text: string, answers: readonly Answer[]): void {
  openDialog(editor, { kind: 'question', title, text, answers });
}

export async function handleQuestionKey(editor: Editor, question: Question, key: Key): Promise<void> {
  const answer = question.answers.find((each) => each.key === key.plain.toLowerCase());
  if (answer || key.plain === 'n') closeDialog(editor);
  await answer?.action();
}

/** Like `unlessOpenProjectUnsaved`, but goes back from any nested projects first, and asks about each on the way. */
export function unlessUnsaved(editor: Editor, discard: boolean, action: Action): Promise<void> {
  return unlessOpenProjectUnsaved(editor, discard, async () => {
    if (!editor.state.document.outer) return action();
    await leaveNested(editor);
    await unlessUnsaved(editor, discard, action);
  });
}

/** Runs `action`, but first asks if unsaved work would be lost. A script is never asked. */
export async function unlessOpenProjectUnsaved(editor: Editor, discard: boolean, action: Action): Promise<void> {
  if (discard || !editor.session || !isUnsaved(editor.state)) return action();
  const saveFirst = async (): Promise<void> => {
    await editor.run('save');
    const { dialog } = editor.state.view;
    if (dialog?.kind === 'prompt') showDialog(editor, { ...dialog, afterSaving: action });
    else if (!isUnsaved(editor.state)) await action();
  };
  // Until it is saved, a project goes by its footage's name, and footage is never written to.
  const where = editor.state.document.file === undefined ? 'as a new project' : `to ${titleOf(editor.state)}`;
  ask(editor, 'Unsaved changes', `Save the changes ${where} first?`, [
    { key: 'y', label: 'save', action: saveFirst },
    { key: 'n', label: 'discard them', action },
  ]);
}

/** Tries `write`; where that would replace a file, the editor asks and a script fails. */
export async function askToOverwrite(
  editor: Editor,
  allowed: boolean,
  write: (replace: boolean) => void | Promise<void>,
): Promise<void> {
  try {
    await write(allowed);
  } catch (error) {
    if (error instanceof ChangedOnDisk && editor.session) {
      return ask(editor, 'Changed on disk', `${error.file} was changed by something else since you opened it.`, [
        {
          key: 'a',
          label: 'save as…',
          action: () => editor.run(`prompt ${quote(`save ${quote(suggestName(editor.state, '', 'cutty'))}`)}`),
        },
        { key: 'r', label: 'replace it', action: () => write(true) },
      ]);
    }
    if (!(error instanceof OutputExists) || !editor.session) throw error;
    ask(editor, 'The file exists', `Replace ${error.file}?`, [
      { key: 'y', label: 'replace it', action: () => write(true) },
    ]);
  }
}
