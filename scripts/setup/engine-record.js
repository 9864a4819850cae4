// What the engine was built on. Every start reads this record, so the module imports nothing slow.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {object} EngineRecord
 * @property {string} prefix The folder that CUTTY_FFMPEG named, or '' for the system's FFmpeg.
 * @property {string[]} libraries The libraries that the engine needs, by the names that an upgrade removes.
 * @property {boolean} needsRuntime Set if FFmpeg needs a newer C++ runtime than the one that Node loads.
 */

/** CUTTY_BUILD lets several builds of the engine lie side by side. src/engine/local.ts reads it too. */
export const ENGINE_FOLDER = resolve(
  fileURLToPath(new URL('../..', import.meta.url)),
  process.env.CUTTY_BUILD || 'build/engine',
);
export const RECORD_FILE = join(ENGINE_FOLDER, 'record.json');
/** Holds links to the C++ runtime of FFmpeg's prefix, and nothing else. */
export const RUNTIME_FOLDER = join(ENGINE_FOLDER, 'runtime');

/** Returns undefined if the engine has not been built. @returns {EngineRecord | undefined} */
export function readRecord() {
  try {
    return JSON.parse(readFileSync(RECORD_FILE, 'utf8'));
  } catch {
    return undefined;
  }
}

/** The first library that was there when the engine was built, and has gone since. @param {EngineRecord} record */
export function missingLibrary({ libraries }) {
  return libraries.find((library) => !existsSync(library));
}

/** The variables that a process needs at its start to load the engine, and that this one lacks. */
export function missingEnvironment(record = readRecord()) {
  const folders = process.env.LD_LIBRARY_PATH?.split(':').filter(Boolean) ?? [];
  if (!record?.needsRuntime || folders.includes(RUNTIME_FOLDER)) return undefined;
  return { LD_LIBRARY_PATH: [RUNTIME_FOLDER, ...folders].join(':') };
}
