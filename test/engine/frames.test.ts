import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { durationOf } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { unitsBefore } from '../../src/time/rate.ts';
import { editorOn, numbersAt, pixelsOf } from '../support/engine.ts';
import { ffmpeg, ffprobe, framesOf, psnr } from '../support/ffmpeg.ts';
import { fresh, freshFolder, range, seeded } from '../support/files.ts';
import { BLACK, H264, HEVC, MPEG2, makeClip, numbersOf, OPEN_H264 } from '../support/numbered.ts';

const MP2 = '-c:a mp2';
// Room for a handful of frames, so that nearly every request must seek.
const TINY_CACHE = { cacheBytes: 200_000 };

async function expectEveryFrame(file, expected) {
  const editor = await editorOn(file, TINY_CACHE);
  const { project } = editor.state.document;
  expect(unitsBefore(durationOf(project), project.format.frameRate)).toBe(expected.length);
  const all = range(0, expected.length);
  const random = seeded(7);
  const shuffled = all.map(() => Math.floor(random() * all.length));
  expect(await numbersAt(editor, shuffled)).toEqual(shuffled.map((frame) => expected[frame]));
  expect(await numbersAt(editor, all.toReversed(), -1)).toEqual(expected.toReversed());
  expect(await numbersAt(editor, all, 1)).toEqual(expected);
  return editor;
}

describe('any frame is read exactly, at random, backward and forward', () => {
  test.each([
    ['h264.mp4', {}],
    ['open-gop.mp4', { video: OPEN_H264 }],
    ['intra-refresh.mp4', { video: `${H264} -bf 0 -x264-params intra-refresh=1` }],
    ['one-keyframe.mp4', { video: `${H264} -g 500` }],
    ['fragmented.mp4', { extra: '-movflags frag_keyframe+empty_moov' }],
    ['hevc10.mp4', { video: `${HEVC} -pix_fmt yuv420p10le` }],
    ['ntsc.mkv', { rate: '30000/1001' }],
    ['film.mkv', { rate: '24000/1001', video: OPEN_H264 }],
    ['no-cues.mkv', { extra: '-live 1' }],
    ['odd-rate.mov', { rate: '23' }],
    ['vp9.webm', { video: '-c:v libvpx-vp9 -g 12 -cpu-used 8 -pix_fmt yuv420p', audio: '-c:a libopus' }],
    ['av1.mkv', { video: '-c:v libaom-av1 -g 12 -cpu-used 8 -usage realtime -pix_fmt yuv420p' }],
    ['h264.ts', { rate: '24000/1001' }],
    ['open-gop.ts', { video: OPEN_H264, rate: '60' }],
    ['hevc.ts', { video: `${HEVC} -pix_fmt yuv420p` }],
    ['wrapping.ts', { extra: '-output_ts_offset 95440.5' }],
    ['late.m2ts', { audio: '-c:a ac3', extra: '-output_ts_offset 4000' }],
    ['mpeg2.ts', { video: MPEG2, audio: MP2 }],
    ['mpeg2.mpg', { video: MPEG2, audio: MP2 }],
    ['mpeg2.vob', { video: MPEG2, audio: '-c:a ac3', rate: '30000/1001' }],
    ['mpeg1.mpg', { video: '-c:v mpeg1video -g 12 -bf 2 -q:v 20', audio: MP2 }],
    ['mpeg2.mxf', { video: MPEG2, audio: '-c:a pcm_s16le' }],
    ['bare.h264', { audio: false }],
    ['bare.hevc', { video: `${HEVC} -pix_fmt yuv420p`, audio: false }],
    ['bare.m2v', { video: MPEG2, audio: false }],
    ['mpeg4.avi', { video: '-c:v mpeg4 -g 12 -bf 2 -q:v 3', audio: '-c:a pcm_s16le' }],
    ['h264.avi', { audio: false }],
    ['h264.flv', {}],
    ['theora.ogv', { video: '-c:v libtheora -g 12 -q:v 7 -pix_fmt yuv420p', audio: '-c:a libvorbis' }],
    ['wmv2.wmv', { video: '-c:v wmv2 -g 12 -q:v 3', audio: false }],
    ['prores.mov', { video: '-c:v prores', audio: '-c:a pcm_s24le' }],
    ['ffv1.nut', { video: '-c:v ffv1 -pix_fmt yuv422p', audio: '-c:a flac' }],
    ['raw.y4m', { video: '-pix_fmt yuv420p', audio: false }],
    ['animated.gif', { video: '-c:v gif', audio: false }],
  ])('%s', async (name, options) => {
    await expectEveryFrame(makeClip(name, options), range(0, 100));
  });

  test('a frame reached by a seek has the same pixels as one reached in order', async () => {
    for (const [name, video] of [
      ['open.ts', OPEN_H264],
      ['open.mpg', MPEG2],
      ['open.mkv', `${HEVC} -pix_fmt yuv420p`],
    ]) {
      const file = makeClip(name, { video, audio: false, frames: 60 });
      const [inOrder, bySeek] = [await editorOn(file), await editorOn(file, TINY_CACHE)];
      const expected = [];
      for (const frame of range(0, 60)) expected.push(await pixelsOf(inOrder, frame, 192, 96, 1));
      for (const frame of range(0, 60).map((index) => (index * 37) % 60)) {
        expect(Buffer.compare(await pixelsOf(bySeek, frame, 192, 96), expected[frame]), `${name} ${frame}`).toBe(0);
      }
      expect(psnr(expected[59], framesOf(file, 192, 96, 'rgb24')[59])).toBeGreaterThan(45);
    }
  });

  test('an edit list hides the frames before its start', async () => {
    const file = fresh('edit-list.mp4');
    ffmpeg(['-ss 1.2', ['-i', makeClip('whole.mp4')], '-c copy', [file]]);
    await expectEveryFrame(file, range(30, 100));
  });

  test('packed B-frames, after the two empty slots that Xvid starts with', async () => {
    const file = makeClip('xvid.avi', { video: '-c:v libxvid -g 12 -bf 2 -q:v 3', audio: false });
    await expectEveryFrame(file, [0, 0, ...range(0, 98)]);
  });

  test('B-frames in an MP4 that has no presentation times', async () => {
    const file = fresh('untimed.mp4');
    ffmpeg([['-i', makeClip('bare.h264', { audio: false })], '-c copy', [file]]);
    await expectEveryFrame(file, range(0, 100));
  });

  test('joined recordings run on where the clock jumps back or ahead', async () => {
    const parts = [0, 0, 900].map((offset, index) =>
      makeClip('part.ts', { first: 50 * index, frames: 50, extra: `-output_ts_offset ${offset}` }),
    );
    const file = fresh('joined.ts');
    writeFileSync(file, Buffer.concat(parts.map((part) => readFileSync(part))));
    await expectEveryFrame(file, range(0, 150));
  });

  test('a recording that starts inside a group of pictures starts at its first whole frame', async () => {
    const whole = readFileSync(makeClip('whole.ts', { audio: false }));
    const file = fresh('tuned-in.ts');
    writeFileSync(file, whole.subarray(188 * Math.floor((whole.length / 188) * 0.3)));
    const expected = numbersOf(file);
    expect(expected[0] % 12).toBe(0);
    await expectEveryFrame(file, expected);
  });

  test.each([
    ['cut-off.mkv', ''],
    ['cut-off.mp4', '-movflags faststart'],
  ])('%s gives what is there, with a warning', async (name, extra) => {
    const file = makeClip(name, { video: `${H264} -bf 0`, audio: false, extra });
    truncateSync(file, Math.floor(statSync(file).size * 0.6));
    const editor = await editorOn(file);
    expect(editor.state.view.message.text).toContain('ends before its header says');
    const whole = numbersOf(file).length - 1;
    expect(whole).toBeGreaterThan(40);
    expect(await numbersAt(editor, range(0, whole).toReversed())).toEqual(range(0, whole).toReversed());
  });

  test.each(['variable.mp4', 'variable.mkv'])('%s holds each frame until the next', async (name) => {
    const kept = (frame) => frame < 40 || frame >= 70 || frame % 5 === 0;
    const file = makeClip(name, { extra: '-vf select=lt(n\\,40)+gte(n\\,70)+not(mod(n\\,5)) -vsync vfr' });
    await expectEveryFrame(
      file,
      range(0, 100).map((frame) => (kept(frame) ? frame : frame - (frame % 5))),
    );
  });

  test('frames stamped with jitter are neither doubled nor dropped', async () => {
    const extra =
      '-vf settb=1/90000,setpts=N*3000+mod(N*7919\\,900)-mod(N*104729\\,500) -vsync passthrough -enc_time_base 1/90000';
    await expectEveryFrame(makeClip('phone.mp4', { rate: '30', audio: false, extra }), range(0, 100));
  });

  test('a picture that starts late is black until then', async () => {
    const file = makeClip('late.mkv', {
      videoInput: '-itsoffset 0.4',
      audio: '-c:a flac',
      extra: '-vsync passthrough',
    });
    await expectEveryFrame(file, [...Array(10).fill(BLACK), ...range(0, 100)]);
  });
});

describe('the table of contents', () => {
  const probe = (cacheFolder, path, watch) =>
    new LocalEngine({ cacheFolder }).run('probe', { path, withSound: true }, watch);

  test('is built once, and again when the file changes or the cache is damaged', async () => {
    const [cacheFolder, file] = [freshFolder(), makeClip('indexed.ts')];
    const first = await probe(cacheFolder, file);
    const [name] = readdirSync(cacheFolder);
    const stored = join(cacheFolder, name);
    const { ino } = statSync(stored);
    expect(await probe(cacheFolder, file)).toEqual(first);
    expect(statSync(stored).ino).toBe(ino);

    writeFileSync(stored, readFileSync(stored).fill(7, 100, 400));
    expect(await probe(cacheFolder, file)).toEqual(first);
    writeFileSync(file, readFileSync(makeClip('shorter.ts', { frames: 50 })));
    expect((await probe(cacheFolder, file)).duration).toBe(first.duration / 2);
  });

  test('is not needed for an MP4', async () => {
    const cacheFolder = freshFolder();
    await probe(cacheFolder, makeClip('indexed.mp4'));
    expect(readdirSync(cacheFolder)).toEqual([]);
  });

  test('works without a cache to write to', async () => {
    expect((await probe('/dev/null/cache', makeClip('uncached.ts'))).duration).toBe(4 * 705_600_000);
  });

  test('reports its progress, and can be cancelled', async () => {
    const file = fresh('long.ts');
    writeFileSync(file, Buffer.concat(Array(2500).fill(readFileSync(makeClip('short.ts', { audio: false })))));
    const [controller, fractions] = [new AbortController(), []];
    const onProgress = (fraction) => fractions.push(fraction) && controller.abort();
    await expect(probe(freshFolder(), file, { signal: controller.signal, onProgress })).rejects.toThrow('Cancelled');
    expect(fractions[0]).toBeGreaterThan(0);
    rmSync(file);
  });
});

test('decoded frames stay within the budget of the cache', async () => {
  const cacheBytes = 1_000_000;
  const editor = await editorOn(makeClip('cached.mp4'), { cacheBytes });
  await numbersAt(editor, range(0, 100), 1);
  const { cachedBytes } = await editor.engine.run('inventory', null);
  expect(cachedBytes).toBeLessThanOrEqual(cacheBytes);
  expect(cachedBytes).toBeGreaterThan(cacheBytes / 2);
});

test.each([
  ['closed.mp4', H264],
  ['open.mp4', OPEN_H264],
  ['plain.mp4', `${H264} -bf 0`],
  ['open.mkv', OPEN_H264],
  ['closed.ts', H264],
])('the keyframes of %s are where ffprobe has them', async (name, video) => {
  const path = makeClip(name, { video, audio: false });
  const times = await new LocalEngine().run('keyframes', { path, stream: 0 });
  const expected = ffprobe(path, '-show_frames').frames.flatMap((frame, index) => (frame.key_frame ? [index] : []));
  expect([...times].map((time) => toSeconds(time) * 25).map(Math.round)).toEqual(expected);
});
