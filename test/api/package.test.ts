// The library as its users get it: packed, and installed outside the checkout.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { RENDER_OPTIONS } from '../../src/render/options/schema.ts';
import { streamOf } from '../support/ffmpeg.ts';
import { freshFolder, ROOT, range } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';

const cwd = freshFolder();
const installed = join(cwd, 'node_modules/cutty');

function run(program, args, folder = cwd) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8', timeout: 100_000 });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

beforeAll(() => {
  run('npm', ['pack', '--offline', '--pack-destination', cwd], ROOT);
  mkdirSync(installed, { recursive: true });
  const [archive] = readdirSync(cwd).filter((name) => name.endsWith('.tgz'));
  run('tar', ['xf', archive, '-C', installed, '--strip-components=1']);
  // The checkout lends the package's own dependencies and the engine, which would take minutes to fetch and compile.
  for (const name of Object.keys(JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8')).dependencies)) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  symlinkSync(join(ROOT, 'build'), join(installed, 'build'));
  run(process.execPath, ['-e', "import('./scripts/setup/bundle.js').then(({ bundle }) => bundle())"], installed);
  cpSync(makeClip('numbered.mp4'), join(cwd, 'talk.mp4'));
  cpSync(join(ROOT, 'test/api/consumer.mts'), join(cwd, 'consumer.mts'));
});

test('a strictly typed program compiles against it, does its work in silence, and exits by itself', () => {
  run(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.mts']);
  const { stdout, stderr } = run(process.execPath, ['consumer.mjs']);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    duration: 4,
    width: 192,
    kept: [
      { start: 1, end: 2 },
      { start: 3, end: 4 },
    ],
    stages: expect.arrayContaining(['rendering']),
    codes: ['output-exists', 'usage', 'usage'],
    silences: [],
  });
  expect(numbersOf(join(cwd, 'short.mp4'))).toEqual([...range(25, 50), ...range(75, 100)]);
  expect(numbersOf(join(cwd, 'talk.webm'))).toEqual(range(50, 100));
  expect(numbersOf(join(cwd, 'small.mkv'))).toEqual(range(50, 75));
  expect(streamOf(join(cwd, 'small.mkv'), 'video').width).toBe(96);
});

test('many calls at once leave the process as they found it', () => {
  const program = `
    import fs from 'node:fs';
    const state = () => ({
      listeners: process.eventNames().map((name) => [String(name), process.listenerCount(name)]),
      // Node itself catches SIGCHLD, the seventeenth, for as long as it has a child.
      signals: parseInt(/SigCgt.*(.{8})/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1], 16) & ~(1 << 16),
      env: { ...process.env },
      title: process.title,
      calls: [fs.openSync, process.cwd].map(String),
    });
    const before = state();
    const { trim } = await import('cutty');
    const { signal } = new AbortController();
    const cut = (_, n) => trim('talk.mp4', { keep: { start: n + 'f', end: 1 }, output: n + '.mkv', signal });
    await Promise.all(Array.from({ length: 12 }, cut));
    console.log(JSON.stringify([before, state()]));`;
  const { stdout, stderr } = run(process.execPath, ['--input-type=module', '-e', program]);
  const [before, after] = JSON.parse(stdout);
  expect([after, stderr]).toEqual([before, '']);
  for (const first of [0, 11]) expect(numbersOf(join(cwd, `${first}.mkv`))).toEqual(range(first, 25));
});

test("the declarations have a comment on each of a render's options", () => {
  const declarations = readFileSync(join(installed, 'types/render/options/schema.d.ts'), 'utf8');
  for (const name of Object.keys(RENDER_OPTIONS)) expect(declarations).toMatch(RegExp(`\\*/\\s+readonly ${name}: \\{`));
});
