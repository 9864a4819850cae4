// Checks that the includes between native/'s folders form no cycle. `npm run lint` runs it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './setup/shell.js';
import { filesUnder } from './setup/stamps.js';

/** For each folder, the other folders that it includes, each with one include as an example. */
function readIncludes() {
  /** @type {Map<string, Map<string, string>>} */
  const includes = new Map();
  for (const file of filesUnder(['native']).filter((each) => /\.(h|cpp)$/.test(each))) {
    const [, folder = ''] = file.split('/');
    const targets = includes.get(folder) ?? new Map();
    includes.set(folder, targets);
    for (const [, header, target] of readFileSync(join(ROOT, file), 'utf8').matchAll(/^#include "((\w+)\/.+)"/gm))
      if (target !== folder) targets.set(target, `${file} includes ${header}`);
  }
  return includes;
}

const includes = readIncludes();
const visited = new Set();

/** Prints each cycle that it finds. @param {string} folder @param {string[]} path The folders that led here. */
function visit(folder, path) {
  if (path.includes(folder)) {
    const cycle = [...path.slice(path.indexOf(folder)), folder];
    console.log(`These folders include each other: ${cycle.join(' → ')}`);
    for (const [index, from] of cycle.slice(0, -1).entries())
      console.log(`  ${includes.get(from)?.get(cycle[index + 1] ?? '')}`);
    process.exitCode = 1;
  } else if (!visited.has(folder)) {
    visited.add(folder);
    for (const target of includes.get(folder)?.keys() ?? []) visit(target, [...path, folder]);
  }
}

for (const folder of includes.keys()) visit(folder, []);
