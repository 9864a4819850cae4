// Writes the library's type declarations to types/. npm runs this when it packs cutty or installs it from git.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, run } from './setup/shell.js';
import { filesUnder } from './setup/stamps.js';

const TSC = join(ROOT, 'node_modules/.bin/tsc');

/** Adds a file of declarations to `found`, and every one that it imports.
 * @param {string} file @param {Set<string>} found */
function collect(file, found) {
  if (found.has(file)) return found;
  found.add(file);
  for (const [, path] of readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import\()['"](\..*?)\.ts['"]/g))
    collect(join(dirname(file), `${path}.d.ts`), found);
  return found;
}

// An install that only runs the program has no compiler, and needs no declarations.
if (existsSync(TSC)) {
  rmSync(join(ROOT, 'types'), { recursive: true, force: true });
  run([TSC, '--project', 'tsconfig.types.json']);
  const reached = collect('types/api/index.d.ts', new Set());
  for (const file of filesUnder(['types'])) if (!reached.has(file)) rmSync(join(ROOT, file));
}
