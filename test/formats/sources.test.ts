// Discs, broadcasts, headerless files and raw stills.

import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { messageOf, UserError } from '../../src/base/errors.ts';
import { probe } from '../../src/formats/media.ts';
import { engine, numbersRendered } from '../support/exchange.ts';
import { ffmpeg, ffprobe, framesOf, soundOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, infoOf, range, seeded, succeed, withFiles } from '../support/files.ts';
import { largestDifference, makeClip, numbersOf, signal } from '../support/numbered.ts';
import { trimmed } from '../support/trims.ts';

describe('a DVD', () => {
  let disc;
  /** Its second title is two recordings, each with a clock of its own, and lies across two VOB files. */
  beforeAll(() => {
    const folder = freshFolder();
    const video = '-target pal-dvd -b:v 1500k -g 12 -map 0:v -map 1:a -map 1:a -filter:a:1 volume=0 -c:a ac3';
    const [short, first, second] = [
      [900, 25],
      [0, 50],
      [50, 50],
    ].map(([number, frames]) => makeClip('part.mpg', { first: number, frames, video, audio: ' ' }));
    ffmpeg(['-f lavfi -i color=red:64x16,format=rgba -frames:v 1', [join(folder, 'sub.png')]]);
    writeFileSync(
      join(folder, 'spu.xml'),
      '<subpictures format="PAL"><stream><spu start="00:00:01.00" end="00:00:01.60" image="sub.png"/></stream></subpictures>',
    );
    writeFileSync(
      join(folder, 'second.mpg'),
      execFileSync('spumux', ['spu.xml'], {
        cwd: folder,
        input: readFileSync(second),
        stdio: 'pipe',
        maxBuffer: 1 << 28,
      }),
    );
    const titles = `<pgc><vob file="${short}"/></pgc><pgc><vob file="${first}" chapters="0"/><vob file="second.mpg" chapters="0"/></pgc>`;
    writeFileSync(
      join(folder, 'dvd.xml'),
      `<dvdauthor dest="disc"><vmgm/><titleset><titles><audio lang="en"/><audio lang="de"/><subpicture lang="fr"/>${titles}</titles></titleset></dvdauthor>`,
    );
    execFileSync('dvdauthor', ['-x', 'dvd.xml'], {
      cwd: folder,
      env: { ...process.env, VIDEO_FORMAT: 'PAL' },
      stdio: 'pipe',
    });
    disc = join(folder, 'disc');
    execFileSync('genisoimage', ['-quiet', '-dvd-video', '-o', `${disc}.iso`, disc]);
    const vob = join(disc, 'VIDEO_TS/VTS_01_1.VOB');
    const bytes = readFileSync(vob);
    const half = 2048 * Math.floor(bytes.length / 4096);
    withFiles(dirname(vob), { 'VTS_01_1.VOB': bytes.subarray(0, half), 'VTS_01_2.VOB': bytes.subarray(half) });
  });

  test('opens at its longest title, with chapters and languages, and lists the others', () => {
    const { duration, streams, chapters, choices, warnings } = infoOf(disc);
    expect(duration).toBe(4);
    expect(streams.flatMap(({ kind, language }) => (language ? [`${kind} ${language}`] : [])).sort()).toEqual([
      'audio eng',
      'audio ger',
      'subtitle fre',
    ]);
    expect(chapters.map(({ start }) => start)).toEqual([0, 2]);
    expect([choices.length, warnings]).toEqual([2, [expect.stringContaining('number 2, is used')]]);
  });

  test.each(['', '/VIDEO_TS/VTS_01_0.IFO', '.iso'])('is trimmed exactly across VOBs, from disc%s', (ending) => {
    const { output } = trimmed(disc + ending, 'mkv', '--keep', '20f-95f', '--audio-stream', 'de');
    expect(numbersOf(output)).toEqual(range(20, 95));
    expect(ffprobe(output).streams.map(({ codec_name, tags }) => [codec_name, tags.language])).toEqual([
      ['mpeg2video', undefined],
      ['ac3', 'ger'],
      ['dvd_subtitle', 'fre'],
    ]);
    expect(Math.max(...soundOf(output)[0].subarray(0, 50_000))).toBeLessThan(0.001);
    expect(Number(ffprobe(output, '-select_streams', 's', '-show_packets').packets[0].pts_time)).toBeCloseTo(2.2, 1);
  });

  test('a project keeps the title and the streams that were chosen', async () => {
    const path = fresh('disc.cutty');
    succeed(['edit', path, '-c', `load ${disc}#title=1,audio=none`]);
    expect(infoOf(path).tracks.map(({ kind }) => kind)).toEqual(['video']);
    expect(await numbersRendered(path)).toEqual(range(900, 925));
  });

  test('what is missing, damaged or encrypted is named', async () => {
    const faultIn = (path) => probe(engine, path, { withSound: false }).then(() => '', messageOf);
    expect(await faultIn(`${disc}#title=3`)).toContain('has no title 3; it has 2');
    expect(await faultIn(`${disc}#audio=ja`)).toContain('has no audio stream ja; it has 1 (eng), 2 (ger)');
    const copy = freshFolder();
    cpSync(join(disc, 'VIDEO_TS'), copy, { recursive: true });
    const vob = readFileSync(join(copy, 'VTS_01_1.VOB'));
    vob[2048 + 0x14] |= 0x10;
    writeFileSync(join(copy, 'VTS_01_1.VOB'), vob);
    expect(await faultIn(`${copy}#title=1`)).toContain('encrypted');
    rmSync(join(copy, 'VTS_01_2.VOB'));
    expect(await faultIn(copy)).toContain('VTS_01_2.VOB, which is missing');

    const [table, random] = [readFileSync(join(copy, 'VTS_01_0.IFO')), seeded(9)];
    const used = range(12, table.length).filter((at) => table[at] !== 0);
    const errors = [];
    for (let round = 0; round < 150; round++) {
      const mutant = Buffer.from(table);
      for (let count = 0; count < 12; count++) mutant[used[Math.floor(random() * used.length)]] = random() * 256;
      writeFileSync(join(copy, 'VTS_01_0.IFO'), mutant);
      await probe(engine, `${copy}/VTS_01_0.IFO`, { withSound: false }).catch((error) => errors.push(error));
    }
    expect(errors.filter((error) => !(error instanceof UserError))).toEqual([]);
    // Different causes show that the mutated tables were read, and not refused for one other reason.
    expect(new Set(errors.map(({ message }) => message)).size).toBeGreaterThan(1);
  });
});

test('one program of a transport stream is used', () => {
  const [a, b, stream] = [
    makeClip('a.mp4', { frames: 30 }),
    makeClip('b.mp4', { frames: 30, first: 500 }),
    fresh('two.ts'),
  ];
  ffmpeg([
    ['-i', a, '-i', b],
    '-map 0 -map 1 -c copy -program program_num=7:title=One:st=0:st=1 -program program_num=9:title=Two:st=2:st=3',
    [stream],
  ]);
  expect(infoOf(stream)).toMatchObject({
    streams: [{ index: 0 }, { index: 1 }],
    choices: [expect.stringContaining('--program 7  One'), expect.stringContaining('9  Two')],
    warnings: [expect.stringContaining('number 7 is used')],
  });
  const { output, notices } = trimmed(stream, 'mkv', '--keep', '5f-20f', '--program', '9');
  expect([numbersOf(output), ffprobe(output).streams.length, notices.join()]).toEqual([
    range(505, 520),
    2,
    expect.not.stringContaining('Stream'),
  ]);
  expect(cutty(['info', stream, '--program', '8']).err).toContain('has no program 8; it has 7, 9');
});

test('headerless sound and picture are read by the layout that is given, and are never replaced', () => {
  const picture = makeClip('bare.yuv', { frames: 20, video: '-pix_fmt yuv420p -f rawvideo', audio: false });
  expect(cutty(['info', picture]).err).toContain('--raw');
  expect(numbersOf(trimmed(picture, 'mkv', '--keep', '5f-9f', '--raw', 'yuv420p:192x96:29.97').output)).toEqual([
    5, 6, 7, 8,
  ]);
  const sound = makeClip('bare.wav', { video: false, audio: '-f s16be', sampleRate: 44_100 });
  const [, right] = soundOf(trimmed(sound, 'flac', '--keep', '1-2', '--raw', 's16be:44100:2').output);
  expect(largestDifference(right, signal(88_200, 44_100, 1).subarray(44_100))).toBe(0);
  expect(cutty(['trim', sound, '--raw', 's16be:44100:2', '-o', sound, '--overwrite']).err).toContain(
    'inputs are never replaced',
  );
});

/** The least that is a DNG: a Bayer mosaic that is red on the left and blue on the right. */
function rawStill(width, height) {
  const [BYTE, SHORT, LONG] = [1, 3, 4];
  const tags = [
    [254, LONG, 1, 0],
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 1, 16],
    [259, SHORT, 1, 1],
    [262, SHORT, 1, 32_803],
    [271, 2, 4, 0x616263],
    [273, LONG, 1, 512],
    [277, SHORT, 1, 1],
    [278, LONG, 1, height],
    [279, LONG, 1, 2 * width * height],
    [33_421, SHORT, 2, 0x20002],
    [33_422, BYTE, 4, 0x02010100],
    [50_706, BYTE, 4, 0x0401],
    [50_717, LONG, 1, 65_535],
  ];
  const file = Buffer.alloc(512 + 2 * width * height);
  file.write('II*\0\x08\0\0\0');
  file.writeUInt16LE(tags.length, 8);
  for (const [index, [tag, type, count, value]] of tags.entries()) {
    file.writeUInt32LE(tag + type * 65_536, 10 + 12 * index);
    file.writeUInt32LE(count, 14 + 12 * index);
    file.writeUInt32LE(value, 18 + 12 * index);
  }
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      file.writeUInt16LE((x % 2) + (y % 2) === (x < width / 2 ? 0 : 2) ? 50_000 : 500, 512 + 2 * (y * width + x));
  return file;
}

test("a camera's raw still is developed to full colour", () => {
  const [still, image] = [fresh('still.DNG'), fresh('still.png')];
  writeFileSync(still, rawStill(96, 64));
  expect(infoOf(still).streams).toMatchObject([
    { width: 96, height: 64, still: true, pixelFormat: expect.stringMatching(/^rgb48/) },
  ]);
  succeed(['frame', still, '--at', '0', '-o', image]);
  expect([...framesOf(image, 2, 1, 'rgb24')[0]].map((level) => level > 128)).toEqual([
    true,
    false,
    false,
    false,
    false,
    true,
  ]);
  writeFileSync(still, 'no picture');
  expect(cutty(['info', still]).err).toContain("cannot be read as a camera's raw file");
});
