// The syntax of a command: words, with quotes and backslashes as in a shell, but nothing expanded or run.
import { UsageError } from './errors.ts';

export interface Word {
  readonly text: string;
  /** The offset in the line at which the word starts. */
  readonly start: number;
  /** Set if the word starts with a quote or a backslash, so that it is never read as an option. */
  readonly literal: boolean;
}

const OPENERS: Readonly<Record<string, string>> = { '"': '"', "'": "'", '“': '”' };

/**
 * Splits a line into words. With `unfinished`, for a line that is still being typed, the line may end inside quotes,
 * and a final space starts an empty word.
 */
export function splitWords(line: string, unfinished = false): Word[] {
  const words: Word[] = [];
  let at = 0;
  while (true) {
    while (/\s/.test(line.charAt(at))) at++;
    if (at >= line.length) break;
    const start = at;
    let text = '';
    // A quote opens only at the start of a word or after its first =, so that apostrophes need no care.
    let closer = OPENERS[line.charAt(at)];
    if (closer) at++;
    for (; at < line.length && (closer || !/\s/.test(line.charAt(at))); at++) {
      const character = line.charAt(at);
      if (character === closer) closer = undefined;
      else if (character === '\\' && closer !== "'" && /[\s"'\\#-]/.test(line.charAt(at + 1)))
        text += line.charAt(++at);
      else text += character;
      if (!closer && character === '=' && line.charAt(at + 1) in OPENERS && /^[\w.@-]+$/.test(line.slice(start, at)))
        closer = OPENERS[line.charAt(++at)];
    }
    if (closer && !unfinished) throw new UsageError(`A closing ${closer} is missing.`);
    words.push({ text, start, literal: line.charAt(start) in OPENERS || line.charAt(start) === '\\' });
    if (at >= line.length) return words;
  }
  return unfinished ? [...words, { text: '', start: line.length, literal: false }] : words;
}

/** Writes any text as one word, which is never taken for an option or a comment. */
export function quote(text: string): string {
  const isPlain = /^[^\s"'“\\#-][^\s\\]*$/.test(text) && !/=["'“]/.test(text);
  return isPlain ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** In files, a word that starts with `#` starts a comment. */
export function splitComment(line: string): { command: string; comment: string } {
  const mark = splitWords(line, true).find((word) => !word.literal && word.text.startsWith('#'));
  return { command: line.slice(0, mark?.start).trim(), comment: mark ? line.slice(mark.start + 1).trim() : '' };
}

/** The command-line flag for an option's name: `inOut` becomes `--in-out`. */
export function optionName(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
