// A prefix such as conda-forge's has a newer C++ runtime than the system, and its FFmpeg needs that one. Node loads
// the system's before any of cutty's code runs, and a process can hold only one, so cutty must start Node again.
import { existsSync, mkdirSync, readFileSync, readlinkSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { ENGINE_FOLDER, RUNTIME_FOLDER } from './engine-record.js';

const CPP_LIBRARY = 'libstdc++.so.6';
const RUNTIME = [CPP_LIBRARY, 'libgcc_s.so.1'];

/** The last number of a file such as libstdc++.so.6.0.30. @param {string} file */
function versionOf(file) {
  return Number(basename(file).split('.').at(-1));
}

/** @param {string} prefix */
function isNeeded(prefix) {
  const own = join(prefix, 'lib', CPP_LIBRARY);
  if (!prefix || !existsSync(own)) return false;
  const loaded = readFileSync('/proc/self/maps', 'utf8').match(/\/.*\/libstdc\+\+\.so[.\d]*$/m)?.[0];
  // This process may itself have been started with the prefix's runtime.
  if (process.env.LD_LIBRARY_PATH?.includes(RUNTIME_FOLDER)) return true;
  return loaded !== undefined && versionOf(loaded) < versionOf(realpathSync(own));
}

/** Links the prefix's runtime into a folder of its own if Node needs it, and returns whether it does.
 * @param {string} prefix */
export function linkRuntime(prefix) {
  if (!isNeeded(prefix)) {
    rmSync(RUNTIME_FOLDER, { recursive: true, force: true });
    return false;
  }
  mkdirSync(RUNTIME_FOLDER, { recursive: true });
  for (const name of RUNTIME) {
    const [target, link] = [join(prefix, 'lib', name), join(RUNTIME_FOLDER, name)];
    if (existsSync(link) && readlinkSync(link) === target) continue;
    rmSync(link, { force: true });
    symlinkSync(target, link);
  }
  return true;
}

/** Replaces this process by a new Node with more variables, and so never returns.
 * @param {Record<string, string>} variables */
export function restartWith(variables) {
  Object.assign(process.env, variables);
  /** @type {{ restart(): never }} */
  const { restart } = createRequire(import.meta.url)(join(ENGINE_FOLDER, 'restart.node'));
  restart();
}
