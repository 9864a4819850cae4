import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pathOfProgram } from '../../src/base/programs.ts';
import { declareProgram } from '../../src/cli/program.ts';
import { fresh, freshFolder, succeed, withFiles } from '../support/files.ts';
import { launch } from '../support/terminal.ts';

const cwd = withFiles(freshFolder(), { 'trip one.mp4': '' });

function offeredBy(shell, line) {
  const script = fresh(`cutty.${shell}`);
  writeFileSync(script, succeed(['completion', shell]).out);
  const asking = {
    bash: 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); shift $(($# - 2)); _cutty cutty "$2" "$1"; for ((n = 0; n < 99; n++)); do declare -n word=COMPREPLY[n]; echo "$word"; done',
    fish: 'source $argv[1]; complete -C "$argv[2..]" | cut -f1',
  };
  return String(execFileSync(shell, ['-c', asking[shell], script, ...line.split(' ')], { cwd }))
    .trim()
    .split('\n')
    .sort();
}

const CASES = [
  ['cutty tri', ['trim', 'trip one.mp4']],
  ['cutty trim a.mp4 --mode ', ['copy', 'encode', 'smart']],
  ['cutty detect s', ['scenes', 'silence']],
  ['cutty render a.mp4 --preset web-', ['web-hd.mp4', 'web-sd.mp4', 'web-uhd.mp4']],
  ['cutty record --dur', ['--duration']],
];

test.each(['bash', 'fish'].filter(pathOfProgram))(
  '%s completes subcommands, flags, their values and files',
  (shell) => {
    expect(CASES.map(([line]) => [line, offeredBy(shell, line)])).toEqual(CASES);
  },
);

test.runIf(pathOfProgram('zsh'))('so does zsh', async () => {
  const home = withFiles(freshFolder(), {
    '.zshrc': 'PS1="ready> "; autoload -U compinit; compinit -u; source $ZDOTDIR/own',
    own: succeed(['completion', 'zsh']).out,
  });
  const shell = launch([], { command: ['zsh', '-i'], env: { ZDOTDIR: home }, cwd });
  await shell.sees('ready>');
  await shell.press('cutty dete\tsc\t--thr\t', 'cutty detect scenes --threshold');
  await shell.press('\x15cutty trim tr\t--mode sm\t', String.raw`cutty trim trip\ one.mp4 --mode smart`);
});

test.each(declareProgram().commands.map((each) => [each.name(), each]))(
  'cutty %s --help has an example',
  (name, command) => {
    const parts = [];
    command.configureOutput({ writeOut: (part) => parts.push(part) }).outputHelp();
    expect(parts.join('')).toMatch(new RegExp(`Examples:\n.*cutty ${name}`));
  },
);
