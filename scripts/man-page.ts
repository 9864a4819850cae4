// cutty(1), from the same declaration as --help.
import type { Command } from 'commander';
import { capitalised } from '../src/base/words.ts';
import { TIMES } from '../src/cli/flags.ts';
import { declareProgram } from '../src/cli/program.ts';

function roff(text: string): string {
  return text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replaceAll("'", '\\(aq')
    .replaceAll('…', '...')
    .replace(/^\./gm, '\\&.');
}

function entry(term: string, meaning: string): string[] {
  return ['.TP', `\\fB${roff(term)}\\fR`, roff(meaning)];
}

function examplesOf(command: Command): string[] {
  const parts: string[] = [];
  command.configureOutput({ writeOut: (part) => parts.push(part) }).outputHelp();
  return ['.PP', '.nf', roff(parts.join('').split('\nExamples:\n')[1]?.trimEnd() ?? ''), '.fi'];
}

/** Those in a group are alike wherever they are taken, and are listed once. */
function optionsOf(command: Command, isGrouped: boolean): string[] {
  const help = command.createHelp();
  return command.options
    .filter(
      ({ long, helpGroupHeading }) =>
        (helpGroupHeading !== undefined) === isGrouped && (long !== '--verbose' || !command.parent),
    )
    .flatMap((option) => entry(option.flags, help.optionDescription(option)));
}

export function manPage(): string {
  const program = declareProgram();
  return [
    '.\\" Written by `npm run docs`.',
    '.TH CUTTY 1',
    '.SH NAME',
    'cutty \\- a multitrack video editor for the terminal',
    '.SH SYNOPSIS',
    '\\fBcutty\\fR [options] [files...]',
    '.br',
    '\\fBcutty\\fR \\fIcommand\\fR [options]',
    '.SH DESCRIPTION',
    'With files or with nothing, cutty opens its editor. There, 3 plays, 1 and 4 step, / and * mark in and out, \\- cuts,',
    '8 undoes, s saves, R renders, q quits and ? lists the rest. The commands below need no terminal.',
    '.PP',
    roff(TIMES.trim()),
    ...examplesOf(program),
    '.SH OPTIONS',
    ...optionsOf(program, false),
    '.SS Wherever files are read',
    ...optionsOf(program, true),
    '.SH COMMANDS',
    ...program.commands.flatMap((command) => [
      `.SS ${roff(`cutty ${command.name()} ${command.usage()}`)}`,
      roff(`${capitalised(command.description())}.`),
      ...command.registeredArguments.flatMap((each) => {
        const meaning = command.createHelp().argumentDescription(each);
        return meaning ? entry(each.name(), meaning) : [];
      }),
      ...optionsOf(command, false),
      ...examplesOf(command),
    ]),
    '.SH EXIT STATUS',
    "0 when done, 1 on failure, 2 for wrong usage, and 128 plus the signal's number when interrupted.",
    '.SH FILES',
    ...entry('~/.config/cutty', 'Settings, keys, presets, profiles and channels.'),
    ...entry('~/.local/state/cutty', 'Unsaved work and jobs.'),
    ...entry('~/.cache/cutty', 'Indexes, waveforms and proxies; safe to delete.'),
    '.SH SEE ALSO',
    "The manual, in the package's docs folder.",
    '',
  ].join('\n');
}
