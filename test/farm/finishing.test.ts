import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { render } from '../../src/api/index.ts';
import { ended, startFarm } from '../support/farm.ts';
import { ffprobe, loudnessOf } from '../support/ffmpeg.ts';
import { freshFolder } from '../support/files.ts';
import { makeClip } from '../support/numbered.ts';
import { generated } from '../support/renders.ts';

test("a farm finishes its output, and reads a cover only under the worker's roots", async () => {
  const [farm, root] = [await startFarm(), freshFolder()];
  const [source, cover] = [join(root, 'clip.mp4'), join(root, 'cover.png')];
  const outside = generated('cover.png', 'testsrc=s=64x48', '-frames:v 1');
  copyFileSync(makeClip('clip.mp4', { frames: 50 }), source);
  copyFileSync(outside, cover);
  await farm.worker('one', root);

  const options = { farm: farm.url, preset: 'h264-fast', segment: 1, loudness: -20, tag: 'title=a/b', inProcess: true };
  const [{ output, streams }] = (await render(source, { ...options, cover, output: join(root, 'out.mp4') })).outputs;
  expect(Math.abs(loudnessOf(output).loudness + 20)).toBeLessThanOrEqual(0.5);
  expect(Math.abs(streams[1].loudness + 20)).toBeLessThanOrEqual(0.5);
  expect(ffprobe(output)).toMatchObject({
    format: { tags: { title: 'a/b' } },
    streams: [{}, {}, { width: 64, disposition: { attached_pic: 1 } }],
  });

  const board = await farm.board();
  for (const flag of ['--cover', '--attach']) {
    const id = await farm.submit(source, '-o', join(root, `refused${flag}.mkv`), flag, outside);
    expect((await ended(board, id)).errors.join(' ')).toContain(`${outside} is outside this worker's --root.`);
  }
});
