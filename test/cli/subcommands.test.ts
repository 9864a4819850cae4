import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ffprobe } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, infoOf, range, succeed } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';

let clip;
beforeAll(() => {
  clip = makeClip('clip.mp4');
});

describe('info', () => {
  test('describes media', () => {
    expect(succeed(['info', clip]).out).toMatch(
      /0:04\.000.*\n.*h264 +192×96, 25 fps, 100 frames.*\n.*aac +48000 Hz, stereo/,
    );
    expect(infoOf(clip)).toMatchObject({
      duration: 4,
      warnings: [],
      streams: [
        { kind: 'video', width: 192, frames: 100, fps: 25 },
        { kind: 'audio', channels: 2, sampleRate: 48_000 },
      ],
    });
  });

  test('describes a project, and warns of its missing media', () => {
    const cwd = freshFolder();
    copyFileSync(clip, join(cwd, 'take.mp4'));
    succeed(['edit', 'a.cutty', '-c', 'load take.mp4', '-c', 'cut 1-2'], { cwd });
    renameSync(join(cwd, 'take.mp4'), join(cwd, 'gone.mp4'));
    const { duration, tracks, warnings } = infoOf(join(cwd, 'a.cutty'));
    expect(duration).toBe(3);
    expect(tracks.map(({ kind, name, clips }) => [kind, name, clips.map((each) => each.sourceStart)])).toEqual([
      ['video', 'Video 1', [0, 2]],
      ['audio', 'Audio 1', [0, 2]],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/take\.mp4: there is no such file/)]);
  });
});

describe('frame', () => {
  test.each([
    ['start', 0, 'png'],
    ['1.5', 37, 'jpg'],
    ['0:02.04', 51, 'tif'],
    ['00:00:03:07', 82, 'bmp'],
    ['13f', 13, 'ppm'],
    ['end', 99, 'png'],
  ])('at %s is number %i, as %s', (time, number, extension) => {
    const image = fresh(`frame.${extension}`);
    succeed(['frame', clip, '--at', time, '-o', image]);
    expect(numbersOf(image)).toEqual([number]);
  });
});

describe('edit', () => {
  test('runs a script and then the commands, and a project moves with its media', () => {
    const cwd = freshFolder();
    mkdirSync(join(cwd, 'here'));
    copyFileSync(clip, join(cwd, 'here/my take.mp4'));
    writeFileSync(
      join(cwd, 'cuts.txt'),
      '\ufeff# Tidy\r\nload "here/my take.mp4"\r\n\r\ncut 10f-90f  # the dull part\r\n',
    );
    succeed(['edit', 'here/a.cutty', '--script', 'cuts.txt', '-c', 'paste end', '-c', 'clear 25f-end'], { cwd });
    renameSync(join(cwd, 'here'), join(cwd, 'there'));
    succeed(['render', 'there/a.cutty', '-o', 'out.mp4'], { cwd });
    expect(numbersOf(join(cwd, 'out.mp4'))).toEqual([...range(0, 10), ...range(90, 100), ...range(10, 15)]);
  });

  test('saves nothing when a command fails, and names its line', () => {
    const project = fresh('a.cutty');
    succeed(['edit', project, '-c', `load ${clip}`]);
    const before = readFileSync(project, 'utf8');
    const { status, err } = cutty(['edit', project, '--script', '-'], { input: 'cut 0-1\ncut 7-9\n' });
    expect([status, err]).toEqual([1, expect.stringMatching(/line 2: The range 7-9 .* 0:03\.000 long/)]);
    expect(cutty(['edit', project, '-c', 'cut 0-1', '-c', 'cut 7-9']).err).toMatch(
      /Command 2: The range 7-9 .* The changes were not saved\.\n$/,
    );
    expect(readFileSync(project, 'utf8')).toBe(before);
  });
});

describe('render', () => {
  test('to standard output', () => {
    const file = fresh('piped.y4m');
    writeFileSync(file, succeed(['render', clip, '-o', '-', '--format', 'y4m', '--range', '5f-9f']).bytes);
    expect(numbersOf(file)).toEqual([5, 6, 7, 8]);
  });

  test.each([
    ['--no-audio', 'video'],
    ['--no-video', 'audio'],
  ])('with %s', (flag, left) => {
    const output = fresh('one.mp4');
    succeed(['render', clip, '-o', output, flag]);
    expect(ffprobe(output).streams.map((stream) => stream.codec_type)).toEqual([left]);
  });

  test.each([
    ['in-out', range(10, 20)],
    ['selection', range(50, 55)],
  ])('the saved %s', (which, numbers) => {
    const [project, output] = [fresh('a.cutty'), fresh('part.mp4')];
    succeed(['edit', project, '-c', `load ${clip}`, 'in 10f', 'out 20f', 'select 50f-55f']);
    succeed(['render', project, '-o', output, '--range', which]);
    expect(numbersOf(output)).toEqual(numbers);
  });
});

test.each([
  'a b\'c"d.mp4',
  '%03d.mp4',
  'concat:x|y.mp4',
  '$(touch pwned).mp4',
  'two\nlines.mp4',
  '\x1b]0;title\x07.mp4',
  '日本語.mp4',
])('the name %j is only a name', (name) => {
  const cwd = freshFolder();
  copyFileSync(clip, join(cwd, name));
  const said = [
    succeed(['info', name], { cwd }),
    succeed(['render', name, '-o', `new ${name}`, '--range', '0-2f'], { cwd }),
  ];
  expect(said.map(({ out, err }) => out + err).join('')).not.toMatch(/[^\n\P{Cc}]/u);
  expect(readdirSync(cwd).sort()).toEqual([name, `new ${name}`].sort());
  renameSync(join(cwd, `new ${name}`), join(cwd, 'plain.mp4'));
  expect(numbersOf(join(cwd, 'plain.mp4'))).toEqual([0, 1]);
  expect(existsSync(join(cwd, 'pwned'))).toBe(false);
});

test('doctor reports on the terminal, the codecs and the outputs, with remedies', () => {
  const { out } = succeed(['doctor']);
  expect(out).toMatch(/! terminal +none\n +→ .*ssh -t/);
  expect(out).toMatch(/✓ decoders +h264 hevc/);
  expect(out).toMatch(/✓ presets +(\d+) of \1 have their encoders/);
});
