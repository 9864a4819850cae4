import { UserError } from '../../base/errors.ts';
import { parseCommand } from '../commands/table.ts';
import { showDialog } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import type { Message } from '../core/view-state.ts';
import type { CommandResult } from './protocol.ts';

async function run(editor: Editor, line: string): Promise<CommandResult> {
  const [messages, output]: [Message[], string[]] = [[], []];
  const { dialog: before } = editor.state.view;
  const unsubscribe = editor.subscribe((previous) => {
    const { message } = editor.state.view;
    if (message && message !== previous.view.message) messages.push(message);
  });
  try {
    await editor.run(line, (lines) => void lines.map((each) => output.push(each)));
  } finally {
    unsubscribe();
  }
  // A command that stops to ask has not been done, and nobody may be at the terminal to answer.
  const { dialog } = editor.state.view;
  const asksForText = dialog?.kind === 'prompt' && parseCommand(line).command.name !== 'prompt';
  if (dialog === before || !(dialog?.kind === 'question' || asksForText)) return { messages, output };
  showDialog(editor, before);
  throw new UserError(
    dialog.kind === 'question'
      ? `Nothing was done, because the editor would have to ask: "${dialog.text}" Answer in the command, with --overwrite or --discard.`
      : 'Nothing was done, because the editor would have to ask for a name or a text. Give that in the command.',
  );
}

/** Runs a client's command between two of the user's keys, so that it is one undo step like theirs. */
export function runRemoteCommand(editor: Editor, line: string): Promise<CommandResult> {
  const { session } = editor;
  if (!session) return run(editor, line);
  return new Promise((resolve, reject) => session.enqueue(() => run(editor, line).then(resolve, reject)));
}
