import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { JobQueue } from '../../src/jobs/job-queue.ts';
import { ended, jobWhen, startFarm } from '../support/farm.ts';
import { soundOf } from '../support/ffmpeg.ts';
import { fresh, freshFolder, range, withFiles } from '../support/files.ts';
import { piecesIn } from '../support/images.ts';
import { largestDifference, numbersOf } from '../support/numbered.ts';
import { childrenOf, eventually, finish, start } from '../support/processes.ts';
import { rawOf } from '../support/renders.ts';
import { slowProject } from '../support/slow-project.ts';
import { launch, openEditor, POSES, withSettings } from '../support/terminal.ts';
import { expectInSync } from '../support/trims.ts';

const workingOn = async (board: JobQueue, name) =>
  (await board.status()).jobs.some(({ segments }) =>
    segments.some(({ state, node }) => state === 'running' && node === name),
  );

test('a timeline comes back exact from three workers, while one is killed and another frozen', async () => {
  const { folder, project, output } = slowProject(
    'cut 3-4',
    'cut 9-11',
    'transition wipe 0.8 --at 3',
    'transition dissolve 1 --at 9',
    'attach title text=farm justify=bottom',
  );
  const farm = await startFarm();
  const [killed, frozen] = await Promise.all(['killed', 'frozen', 'sound'].map((name) => farm.worker(name, folder)));
  const board = await farm.board();
  const id = await farm.submit(project, '-o', output, '--quality', '0', '--segment', '1.6');

  await eventually(() => workingOn(board, 'killed'));
  killed.kill();
  await eventually(() => workingOn(board, 'frozen'));
  const stopped = [frozen.pid, ...childrenOf(frozen.pid)];
  for (const pid of stopped) process.kill(pid, 'SIGSTOP');
  const job = await ended(board, id).finally(() => stopped.forEach((pid) => void process.kill(pid, 'SIGCONT')));
  expect(job).toMatchObject({ state: 'done', report: [expect.stringContaining('325 frames')] });
  const bytes = readFileSync(output);

  const local = fresh('local.mp4');
  expect((await finish(['render', project, '-o', local, '--quality', '0'])).status).toBe(0);
  expect(rawOf(output, 'yuv420p').equals(rawOf(local, 'yuv420p'))).toBe(true);
  expect(largestDifference(soundOf(output)[0], soundOf(local)[0])).toBe(0);
  const numbers = numbersOf(output);
  expect([numbers.slice(0, 75), numbers.slice(95, 225), numbers.slice(250)]).toEqual([
    range(0, 75),
    range(120, 250),
    range(325, 400),
  ]);
  expectInSync(
    output,
    [
      [0, 75],
      [100, 250],
      [300, 400],
    ],
    25,
    48,
  );

  // The frozen one has woken meanwhile, and found its work done.
  await eventually(async () =>
    (await board.status()).nodes.some(
      ({ name, job: busy, silentSeconds }) => name === 'frozen' && !busy && silentSeconds < 2,
    ),
  );
  expect(readFileSync(output).equals(bytes)).toBe(true);
  expect(readdirSync(folder)).toEqual(['.cutty-workers', 'clip.mp4', 'film.cutty', 'film.mp4']);
  expect((await board.status([id])).jobs[0]).toMatchObject({ state: 'done', errors: [] });
});

test('a job outlives its submitter and a restart of Redis, on a node that sees the files elsewhere', async () => {
  const { folder, project, output } = slowProject();
  const farm = await startFarm();
  const board = await farm.board();
  const submitter = start(['render', project, '-o', output, '--farm', farm.url, '--segment', '2']);
  await submitter.says('waiting for a worker');
  submitter.kill('SIGINT');
  const [, id, named] = await submitter.says(/The farm is still rendering.* cancel (\w+) --farm '(.*)'/);
  expect(new URL(named)).toMatchObject({ host: new URL(farm.url).host, password: '' });
  const moved = fresh('moved');
  renameSync(folder, moved);
  const worker = await farm.worker('one', moved, ['--map', `${folder}=${moved}`]);
  await jobWhen(board, id, ({ segments }) => segments[1].state === 'done');
  farm.redis.kill();
  await worker.says('Lost the farm');
  await farm.startRedis();
  expect((await ended(board, id)).report[0]).toContain(`Rendered ${output}`);
  expect(numbersOf(join(moved, 'film.mp4'))).toEqual(range(0, 400));
});

test('priority, cancel and retry, from the monitor too', async () => {
  const { folder, project } = slowProject();
  const farm = await startFarm();
  const board = await farm.board();
  const submit = (name, ...args) => farm.submit(project, '-o', join(folder, name), '--segment', '1', ...args);
  const [long, last, first] = [
    await submit('long.mp4', '--priority', '2'),
    await submit('last.mp4', '--range', '0-2', '--priority', '3'),
    await submit('first.mp4', '--range', '2-4', '--priority', '1'),
  ];
  expect((await finish(['jobs', 'priority', first, '9', '--farm', farm.url])).status).toBe(0);
  const monitor = launch(['jobs', '--watch', '--farm', farm.url], { columns: 120, rows: 36, pose: POSES.sixel });
  await monitor.sees(/long\.mp4 +farm +waiting/);
  const worker = await farm.worker('node-a', folder);
  await worker.says(`${last}: Rendered`);
  expect(worker.err.match(/^\w{6}(?=:)/gm).slice(0, 8)).toEqual([...Array(4).fill(first), ...Array(4).fill(last)]);

  await monitor.sees(/long\.mp4 +farm +running.*█.*░.*node-a .*long\.mp4.*heard \d s ago/s);
  await monitor.until(() => piecesIn(monitor.output).length > 1);
  await monitor.press('c', /long\.mp4 +farm +cancelled/);
  await eventually(() => !readdirSync(folder).some((name) => name.endsWith('.parts')));
  await monitor.press('r', 'Trying again');
  await monitor.sees(/Frames a second.*[⠁-⣿]{2}/s);
  expect((await ended(board, long)).state).toBe('done');
  expect(numbersOf(join(folder, 'long.mp4'))).toEqual(range(0, 400));
  monitor.type('q');
  expect(await monitor.exited()).toBe(0);
  worker.kill('SIGTERM');
  expect([await worker.exited, (await board.status()).nodes]).toEqual([0, []]);
});

test('a node says what it lacks, and another does the work', async () => {
  const { folder, project, output } = slowProject('attach title text=x font="DejaVu Serif"');
  const [empty, fonts] = [freshFolder(), withFiles(freshFolder(), { 'fonts.conf': '<fontconfig></fontconfig>' })];
  const farm = await startFarm();
  await Promise.all([
    farm.worker('no-media', empty, ['--map', `${folder}=${empty}`]),
    farm.worker('no-font', folder, [], { env: { FONTCONFIG_FILE: join(fonts, 'fonts.conf') } }),
  ]);
  const args = ['render', project, '-o', output, '--range', '0-5', '--farm', farm.url];
  const { status, err } = await finish(args);
  expect(status).toBe(1);
  for (const part of [
    'No node can do this job',
    /no-media: .*clip\.mp4: there is no such file/,
    'no-font: This worker lacks the font DejaVu Serif',
  ])
    expect(err).toMatch(part);
  await farm.worker('whole', folder);
  expect((await finish(args)).status).toBe(0);
  expect(numbersOf(output)).toEqual(range(0, 125));
});

test('batches, two passes, images and background rendering go to the farm too', async () => {
  const { folder, project } = slowProject('cut 5-end');
  withFiles(folder, {
    list: 'film.cutty -o a.mp4 --bitrate 500k --two-pass\nlost.mp4 -o b.mp4\nclip.mp4 -o c.mp4 --range 1-9\nclip.mp4 -o d.png --range 0-9f --segment 0.2',
  });
  const farm = await startFarm();
  const worker = await farm.worker('one', folder);
  expect((await finish(['batch', join(folder, 'list'), '--farm', farm.url])).err).toMatch(
    /all copied|% copied.*1 of 4 jobs failed/s,
  );
  expect(['a.mp4', 'c.mp4', 'd-%04d.png'].map((name) => numbersOf(join(folder, name)))).toEqual([
    range(0, 125),
    range(25, 225),
    range(0, 9),
  ]);

  const before = readdirSync(folder);
  worker.err = '';
  const editor = await openEditor([project, '--farm', farm.url], { env: withSettings('background-render = farm') });
  const cache = join(process.env.XDG_CACHE_HOME, 'cutty/pictures');
  const segments = () => readdirSync(cache).filter((name) => name.endsWith('.mp4'));
  await eventually(() => existsSync(cache) && segments().length === 3);
  expect(
    segments()
      .flatMap((name) => numbersOf(join(cache, name)))
      .sort((a, b) => a - b),
  ).toEqual(range(0, 125));
  expect(worker.err.match(/Rendered/g)).toHaveLength(3);
  await editor.press(`:seek 0\r3`, 'rendered ·');
  expect(readdirSync(folder)).toEqual(before);
});
