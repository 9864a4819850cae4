import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** As a package, whose dependencies npm looks after; and not as a checkout. */
export const IS_INSTALLED = ROOT.includes('/node_modules/');

export class SetupError extends Error {}

/** Set-up talks on standard error, so that the output of what it starts stays clean.
 * @param {string} text */
export function say(text) {
  process.stderr.write(`cutty set-up: ${text}\n`);
}

/** @param {string} program @param {string[]} args */
export function succeeds(program, args) {
  return spawnSync(program, args, { stdio: 'ignore', cwd: ROOT }).status === 0;
}

/** @param {string} program */
export function isOnPath(program) {
  return succeeds('sh', ['-c', 'command -v "$0"', program]);
}

/** Runs a step, and shows what it printed only if it fails.
 * @param {string[]} command @param {NodeJS.ProcessEnv} [env] */
export function run([program = '', ...args], env = {}) {
  const result = spawnSync(program, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ['inherit', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (result.status === 0) return;
  process.stderr.write(`${result.stdout ?? ''}${result.stderr ?? ''}`.split('\n').slice(-60).join('\n'));
  throw new SetupError(
    `"${[program, ...args].join(' ')}" failed${result.error ? `: ${result.error.message}` : '; see above'}.`,
  );
}
