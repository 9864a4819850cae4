// The help screen's contents, from the live keymap and the command table.
import { usageOf } from './command.ts';
import type { Keymap } from './keymap.ts';
import { COMMAND_GROUPS } from './table.ts';

export interface HelpSection {
  readonly title: string;
  readonly rows: readonly { readonly term: string; readonly meaning: string }[];
}

export function keySections(keymap: Keymap): HelpSection[] {
  return COMMAND_GROUPS.map(({ title, commands }) => ({
    title,
    rows: keymap
      .filter((binding) => commands.some(({ name }) => name === binding.command))
      .map(({ keys, description }) => ({ term: keys.join('  '), meaning: description })),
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
