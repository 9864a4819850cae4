// A step is skipped while its inputs are as they were when it last succeeded.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ROOT } from './shell.js';

/** Every file at or under the paths, which are relative to the project.
 * @param {string[]} paths @returns {string[]} */
export function filesUnder(paths) {
  return paths.flatMap((path) => {
    if (!existsSync(join(ROOT, path))) return [];
    return statSync(join(ROOT, path)).isDirectory()
      ? filesUnder(
          readdirSync(join(ROOT, path))
            .sort()
            .map((name) => join(path, name)),
        )
      : [path];
  });
}

/** @param {string[]} paths */
export function fingerprint(paths) {
  const hash = createHash('sha1');
  for (const file of filesUnder(paths)) hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

/** @param {string} stamp @param {string} state */
export function isStamped(stamp, state) {
  return existsSync(resolve(ROOT, stamp)) && readFileSync(resolve(ROOT, stamp), 'utf8') === state;
}

/** The stamp lies with the step's output, so that removing the output repeats the step.
 * @param {string} stamp @param {string} state @param {() => void | Promise<void>} step */
export async function unlessDone(stamp, state, step) {
  if (isStamped(stamp, state)) return;
  await step();
  mkdirSync(dirname(resolve(ROOT, stamp)), { recursive: true });
  writeFileSync(resolve(ROOT, stamp), state);
}
