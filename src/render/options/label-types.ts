// The types of the options that label an output and its streams. Their values stay text, as the user typed them.
import { UsageError } from '../../base/errors.ts';
import type { OptionType } from '../../base/option-types.ts';
import { text } from '../../base/option-types.ts';
import type { Option, StreamLabel } from '../../engine/types.ts';

type StreamPlace = Pick<StreamLabel, 'kind' | 'index'>;

const STREAM_KINDS = ['video', 'audio', 'subtitle'] as const;

/** Splits `NAME=VALUE` at the first `=`. The value may be empty. */
export function splitAssignment(given: string): Option {
  const [, name = '', value = ''] = /^([^=]*)=(.*)$/s.exec(given) ?? [];
  return { name, value };
}

/** Reads `audio2`, or `a2` for short. Streams count from 1 within their kind, and a name alone means the first. */
export function parseStreamName(name: string, flag = 'It'): StreamPlace {
  const [, word, number = '1'] = /^([a-z]+)([1-9]\d{0,2})?$/.exec(name.toLowerCase()) ?? [];
  const kind = STREAM_KINDS.find((each) => each === word || each[0] === word);
  if (!kind) throw new UsageError(`${flag} needs a stream such as video, audio, audio2 or subtitle1, not "${name}".`);
  return { kind, index: Number(number) - 1 };
}

function checkedText(placeholder: string, check: (given: string, flag: string) => void): OptionType<string> {
  return {
    placeholder,
    read(given, flag) {
      const value = text(placeholder).read(given, flag);
      check(value, flag);
      return value;
    },
  };
}

function assignment(placeholder: string, check: (parts: Option, flag: string) => void): OptionType<string> {
  return checkedText(placeholder, (given, flag) => {
    const parts = splitAssignment(given);
    if (parts.name === '') throw new UsageError(`${flag} takes ${placeholder.toUpperCase()}, not "${given}".`);
    check(parts, flag);
  });
}

export const TAG = assignment('name=value', ({ name }, flag) => {
  if (!/^[!-~]([ -~]*[!-~])?$/.test(name))
    throw new UsageError(`${flag} needs a name of ASCII letters, digits and signs, not "${name}".`);
});

export const STREAM = checkedText('stream', parseStreamName);

export const STREAM_TITLE = assignment('stream=text', ({ name }, flag) => parseStreamName(name, flag));

export const STREAM_LANGUAGE = assignment('stream=code', ({ name, value }, flag) => {
  parseStreamName(name, flag);
  if (!/^([a-z]{2,3})?$/i.test(value))
    throw new UsageError(`${flag} needs an ISO 639 code such as en or eng, not "${value}".`);
});
