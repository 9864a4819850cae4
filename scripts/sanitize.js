// Builds a copy of the project under the address and undefined-behaviour sanitizers, and runs tests there.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './setup/shell.js';

const COPY = join(ROOT, 'build/sanitized');
const SANITIZE = '-fsanitize=address,undefined,float-cast-overflow';
const tests = process.argv.length > 2 ? process.argv.slice(2) : ['test/engine', 'test/effects', 'test/trim'];

/** @param {string[]} args @param {Record<string, string>} env */
function node(args, env) {
  return (
    spawnSync(process.execPath, args, { cwd: COPY, env: { ...process.env, ...env }, stdio: 'inherit' }).status ?? 1
  );
}

for (const name of readdirSync(ROOT).filter((each) => !['.git', 'build', 'dist', 'node_modules'].includes(each))) {
  rmSync(join(COPY, name), { recursive: true, force: true });
  cpSync(join(ROOT, name), join(COPY, name), { recursive: true, preserveTimestamps: true });
}
if (!existsSync(join(COPY, 'node_modules'))) symlinkSync(join(ROOT, 'node_modules'), join(COPY, 'node_modules'));
if (node(['scripts/setup.js', 'run'], { CXXFLAGS: `${SANITIZE} -O1 -g1`, LDFLAGS: SANITIZE }) !== 0) process.exit(1);

const reports = () => readdirSync(COPY).filter((name) => name.startsWith('report.'));
for (const name of reports()) rmSync(join(COPY, name));
// Node is not built with the sanitizer, so its runtime must come first, and Node's own leaks are not ours.
const runtimes = ['libasan.so', 'libstdc++.so'].map((name) =>
  execFileSync('g++', [`-print-file-name=${name}`], { encoding: 'utf8' }).trim(),
);
const status = node(['node_modules/vitest/vitest.mjs', 'run', ...tests], {
  LD_PRELOAD: runtimes.join(':'),
  ASAN_OPTIONS: `detect_leaks=0:log_path=${join(COPY, 'report')}`,
  UBSAN_OPTIONS: `print_stacktrace=1:halt_on_error=1:log_path=${join(COPY, 'report')}`,
});
for (const name of reports()) console.log(readFileSync(join(COPY, name), 'utf8'));
process.exitCode = status === 0 && reports().length === 0 ? 0 : 1;
