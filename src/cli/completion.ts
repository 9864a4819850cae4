// Completions for shells, written from the program's own declaration.

import type { Command, Option } from 'commander';
import { presetNames } from '../render/presets/presets.ts';

interface Flag {
  readonly names: readonly string[];
  readonly help: string;
  /** The values to offer: undefined for a switch, and empty to offer file names. */
  readonly values: readonly string[] | undefined;
}

interface CommandInfo {
  /** The subcommand's name; empty for the program itself. */
  readonly name: string;
  readonly help: string;
  readonly flags: readonly Flag[];
  /** The choices for the first argument. */
  readonly words: readonly string[];
}

function valuesOf({ flags, argChoices, required, long }: Option): readonly string[] | undefined {
  if (!required) return undefined;
  // Preset names come from the user's files and go into a shell script, so only safe ones are kept.
  if (long === '--preset' || long === '--audio-preset')
    return presetNames().filter((name) => /^\w[\w.+-]*$/.test(name));
  return argChoices ?? /<(\w+(?:\|\w+)+)>/.exec(flags)?.[1]?.split('|') ?? [];
}

function commandsOf(program: Command): CommandInfo[] {
  return [program, ...program.commands].map((command) => ({
    name: command === program ? '' : command.name(),
    help: command.description(),
    words: command.registeredArguments[0]?.argChoices ?? [],
    flags: command
      .createHelp()
      .visibleOptions(command)
      .map((option) => ({
        names: [option.short, option.long].flatMap((name) => name ?? []),
        help: option.description,
        values: valuesOf(option),
      })),
  }));
}

function shellQuote(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function forBash(commands: readonly CommandInfo[]): string[] {
  const subcommands = commands.slice(1).map(({ name }) => name);
  const offer = (pattern: string, words: readonly string[], files = false): string =>
    `    ${pattern}) words=${shellQuote(words.join(' '))}${files ? ' files=-f' : ''} ;;`;
  return [
    '_cutty() {',
    '  local now=$2 before=$3 topic= words= files=',
    `  ((COMP_CWORD > 1)) && [[ ' ${subcommands.join(' ')} ' == *" \${COMP_WORDS[1]} "* ]] && topic=\${COMP_WORDS[1]}`,
    '  case "$topic,$before,$now" in',
    ...commands.flatMap(({ name, flags, words }) => [
      ...flags.flatMap(({ names, values }) =>
        values ? [offer(names.map((flag) => `${name},${flag},*`).join('|'), values)] : [],
      ),
      offer(
        `${name},*,-*`,
        flags.flatMap(({ names }) => names),
      ),
      ...(words.length > 0 ? [offer(`${name},${name},*`, words)] : []),
    ]),
    offer(',*', subcommands, true),
    '  esac',
    '  mapfile -t COMPREPLY < <(compgen $files -W "$words" -- "$now")',
    '}',
    'complete -o default -o filenames -F _cutty cutty',
  ];
}

function forZsh(commands: readonly CommandInfo[]): string[] {
  const specsOf = ({ flags, words }: CommandInfo, first?: string): string =>
    [
      ...flags.flatMap(({ names, help, values }) => {
        const value = values && `:value:${values.length > 0 ? `(${values.join(' ')})` : '_files'}`;
        return names.map((name) => `*${name}[${help.replace(/[[\]:\\]/g, '\\$&')}]${value ?? ''}`);
      }),
      ...(first ? [first] : words.length > 0 ? [`1:what:(${words.join(' ')})`] : []),
      '*:file:_files',
    ]
      .map(shellQuote)
      .join(' \\\n        ');
  const [program, ...subcommands] = commands as [CommandInfo, ...CommandInfo[]];
  return [
    '#compdef cutty',
    '_cutty_first() {',
    `  local -a subcommands=(${subcommands.map(({ name, help }) => shellQuote(`${name}:${help}`)).join(' ')})`,
    '  _describe subcommand subcommands',
    '  _files',
    '}',
    '_cutty() {',
    '  case $((CURRENT > 2)),$words[2] in',
    ...subcommands.map(
      (topic) => `    1,${topic.name})\n      shift words; ((CURRENT--))\n      _arguments ${specsOf(topic)} ;;`,
    ),
    `    *) _arguments ${specsOf(program, '1: :_cutty_first')} ;;`,
    '  esac',
    '}',
    '# It is either found on fpath, or sourced.',
    'if [[ $funcstack[1] == _cutty ]]; then _cutty "$@"; else compdef _cutty cutty; fi',
  ];
}

function forFish(commands: readonly CommandInfo[]): string[] {
  return commands.flatMap(({ name, help, flags, words }) => {
    const start = `complete -c cutty -n ${name ? `'__fish_seen_subcommand_from ${name}'` : '__fish_use_subcommand'}`;
    const only = (values: readonly string[]): string => `-a '${values.join(' ')}'`;
    return [
      ...(name ? [`complete -c cutty -n __fish_use_subcommand -a ${name} -d ${shellQuote(help)}`] : []),
      ...(words.length > 0
        ? [`complete -c cutty -n 'contains -- ${name} (commandline -opc)[-1]' -f ${only(words)}`]
        : []),
      ...flags.map(({ names, help: about, values }) =>
        [
          start,
          ...names.map((flag) => flag.replace(/^--?/, (dashes) => (dashes === '-' ? '-s ' : '-l '))),
          ...(values ? [values.length > 0 ? `-x ${only(values)}` : '-r'] : []),
          `-d ${shellQuote(about)}`,
        ].join(' '),
      ),
    ];
  });
}

const WRITERS = { bash: forBash, zsh: forZsh, fish: forFish };

export function completion(shell: keyof typeof WRITERS, program: Command): void {
  process.stdout.write(`${WRITERS[shell](commandsOf(program)).join('\n')}\n`);
}
