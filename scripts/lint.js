// Runs every linter and the type checker; with --fix, only formats.
import { execFileSync, spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './setup/shell.js';
import { filesUnder } from './setup/stamps.js';
import { NODE_PREFIX } from './setup/steps.js';
import { outputFlags } from './setup/system.js';
import { writeUnits } from './setup/units.js';

const native = filesUnder(['native']).filter((file) => /\.(h|cpp)$/.test(file));
const compilerFlags = [
  ...outputFlags(),
  ...['-std=c++20', '-Inative', '-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-DHWY_COMPILE_ONLY_STATIC'],
  ...['node_modules/node-addon-api', join(NODE_PREFIX, 'include/node')].flatMap((folder) => ['-isystem', folder]),
  ...execFileSync('pkg-config', ['--cflags', 'libavformat', 'libhwy'], { encoding: 'utf8' })
    .split(/\s+/)
    .filter(Boolean),
];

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
      ...compilerFlags,
    ],
    writeUnits().join('\n'),
  );
}
