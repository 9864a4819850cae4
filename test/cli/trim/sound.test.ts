import { describe, expect, test } from 'vitest';
import { needEncoders } from '../../support/engine.ts';
import { complaintsAbout, ffmpeg, ffprobe, soundOf, streamOf } from '../../support/ffmpeg.ts';
import { fresh, range, seeded } from '../../support/files.ts';
import { H264, lagOf, largestDifference, makeClip, numbersOf, signal } from '../../support/numbered.ts';
import { expectInSync, framesIn, keeping, sharpestBend, trimmed } from '../../support/trims.ts';

// The test signal's own sharpest bend is about 0.005; a cut between two of its places would be near 0.5.
const CLICK = 0.06;

describe('after 200 cuts the sound is within a packet of the picture, and never clicks', () => {
  test.each([
    ['aac.mp4', '-c:a aac -b:a 192k', 1024],
    ['ac3.ts', '-c:a ac3', 1536],
    ['opus.mkv', '-c:a libopus -b:a 160k', 960],
    ['pcm.mkv', '-c:a pcm_s16le', 0],
  ])('%s', (name, audio, packet) => {
    const source = makeClip(name, { frames: 400, rate: '30000/1001', audio, video: `${H264} -g 4` });
    const random = seeded(3);
    const ranges = range(0, 200)
      .map(() => Math.floor(random() * 380))
      .map((start) => [start, start + 7 + (start % 5)]);
    const report = trimmed(source, name.split('.')[1], keeping(ranges));
    expect(numbersOf(report.output)).toEqual(framesIn(ranges));
    expect(complaintsAbout(report.output)).toBe('');
    expectInSync(report.output, ranges, 30_000 / 1001, packet + 2);
    const [heard] = soundOf(report.output);
    expect(Math.abs(heard.length - report.duration * 48_000)).toBeLessThanOrEqual(2 * packet + 2);
    expect(sharpestBend(heard.subarray(2000, -2000))).toBeLessThan(CLICK);
    if (packet > 0) expect(report.streams[1].copiedSeconds).toBeGreaterThan(report.duration / 2);
  });
});

describe('a file of sound alone, entered in the middle', () => {
  test.for([
    ['vbr.mp3', '-c:a libmp3lame -q:a 2'],
    ['aac.m4a', '-c:a aac -b:a 192k'],
    ['opus.opus', '-c:a libopus -b:a 160k'],
    ['ac3.ac3', '-c:a ac3'],
    ['vorbis.ogg', '-c:a libvorbis -q:a 6'],
  ])('%s', ([name, audio], context) => {
    needEncoders(context, audio.split(' ')[1]);
    const source = makeClip(name, { video: false, audio, frames: 200 });
    const report = trimmed(source, name.split('.')[1], '--keep', '1.3-3.7', '--keep', '5.1-7');
    const [[heard], [original]] = [soundOf(report.output), soundOf(source)];
    expect(complaintsAbout(report.output)).toBe('');
    expect(streamOf(report.output, 'audio').codec_name).toBe(streamOf(source, 'audio').codec_name);
    expect(Math.abs(heard.length - 4.3 * 48_000)).toBeLessThan(1536);
    expect(Math.abs(lagOf(heard, original.subarray(1.3 * 48_000), 40_000))).toBeLessThanOrEqual(
      name.endsWith('ac3') ? 768 : 0,
    );
    expect(Math.abs(lagOf(heard, original.subarray(2.7 * 48_000), 160_000))).toBeLessThanOrEqual(768);
    expect(sharpestBend(heard.subarray(600, -1600))).toBeLessThan(CLICK);
    if (!name.endsWith('ogg')) expect(report.streams[0].copiedSeconds).toBeGreaterThan(4);
  });

  test.each([
    ['a.flac', '-c:a flac'],
    ['a.wav', '-c:a pcm_s24le'],
    ['a.mka', '-c:a pcm_s16le'],
    ['a.m4a', '-c:a alac'],
  ])('%s is cut to the sample', (name, audio) => {
    const source = makeClip(name, { video: false, audio });
    const report = trimmed(source, name.split('.')[1], '--keep', '1.00025-2.5');
    expect(streamOf(report.output, 'audio').codec_name).toBe(audio.slice(5));
    expect(largestDifference(soundOf(report.output)[1], signal(120_000, 48_000, 1).subarray(48_012))).toBe(0);
  });

  test('cover art stays a cover', () => {
    const [cover, source] = [
      makeClip('cover.jpg', { frames: 1, video: '-c:v mjpeg', audio: false }),
      fresh('song.mp3'),
    ];
    const song = makeClip('bare.mp3', { video: false, audio: '-c:a libmp3lame' });
    ffmpeg([
      ['-i', song, '-i', cover],
      '-map 0 -map 1 -c copy -disposition:v attached_pic -metadata artist=Band',
      [source],
    ]);
    const { streams, format } = ffprobe(trimmed(source, 'mp3', '--keep', '1-3').output);
    expect(streams.map((stream) => [stream.codec_name, stream.disposition.attached_pic])).toEqual([
      ['mp3', 0],
      ['mjpeg', 1],
    ]);
    expect(format.tags.artist).toBe('Band');
    expect(Number(format.duration)).toBeCloseTo(2, 0);
  });
});
