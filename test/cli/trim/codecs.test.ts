import { describe, expect, test } from 'vitest';
import { seeded } from '../../support/files.ts';
import { H264, HEVC, MPEG2, makeClip, numbersOf, OPEN_H264 } from '../../support/numbered.ts';
import {
  expectConstantRate,
  expectInSync,
  expectSamePictures,
  framesIn,
  keeping,
  randomRanges,
  trimmed,
} from '../../support/trims.ts';

const VP9 = '-c:v libvpx-vp9 -g 12 -cpu-used 8 -pix_fmt yuv420p';
const AV1 = '-c:v libaom-av1 -g 12 -cpu-used 8 -pix_fmt yuv420p';
const MPEG4 = '-c:v mpeg4 -g 12 -bf 2 -q:v 3';
const PCM = '-c:a pcm_s16le';

describe('random ranges come out exact, mostly copied, at a constant rate and in sync', () => {
  test.each([
    ['h264.mp4', {}],
    ['h264-pyramid.mkv', { video: `${H264} -bf 5 -g 20 -x264-params b-adapt=0`, rate: '30000/1001' }],
    ['h264-baseline.mov', { video: `${H264} -profile:v baseline` }],
    ['h264-10bit.mp4', { video: `${H264} -pix_fmt yuv422p10le`, rate: '24000/1001' }],
    ['h264-open.mp4', { video: OPEN_H264 }],
    ['h264-open-cavlc.ts', { video: `${OPEN_H264} -coder 0`, audio: '-c:a ac3' }],
    ['h264-interlaced.m2ts', { video: `${H264} -flags +ildct+ilme`, audio: '-c:a ac3' }],
    ['h264.ts', {}],
    ['h264.avi', { audio: PCM }],
    ['hevc.mp4', { video: `${HEVC}:open-gop=0 -pix_fmt yuv420p -tag:v hvc1` }],
    ['hevc-open.mp4', { video: `${HEVC} -pix_fmt yuv420p -tag:v hvc1` }],
    ['hevc-10bit-open.mkv', { video: `${HEVC} -pix_fmt yuv420p10le`, audio: '-c:a eac3' }],
    ['hevc-open.ts', { video: `${HEVC} -pix_fmt yuv420p` }],
    ['vp9.webm', { video: VP9, audio: '-c:a libopus' }],
    ['vp9.mp4', { video: VP9 }],
    ['av1.mkv', { video: AV1, audio: '-c:a flac' }],
    ['av1.mp4', { video: AV1 }],
    ['mpeg2.ts', { video: MPEG2, audio: '-c:a mp2' }],
    ['mpeg2.mpg', { video: MPEG2, audio: '-c:a mp2' }],
    ['mpeg2.vob', { video: `${MPEG2} -flags +ildct+ilme`, audio: '-c:a ac3', rate: '30000/1001' }],
    ['mpeg2.mxf', { video: MPEG2, audio: PCM }],
    ['mpeg4.avi', { video: MPEG4, audio: PCM }],
    ['mpeg4.mp4', { video: MPEG4, audio: '-c:a libmp3lame' }],
    ['prores.mov', { video: '-c:v prores', audio: '-c:a pcm_s24le' }],
    ['dnxhr.mxf', { video: '-c:v dnxhd -profile:v dnxhr_sq -s 256x128 -pix_fmt yuv422p', audio: PCM }],
    ['dnxhd.mov', { video: '-c:v dnxhd -b:v 42M -s 960x720 -pix_fmt yuv422p', audio: PCM, frames: 40 }],
    ['mjpeg.avi', { video: '-c:v mjpeg -pix_fmt yuvj422p', audio: PCM }],
    ['ffv1.mkv', { video: '-c:v ffv1 -level 3 -g 12 -pix_fmt yuv420p', audio: '-c:a flac' }],
    ['dv.avi', { video: '-c:v dvvideo -s 720x576 -pix_fmt yuv420p', audio: PCM, frames: 40 }],
  ])('%s', (name, options) => {
    const { frames = 100, rate: fraction = '25' } = options;
    const rate = fraction.split('/').reduce((num, den) => num / den);
    const source = makeClip(name, options);
    const random = seeded(name.length * 31 + name.charCodeAt(5));
    const ranges = [...randomRanges(random, 5, frames, frames * 0.6), [Math.floor(frames * 0.55), frames]];
    const report = trimmed(source, name.split('.')[1], keeping(ranges));
    expect(numbersOf(report.output)).toEqual(framesIn(ranges));
    expect(report.streams[0].copiedSeconds, report.streams[0].reason).toBeGreaterThan(report.duration * 0.4);
    expectConstantRate(expectSamePictures(report, source, framesIn(ranges)), rate);
    expectInSync(report.output, ranges, rate);
  });
});

test.each([
  ['h264.ts', 'mp4', {}],
  ['h264.mp4', 'ts', {}],
  ['hevc.ts', 'mkv', { video: `${HEVC} -pix_fmt yuv420p` }],
  ['hevc.mkv', 'mov', { video: `${HEVC} -pix_fmt yuv420p` }],
  ['mpeg2.mpg', 'mkv', { video: MPEG2, audio: '-c:a mp2' }],
  ['h264.avi', 'mp4', { audio: PCM }],
])('%s is copied into %s', (name, extension, options) => {
  const source = makeClip(name, options);
  const ranges = [
    [7, 45],
    [52, 97],
  ];
  const report = trimmed(source, extension, keeping(ranges));
  expect(report.streams[0].copiedSeconds).toBeGreaterThan(2);
  expectConstantRate(expectSamePictures(report, source, framesIn(ranges)), 25);
  expectInSync(report.output, ranges, 25);
});
