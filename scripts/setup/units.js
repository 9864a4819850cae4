// The engine's sources are compiled as a few large units. Compiled one by one, most of the time would go on reading
// the same headers and instantiating the same templates again.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from './shell.js';
import { filesUnder } from './stamps.js';

/**
 * @typedef {object} Unit
 * @property {string} name
 * @property {string} file The file to give to the compiler.
 * @property {string[]} sources The engine's sources in the unit.
 * @property {string} optimisation The compiler's flag.
 */

/**
 * The folders whose code runs once for a packet, a frame or a call, and so gains nothing from slow optimisation.
 * All other folders have loops over pixels or samples.
 */
const LIGHTLY_OPTIMISED = [
  { name: 'files', optimisation: '-Og', folders: ['media', 'encode', 'splice'] },
  { name: 'jobs', optimisation: '-Og', folders: ['binding', 'capture', 'play', 'render'] },
];

/** Highway includes such a file again for each instruction set. @param {string} file */
function isVectorCode(file) {
  return readFileSync(join(ROOT, file), 'utf8').includes('foreach_target.h');
}

/** @param {string} source */
function groupOf(source) {
  return LIGHTLY_OPTIMISED.find(({ folders }) => folders.some((folder) => source.startsWith(`native/${folder}/`)));
}

/** @param {string} file @param {string[]} sources */
function writeIncludes(file, sources) {
  const text = sources.map((source) => `#include "${source.replace('native/', '')}"\n`).join('');
  if (!existsSync(file) || readFileSync(file, 'utf8') !== text) writeFileSync(file, text);
}

/**
 * Writes the units' files into a folder. The fully optimised units come first, since the linker keeps the first copy
 * of an inline function.
 * @param {string} folder @returns {Unit[]}
 */
export function writeUnits(folder) {
  const all = filesUnder(['native']).filter((file) => file.endsWith('.cpp') && !file.startsWith('native/restart/'));
  const vectorUnits = all
    .filter(isVectorCode)
    .map((file) => ({ name: basename(file, '.cpp'), file: join(ROOT, file), sources: [file], optimisation: '-O3' }));
  const others = all.filter((file) => !isVectorCode(file));
  const groupUnits = [undefined, ...LIGHTLY_OPTIMISED].map((group) => {
    const { name, optimisation } = group ?? { name: 'loops', optimisation: '-O3' };
    const sources = others.filter((source) => groupOf(source) === group);
    return { name, file: join(folder, `${name}.cpp`), sources, optimisation };
  });
  mkdirSync(folder, { recursive: true });
  for (const { file, sources } of groupUnits) writeIncludes(file, sources);
  return [...vectorUnits, ...groupUnits];
}

/** The sources, and every header of the engine that they include. @param {string[]} sources */
export function withHeaders(sources) {
  const files = new Set(sources);
  for (const file of files) {
    for (const [, header] of readFileSync(join(ROOT, file), 'utf8').matchAll(/^#include "(.+)"/gm))
      if (existsSync(join(ROOT, `native/${header}`))) files.add(`native/${header}`);
  }
  return [...files];
}
