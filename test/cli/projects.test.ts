// Whole projects, built by script and judged by their renders.
import { copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ffmpeg, framesOf, soundOf, streamOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, range, succeed } from '../support/files.ts';
import { BLACK, lagOf, largestDifference, makeClip, numberIn, numbersOf, signal } from '../support/numbered.ts';

const A = range(0, 20);
const B = range(100, 110);
let cwd;
beforeAll(() => {
  cwd = freshFolder();
  copyFileSync(makeClip('a.mov', { frames: 20, audio: '-c:a pcm_s16le' }), join(cwd, 'a.mov'));
  copyFileSync(makeClip('b.mov', { first: 100, frames: 10, audio: '-c:a pcm_s16le' }), join(cwd, 'b.mov'));
  mkdirSync(join(cwd, '100%'));
  ffmpeg([['-i', join(cwd, 'b.mov')], '-start_number 7', [join(cwd, '100%%', 'shot%03d.png')]]);
  edit('inner.cutty', 'load a.mov', 'cut 5f-15f');
});

function edit(project, ...lines) {
  return succeed(['edit', project, '-c', ...lines], { cwd });
}

function rendered(...lines) {
  const output = fresh('out.mov');
  return { output, ...edit(fresh('a.cutty'), ...lines, `render ${output}`) };
}

const INNER = [...range(0, 5), ...range(15, 20)];

test.each([
  ['append', [...A, ...B, ...A]],
  ['paste', [...range(0, 5), ...B, ...A, ...range(5, 20)]],
  ['resources', A],
  ['replace', [...B, ...range(10, 20)]],
  ['replace-concatenate', [...B, ...A]],
])('loading as %s', (strategy, numbers) => {
  expect(numbersOf(rendered('load a.mov', 'seek 5f', `load b.mov a.mov --as ${strategy}`).output)).toEqual(numbers);
});

test('on new tracks, solo and nudge decide what is seen and heard', () => {
  const { output } = rendered(
    'load a.mov b.mov --as tracks',
    'switch solo --track 2',
    'nudge -2f --track 2',
    'switch solo --track 3',
    'nudge 0.1 --track 3',
  );
  expect(numbersOf(output)).toEqual([BLACK, BLACK, ...B, ...Array(8).fill(BLACK)]);
  expect(largestDifference(soundOf(output)[0].subarray(0, 20_000), signal(24_800, 48_000, 0).subarray(4800))).toBe(0);
});

describe('a project in a project', () => {
  test('comes as its tracks', () => {
    expect(numbersOf(rendered('load b.mov inner.cutty', 'join 15f').output)).toEqual([...B, ...A]);
  });

  test('is nested as one clip, twice deep, and is still copied', () => {
    edit('middle.cutty', 'load b.mov', 'seek end', 'load inner.cutty --as nested');
    const { output, err } = rendered('load middle.cutty --as nested', 'clear 10f-12f');
    expect(numbersOf(output)).toEqual([...B, ...INNER.slice(2)]);
    expect(err).toMatch(/Picture \(h264\): [\d.]+% copied/);
    expect(lagOf(soundOf(output)[1].subarray(13 * 1920), signal(38_400, 48_000, 1).subarray(15 * 1920), 3000)).toBe(0);
  });

  test('is fitted into another format', () => {
    const { output } = rendered('format --size 192x192 --sample-rate 44100', 'load inner.cutty --as nested');
    expect(framesOf(output, 48, 8, 'gray', 'crop=192:96,').map((frame) => numberIn(frame, 48, 8))).toEqual(INNER);
    expect(streamOf(output, 'audio').sample_rate).toBe('44100');
  });

  test('may not lead back to itself', () => {
    edit('outer.cutty', 'load inner.cutty --as nested');
    for (const line of ['load outer.cutty --as nested', 'load inner.cutty --as nested', 'load outer.cutty']) {
      expect(cutty(['edit', 'inner.cutty', '-c', line], { cwd })).toMatchObject({
        status: 1,
        err: expect.stringMatching(/inner\.cutty would contain itself/),
      });
    }
    writeFileSync(
      join(cwd, 'loop.cutty'),
      readFileSync(join(cwd, 'outer.cutty'), 'utf8').replace('inner.cutty', 'loop.cutty'),
    );
    expect(cutty(['render', 'loop.cutty', '-o', 'loop.mp4'], { cwd })).toMatchObject({
      status: 1,
      err: expect.stringMatching(/would contain itself/),
    });
  });
});

test('a still has the preferred length, and no end to its source', () => {
  const { output } = rendered(
    'set still-length 0.2',
    'load 100%/shot009.png',
    'trim ripple 300f --side end',
    'trim ripple -3f --side start --at 0',
  );
  expect(numbersOf(output)).toEqual(Array(308).fill(102));
});

test('numbered images are a clip at the rate asked for, and a hole is named', () => {
  expect(numbersOf(rendered('load 100%/shot009.png --sequence', 'cut 1f-8f', 'paste end').output)).toEqual([
    100,
    108,
    109,
    ...range(101, 108),
  ]);
  expect(numbersOf(rendered('format --size 192x96 --rate 24', 'load 100%/shot%03d.png --rate 12').output)).toEqual(
    B.flatMap((number) => [number, number]),
  );
  copyFileSync(join(cwd, '100%/shot009.png'), join(cwd, '100%/shot020.png'));
  expect(cutty(['info', '100%/shot%03d.png'], { cwd }).err).toMatch(/Image 17 of .* is missing/);
});

test('offline media stops a render, and is relinked by folder', () => {
  for (const folder of ['old/day1', 'new/day1', 'new/day2']) mkdirSync(join(cwd, folder), { recursive: true });
  copyFileSync(join(cwd, 'a.mov'), join(cwd, 'old/day1/take.mov'));
  copyFileSync(join(cwd, 'b.mov'), join(cwd, 'new/day2/take.mov'));
  edit('moved.cutty', 'load old/day1/take.mov', 'clear 0-3f');
  renameSync(join(cwd, 'old/day1/take.mov'), join(cwd, 'new/day1/take.mov'));
  expect(edit('moved.cutty', 'list media').out).toBe('0:00.8  take.mov  offline\n');
  expect(cutty(['render', 'moved.cutty', '-o', 'moved.mp4'], { cwd }).err).toMatch(
    /take\.mov: there is no such file.*relink FOLDER/,
  );
  edit('moved.cutty', 'relink new', 'render moved.mp4');
  expect(numbersOf(join(cwd, 'moved.mp4'))).toEqual(range(3, 20));
});

test('a preset and Set format decide the output', () => {
  const { output } = rendered('new pal-wide', 'load b.mov', 'format --rate 50 --scan progressive --channels mono');
  expect(streamOf(output, 'video')).toMatchObject({
    width: 720,
    height: 576,
    display_aspect_ratio: '16:9',
    avg_frame_rate: '50/1',
    nb_frames: '20',
  });
  expect(streamOf(output, 'audio').channels).toBe(1);
});
