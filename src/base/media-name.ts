// A name may end in how its file is read, as in `disc.iso#title=2,audio=de`. A file that really has such a name is only
// a file. native/media/input_options.cpp splits names alike.

import { existsSync } from 'node:fs';
import { UsageError } from './errors.ts';

const READING_KEYS = ['title', 'program', 'audio', 'subtitle', 'raw', 'rate', 'nested'] as const;
export type Reading = Readonly<Partial<Record<(typeof READING_KEYS)[number], string | undefined>>>;

const PAIR = `(?:${READING_KEYS.join('|')})=[\\w.:-]+`;
const ENDING = new RegExp(`#(${PAIR}(?:,${PAIR})*)$`);

export function splitName(name: string): { file: string; reading: Reading } {
  const found = ENDING.exec(name);
  if (!found?.[1] || existsSync(name)) return { file: name, reading: {} };
  return {
    file: name.slice(0, found.index),
    reading: Object.fromEntries(found[1].split(',').map((pair) => pair.split('='))),
  };
}

export function fileOf(name: string): string {
  return splitName(name).file;
}

export function withReading(name: string, more: Reading): string {
  const { file, reading } = splitName(name);
  const pairs = READING_KEYS.flatMap((key) => {
    const value = (more[key] ?? reading[key])?.replaceAll('/', ':');
    if (value !== undefined && !/^[\w.:-]+$/.test(value))
      throw new UsageError(`"${value}" is not a valid value for ${key}.`);
    return value === undefined ? [] : [`${key}=${value}`];
  });
  return pairs.length > 0 ? `${file}#${pairs.join(',')}` : file;
}
