// Reads keymap files, and lays one keymap over another.
import { splitComment } from '../../base/command-line.ts';
import { atLine, UserError } from '../../base/errors.ts';
import { packagePath } from '../../base/folders.ts';
import { meaningfulLines, readText } from '../../base/input-file.ts';
import { joinWords } from '../../base/words.ts';
import { isKeyName } from '../../terminal/keys.ts';
import { parseCommand } from '../commands/table.ts';
import type { Binding, KeyContext, Keymap } from '../core/bindings.ts';
import { KEY_CONTEXTS } from '../core/bindings.ts';

const KEYMAP_VERSION = 1;
const UNBOUND = 'none';

function parseBinding(text: string, context: KeyContext, taken: Set<string>): Binding {
  const [, keyList, action] = /^(.+?)\s+=\s+(.+)$/.exec(text) ?? [];
  if (!keyList || !action) throw new UserError('write keys, then " = ", then a command.');
  // The keys # and = would be taken for the line's own syntax.
  const keys = keyList.split(/\s+/).map((key) => (key === 'hash' ? '#' : key === 'equals' ? '=' : key));
  for (const key of keys) {
    if (!isKeyName(key)) throw new UserError(`"${key}" is not the name of a key.`);
    if (taken.has(`${context} ${key}`)) throw new UserError(`${key} is bound twice.`);
    taken.add(`${context} ${key}`);
  }
  const { command: line, comment } = splitComment(action);
  return {
    context,
    keys,
    line,
    command: line === UNBOUND ? line : parseCommand(line).command.name,
    description: comment || line,
  };
}

function fail(error: unknown): never {
  throw error;
}

export function parseKeymap(text: string, name: string, onError: (error: unknown) => void = fail): Keymap {
  const taken = new Set<string>();
  let context: KeyContext = 'everywhere';
  return meaningfulLines(text).flatMap((line) => {
    try {
      const [, version, section] = /^(?:version\s+(\d+)|\[(\w+)\])\s*(?:#.*)?$/i.exec(line.text) ?? [];
      if (Number(version) > KEYMAP_VERSION)
        throw new UserError(`this keymap is for a newer cutty (version ${version}).`);
      if (version === undefined && section === undefined) return [parseBinding(line.text, context, taken)];
      const named = KEY_CONTEXTS.find((each) => each === (section?.toLowerCase() ?? context));
      context = named ?? fail(new UserError(`there is no section [${section}]; use ${joinWords(KEY_CONTEXTS)}.`));
    } catch (error) {
      onError(atLine(name, line.number, error));
    }
    return [];
  });
}

export function overridden(base: Keymap, overrides: Keymap): Keymap {
  const isRebound = (context: KeyContext, key: string): boolean =>
    overrides.some((binding) => binding.context === context && binding.keys.includes(key));
  const left = base.map((binding) => ({
    ...binding,
    keys: binding.keys.filter((key) => !isRebound(binding.context, key)),
  }));
  const described = overrides.map((binding) => ({
    ...binding,
    description:
      (binding.description === binding.line && base.find(({ line }) => line === binding.line)?.description) ||
      binding.description,
  }));
  return [...described, ...left].filter(({ keys, line }) => keys.length > 0 && line !== UNBOUND);
}

/** Reads a keymap that comes with cutty. Each but the default is a set of changes to the default. */
export function shippedKeymap(name: string): Keymap {
  const path = packagePath('keymaps', `${name}.keys`);
  const overrides = parseKeymap(readText(path), path);
  return name === 'default' ? overrides : overridden(shippedKeymap('default'), overrides);
}
