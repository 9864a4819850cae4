// Checks the options that a program passes, since plain JavaScript has no compiler to do so.
import { optionName } from '../base/command-line.ts';
import { UsageError } from '../base/errors.ts';
import { withReading } from '../base/media-name.ts';
import type { OptionType } from '../base/option-types.ts';
import { SWITCH, text } from '../base/option-types.ts';
import { checkEncoding } from '../base/text-encoding.ts';
import { nearestWord } from '../base/words.ts';
import type { CallOptions, ReadingOptions } from './types.ts';

type OptionTypes = Readonly<Record<string, OptionType<unknown>>>;
export type Checked<Types extends OptionTypes> = { readonly [Name in keyof Types]?: ReturnType<Types[Name]['read']> };

export const FILE = text('file');

export const CALLBACK: OptionType<unknown> = {
  read(given, flag) {
    if (typeof given !== 'function') throw new UsageError(`${flag} must be a function.`);
    return given;
  },
};

const SIGNAL: OptionType<unknown> = {
  read(given) {
    if (!(given instanceof AbortSignal)) throw new UsageError('signal must be an AbortSignal.');
    return given;
  },
};

const WORD: OptionType<string> = {
  read: (given, flag) => FILE.read(typeof given === 'number' ? `${given}` : given, flag),
};

const CALL_TYPES = {
  signal: SIGNAL,
  onProgress: CALLBACK,
  onWarning: CALLBACK,
  encoding: { read: (given, flag) => checkEncoding(FILE.read(given, flag)) },
  inProcess: SWITCH,
} satisfies Record<keyof CallOptions, OptionType<unknown>>;

const READING_TYPES = {
  rate: WORD,
  title: WORD,
  program: WORD,
  audioStream: WORD,
  subtitleStream: WORD,
  raw: WORD,
} satisfies Record<keyof ReadingOptions, OptionType<string>>;

/**
 * Checks the options that have a type in `own`, and those that every call takes. Any other is refused unless `others`
 * names it, so that a misspelt option is never ignored.
 */
export function readOptions<Types extends OptionTypes>(
  given: object,
  own: Types,
  others: readonly string[] = [],
): Checked<Types> {
  if (typeof given !== 'object' || given === null) throw new UsageError('The options must be an object.');
  const types = new Map<string, OptionType<unknown>>(Object.entries({ ...CALL_TYPES, ...READING_TYPES, ...own }));
  const checked = Object.entries(given).flatMap(([name, value]) => {
    const type = types.get(name);
    if (value === undefined || others.includes(name)) return [];
    if (type) return [[name, type.read(value, type === CALLBACK ? name : optionName(name))]];
    const near = nearestWord(name, [...types.keys(), ...others]);
    throw new UsageError(`There is no option ${name}${near ? `; did you mean ${near}?` : '.'}`);
  });
  return Object.fromEntries(checked);
}

export function requiredOutput(output: string | undefined): string {
  if (!output) throw new UsageError('Name the output.');
  return output;
}

/** An input's name with the options for reading it, which is how the other layers take them. */
export function inputName(file: string, options: ReadingOptions): string {
  const word = (name: keyof ReadingOptions): string | undefined => options[name]?.toString();
  return withReading(FILE.read(file, 'An input'), {
    rate: word('rate'),
    title: word('title'),
    program: word('program'),
    audio: word('audioStream'),
    subtitle: word('subtitleStream'),
    raw: word('raw'),
  });
}
