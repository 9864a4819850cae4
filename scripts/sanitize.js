// Builds the engine with each sanitizer, and runs the engine's tests on that build.
// Usage: sanitize.js [--address] [--thread] [vitest's arguments]. With neither flag, it uses --address.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENGINE_TESTS, runNode } from './engine-tests.js';
import { ROOT } from './setup/shell.js';

/** @typedef {{ flags: string, runtime: string, environment: (log: string) => Record<string, string> }} Sanitizer */

/** @type {Record<string, Sanitizer>} */
const SANITIZERS = {
  address: {
    flags: '-fsanitize=address,undefined,float-cast-overflow',
    runtime: 'libasan.so',
    environment: (log) => ({
      // Node's own leaks are not ours.
      ASAN_OPTIONS: `detect_leaks=0:log_path=${log}`,
      UBSAN_OPTIONS: `print_stacktrace=1:halt_on_error=1:log_path=${log}`,
    }),
  },
  thread: {
    flags: '-fsanitize=thread',
    runtime: 'libtsan.so',
    environment: (log) => ({
      // The sanitizer cannot see the atomics that Node and FFmpeg synchronise with, so only the engine is checked.
      // The exit code stays as it is, so that one race does not fail every test; the reports decide the result.
      TSAN_OPTIONS: [
        'ignore_noninstrumented_modules=1',
        'report_thread_leaks=0',
        'report_signal_unsafe=0',
        'die_after_fork=0',
        'atexit_sleep_ms=0',
        'exitcode=0',
        `log_path=${log}`,
      ].join(':'),
    }),
  },
};

/** Writes scripts that start other projects' programs without the sanitizer, under which they are slow or hang.
 * @param {string} folder */
function wrapOtherPrograms(folder) {
  mkdirSync(folder, { recursive: true });
  for (const program of ['ffmpeg', 'ffprobe', 'espeak-ng']) {
    const script = `#!/bin/sh\nunset LD_PRELOAD\nPATH=\${PATH#*plain-programs:} exec ${program} "$@"\n`;
    writeFileSync(join(folder, program), script, { mode: 0o755 });
  }
}

/** Returns whether the tests passed with no report. @param {string} name @param {Sanitizer} sanitizer @param {string[]} tests */
function passesUnder(name, { flags, runtime, environment }, tests) {
  const build = join(ROOT, 'build/sanitized', name);
  const buildFlags = { CUTTY_BUILD: build, CXXFLAGS: `${flags} -O1 -g1`, LDFLAGS: flags };
  if (!runNode(['scripts/setup.js', 'run'], buildFlags)) return false;

  const reportFolder = join(build, 'reports');
  rmSync(reportFolder, { recursive: true, force: true });
  mkdirSync(reportFolder);
  // Node is not built with the sanitizer, so the sanitizer's runtime must be loaded first.
  const libraries = [runtime, 'libstdc++.so'].map((library) =>
    execFileSync('g++', [`-print-file-name=${library}`], { encoding: 'utf8' }).trim(),
  );
  const programFolder = join(build, 'plain-programs');
  wrapOtherPrograms(programFolder);
  const passed = runNode(['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=900000', ...tests], {
    ...buildFlags,
    LD_PRELOAD: libraries.join(':'),
    PATH: `${programFolder}:${process.env.PATH}`,
    ...environment(join(reportFolder, 'report')),
  });
  const reports = readdirSync(reportFolder).map((file) => readFileSync(join(reportFolder, file), 'utf8'));
  console.log(...reports, `The ${name} sanitizer made reports in ${reports.length} processes.`);
  return passed && reports.length === 0;
}

const args = process.argv.slice(2);
const flags = Object.keys(SANITIZERS).map((name) => `--${name}`);
const chosen = args.some((arg) => flags.includes(arg)) ? args : ['--address'];
const tests = args.filter((arg) => !flags.includes(arg));
for (const [name, sanitizer] of Object.entries(SANITIZERS)) {
  if (chosen.includes(`--${name}`) && !passesUnder(name, sanitizer, tests.length > 0 ? tests : ENGINE_TESTS))
    process.exitCode = 1;
}
