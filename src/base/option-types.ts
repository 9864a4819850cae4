// The types of options' values. Each reads either the text that a user typed or a value that a program passed.
import { parseBitrate, parseFileSize } from './bitrate.ts';
import { UsageError } from './errors.ts';
import { parseNumber } from './parse-number.ts';
import { joinWords } from './words.ts';

/** `Value` is the checked value, and `Input` is what a program may pass for it. */
export interface OptionType<Value, Input = Value> {
  /** Stands for the value in the help. A switch has none. */
  readonly placeholder?: string;
  /** Set if the flag may be given several times. */
  readonly repeats?: boolean;
  /** Set if only these words are allowed. */
  readonly choices?: readonly string[];
  /** Checks a value, or throws an error that names `flag`. It also accepts its own results. */
  read(given: unknown, flag: string): Value;
  /** The text that `read` would turn into this value. By default, it is `String(value)`. */
  print?(value: Value): string;
  /** This is never set. It only carries the type. */
  readonly input?: Input;
}

/** A number of seconds, or any text that the command line takes, such as `1:30`, `375f` or `end`. */
export type Time = number | string;

/** A range includes its start and excludes its end. As text, it is written `A-B`. */
export type TimeRange = string | { readonly start: Time; readonly end: Time };

function refuse(flag: string, wanted: string, given: unknown): never {
  const shown = typeof given === 'object' && given !== null ? (Array.isArray(given) ? 'a list' : 'an object') : given;
  throw new UsageError(`${flag} must be ${wanted}, not ${typeof given === 'string' ? `"${given}"` : String(shown)}.`);
}

/** Writes a number in full, since our parsers do not read exponents. */
function textOf(given: unknown, flag: string, wanted: string): string {
  if (typeof given === 'string') return given;
  if (typeof given !== 'number' || !Number.isFinite(given)) refuse(flag, wanted, given);
  return given.toFixed(9).replace(/\.?0+$/, '');
}

/** Writes 2500000 as 2.5M, but only where that is exact. */
function withPrefix(value: number): string {
  const [unit, prefix] = value >= 1e9 ? [1e9, 'G'] : value >= 1e6 ? [1e6, 'M'] : [1e3, 'k'];
  return value % (unit / 1000) === 0 ? `${value / unit}${prefix}` : String(value);
}

export const SWITCH: OptionType<boolean> = {
  read: (given, flag) => (typeof given === 'boolean' ? given : refuse(flag, 'true or false', given)),
};

export const BITRATE: OptionType<number, number | string> = {
  placeholder: 'rate',
  read: (given, flag) => Math.round(parseBitrate(textOf(given, flag, 'a bit rate'))),
  print: withPrefix,
};

export const FILE_SIZE: OptionType<number, number | string> = {
  placeholder: 'bytes',
  read: (given, flag) => parseFileSize(textOf(given, flag, 'a size')),
  print: withPrefix,
};

/** A time stays text until the footage is known, since frames and `end` depend on it. */
export const TIME: OptionType<string, Time> = {
  placeholder: 'time',
  read: (given, flag) =>
    typeof given === 'number' && given < 0 ? refuse(flag, 'a time from 0', given) : textOf(given, flag, 'a time'),
};

/** A length of time that may be negative, as in `-0.2` or `-3f`. */
export const TIME_OFFSET: OptionType<string, Time> = {
  placeholder: 'time',
  read: (given, flag) => textOf(given, flag, 'a time'),
};

/** Degrees clockwise, in quarter turns. */
export const RIGHT_ANGLE: OptionType<number> = {
  placeholder: 'degrees',
  read(given, flag) {
    const degrees = Number(textOf(given, flag, 'a number') || Number.NaN);
    return degrees % 90 === 0 && Math.abs(degrees) <= 360 ? degrees : refuse(flag, '90, 180, 270 or -90', given);
  },
};

export const RANGE: OptionType<string, TimeRange> = {
  placeholder: 'range',
  read(given, flag) {
    if (typeof given === 'string') return given;
    if (typeof given !== 'object' || given === null || !('start' in given) || !('end' in given))
      refuse(flag, 'a range with a start and an end', given);
    return `${TIME.read(given.start, flag)}-${TIME.read(given.end, flag)}`;
  },
};

export function text(placeholder: string): OptionType<string> {
  return {
    placeholder,
    read: (given, flag) =>
      typeof given === 'string' && !given.includes('\0') ? given : refuse(flag, 'text with no NUL in it', given),
  };
}

export function number(placeholder: string, lowest: number, highest: number, whole = false): OptionType<number> {
  return {
    placeholder,
    read: (given, flag) => parseNumber(textOf(given, flag, 'a number'), flag, lowest, highest, whole),
  };
}

export function oneOf<const Word extends string>(...choices: readonly Word[]): OptionType<Word> {
  return {
    placeholder: choices.join('|'),
    choices,
    read: (given, flag) => choices.find((each) => each === given) ?? refuse(flag, joinWords(choices), given),
  };
}

export function listOf<Value, Input>(
  type: OptionType<Value, Input>,
): OptionType<readonly Value[], Input | readonly Input[]> {
  return {
    placeholder: type.placeholder ?? '',
    repeats: true,
    read: (given, flag) => [given].flat().map((each) => type.read(each, flag)),
  };
}
