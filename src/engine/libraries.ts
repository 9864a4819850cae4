// Where the engine and its libraries lie, and what a process needs to load them.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf, UserError } from '../base/errors.ts';
import { packagePath } from '../base/folders.ts';

/** How the system's loader says that a library needs a newer C++ runtime than the process has. */
const OLD_RUNTIME = /version `(GLIBCXX|CXXABI|GCC)_[\d.]+' not found/;

export function engineFolder(): string {
  return resolve(packagePath(), process.env.CUTTY_BUILD || 'build/engine');
}

/**
 * The variables that a new process needs to load the engine, and that this one lacks. The build makes the runtime's
 * folder only where FFmpeg needs a newer C++ runtime than Node's; see scripts/setup/runtime.js.
 */
export function missingVariables(): { LD_LIBRARY_PATH?: string } {
  const runtime = join(engineFolder(), 'runtime');
  const folders = process.env.LD_LIBRARY_PATH?.split(':').filter(Boolean) ?? [];
  return existsSync(runtime) && !folders.includes(runtime) ? { LD_LIBRARY_PATH: [runtime, ...folders].join(':') } : {};
}

/** A library cannot be loaded into this process, since it was started without the variables that it needs. */
export class OldRuntime extends UserError {}

/** Throws an error that says what to do, if the loader's error has the C++ runtime as its cause. */
export function refuseOldRuntime(error: unknown): void {
  const path = OLD_RUNTIME.test(messageOf(error)) && missingVariables().LD_LIBRARY_PATH;
  if (!path) return;
  throw new OldRuntime(
    `This FFmpeg needs a newer C++ runtime than Node has loaded; start Node with LD_LIBRARY_PATH="${path}".`,
    { cause: error },
  );
}

/** The real paths of the shared libraries in this process. Without /proc, none are known. */
export function loadedLibraries(): string[] {
  const maps = existsSync('/proc/self/maps') ? readFileSync('/proc/self/maps', 'utf8') : '';
  return [...new Set(maps.match(/\/.*\.so[.\d]*$/gm))];
}
