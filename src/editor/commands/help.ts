// The help screen's contents, from the live keymap and the command table.

import type { Keymap } from '../core/bindings.ts';
import { usageOf } from './command.ts';
import { COMMAND_GROUPS } from './table.ts';

export interface HelpSection {
  readonly title: string;
  readonly rows: readonly { readonly term: string; readonly meaning: string }[];
}

const CONTEXT_TITLES = {
  viewer: 'In the viewer',
  resources: 'In the resources',
  adjust: 'While trimming or moving',
  tool: 'With a tool',
  mask: 'With the mask tool',
  curve: 'With the curve tool',
  effect: "In an effect's form",
  angles: 'With the angles shown',
} as const;

/** The keys that work everywhere, by the kind of their command; then those of each context. */
export function bindingSections(keymap: Keymap): { title: string; bindings: Keymap }[] {
  const within = (wanted: string): Keymap => keymap.filter(({ context }) => context === wanted);
  return [
    ...COMMAND_GROUPS.map(({ title, commands }) => ({
      title,
      bindings: within('everywhere').filter((binding) => commands.some(({ name }) => name === binding.command)),
    })),
    ...Object.entries(CONTEXT_TITLES).map(([context, title]) => ({ title, bindings: within(context) })),
  ].filter(({ bindings }) => bindings.length > 0);
}

export function keySections(keymap: Keymap): HelpSection[] {
  return bindingSections(keymap).map(({ title, bindings }) => ({
    title,
    rows: bindings.map(({ keys, description }) => ({ term: keys.join(' '), meaning: description })),
  }));
}

export function commandSections(withScreen = true): HelpSection[] {
  return COMMAND_GROUPS.map(({ title, commands }) => ({
    title,
    rows: commands
      .filter((each) => withScreen || !each.needsScreen)
      .map((each) => ({ term: usageOf(each), meaning: each.help })),
  })).filter(({ rows }) => rows.length > 0);
}
