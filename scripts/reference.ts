// The pages of docs/ that come from the command table and the keymaps.

import { packagePath } from '../src/base/folders.ts';
import { readText } from '../src/base/input-file.ts';
import { describeRange } from '../src/editor/commands/arguments/effect-settings.ts';
import { usageOf } from '../src/editor/commands/command.ts';
import { bindingSections } from '../src/editor/commands/help.ts';
import { COMMAND_GROUPS } from '../src/editor/commands/table.ts';
import type { Keymap } from '../src/editor/core/bindings.ts';
import { PREFERENCE_NAMES, PREFERENCES } from '../src/editor/core/preferences.ts';
import { parseKeymap, shippedKeymap } from '../src/editor/input/keymap.ts';
import { BUILT_IN_EFFECTS } from '../src/effects/catalogue.ts';
import { printValue } from '../src/project/controls.ts';
import type { EffectParameter } from '../src/project/definitions.ts';
import { manPage } from './man-page.ts';

const NOTICE = '<!-- Written by `npm run docs`. -->';

function code(text: string): string {
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

function section(title: string, heads: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return rows.length === 0 ? [] : [`## ${title}`, '', line(heads), line(heads.map(() => '---')), ...rows.map(line), ''];
}

function commandsPage(): string[] {
  return [
    '# Commands',
    '',
    'A command runs from a key, from the `:` line, or in a script through `cutty edit`. Those marked † need the screen.',
    '[Command line](command-line.md) has the syntax of times and scripts.',
    '',
    ...COMMAND_GROUPS.flatMap(({ title, commands }) =>
      section(
        title,
        ['Command', 'What it does'],
        commands.map((each) => [code(usageOf(each)) + (each.needsScreen ? ' †' : ''), each.help]),
      ),
    ),
    ...section(
      'Preferences',
      ['Name', 'Values', 'Default', 'Meaning'],
      PREFERENCE_NAMES.map((name) => {
        const { type, initial, help } = PREFERENCES[name];
        return [
          code(name),
          type.choices?.join(', ') ?? (typeof initial === 'number' ? 'a number' : 'a name'),
          String(initial),
          help,
        ];
      }),
    ),
  ];
}

function keySections(keymap: Keymap): string[] {
  return bindingSections(keymap).flatMap(({ title, bindings }) =>
    section(title, ['Keys', 'Meaning', 'Command'], keyRows(bindings)),
  );
}

function keyRows(bindings: Keymap): string[][] {
  return bindings.map(({ keys, description, line }) => [keys.map(code).join(' '), description, code(line)]);
}

function changesIn(name: string): Keymap {
  return parseKeymap(readText(packagePath('keymaps', `${name}.keys`)), name);
}

function keysPage(): string[] {
  return [
    '# Keys',
    '',
    'The digits and signs work on the number pad and on the main keyboard. Press a play key again to pause.',
    '',
    ...keySections(shippedKeymap('default')),
    ...section('What the jkl keymap changes', ['Keys', 'Meaning', 'Command'], keyRows(changesIn('jkl'))),
  ];
}

function effectsPage(): string[] {
  const initialOf = (each: EffectParameter): string =>
    each.type === 'level' ? printValue(each.control, each.control.neutral) : each.initial;
  const markOf = (each: EffectParameter): string => (each.type === 'level' && each.use !== 'fixed' ? ' ◆' : '');
  return [
    '# Effect reference',
    '',
    '[Effects](../guides/effects.md) says how to use these. Each parameter is listed with its range and its default, and one\nmarked ◆ can have keyframes.',
    '',
    ...BUILT_IN_EFFECTS.flatMap(({ name, help, group, parameters }, index) => [
      ...(BUILT_IN_EFFECTS[index - 1]?.group === group ? [] : [`## ${group}`, '']),
      `### ${name}`,
      '',
      help,
      '',
      ...parameters.map(
        (each) =>
          `- ${code(each.name)}${markOf(each)} (${[describeRange(each), initialOf(each)].filter(Boolean).join('; ')}): ${each.help}`,
      ),
      ...(parameters.length > 0 ? [''] : []),
    ]),
  ];
}

export function referencePages(): Record<string, string> {
  const page = (lines: readonly string[]): string => [NOTICE, ...lines].join('\n');
  return {
    'reference/commands.md': page(commandsPage()),
    'reference/keys.md': page(keysPage()),
    'cutty.1': manPage(),
    'reference/effect-reference.md': page(effectsPage()),
  };
}
