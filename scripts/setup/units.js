// A folder's sources are compiled and linted as one unit, since most of the time goes on the system's headers.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './shell.js';
import { filesUnder } from './stamps.js';

/** Highway includes such a file again for each instruction set. @param {string} file */
function isVectorCode(file) {
  return readFileSync(join(ROOT, file), 'utf8').includes('foreach_target.h');
}

/** Returns the files to compile, relative to the project. A unit that is as it was keeps its date. */
export function writeUnits() {
  const all = filesUnder(['native']).filter((file) => file.endsWith('.cpp'));
  const sources = all.filter((file) => !isVectorCode(file));
  mkdirSync(join(ROOT, 'build/units'), { recursive: true });
  const units = [...new Set(sources.map(dirname))].map((folder) => {
    const unit = `build/units/${folder.replaceAll('/', '-')}.cpp`;
    const text = sources
      .filter((file) => dirname(file) === folder)
      .map((file) => `#include "../../${file}"\n`)
      .join('');
    if (!existsSync(join(ROOT, unit)) || readFileSync(join(ROOT, unit), 'utf8') !== text)
      writeFileSync(join(ROOT, unit), text);
    return unit;
  });
  return [...all.filter(isVectorCode), ...units];
}
