// A keymap as it is held in memory, and looking things up in it. input/keymap.ts reads keymap files.
import { withoutPad } from '../../terminal/keys.ts';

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
  'inspector',
  'clip',
  'angles',
] as const;
export type KeyContext = (typeof KEY_CONTEXTS)[number];

/** The tools that have keys of their own, which come before the keys of every tool. */
export const TOOL_CONTEXTS = ['mask', 'curve', 'effect', 'inspector', 'clip'] as const satisfies KeyContext[];

export interface Binding {
  readonly context: KeyContext;
  /** All the keys that run `line`. Hints show the first. */
  readonly keys: readonly string[];
  readonly line: string;
  readonly command: string;
  readonly description: string;
}

export type Keymap = readonly Binding[];

/** A number pad key that has no binding of its own acts as the ordinary key with the same label. */
export function bindingFor(keymap: Keymap, name: string, context: KeyContext): Binding | undefined {
  const bound = (where: KeyContext, key: string): Binding | undefined =>
    keymap.find((binding) => binding.context === where && binding.keys.includes(key));
  const sections: KeyContext[] = TOOL_CONTEXTS.some((each) => each === context)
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
