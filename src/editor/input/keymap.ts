import { splitComment } from '../../base/command-line.ts';
import { atLine, UserError } from '../../base/errors.ts';
import { packagePath } from '../../base/folders.ts';
import { meaningfulLines, readText } from '../../base/input-file.ts';
import { joinWords } from '../../base/words.ts';
import { programOf } from '../../editing/multicam.ts';
import { isKeyName, withoutPad } from '../../terminal/keys.ts';
import { parseCommand } from '../commands/table.ts';
import type { EditorState } from '../core/state.ts';
import { activeTool } from '../tools/table.ts';

const KEYMAP_VERSION = 1;
const UNBOUND = 'none';

/** The sections of a keymap. Where one applies, its keys come before those that work everywhere. */
export const KEY_CONTEXTS = [
  'everywhere',
  'viewer',
  'resources',
  'adjust',
  'tool',
  'mask',
  'curve',
  'effect',
  'angles',
] as const;
export type KeyContext = (typeof KEY_CONTEXTS)[number];

export interface Binding {
  readonly context: KeyContext;
  /** All the keys of its line; the first is the one that hints show. */
  readonly keys: readonly string[];
  readonly line: string;
  readonly command: string;
  readonly description: string;
}

export type Keymap = readonly Binding[];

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

function fail(fault: unknown): never {
  throw fault;
}

export function parseKeymap(text: string, name: string, onFault: (fault: unknown) => void = fail): Keymap {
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
      onFault(atLine(name, line.number, error));
    }
    return [];
  });
}

export function overridden(base: Keymap, own: Keymap): Keymap {
  const isRebound = (context: KeyContext, key: string): boolean =>
    own.some((binding) => binding.context === context && binding.keys.includes(key));
  const left = base.map((binding) => ({
    ...binding,
    keys: binding.keys.filter((key) => !isRebound(binding.context, key)),
  }));
  const described = own.map((binding) => ({
    ...binding,
    description:
      (binding.description === binding.line && base.find(({ line }) => line === binding.line)?.description) ||
      binding.description,
  }));
  return [...described, ...left].filter(({ keys, line }) => keys.length > 0 && line !== UNBOUND);
}

/** Any other is a set of changes to the default. */
export function shippedKeymap(name: string): Keymap {
  const path = packagePath('keymaps', `${name}.keys`);
  const own = parseKeymap(readText(path), path);
  return name === 'default' ? own : overridden(shippedKeymap('default'), own);
}

export function contextOf(state: EditorState): KeyContext {
  const tool = activeTool(state);
  if (tool) return tool === 'mask' || tool === 'curve' || tool === 'effect' ? tool : 'tool';
  if (state.showsAngles && !state.adjustment && state.focus === 'timeline' && programOf(state.project)) return 'angles';
  return state.adjustment ? 'adjust' : state.focus === 'timeline' ? 'everywhere' : state.focus;
}

/** A pad key that has no binding of its own takes that of its legend. */
export function bindingFor(keymap: Keymap, name: string, context: KeyContext): Binding | undefined {
  const bound = (where: KeyContext, key: string): Binding | undefined =>
    keymap.find((binding) => binding.context === where && binding.keys.includes(key));
  const sections: KeyContext[] = ['mask', 'curve', 'effect'].includes(context)
    ? [context, 'tool', 'everywhere']
    : [context, 'everywhere'];
  return sections.flatMap((where) => bound(where, name) ?? bound(where, withoutPad(name)) ?? [])[0];
}

/** A key that runs the line in that context. */
export function keyFor(keymap: Keymap, line: string, context: KeyContext = 'everywhere'): string | undefined {
  return keymap
    .filter((binding) => binding.line === line)
    .sort((a, b) => Number(b.context !== 'everywhere') - Number(a.context !== 'everywhere'))
    .flatMap(({ keys }) => keys)
    .find((key) => bindingFor(keymap, key, context)?.line === line);
}
