// How a command is declared. Keys, the `:` line, completion, scripts, help and the reference all come from this.
import type { Word } from '../../base/command-line.ts';
import { optionName } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import type { ValueType } from './arguments/values.ts';

export interface CommandParameter<T> {
  /** `option` is `--name VALUE` or `--name=VALUE`, and `flag` is `--name`; the others go by position, `many` taking all that is left. */
  readonly form: 'required' | 'optional' | 'many' | 'option' | 'flag';
  readonly type?: ValueType<unknown>;
  /** Set for the user's own text, such as a name. A prompt that asks for such text takes it literally. */
  readonly isFreeText?: boolean;
  readonly read: (words: readonly string[], state: EditorState) => T;
}

export function required<T>(type: ValueType<T>): CommandParameter<T> {
  return { form: 'required', type, read: ([word = ''], state) => type.parse(word, state) };
}

export function optional<T>(type: ValueType<T>): CommandParameter<T | undefined> {
  return {
    form: 'optional',
    type,
    read: ([word], state) => (word === undefined ? undefined : type.parse(word, state)),
  };
}

export function many<T>(type: ValueType<T>): CommandParameter<T[]> {
  return { form: 'many', type, read: (words, state) => words.map((word) => type.parse(word, state)) };
}

/** All the remaining words, as one text. */
export function freeText(label: string): CommandParameter<string> {
  return { form: 'many', type: { label, parse: (word) => word }, isFreeText: true, read: (words) => words.join(' ') };
}

export function option<T>(type: ValueType<T>): CommandParameter<T | undefined> {
  return { ...optional(type), form: 'option' };
}

/** An option that may be given several times. */
export function repeated<T>(type: ValueType<T>): CommandParameter<T[]> {
  return { ...many(type), form: 'option' };
}

export const flag: CommandParameter<boolean> = { form: 'flag', read: (words) => words.length > 0 };

type CommandParameters = Readonly<Record<string, CommandParameter<unknown>>>;
type Arguments<P extends CommandParameters> = { readonly [Name in keyof P]: ReturnType<P[Name]['read']> };

export interface Command<P extends CommandParameters = CommandParameters> {
  readonly name: string;
  readonly help: string;
  readonly parameters: P;
  /** The command is refused in a script. */
  readonly needsScreen?: boolean;
  /** The command acts on the viewer while the viewer has the focus. */
  readonly followsFocus?: boolean;
  /** The command leaves an open trim or move open. Any other command ends it. */
  readonly keepsAdjusting?: boolean;
  run(editor: Editor, args: Arguments<P>): void | Promise<void>;
}

export function command<P extends CommandParameters>(declaration: Command<P>): Command {
  return declaration;
}

export function isNamed({ form }: CommandParameter<unknown>): boolean {
  return form === 'option' || form === 'flag';
}

export function usageOf({ name, parameters }: Command): string {
  const parts = Object.entries(parameters).map(([key, { form, type }]) => {
    if (form === 'required') return type?.label;
    if (form === 'flag') return `[${optionName(key)}]`;
    return form === 'option' ? `[${optionName(key)} ${type?.label}]` : `[${type?.label}${form === 'many' ? '…' : ''}]`;
  });
  return [name, ...parts].join(' ');
}

/** Assigns each word to its parameter, in the order typed. A flag's value is the flag itself. */
export function assignWords(
  declared: Command,
  words: readonly Word[],
  unfinished = false,
): (readonly [name: string, word: string])[] {
  const entries = Object.entries(declared.parameters);
  const positions = entries.filter(([, parameter]) => !isNamed(parameter));
  const refuse = (problem: string): UsageError => new UsageError(`${problem}; write: ${usageOf(declared)}`);
  const assigned: (readonly [string, string])[] = [];
  const waiting = [...words];
  for (let word = waiting.shift(); word; word = waiting.shift()) {
    const { text } = word;
    if (!word.literal && text.startsWith('--')) {
      const [typed, attached] = text.split(/=(.*)/s);
      const [name, parameter] = entries.find(([key, each]) => isNamed(each) && optionName(key) === typed) ?? [];
      if (!name) throw refuse(`${declared.name} has no option ${typed}`);
      const isFlag = parameter?.form === 'flag';
      if (isFlag && attached !== undefined) throw refuse(`${typed} takes no value`);
      const value = isFlag ? text : (attached ?? waiting.shift()?.text);
      if (value === undefined) throw refuse(`${text} needs a value`);
      assigned.push([name, value]);
    } else {
      const [name, parameter] = positions[0] ?? [];
      if (!name) throw refuse(`"${text}" is one word too many (put names with spaces in quotes)`);
      if (parameter?.form !== 'many') positions.shift();
      assigned.push([name, text]);
    }
  }
  const missing = positions.find(([, { form }]) => form === 'required');
  if (missing && !unfinished) throw refuse(`${declared.name} needs more arguments`);
  return assigned;
}

export function readArguments(
  declared: Command,
  words: readonly Word[],
  state: EditorState,
): Arguments<CommandParameters> {
  const assigned = assignWords(declared, words);
  const wordsFor = (key: string): string[] => assigned.filter(([name]) => name === key).map(([, word]) => word);
  return Object.fromEntries(
    Object.entries(declared.parameters).map(([key, { read }]) => [key, read(wordsFor(key), state)]),
  );
}
