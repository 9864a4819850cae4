import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { complaintsAbout, streamOf } from '../../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, range, succeed } from '../../support/files.ts';
import { HEVC, makeClip, numbersOf } from '../../support/numbered.ts';
import { expectConstantRate, expectSamePictures, framesIn, trimmed } from '../../support/trims.ts';

let clip;
beforeAll(() => {
  clip = makeClip('clip.mp4');
});

test('--keep in any order, less --remove', () => {
  const { output } = trimmed(clip, 'mp4', '--keep', '3-end,0-1', '--remove', '10f-20f', '--remove', '80f-99');
  expect(numbersOf(output)).toEqual(
    framesIn([
      [75, 80],
      [0, 10],
      [20, 25],
    ]),
  );
});

test('says how much was copied', () => {
  const { err, out } = succeed(['trim', clip, '--keep', '10f-62f', '-o', fresh('out.mp4')]);
  expect(err).toMatch(
    /52 frames.*\n {2}Picture \(h264\): 9\d\.\d% copied, [2-4] frames re-encoded\.\n {2}Sound \(aac\): all copied\./,
  );
  expect(out).toBe('');
});

test('--mode copy snaps outward to where it can cut, and says where', () => {
  const output = fresh('out.mp4');
  const { err } = succeed([
    'trim',
    clip,
    '--keep',
    '15f-24f',
    '--keep',
    '50f-58f',
    '--keep',
    '59f-72f',
    '--mode',
    'copy',
    '-o',
    output,
  ]);
  expect(err).toContain('Snapped to keyframes: 0:00.480-0:00.960, 0:01.920-0:02.880 (asked for 0:00.600-0:00.960,');
  const whole = { output, streams: [{ copied: [{ start: 0, end: 9 }] }] };
  expectConstantRate(
    expectSamePictures(
      whole,
      clip,
      framesIn([
        [12, 24],
        [48, 72],
      ]),
    ),
    25,
  );
});

test('--mode encode keeps the codec and copies nothing; a preset changes it', () => {
  const source = makeClip('hevc.mp4', { video: `${HEVC} -pix_fmt yuv420p10le` });
  const same = trimmed(source, 'mp4', '--keep', '10f-60f', '--mode', 'encode');
  expect(same.streams.map(({ copiedSeconds }) => copiedSeconds)).toEqual([0, 0]);
  expect(streamOf(same.output, 'video')).toMatchObject({ codec_name: 'hevc', pix_fmt: 'yuv420p10le' });
  const other = trimmed(source, 'mp4', '--keep', '10f-60f', '--preset', 'h264-fast');
  expect(streamOf(other.output, 'video').codec_name).toBe('h264');
  for (const { output } of [same, other]) expect(numbersOf(output)).toEqual(range(10, 60));
});

test('--dry-run writes nothing, and foretells the real run', () => {
  const cwd = freshFolder();
  const line = ['trim', clip, '--keep', '10f-62f', '-o', 'out.mp4'];
  expect(succeed([...line, '--dry-run'], { cwd }).out).toMatch(
    /^Would write out\.mp4: 0:02\.080\n {2}Keeps 0:00\.400-0:02\.480\.\n.*copied/,
  );
  const foretold = JSON.parse(succeed([...line, '--dry-run', '--json'], { cwd }).out);
  expect(readdirSync(cwd)).toEqual([]);
  expect(JSON.parse(succeed([...line, '--json'], { cwd }).out).outputs[0].streams).toEqual(foretold.outputs[0].streams);
});

test('--split writes a file for each range of a list, and a label is only a name', () => {
  const cwd = freshFolder();
  writeFileSync(join(cwd, 'songs.csv'), 'Title;Start;End\r\n"../One; two";0,4;1,2\r\n;2;3\r\n');
  succeed(['trim', clip, '--keep-from', 'songs.csv', '--split', '-o', '{label}.mp4'], { cwd });
  expect(readdirSync(cwd).sort()).toEqual(['02.mp4', 'One; two.mp4', 'songs.csv']);
  expect(numbersOf(join(cwd, 'One; two.mp4'))).toEqual(range(10, 30));
  succeed(['trim', clip, '--remove', '1-3', '--split', '-o', 'part.mkv'], { cwd });
  expect(numbersOf(join(cwd, 'part-02.mkv'))).toEqual(range(75, 100));
});

test('--each makes the same cut in every file, and goes on past a bad one', () => {
  const [short, other] = [makeClip('short.mp4', { frames: 20 }), makeClip('other.mkv', { first: 200 })];
  const folder = freshFolder();
  const { status, err } = cutty(['trim', clip, short, other, '--each', '--keep-from', '-', '-o', folder], {
    input: '1 to 2\n',
  });
  expect([status, err]).toEqual([1, expect.stringMatching(/line 1: .*short\.mp4 is 0:00\.800 long.*1 of 3 files/s)]);
  expect(
    readdirSync(folder)
      .map((name) => numbersOf(join(folder, name)))
      .sort(),
  ).toEqual([range(225, 250), range(25, 50)]);
});

describe('render', () => {
  const render = (...commands) => {
    const [project, output] = [fresh('a.cutty'), fresh('out.mp4')];
    succeed(['edit', project, '-c', `load ${clip}`, ...commands]);
    return { project, output, err: succeed(['render', project, '-o', output]).err };
  };

  test('copies by default, and not with --mode encode', () => {
    const { project, output, err } = render('cut 24f-48f', 'split 5f');
    expect(err).toContain('Picture (h264): all copied.');
    expectSamePictures(
      { output, streams: [{ copied: [{ start: 0, end: 9 }] }] },
      clip,
      framesIn([
        [0, 24],
        [48, 100],
      ]),
    );
    expect(succeed(['render', project, '-o', fresh('out.mp4'), '--mode', 'encode']).err).not.toContain('copied');
  });

  test('encodes only where tracks are mixed', () => {
    const short = makeClip('short.mp4', { first: 500, frames: 30 });
    const { output, err } = render(`load ${short} --as tracks`, 'fader 30 --track 1');
    expect(err).toMatch(/Picture \(h264\): re-encoded, since its fader is moved\.\n.*Sound \(aac\): 6\d\.\d% copied/);
    expect(complaintsAbout(output)).toBe('');
  });

  test('copies from whichever track is on top', () => {
    const short = makeClip('short.mp4', { first: 500, frames: 30 });
    const { output, err } = render('clear 30f-end', `load ${short} ${clip} --as tracks`);
    expect(numbersOf(output)).toEqual(range(0, 100));
    expect(err).toContain('Picture (h264): all copied.');
  });
});
