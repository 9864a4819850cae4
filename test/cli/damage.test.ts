import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editorOn, numbersAt } from '../support/engine.ts';
import { ffprobe, soundOf } from '../support/ffmpeg.ts';
import { fresh, freshFolder, PROGRAM, range, seeded, succeed } from '../support/files.ts';
import { H264, HEVC, lagOf, MPEG2, makeClip, numbersOf, OPEN_H264 } from '../support/numbered.ts';
import { start } from '../support/processes.ts';
import { openEditor } from '../support/terminal.ts';

/** With noise in place of some bytes of the packets of one stream around that time. */
function corrupted(file, stream, seconds) {
  const { packets } = ffprobe(file, '-select_streams', stream, '-show_packets');
  const start = Number(packets[0].pts_time);
  const [bytes, random] = [readFileSync(file), seeded(3)];
  for (const { pos, size } of packets.filter((each) => each.pos && Math.abs(each.pts_time - start - seconds) < 0.1))
    for (const at of range(Math.min(30, size >> 1), Math.min(size, 180))) bytes[Number(pos) + at] = random() * 256;
  const path = fresh(`damaged${extname(file)}`);
  writeFileSync(path, bytes);
  return path;
}

function converted(file) {
  const output = fresh('out.mkv');
  return { output, err: succeed(['render', file, '-o', output, '--preset', 'lossless']).err };
}

describe('damaged media', () => {
  test.each([
    ['h264.mp4', H264],
    ['hevc.mkv', HEVC],
    ['mpeg2.ts', MPEG2],
  ])('%s is rendered to its end, and the place is named', (name, video) => {
    const { output, err } = converted(corrupted(makeClip(name, { video, frames: 150 }), 'v', 3.5));
    expect(err).toMatch(/damaged\.\w+ is damaged near 0:03;/);
    const numbers = numbersOf(output);
    expect([numbers.slice(0, 70), numbers.slice(110)]).toEqual([range(0, 70), range(110, 150)]);
  });

  test('so is damaged sound, which stays in time', () => {
    const clean = makeClip('clip.mp4');
    const { output, err } = converted(corrupted(clean, 'a', 2.5));
    expect(err).toContain('is damaged near 0:02;');
    expect(lagOf(soundOf(output)[0], soundOf(clean)[0], 160_000)).toBe(0);
  });

  test('the editor says so as it plays over the place', async () => {
    const editor = await openEditor([corrupted(makeClip('clip.mp4'), 'v', 1.5)], { columns: 160 });
    await editor.press('3', 'is damaged near 0:01');
  });

  test.each([
    ['mkv', ''],
    ['mp4', '-movflags faststart'],
  ])('a truncated .%s gives what is there', (extension, extra) => {
    const file = makeClip(`short.${extension}`, { extra });
    truncateSync(file, Math.floor(statSync(file).size * 0.6));
    const { output, err } = converted(file);
    expect(err).toContain('ends before its header says');
    expect(numbersOf(output).slice(0, 45)).toEqual(range(0, 45));
  });

  test.each([OPEN_H264, HEVC, MPEG2])('a start in an open group is no damage: %s', async (video) => {
    const editor = await editorOn(makeClip('open.ts', { video }));
    expect(await numbersAt(editor, [70, 23, 24, 25, 98, 35, 36, 11])).toEqual([70, 23, 24, 25, 98, 35, 36, 11]);
    expect(await editor.engine.run('damage', null)).toEqual([]);
  });
});

describe('media that changes under a render', () => {
  const clip = makeClip('clip.mp4', { frames: 250, extra: '-movflags faststart' });

  test.each([
    ['is removed', rmSync, /second\.mp4.*no such file/i],
    ['is cut short', (path) => truncateSync(path, 50_000), /second\.mp4 was cut short or replaced/],
  ])('and %s fails it, and leaves no output', async (_, change, cause) => {
    const cwd = freshFolder();
    for (const name of ['first.mp4', 'second.mp4']) copyFileSync(clip, join(cwd, name));
    succeed(
      ['edit', 'film.cutty', '-c', 'load first.mp4', 'copy start-end', '5 paste end', 'load --as append second.mp4'],
      { cwd },
    );
    const running = start(
      ['render', 'film.cutty', '-o', 'film.mkv', '--preset', 'lossless', '--size', '640x', '--segment', '600'],
      { cwd },
    );
    await running.says('Rendering');
    change(join(cwd, 'second.mp4'));
    expect([await running.exited, existsSync(join(cwd, 'film.mkv'))]).toEqual([1, false]);
    expect(running.err).toMatch(cause);
  });

  test.each([
    ['render "$2" -o - --format y4m', 'cutty: Cannot write standard output: Broken pipe.\n'],
    ['frame "$2" --at 1 -o -', ''],
    ['edit --list', ''],
  ])('a reader may leave: %#', (line, said) => {
    const { stderr } = spawnSync('sh', ['-c', `"$0" "$1" ${line} | head -c 10`, process.execPath, PROGRAM, clip], {
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(stderr.replace(/^Render.*\n/gm, '')).toBe(said);
  });
});
