import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { renderSourceOf } from '../../src/editor/background/renders.ts';
import { jobSpecsFor } from '../../src/farm/dispatch.ts';
import { checkFarmOptions } from '../../src/farm/path-sandbox.ts';
import { requestsFor } from '../../src/render/options/requests.ts';
import { PresetFolders } from '../../src/render/presets/folders.ts';
import { loadPreset, presetNames } from '../../src/render/presets/presets.ts';
import { editorOn } from '../support/engine.ts';
import { jobWhen, startFarm } from '../support/farm.ts';
import { fresh, freshFolder, range, scratch } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { eventually, finish, start } from '../support/processes.ts';

const clip = makeClip('numbered.mp4');
const USUAL_RULES = ['+@all', '-@dangerous', '~cutty:*', '~bull:cutty:*'];

/** A farm that is reached as a user with these rules, and a connection that may do anything. */
async function farmWithUser(...rules) {
  const farm = await startFarm();
  const admin = new Redis(farm.url).on('error', () => {});
  onTestFinished(() => admin.disconnect());
  await admin.acl('SETUSER', 'node', 'on', '>secret', ...rules);
  farm.url = farm.url.replace('//', '//node:secret@');
  return { farm, admin };
}

test('when Redis restarts without its data, whoever waits for a job says so and fails', async () => {
  const farm = await startFarm(() => ['--appendonly', 'no', '--save', '']);
  const folder = freshFolder();
  const rendering = start(['render', clip, '-o', join(folder, 'out.mp4'), '--preset', 'h264', '--farm', farm.url]);
  await rendering.says('waiting for a worker');
  const watching = start(['jobs', '--watch', '--farm', farm.url]);
  await watching.says('waiting');
  farm.redis.kill();
  await farm.redis.exited;
  await farm.startRedis();
  expect([await rendering.exited, await watching.exited, readdirSync(folder)]).toEqual([1, 1, []]);
  expect(rendering.err).toMatch(/out\.mp4 failed.*restarted without its data/);
  expect(watching.err).toContain('no longer listed');
});

test('a job whose output is not where the submitter asked for it is not done', async () => {
  const [here, there] = [freshFolder(), freshFolder()];
  for (const folder of [here, there]) copyFileSync(clip, join(folder, 'clip.mp4'));
  const farm = await startFarm();
  await farm.worker('elsewhere', there, ['--map', `${here}=${there}`]);
  const board = await farm.board();
  const { engine, state } = await editorOn(join(here, 'clip.mp4'));
  const requests = requestsFor(renderSourceOf(state), join(here, 'out.mp4'), { range: '0-1' });
  const [id] = await board.submit(await jobSpecsFor({ engine, queue: board, isFarm: true, watch: {} }, requests));
  const job = await jobWhen(board, id, ({ errors }) => errors.length > 0);
  expect(job).toMatchObject({ state: 'running', errors: [expect.stringContaining('--map')] });
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 70_000);
  onTestFinished(() => later.mockRestore());
  expect((await board.status([id])).jobs[0].state).toBe('failed');
});

test('a user that lacks the dangerous commands can work and submit, and a full Redis is waited out', async () => {
  const { farm, admin } = await farmWithUser(...USUAL_RULES);
  const worker = await farm.worker('one', scratch());
  await admin.config('SET', 'maxmemory', '1');
  const output = fresh('out.mp4');
  const args = ['render', clip, '-o', output, '--preset', 'h264', '--farm', farm.url];
  expect(await finish(args)).toMatchObject({ status: 1, err: expect.stringContaining('OOM') });
  await admin.config('SET', 'maxmemory', '0');
  const { status, err } = await finish(args);
  expect([status, numbersOf(output)]).toEqual([0, range(0, 100)]);
  expect(err + worker.err).not.toMatch(/NOPERM|INFO/);
  worker.kill('SIGTERM');
  expect(await worker.exited).toBe(0);
});

test.each([
  ['scripts', [...USUAL_RULES, '-@scripting'], /'eval/],
  ["the queue's keys", USUAL_RULES.slice(0, -1), /keys?\b/],
])('without %s, a worker says why it cannot start, and a submission leaves no job', async (_, rules, cause) => {
  const { farm, admin } = await farmWithUser(...rules);
  const results = await Promise.all([
    finish(['worker', '--farm', farm.url, '--root', scratch()]),
    finish(['render', clip, '-o', fresh('out.mp4'), '--farm', farm.url, '--detach']),
  ]);
  for (const { status, err } of results) {
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(/^cutty: The farm .* does not allow what cutty needs.*\n$/),
    ]);
    expect(err).toMatch(cause);
  }
  expect(await admin.keys('*')).toEqual([]);
});

test('a worker that loses a permission says so and ends', async () => {
  const { farm, admin } = await farmWithUser(...USUAL_RULES);
  const worker = await farm.worker('one', scratch());
  await admin.acl('SETUSER', 'node', '-@scripting');
  expect(await worker.exited).toBe(1);
  expect(worker.err).toContain('does not allow what cutty needs');
  await eventually(async () => (await admin.hlen('cutty:nodes')) === 0);
});

test('the farm takes every preset that is shipped', () => {
  const shipped = PresetFolders.shipped();
  const names = presetNames(undefined, shipped);
  expect(names.length).toBeGreaterThan(60);
  for (const name of names) expect(() => checkFarmOptions(loadPreset(name, shipped)), name).not.toThrow();
});

test.each([
  ['passlogfile', 'log'],
  ['stats', 'log'],
  ['profile_file', 'log'],
  ['x264-params', 'profile=high:qpfile=frames'],
  ['x264opts', 'tcfile-in=times'],
  ['x265-params', 'profile=main:zonefile=zones'],
  ['x265-params', 'analysis-save=found'],
  ['aom-params', 'film-grain-table=grain'],
  ['profile', '../high'],
])('the farm refuses the option %s=%s', (name, value) => {
  expect(() => checkFarmOptions({ video: { options: [{ name, value }] }, muxerOptions: [] })).toThrow(
    'may name a file',
  );
});
