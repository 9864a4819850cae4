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
import type { EffectDefinition, EffectParameter } from '../src/project/definitions.ts';
import { manPage } from './man-page.ts';

const NOTICE = '<!-- Written by `npm run docs`. -->';

function code(text: string): string {
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

function list(title: string, items: readonly string[], ...introduction: string[]): string[] {
  return items.length === 0 ? [] : [`## ${title}`, '', ...introduction, ...items.map((item) => `- ${item}`), ''];
}

const WHERE = '[--at TIME] [--track TRACK]';

/** The flags of a render, which several commands take. */
function renderFlags(): string {
  const usages = COMMAND_GROUPS.flatMap(({ commands }) => commands.map(usageOf));
  return usages.map((usage) => /\[--profile .*\[--overwrite]/.exec(usage)?.[0]).find(Boolean) ?? '';
}

function commandsPage(): string[] {
  const flags = renderFlags();
  return [
    '# Commands',
    '',
    'A command runs from a key, from the `:` line, or in a script through `cutty edit`. Those marked † need the screen.',
    '[Command line](command-line.md) has the syntax of times and scripts.',
    '',
    `\`[WHERE]\` stands for ${code(WHERE)}, and \`[RENDER-OPTIONS]\` for ${code(flags)}.`,
    '',
    ...COMMAND_GROUPS.flatMap(({ title, commands }) =>
      list(
        title,
        commands.map(
          (each) =>
            `${code(usageOf(each).replace(WHERE, '[WHERE]').replace(flags, '[RENDER-OPTIONS]'))}${each.needsScreen ? '†' : ''}: ${each.help}`,
        ),
      ),
    ),
    ...list(
      'Preferences',
      PREFERENCE_NAMES.map((name) => {
        const { type, initial, help } = PREFERENCES[name];
        const others = type.choices?.filter((choice) => choice !== String(initial));
        return `${code(name)} (**${initial}**${others ? `; ${others.join(', ')}` : ''}): ${help}`;
      }),
      'The default is in bold, before any other choices.',
      '',
    ),
  ];
}

/** The description of a key, unless it only repeats words of the command. */
function extraMeaningOf({ description, line }: Keymap[number]): string | undefined {
  const known = ['the', 'a', 'to', ...line.toLowerCase().split(/\W+/)];
  const words = description.toLowerCase().match(/[^\s,►]+/g) ?? [];
  return words.every((word) => known.includes(word)) ? undefined : description;
}

function keyItems(bindings: Keymap): string[] {
  // A digit that only passes itself to its command, as in `angle 3`, shares one line with the other eight.
  const passesDigit = ({ keys, command, line }: Keymap[number]): boolean =>
    keys.length === 1 && /^\w+ \d$/.test(line) && line === `${command} ${keys[0]}`;
  const isSeries = (command: string): boolean =>
    bindings.filter((each) => each.command === command && passesDigit(each)).length === 9;
  return bindings.flatMap((binding) => {
    const { keys, command, line } = binding;
    if (passesDigit(binding) && isSeries(command))
      return keys[0] === '1' ? [`\`1\` to \`9\`: ${code(`${command} 1`)} to ${code(`${command} 9`)}`] : [];
    const meaning = extraMeaningOf(binding);
    return [`${keys.map(code).join(' ')}: ${code(line)}${meaning ? ` (${meaning})` : ''}`];
  });
}

function changesIn(name: string): Keymap {
  return parseKeymap(readText(packagePath('keymaps', `${name}.keys`)), name);
}

function keysPage(): string[] {
  return [
    '# Keys',
    '',
    'Each line gives the keys and the [command](commands.md) that they run.',
    'The digits and signs work on the number pad and on the main keyboard. Press a play key again to pause.',
    '',
    ...bindingSections(shippedKeymap('default')).flatMap(({ title, bindings }) => list(title, keyItems(bindings))),
    ...list('What the jkl keymap changes', keyItems(changesIn('jkl'))),
  ];
}

function describeParameter(parameter: EffectParameter): string {
  const isLevel = parameter.type === 'level';
  const initial = isLevel ? printValue(parameter.control, parameter.control.neutral) : parameter.initial;
  const range = describeRange(parameter);
  const keyframes = isLevel ? parameter.use === 'fixed' && 'fixed' : parameter.type === 'choice' && 'fixed';
  const facts = [range !== 'off, on' && range, initial, keyframes].filter(Boolean).join('; ');
  return `${code(parameter.name)} (${facts}): ${parameter.help}`;
}

/** Lists an effect's parameters. One that an earlier effect has too, alike in every way, is only named. */
function parameterItems(effect: EffectDefinition): string[] {
  const firstWith = (parameter: EffectParameter): EffectDefinition | undefined =>
    BUILT_IN_EFFECTS.find((each) => each.parameters.map(describeParameter).includes(describeParameter(parameter)));
  const owners = effect.parameters.map(firstWith);
  const shared = [...new Set(owners)].flatMap((owner) => {
    if (!owner || owner === effect) return [];
    const names = effect.parameters.filter((_, index) => owners[index] === owner).map(({ name }) => code(name));
    return [`${names.join(', ')}: As in ${owner.name}${owner.kind === effect.kind ? '' : ` for ${owner.kind}`}.`];
  });
  return [...effect.parameters.filter((_, index) => owners[index] === effect).map(describeParameter), ...shared];
}

function effectsPage(): string[] {
  return [
    '# Effect reference',
    '',
    '[Effects](../guides/effects.md) says how to use these. Each parameter is listed with its range and its default; a switch',
    'has only its default, on or off. Numbers, switches and choices can have keyframes unless they are marked "fixed".',
    'On a clip, all colours and choices can.',
    '',
    ...BUILT_IN_EFFECTS.flatMap((effect, index) => [
      ...(BUILT_IN_EFFECTS[index - 1]?.group === effect.group ? [] : [`## ${effect.group}`, '']),
      `### ${effect.name}`,
      '',
      effect.help,
      '',
      ...parameterItems(effect).map((item) => `- ${item}`),
      ...(effect.parameters.length > 0 ? [''] : []),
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
