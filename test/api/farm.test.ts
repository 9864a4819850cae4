import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { render } from '../../src/api/index.ts';
import { startFarm } from '../support/farm.ts';
import { freshFolder, range } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { finish } from '../support/processes.ts';

test('a farm reports the frames, bytes and streams that it wrote', async () => {
  const [clip, folder, farm] = [makeClip('numbered.mp4'), freshFolder(), await startFarm()];
  await farm.worker('one', folder, ['--root', dirname(clip)]);
  const output = join(folder, 'out.mp4');
  const { outputs, jobs } = await render(clip, { output, farm: farm.url, range: '1-3', quality: 20, segment: 1 });
  expect(numbersOf(output)).toEqual(range(25, 75));
  expect(jobs).toHaveLength(1);
  expect(outputs).toMatchObject([
    { output, duration: 2, frames: 50, bytes: statSync(output).size, streams: [{ codec: 'h264' }, { kind: 'audio' }] },
  ]);
});

test("a worker's error keeps its code in the library, in --progress json and in the list of jobs", async () => {
  const [clip, folder, farm] = [makeClip('numbered.mp4'), freshFolder(), await startFarm()];
  await farm.worker('one', folder, ['--root', dirname(clip), '--map', `${folder}=${join(folder, 'absent')}`]);
  const output = join(folder, 'out.mp4');
  await expect(render(clip, { output, farm: farm.url })).rejects.toMatchObject({ code: 'not-found' });
  const { err } = await finish(['render', clip, '-o', output, '--farm', farm.url, '--progress', 'json']);
  expect(JSON.parse(err.trim().split('\n').at(-1))).toMatchObject({ type: 'error', code: 'not-found' });
  const { out } = await finish(['jobs', '--json', '--farm', farm.url]);
  expect(JSON.parse(out).jobs.map(({ errorCode }) => errorCode)).toEqual(['not-found', 'not-found']);
});
