// Runs trims, and judges them by what ffmpeg reads back.

import { expect } from 'vitest';
import { complaintsAbout, ffmpeg, ffprobe, psnr, soundOf } from './ffmpeg.ts';
import { fresh, range, succeed } from './files.ts';
import { lagOf, signal } from './numbered.ts';

/** Runs a trim, and returns its report. */
export function trimmed(inputs, extension, ...flags) {
  const output = fresh(`out.${extension}`);
  return JSON.parse(succeed(['trim', ...[inputs].flat(), '-o', output, '--json', ...flags.flat()]).out).outputs[0];
}

/** Ranges are pairs of frame numbers. */
export function keeping(ranges) {
  return ranges.flatMap(([start, end]) => ['--keep', `${start}f-${end}f`]);
}

export function framesIn(ranges) {
  return ranges.flatMap(([start, end]) => range(start, end));
}

export function randomRanges(random, count, frames, longest) {
  return range(0, count).map(() => {
    const length = 1 + Math.floor(random() * longest);
    const start = Math.floor(random() * (frames - length + 1));
    return [start, start + length];
  });
}

/** The frames as they are coded, with nothing converted. */
function storedFrames(file, { pix_fmt: pixels }, count) {
  const { stdout } = ffmpeg([
    '-noautorotate',
    ['-i', file],
    `-map 0:v:0 -vsync passthrough -enc_time_base -1 -pix_fmt ${pixels} -f rawvideo -`,
  ]);
  const size = stdout.length / count;
  const Samples = /1[026]le$/.test(pixels) ? Uint16Array : Uint8Array;
  return range(0, count).map(
    (index) => new Samples(Uint8Array.prototype.slice.call(stdout, index * size, (index + 1) * size).buffer),
  );
}

/** When each frame of picture starts, and the first of sound, in seconds. */
export function timingOf(file) {
  const { frames, streams } = ffprobe(file, '-show_entries', 'frame=stream_index,best_effort_timestamp_time');
  const [video, audio] = ['video', 'audio'].map((type) => streams.find((stream) => stream.codec_type === type));
  const timesOf = (stream) =>
    frames
      .filter((frame) => frame.stream_index === stream?.index)
      .map((frame) => Number(frame.best_effort_timestamp_time));
  return { video, audio, times: timesOf(video), soundStart: timesOf(audio)[0] };
}

/** Each frame must be the source's: the very same where it was copied, and close to it elsewhere. */
export function expectSamePictures(report, source, indices) {
  const [made, original] = [timingOf(report.output), timingOf(source)];
  expect(complaintsAbout(report.output)).toBe('');
  expect(made.times).toHaveLength(indices.length);
  const format = ({ codec_name, width, height, pix_fmt }) => [codec_name, width, height, pix_fmt];
  expect(format(made.video)).toEqual(format(original.video));
  const ours = storedFrames(report.output, original.video, indices.length);
  const theirs = storedFrames(source, original.video, original.times.length);
  const peak = 2 ** Number(/(1[026])le$/.exec(original.video.pix_fmt)?.[1] ?? 8) - 1;
  const faults = indices.flatMap((index, place) => {
    const time = made.times[place] - made.times[0] + 0.003;
    const copied = report.streams[0].copied.some(({ start, end }) => time >= start && time < end);
    const quality = psnr(ours[place], theirs[index], peak);
    return quality >= (copied ? Infinity : 40)
      ? []
      : [`frame ${place}, ${copied ? 'copied' : 'encoded'} from ${index}: ${quality} dB`];
  });
  expect(faults).toEqual([]);
  return made;
}

/** Program streams and AVI leave some frames without a time of their own. */
export function expectConstantRate({ times }, rate) {
  const errors = times
    .map((time, index) => Math.abs(time - times[0] - index / rate))
    .filter((error) => !Number.isNaN(error));
  expect(errors.length).toBeGreaterThan(times.length / 2);
  expect(Math.max(...errors)).toBeLessThan(0.0011);
}

/** How many samples the sound is off from the picture, in the middle of each range that is long enough to tell. */
export function syncErrors(file, ranges, rate, soundDelay = 0) {
  const { times, soundStart, audio } = timingOf(file);
  const sampleRate = Number(audio.sample_rate);
  const [heard] = soundOf(file);
  const truth = signal(Math.ceil((Math.max(...ranges.flat()) / rate) * sampleRate), sampleRate, 0);
  // AVI has no times: its streams start together, though ffmpeg stamps reordered frames late.
  const early = file.endsWith('.avi') ? 0 : Math.round((times[0] - soundStart) * sampleRate);
  let placed = 0;
  return ranges.flatMap(([start, end]) => {
    const middle = (offset) => Math.round(((offset + (end - start) / 2) / rate) * sampleRate) - 300;
    const [there, here] = [middle(start) - soundDelay, middle(placed) + early];
    placed += end - start;
    if ((end - start) / rate < 0.15 || there < 0) return [];
    const expected = new Float32Array(5000);
    expected.set(truth.subarray(there, there + 600), 2000);
    const around = Float32Array.from(expected, (_, index) => heard[here - 2000 + index] ?? 0);
    return [lagOf(around, expected, 2000, 2000, 600)];
  });
}

export function expectInSync(file, ranges, rate, mostSamples = 1024, soundDelay = 0) {
  const errors = syncErrors(file, ranges, rate, soundDelay);
  expect(errors.length).toBeGreaterThan(0);
  expect(Math.max(...errors.map(Math.abs)), errors.join(' ')).toBeLessThanOrEqual(mostSamples);
}

/** The sharpest bend in a wave. A click is many times the test signal's. */
export function sharpestBend(samples) {
  let sharpest = 0;
  for (let index = 2; index < samples.length; index++)
    sharpest = Math.max(sharpest, Math.abs(samples[index] - 2 * samples[index - 1] + samples[index - 2]));
  return sharpest;
}
