import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWithClips } from '../support/exchange.ts';
import { soundOf } from '../support/ffmpeg.ts';
import { cutty, freshFolder, ROOT, range, succeed } from '../support/files.ts';
import { largestDifference, numbersOf } from '../support/numbered.ts';

const plugins = freshFolder();
execFileSync('cc', ['-shared', '-fPIC', '-o', join(plugins, 'faulty.so'), join(ROOT, 'test/support/faulty-plugin.c')]);

/** The plugin starts at 0:01.5, so it fails at 0:02.5. Gives what runs a line in the project's folder. */
function projectWithPlugin() {
  const cwd = folderWithClips();
  const env = { ...process.env, LADSPA_PATH: plugins };
  succeed(['edit', 'a.cutty', '-c', 'load a.mp4', 'attach ladspa-faulty --range 1.5-end'], { cwd, env });
  return { cwd, run: (fault, ...args) => cutty(args, { cwd, env: { ...env, PLUGIN_FAULT: fault } }) };
}

const BLAME = /effect ladspa-faulty crashed at 0:02\.[45]\d\d/;

test.each([
  ['segfault', ['render', 'a.cutty', '-o', 'out.mp4'], BLAME],
  ['abort', ['edit', 'a.cutty', '-c', 'render out.mp4'], BLAME],
  ['exit', ['render', 'a.cutty', '-o', 'out.mp4'], BLAME],
  ['exit', ['render', 'a.cutty', '-o', '-', '--format', 'wav'], BLAME],
  ['kill', ['render', 'a.cutty', '-o', 'out.mp4'], /engine stopped \(SIGKILL\).*ladspa-faulty/],
])('a %s in a plugin during %j is explained, and leaves nothing', (fault, args, sentence) => {
  const { cwd, run } = projectWithPlugin();
  expect(run(fault, ...args)).toMatchObject({ status: 1, err: expect.stringMatching(sentence) });
  expect(readdirSync(cwd).sort()).toEqual(['a.cutty', 'a.mp4', 'b.mp4']);
});

test('a plugin that crashes as it is loaded is named', () => {
  const { status, err } = projectWithPlugin().run('load', 'render', 'a.cutty', '-o', 'out.mp4');
  expect(status).not.toBe(0);
  expect(err).toMatch(/plugin .*faulty\.so crashed as it was loaded/);
});

test("the picture's finished segments are used again once the plugin is replaced", () => {
  const { cwd, run } = projectWithPlugin();
  const args = ['render', 'a.cutty', '-o', 'out.mkv', '--preset', 'lossless', '--segment', '1'];
  expect(run('segfault', ...args).err).toMatch(/crashed at.*4 of 4 segments are kept/);
  expect(run('', 'edit', 'a.cutty', '-c', 'detach ladspa-faulty --track 2', 'attach invert --track 2').status).toBe(0);
  expect(run('segfault', ...args)).toMatchObject({ status: 0, err: expect.stringContaining('Resumed: 4 of 4') });
  expect(numbersOf(join(cwd, 'out.mkv'))).toEqual(range(0, 100));
  const [heard, own] = ['out.mkv', 'a.mp4'].map((name) => soundOf(join(cwd, name))[0].subarray(0, 150_000));
  expect(
    largestDifference(
      heard,
      own.map((sample) => -sample),
    ),
  ).toBeLessThan(0.001);
});
