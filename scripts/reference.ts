// The pages of docs/ that come from the command table and the keymaps.
import { usageOf } from '../src/editor/command.ts';
import { type Keymap, loadKeymap } from '../src/editor/keymap.ts';
import { COMMAND_GROUPS } from '../src/editor/table.ts';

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
  ];
}

function keySections(keymap: Keymap): string[] {
  return COMMAND_GROUPS.flatMap(({ title, commands }) =>
    section(
      title,
      ['Keys', 'Meaning', 'Command'],
      keymap
        .filter((binding) => commands.some(({ name }) => name === binding.command))
        .map(({ keys, description, line }) => [keys.map(code).join(' '), description, code(line)]),
    ),
  );
}

function keysPage(): string[] {
  return [
    '# Keys',
    '',
    'The digits and signs work from the number pad and from the main keys alike. The same transport key twice pauses.',
    '',
    ...keySections(loadKeymap()),
  ];
}

export function referencePages(): Record<string, string> {
  const page = (lines: readonly string[]): string => [NOTICE, ...lines].join('\n');
  return { 'commands.md': page(commandsPage()), 'keys.md': page(keysPage()) };
}
