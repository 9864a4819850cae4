import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { withFileLock } from '../../src/base/file-lock.ts';
import { fresh, freshFolder, ROOT, range } from '../support/files.ts';

/** Returns what starts a process that runs `code`, in which `file` and `index` are its arguments. */
function programOf(code) {
  const outfile = fresh('program.mjs');
  const contents = `const [file, index] = process.argv.slice(2);\n${code}`;
  buildSync({
    stdin: { contents, resolveDir: join(ROOT, 'src') },
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
  });
  return async (...args) => (await once(spawn(process.execPath, [outfile, ...args], { stdio: 'inherit' }), 'close'))[0];
}

test('of processes that save one project at once, each either keeps its change or is refused', async () => {
  const file = join(freshFolder(), 'a.cutty');
  const addLabels = programOf(`
    import { ChangedOnDisk, loadDocument, saveDocument } from './project/file.ts';
    for (let count = 0; count < 40; ) {
      const { document: { project, cursor }, stamp } = await loadDocument(file);
      const labels = [...project.labels, { time: 1000 * index + count, name: '' }];
      try {
        saveDocument(file, { project: { ...project, labels }, cursor }, stamp);
        count++;
      } catch (error) {
        if (!(error instanceof ChangedOnDisk)) throw error;
      }
    }`);
  writeFileSync(
    file,
    JSON.stringify({
      ...JSON.parse(readFileSync(join(ROOT, 'test/fixtures/version-1/project/inner.cutty'))),
      labels: [],
    }),
  );
  expect(await Promise.all(range(0, 4).map((index) => addLabels(file, String(index))))).toEqual([0, 0, 0, 0]);
  expect(JSON.parse(readFileSync(file)).labels).toHaveLength(160);
  expect(readdirSync(join(file, '..'))).toEqual(['a.cutty']);
});

test('processes that add lines to one list at once lose none', async () => {
  const file = join(freshFolder(), 'list');
  const addLines = programOf(`
    import { LineFile } from './base/line-file.ts';
    for (let count = 0; count < 40; count++) new LineFile(file, 1).replace(undefined, index + '-' + count);`);
  await Promise.all(range(0, 4).map((index) => addLines(file, String(index))));
  expect(new Set(readFileSync(file, 'utf8').match(/^\d-\d+$/gm)).size).toBe(160);
});

test('the lock of a process that was killed is taken over and cleared away', async () => {
  const folder = freshFolder();
  const file = join(folder, 'a');
  await programOf(`
    import { withFileLock } from './base/file-lock.ts';
    withFileLock(file, () => process.kill(process.pid, 'SIGKILL'));`)(file);
  expect(readdirSync(folder)).toEqual(['.a.lock']);
  expect(withFileLock(file, () => readdirSync(join(folder, '.a.lock'))[0])).toMatch(`${process.pid}@`);
  expect(readdirSync(folder)).toEqual([]);
});
