import { UsageError } from '../base/errors.ts';
import { nearestWord } from '../base/words.ts';
import { assignWords, type Command, isNamed, optionName, readArguments } from './command.ts';
import { splitWords, type Word } from './command-line.ts';
import { EDIT_COMMANDS } from './commands/edit.ts';
import { FILE_COMMANDS } from './commands/file.ts';
import { MARK_COMMANDS } from './commands/marks.ts';
import { NAVIGATION_COMMANDS } from './commands/navigation.ts';
import { RENDER_COMMANDS } from './commands/render.ts';
import { SCREEN_COMMANDS } from './commands/screen.ts';
import { TRACK_COMMANDS } from './commands/tracks.ts';
import { TRANSPORT_COMMANDS } from './commands/transport.ts';
import type { Editor } from './editor.ts';

export const COMMAND_GROUPS: readonly { readonly title: string; readonly commands: readonly Command[] }[] = [
  { title: 'Transport', commands: TRANSPORT_COMMANDS },
  { title: 'Marks', commands: MARK_COMMANDS },
  { title: 'Editing', commands: EDIT_COMMANDS },
  { title: 'Moving and selecting', commands: NAVIGATION_COMMANDS },
  { title: 'Tracks', commands: TRACK_COMMANDS },
  { title: 'Files', commands: [...FILE_COMMANDS, ...RENDER_COMMANDS] },
  { title: 'Screen', commands: SCREEN_COMMANDS },
];

const COMMANDS = new Map(COMMAND_GROUPS.flatMap(({ commands }) => commands).map((each) => [each.name, each]));

export function commandNamed(name: string): Command | undefined {
  return COMMANDS.get(name.replace(/^:/, '').toLowerCase());
}

/** Finds the command of a line and checks its shape, without running it. */
export function parseCommand(line: string): { command: Command; words: Word[] } {
  const [{ text: name } = { text: '' }, ...words] = splitWords(line);
  const command = commandNamed(name);
  if (!command) {
    const near = nearestWord(name, [...COMMANDS.keys()]);
    throw new UsageError(
      `There is no command "${name}"; ${near ? `did you mean ${near}?` : '"cutty edit --list" and the ? key list them.'}`,
    );
  }
  assignWords(command, words);
  return { command, words };
}

export async function execute(editor: Editor, line: string): Promise<void> {
  const { command, words } = parseCommand(line);
  if (command.needsScreen && !editor.session)
    throw new UsageError(`${command.name} works only in the editor, not in a script.`);
  await command.run(editor, readArguments(command, words, editor.state));
}

/** What the last word of a line being typed could become. */
export function completions(line: string): { start: number; candidates: readonly string[] } {
  const words = splitWords(line, true);
  const { text, start } = words.at(-1) ?? { text: '', start: 0 };
  const begun = (candidates: Iterable<string>): string[] => [...candidates].filter((each) => each.startsWith(text));
  if (words.length <= 1) return { start, candidates: begun(COMMANDS.keys()).sort() };
  const command = commandNamed(words[0]?.text ?? '');
  if (!command) return { start, candidates: [] };
  if (text.startsWith('--')) {
    const named = Object.entries(command.parameters).filter(([, parameter]) => isNamed(parameter));
    return { start, candidates: begun(named.map(([name]) => optionName(name))) };
  }
  try {
    const [name = ''] = assignWords(command, words.slice(1)).at(-1) ?? [];
    return { start, candidates: command.parameters[name]?.type?.complete?.(text) ?? [] };
  } catch {
    return { start, candidates: [] };
  }
}
