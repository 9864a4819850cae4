import { atLine, UserError } from '../base/errors.ts';
import { packagePath } from '../base/folders.ts';
import { meaningfulLines, readText } from '../base/input-file.ts';
import { isKeyName, type Key, withoutPad } from '../terminal/keys.ts';
import { splitComment } from './command-line.ts';
import { parseCommand } from './table.ts';

const KEYMAP_VERSION = 1;

export interface Binding {
  /** All the keys of its line; the first is the one that hints show. */
  readonly keys: readonly string[];
  readonly line: string;
  readonly command: string;
  readonly description: string;
}

export type Keymap = readonly Binding[];

function checkVersion(line: string): void {
  const version = /^version\s+(\d+)$/i.exec(splitComment(line).command)?.[1];
  if (version === undefined) throw new UserError(`a keymap must start with "version ${KEYMAP_VERSION}".`);
  if (Number(version) > KEYMAP_VERSION) throw new UserError(`this keymap is for a newer cutty (version ${version}).`);
}

function parseBinding(text: string, taken: Set<string>): Binding {
  const [, keyList, action] = /^(.+?)\s+=\s+(.+)$/.exec(text) ?? [];
  if (!keyList || !action) throw new UserError('write keys, then " = ", then a command.');
  // A line that started with the key # would be a comment.
  const keys = keyList.split(/\s+/).map((key) => (key === 'hash' ? '#' : key));
  for (const key of keys) {
    if (!isKeyName(key)) throw new UserError(`"${key}" is not the name of a key.`);
    if (taken.has(key)) throw new UserError(`${key} is bound twice.`);
    taken.add(key);
  }
  const { command: line, comment } = splitComment(action);
  return { keys, line, command: parseCommand(line).command.name, description: comment || line };
}

export function parseKeymap(text: string, name: string): Keymap {
  const taken = new Set<string>();
  return meaningfulLines(text).flatMap((line, index) => {
    try {
      if (index > 0) return [parseBinding(line.text, taken)];
      checkVersion(line.text);
      return [];
    } catch (error) {
      throw atLine(name, line.number, error);
    }
  });
}

export function loadKeymap(): Keymap {
  const path = packagePath('keymaps/default.keys');
  return parseKeymap(readText(path), path);
}

/** A pad key that has no binding of its own takes that of its legend. */
export function bindingFor(keymap: Keymap, key: Pick<Key, 'name'>): Binding | undefined {
  const bound = (name: string): Binding | undefined => keymap.find(({ keys }) => keys.includes(name));
  return bound(key.name) ?? bound(withoutPad(key.name));
}

export function keyFor(keymap: Keymap, line: string): string | undefined {
  return keymap.find((binding) => binding.line === line)?.keys[0];
}
