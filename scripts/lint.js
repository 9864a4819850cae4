// Runs every linter and the type checker; with --fix, only formats.
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { languageFlags } from './setup/compiler-flags.js';
import { ROOT } from './setup/shell.js';
import { filesUnder } from './setup/stamps.js';
import { writeUnits } from './setup/units.js';

const native = filesUnder(['native']).filter((file) => /\.(h|cpp)$/.test(file));

/** @param {string} title @param {string[]} command @param {string} [input] */
function check(title, [program = '', ...args], input = '') {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: ROOT,
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  console.log(`${status === 0 ? 'ok    ' : 'FAILED'} ${title}`);
  if (status === 0) return;
  console.log(`${stdout}${stderr}`.replace(/^\d+ warnings? generated\.\n/gm, ''));
  process.exitCode = 1;
}

if (process.argv.includes('--fix')) {
  check('Biome', ['node_modules/.bin/biome', 'check', '--write', '--max-diagnostics=50']);
  check('clang-format', ['clang-format', '-i', ...native]);
} else {
  check('Biome', ['node_modules/.bin/biome', 'ci', '--error-on-warnings']);
  check('TypeScript', ['node_modules/.bin/tsc']);
  check('dependency-cruiser', ['node_modules/.bin/depcruise', 'src']);
  check('native includes', [process.execPath, 'scripts/native-includes.js']);
  check('clang-format', ['clang-format', '--dry-run', '--Werror', ...native]);

  check(
    'clang-tidy',
    [
      'xargs',
      '-P',
      String(availableParallelism()),
      '-I{}',
      'clang-tidy',
      '--quiet',
      '--config-file=.clang-tidy',
      '{}',
      '--',
      ...languageFlags(),
      '-DHWY_COMPILE_ONLY_STATIC',
    ],
    [
      ...writeUnits(join(ROOT, 'build/lint'))
        .map(({ file }) => file)
        .reverse(),
      'native/restart/restart.cpp',
    ].join('\n'),
  );
}
