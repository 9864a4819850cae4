// The types of typed values that need nothing from the editor's state. Both preferences and commands use them.
import { UsageError } from '../../base/errors.ts';
import { parseNumber } from '../../base/parse-number.ts';
import { joinWords } from '../../base/words.ts';

/** How a typed word becomes a value. `Context` is what the type needs to know to parse or complete the word. */
export interface ValueTypeIn<Context, T> {
  /** How usage lines show the value. */
  readonly label: string;
  readonly parse: (word: string, context: Context) => T;
  /** `earlier` has the arguments that were typed before this one. */
  readonly complete?: (prefix: string, context: Context, earlier?: readonly string[]) => readonly string[];
  /** Set if only these words are allowed. */
  readonly choices?: readonly string[];
}

export type PlainValueType<T> = ValueTypeIn<unknown, T>;

/** Any word, with some suggestions for completion. */
export function anyWord(label: string, suggestions: readonly string[]): PlainValueType<string> {
  return { label, parse: (word) => word, complete: (prefix) => suggestions.filter((each) => each.startsWith(prefix)) };
}

export function choice<const T extends string>(...choices: readonly T[]): PlainValueType<T> {
  return {
    ...anyWord(choices.join('|'), choices),
    choices,
    parse(word) {
      const chosen = choices.find((each) => each === word.toLowerCase());
      if (chosen === undefined) throw new UsageError(`"${word}" is not one of ${joinWords(choices)}.`);
      return chosen;
    },
  };
}

export function number(label: string, lowest: number, highest: number, whole = false): PlainValueType<number> {
  return { label, parse: (word) => parseNumber(word, label, lowest, highest, whole) };
}
