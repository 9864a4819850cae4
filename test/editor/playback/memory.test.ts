import { copyFileSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { HostedEngine } from '../../../src/engine/hosted.ts';
import { editorAfter, numbersAt } from '../../support/engine.ts';
import { fresh } from '../../support/files.ts';
import { makeClip } from '../../support/numbered.ts';
import { childrenOf } from '../../support/processes.ts';

const CACHE_BYTES = 120e6;
const QUICK_H264 = '-c:v libx264 -preset ultrafast -g 25 -pix_fmt yuv420p';

// Each clip is larger than the cache, and the three kinds get their pictures' memory in different ways.
test.each([
  ['large H.264', 100, `${QUICK_H264} -s 1280x720`],
  ['small H.264', 250, `${QUICK_H264} -s 832x480`],
  ['AV1', 100, '-c:v libaom-av1 -usage realtime -cpu-used 8 -g 25 -pix_fmt yuv420p -s 1280x720'],
])('clips of %s that fill the cache in turn use its memory again', async (_, frames, video) => {
  const clips = [makeClip('a.mp4', { frames, video, audio: false }), fresh('b.mp4'), fresh('c.mp4')];
  for (const copy of clips.slice(1)) copyFileSync(clips[0], copy);
  const others = childrenOf(process.pid);
  const engine = new HostedEngine({ settings: { cacheBytes: CACHE_BYTES } });
  onTestFinished(() => engine.close());
  const pid = childrenOf(process.pid).find((child) => !others.includes(child));
  const editor = await editorAfter(engine, `load ${clips.join(' ')}`);

  const backward = Array.from({ length: frames / 5 }, (_, step) => frames - 1 - 5 * step);
  const resident = [];
  for (const start of [2 * frames, frames, 0]) {
    const places = backward.map((frame) => start + frame);
    expect(await numbersAt(editor, places, -1)).toEqual(backward);
    resident.push(1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]));
  }
  expect(resident[2] - resident[0]).toBeLessThan(CACHE_BYTES);
});
