import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { complaintsAbout, ffprobe, framesOf, psnr, streamOf } from '../support/ffmpeg.ts';
import { fresh, infoOf, range, SAMPLES, sampleFiles, succeed } from '../support/files.ts';
import { expectSamePictures, keeping, trimmed } from '../support/trims.ts';

const files = sampleFiles();

describe.skipIf(files.length === 0)('real footage', () => {
  test.each(files)('%s trims', (name) => {
    const file = join(SAMPLES, name);
    const { duration, streams } = infoOf(file);
    const video = streams.find(({ kind }) => kind === 'video');
    const span = Math.min(duration, 6);
    const [start, end] = [0.2, 0.9].map((share) => Math.round(share * span * (video?.fps ?? 25)));
    const report = trimmed(file, name.split('.')[1], keeping([[start, end]]));
    expect(complaintsAbout(report.output)).toBe('');
    expect(Math.abs(ffprobe(report.output).format.duration - report.duration)).toBeLessThan(0.09);
    if (!video) return;
    const [made, original] = [report.output, file].map((each) => framesOf(each, 64, 64));
    if (video.frames) expect(made).toHaveLength(end - start);
    for (const [index, frame] of made.entries()) expect(psnr(frame, original[start + index])).toBeGreaterThan(45);
  });

  test.each(files)('%s opens, stands upright and renders', (name) => {
    const file = join(SAMPLES, name);
    const { duration, streams, warnings } = infoOf(file);
    const video = streams.find(({ kind }) => kind === 'video');
    expect(warnings).toEqual([]);

    const output = fresh(video ? 'out.mp4' : 'out.m4a');
    succeed(['render', file, '-o', output, '--range', '0-2', ...(video ? ['--preset', 'h264-fast'] : [])]);
    expect(complaintsAbout(output)).toBe('');
    expect(Math.abs(ffprobe(output).format.duration - Math.min(duration, 2))).toBeLessThan(0.09);
    if (!video) return;

    const original = framesOf(file, 32, 32);
    if (video.frames) expect(video.frames).toBe(original.length);
    const image = fresh('first.png');
    succeed(['frame', file, '--at', 'start', '-o', image]);
    const [{ width, height }] = ffprobe(image).streams;
    expect(width > height).toBe(video.rotation % 180 === 0);
    // ffmpeg does not tone-map, so only the shapes of HDR can be compared.
    const least = /smpte2084|arib/.test(streamOf(file, 'video').color_transfer) ? 18 : 30;
    expect(psnr(framesOf(image, 32, 32)[0], original[0])).toBeGreaterThan(least);
    const firstSecond = framesOf(output, 32, 32).slice(0, 20);
    for (const [index, frame] of firstSecond.entries())
      expect(psnr(frame, original[index])).toBeGreaterThan(least === 30 ? 35 : least);
  });
});

test.skipIf(!files.includes('sony-a7m3.mts')).each([0, 1])(
  "a camcorder's fields are copied from frame %i, with or without those ahead of the keyframe",
  (first) => {
    const file = join(SAMPLES, 'sony-a7m3.mts');
    const report = trimmed(file, 'ts', keeping([[first, 13]]));
    expect(report.streams[0].copiedSeconds).toBeGreaterThan(0.4);
    expectSamePictures(report, file, range(first, 13));
  },
);
