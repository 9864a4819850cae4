import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fresh, freshFolder, PROGRAM, succeed, withFiles } from '../support/files.ts';
import { makeClip } from '../support/numbered.ts';
import { eventually, start } from '../support/processes.ts';
import { slowProject } from '../support/slow-project.ts';

const { project } = slowProject();
const clip = makeClip('numbered.mp4', { frames: 10 });

/** Starts a render into a new folder, and resolves once a file is being written there. */
async function rendering(name, ...options) {
  const folder = freshFolder();
  const running = start(['render', project, '-o', join(folder, name), ...options]);
  const hasBytes = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size > 0;
  await eventually(() => readdirSync(folder).some(hasBytes));
  return { folder, running };
}

test('a command whose work never ends does not exit with 0 when the event loop runs dry', () => {
  // The wait for the output to be synced never ends, and leaves Node nothing else to wait for.
  const stall = `import files from 'node:fs/promises'; import { syncBuiltinESMExports } from 'node:module';
    files.open = () => new Promise(() => {}); syncBuiltinESMExports();`;
  const cwd = freshFolder();
  const args = [
    '--import',
    `data:text/javascript,${encodeURIComponent(stall)}`,
    PROGRAM,
    'render',
    clip,
    '-o',
    'a.mp4',
  ];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
  expect(stderr).toContain('stopped before its work was finished');
});

test.each([
  ['removed', 'out.mp4', [], (folder) => rmSync(folder, { recursive: true, maxRetries: 5 })],
  ['moved', 'out.mp4', ['--segment', '1'], (folder) => renameSync(folder, fresh('moved'))],
  ['moved', 'out.jpg', [], (folder) => renameSync(folder, fresh('moved'))],
])('a folder that is %s during the render of %s %j is named', async (_, name, options, takeAway) => {
  const { folder, running } = await rendering(name, '--range', '0-8', ...options);
  takeAway(folder);
  expect(await running.exited).toBe(1);
  expect(running.err).toMatch(/Cannot write .*out\.\w+: the folder .*folder was removed, moved or unmounted/);
});

test("the next write in a folder removes a killed process's draft, and spares one that is being written", async () => {
  const { folder, running } = await rendering('out.mp4');
  running.kill('SIGSTOP');
  const drafts = readdirSync(folder);
  expect(drafts).toEqual([expect.stringMatching(/\.part$/)]);
  succeed(['edit', 'a.cutty', '-c', `load ${clip}`], { cwd: folder });
  expect(readdirSync(folder).sort()).toEqual([...drafts, 'a.cutty']);
  running.kill();
  await running.exited;
  succeed(['trim', clip, '--keep', '0-5f', '-o', 'b.mp4'], { cwd: folder });
  expect(readdirSync(folder).sort()).toEqual(['a.cutty', 'b.mp4']);
});

test("another machine's draft is removed only when it is old, and other programs' files never", () => {
  const [recent, old, others] = ['.a.mp4.00000000-7-0123abcd.part', '.b.mp4.00000000-8-0123abcd.part', 'film.mkv.part'];
  const folder = withFiles(freshFolder(), { [recent]: '', [others]: '' });
  mkdirSync(join(folder, old));
  for (const name of [old, others]) utimesSync(join(folder, name), 0, 0);
  succeed(['edit', 'a.cutty', '-c', `load ${clip}`], { cwd: folder });
  expect(readdirSync(folder).sort()).toEqual([recent, 'a.cutty', others]);
});
