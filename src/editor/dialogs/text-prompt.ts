// A prompt that asks for the user's own text. What is typed after its prefix is never read as quotes or options.
import { quote } from '../../base/command-line.ts';
import type { Prompt } from '../core/dialog-state.ts';
import { lineOf, textOf } from '../core/text-field.ts';

/** `commandFor` makes the command line from the text; by default the text is the prefix's last argument. */
export function textPrompt(
  prefix: string,
  text = '',
  commandFor = (typed: string): string => prefix + (typed && quote(typed)),
): Prompt {
  return { kind: 'prompt', field: lineOf(prefix + text), literal: { prefix, commandFor } };
}

/** The text that is being typed, unless the user has deleted the prefix to type another command. */
export function literalTextOf({ field, literal }: Prompt): string | undefined {
  const line = textOf(field);
  return literal && line.startsWith(literal.prefix) ? line.slice(literal.prefix.length).trim() : undefined;
}

/** The command line that the prompt stands for. */
export function commandLineOf(prompt: Prompt): string {
  const text = literalTextOf(prompt);
  return (text === undefined || !prompt.literal ? textOf(prompt.field) : prompt.literal.commandFor(text)).trim();
}

/** A prompt has one line, so a bar with a space on each side stands for a line break. */
export function oneLineOf(text: string): string {
  return text.replaceAll('\n', ' | ');
}

export function linesIn(typed: string): string[] {
  return typed.split(/(?:^| )\|(?= |$)| ?\n/).map((line, index) => (index > 0 ? line.replace(/^ /, '') : line));
}
