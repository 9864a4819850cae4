import { showDialog } from '../../core/actions.ts';
import type { Prompt } from '../../core/dialog-state.ts';
import { lineOf } from '../../core/text-field.ts';
import { textPrompt } from '../../dialogs/text-prompt.ts';
import { text } from '../arguments/values.ts';
import type { Command } from '../command.ts';
import { command, isNamed, optional } from '../command.ts';

type CommandLookup = (name: string) => Command | undefined;

/** A prompt with `typed` already in it. Where only a name or other free text is left to type, that is literal. */
function promptWith(typed: string, commandNamed: CommandLookup): Prompt {
  const [name = '', ...words] = typed.trim().split(' ');
  const positions = Object.values(commandNamed(name)?.parameters ?? {}).filter((each) => !isNamed(each));
  const asksForText = typed.endsWith(' ') && positions[words.length]?.isFreeText;
  return asksForText ? textPrompt(typed) : { kind: 'prompt', field: lineOf(typed) };
}

/** The prompt must look up the other commands, so the table hands it the lookup. */
export function promptCommand(commandNamed: CommandLookup): Command {
  return command({
    name: 'prompt',
    help: 'Opens the command line, with TEXT already typed. Where only a name is left to type, the name is taken literally.',
    parameters: { typed: optional(text('TEXT')) },
    needsScreen: true,
    run: (editor, { typed = '' }) => showDialog(editor, promptWith(typed, commandNamed)),
  });
}
