import { execFile, spawnSync } from 'node:child_process';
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

/** @param {string[]} command @param {string} output @param {string} cause */
function failure(command, output, cause) {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${output.split('\n').slice(-60).join('\n')}`);
  const name = command.length > 12 ? command[0] : command.join(' ');
  return new SetupError(`"${name}" failed${output ? '; see above' : `: ${cause}`}.`);
}

/** Runs a step, and shows what it printed only if it fails.
 * @param {string[]} command @param {NodeJS.ProcessEnv} [env] */
export function run(command, env = {}) {
  const [program = '', ...args] = command;
  const { status, signal, stdout, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ['inherit', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw failure(command, `${stdout ?? ''}${stderr ?? ''}`, error?.message ?? `${signal ?? status}`);
  return stdout;
}

/** Like `run`, but others can run beside it. @param {string[]} command @param {NodeJS.ProcessEnv} env
 * @returns {Promise<void>} */
export function runInBackground(command, env) {
  const [program = '', ...args] = command;
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd: ROOT, env, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      error ? reject(failure(command, stdout + stderr, `${error.signal ?? error.code}`)) : resolve(),
    );
  });
}
