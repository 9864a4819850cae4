import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { editorOn } from '../support/engine.ts';
import { ffprobe, framesOf, streamOf } from '../support/ffmpeg.ts';
import { configure, cutty, fresh, freshFolder, range, succeed } from '../support/files.ts';
import { makeClip, numberIn, numbersOf } from '../support/numbered.ts';
import { rendered } from '../support/renders.ts';

let clip;
let grainy;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
  grainy = makeClip('grainy.mp4', { extra: '-vf scale=384:192,noise=alls=25:allf=t -crf 16' });
});

function render(source, name, ...args) {
  const output = fresh(name);
  succeed(['render', source, '-o', output, ...args]);
  return output;
}

const boxesOf = (file) => [...readFileSync(file, 'latin1').matchAll(/moov|mdat/g)].map(([name]) => name).slice(0, 2);
const settingsOf = (file) => /options: ([^\0]*)/.exec(readFileSync(file, 'latin1'))[1];

test('quality, pixels, the sound and any option reach their encoders', () => {
  const output = render(
    clip,
    'out.mp4',
    ...'--quality 31 --pixels yuv444p --audio-bitrate 48k --option g=9 --option ar:a=22050 --option brand=test'.split(
      ' ',
    ),
  );
  expect(settingsOf(output)).toMatch(/keyint=9 .*crf=31\.0/);
  const { streams, format } = ffprobe(output);
  expect([streams[0].pix_fmt, streams[1].sample_rate, format.tags.major_brand]).toEqual(['yuv444p', '22050', 'test']);
  expect(Number(streams[1].bit_rate)).toBeLessThan(56_000);
  expect(numbersOf(output)).toEqual(range(0, 100));
});

test.each([
  ['50%', 96, 48],
  ['144p', 288, 144],
  ['100x', 100, 50],
])('--size %s keeps the shape', (size, width, height) => {
  const output = render(clip, 'out.mp4', '--size', size);
  expect(streamOf(output, 'video')).toMatchObject({ width, height, sample_aspect_ratio: '1:1' });
  expect(numbersOf(output)).toEqual(range(0, 100));
});

test('an exact size of another shape gets bars', () => {
  const [frame] = framesOf(
    render(clip, 'out.mkv', '--size', '96x96', '--preset', 'lossless', '--frame', '41f'),
    96,
    96,
  );
  expect(Math.max(...frame.subarray(0, 24 * 96), ...frame.subarray(72 * 96))).toBe(0);
  expect(numberIn(frame.subarray(24 * 96), 96, 48)).toBe(41);
});

test.each([
  ['h264.mp4', 300_000],
  ['hevc.mkv', 200_000],
  ['vp9.webm', 200_000],
  ['mpeg2.mpg', 600_000],
  ['mp3.mp3', 70_000],
])('--target-size comes just under it with %s', (preset, bytes) => {
  const output = render(grainy, preset, '--preset', preset, '--target-size', String(bytes));
  expect(statSync(output).size).toBeLessThanOrEqual(bytes);
  expect(statSync(output).size).toBeGreaterThan(0.75 * bytes);
  if (preset !== 'mp3.mp3') expect(numbersOf(output)).toEqual(range(0, 100));
});

test('--two-pass is one step, and leaves no statistics about', () => {
  const cwd = freshFolder();
  succeed(['render', grainy, '-o', 'out.mp4', '--bitrate', '400k', '--two-pass'], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  expect(readdirSync(cwd)).toEqual(['out.mp4']);
  expect(settingsOf(join(cwd, 'out.mp4'))).toMatch(/rc=2pass .*bitrate=400/);
});

test('the index comes first unless told', () => {
  expect(boxesOf(render(clip, 'out.mp4', '--no-faststart'))).toEqual(['mdat', 'moov']);
  configure({ 'presets/video/late.mp4': 'mp4 libx264' });
  expect(boxesOf(render(clip, 'out.mp4', '--preset', 'late', '--faststart'))).toEqual(['moov', 'mdat']);
});

test('images are numbered as on the timeline, and one frame keeps its name', () => {
  const cwd = freshFolder();
  succeed(['render', clip, '-o', '100%.png', '--range', '9f-11f'], { cwd });
  succeed(['render', clip, '-o', 'one.jpg', '--frame', '2'], { cwd });
  expect(readdirSync(cwd)).toEqual(['100%-0009.png', '100%-0010.png', 'one.jpg']);
  expect(numbersOf(join(cwd, 'one.jpg'))).toEqual([50]);
  expect(cutty(['render', clip, '-o', '100%.png', '--range', '5f-10f'], { cwd }).err).toContain(
    '100%-0009.png already exists',
  );
  succeed(['render', clip, '-o', 's%d.png', '--range', '0-3f'], { cwd });
  expect(cutty(['render', 's%d.png', '-o', 's%d.png', '--overwrite'], { cwd }).err).toContain(
    'inputs are never replaced',
  );
  expect(readdirSync(cwd)).toHaveLength(6);
});

test('--split makes a file from each label', () => {
  const cwd = freshFolder();
  succeed(['edit', 'a.cutty', '-c', `load ${clip}`, 'seek 1', 'label ../two', 'seek 3', 'label three'], { cwd });
  succeed(['render', 'a.cutty', '-o', '{n} {label}.mp4', '--split'], { cwd });
  expect(readdirSync(cwd)).toEqual(['01 01.mp4', '02 two.mp4', '03 three.mp4', 'a.cutty']);
  expect(numbersOf(join(cwd, '02 two.mp4'))).toEqual(range(25, 75));
});

test('a profile keeps options, and those given go over it', () => {
  render(clip, 'out.mp4', '--size', '50%', '--quality', '35', '--option', 'g=8', '--save-profile', 'my small');
  const output = render(clip, 'out.mp4', '--profile', 'my small', '--bitrate', '90k');
  expect(streamOf(output, 'video').width).toBe(96);
  expect(settingsOf(output)).toMatch(/keyint=8 .*bitrate=90 /);
});

test.each(['mp4', 'mov', 'mkv', 'ts', 'png'])('%s goes down a pipe', (format) => {
  const file = fresh('piped');
  writeFileSync(file, succeed(['render', clip, '-o', '-', '--format', format, '--range', '5f-45f']).bytes);
  expect(numbersOf(file)).toEqual(range(5, 45));
});

test('a script inserts the result, and the bell rings', async () => {
  const editor = await editorOn(clip);
  await rendered(editor, 'part.mp4', '--range 1-2 --insert append');
  expect(numbersOf(await rendered(editor, 'all.mp4'))).toEqual([...range(0, 100), ...range(25, 50)]);
  expect(succeed(['render', clip, '-o', fresh('a.mp4'), '--bell']).err).toMatch(/Rendered.*\x07$/s);
});

test.each([
  ['x.mp4 --quality 20 --bitrate 1M', 2, 'only one of --quality and --bitrate'],
  ['x.mp4 --two-pass', 2, 'needs --bitrate or --target-size'],
  ['x.mp4 --target-size 20k', 2, 'the sound alone takes'],
  ['x.mp4 --option crff=1', 2, 'did you mean crf?'],
  ['x.mp4 --option crf', 2, 'NAME=VALUE'],
  ['x.mp4 --pixels yuv9', 1, 'no pixel format named yuv9'],
  ['x.mp4 --size 0x5', 2, 'is not a size'],
  ['x.mp4 --mode smart --size 50%', 2, 'takes no --size'],
  ['x.mp4 --mode quick', 2, 'must be smart or encode'],
  ['x.mp4 --frame 9', 2, 'no frame at 9'],
  ['x.mp4 --profile none', 2, 'no profile none'],
  ['x.wav --size 50%', 2, 'this render has none'],
  ['x.mkv --faststart', 2, 'Only MP4 and MOV'],
  ['x.mp4 --preset vp9.webm', 2, 'no preset vp9.webm for .mp4'],
  ['- --format ts --detach', 2, 'cannot write to standard output'],
])('-o %s is refused', (line, status, message) => {
  const cwd = freshFolder();
  expect(cutty(['render', clip, '-o', ...line.split(' ')], { cwd })).toMatchObject({
    status,
    err: expect.stringContaining(message),
  });
  expect(readdirSync(cwd)).toEqual([]);
});
