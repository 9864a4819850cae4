import { writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { render, trim } from '../../src/api/index.ts';
import { ffprobe, loudnessOf, soundOf } from '../support/ffmpeg.ts';
import { fresh, range, succeed } from '../support/files.ts';
import { lagOf, makeClip, numbersOf, signal } from '../support/numbered.ts';
import { generated } from '../support/renders.ts';

/** A quiet tone, with bursts of noise that are 25 dB above it and so need the limiter. */
const PEAKY = String.raw`0.03*sin(2*PI*300*t)+lt(mod(t\,0.5)\,0.004)*(random(0)-0.5)`;

const soundFile = (formula, seconds, layout = 'stereo', options = '') =>
  generated('sound.flac', `aevalsrc=${formula}:c=${layout}:s=48000:d=${seconds}`, options);

async function converted(source, name, options) {
  return (await render(source, { output: fresh(name), inProcess: true, ...options })).outputs[0];
}

/** Checks the file against the target, and the report against the file. */
function expectLoudness({ output, streams }, target, stream = 0) {
  const { loudness, truePeak } = loudnessOf(output, stream);
  expect(Math.abs(loudness - target)).toBeLessThanOrEqual(0.5);
  expect(truePeak).toBeLessThanOrEqual(-1);
  const reported = streams.filter(({ kind }) => kind === 'audio')[stream];
  expect(Math.abs(reported.loudness - loudness)).toBeLessThan(0.25);
  expect(Math.abs(reported.truePeak - truePeak)).toBeLessThan(0.35);
}

let [peaky, clip] = [];
beforeAll(() => {
  peaky = soundFile(PEAKY, 3);
  clip = makeClip('clip.mp4', { frames: 50 });
});

test.each(['wav', 'm4a', 'mp3', 'opus'])('limited sound has its loudness and peaks as %s', async (type) => {
  const result = await converted(peaky, `out.${type}`, { loudness: -14 });
  expectLoudness(result, -14);
  expect(result.report.join('\n')).toMatch(/Sound: -1[34]\.\d LUFS, with true peaks of -\d\.\d dBTP\./);
  expect(result.notices).toEqual([]);
});

test('peaks between the samples are limited too', async () => {
  const between = soundFile(String.raw`(0.02+0.5*lt(mod(t+0.5\,1)\,0.002))*sin(2*PI*12000*t+PI/4)`, 2);
  expectLoudness(await converted(between, 'out.wav', { loudness: -14 }), -14);
});

test('surround sound is measured as it is written, with or without a downmix', async () => {
  const surround = soundFile(PEAKY, 2, '5.1');
  expectLoudness(await converted(surround, 'out.flac', { loudness: -16 }), -16);
  expectLoudness(await converted(surround, 'out.mp3', { loudness: -16 }), -16);
});

test('a trim copies its picture, keeps its sync, and levels each sound stream', async () => {
  const two = makeClip('two.mkv', { frames: 50, extra: '-map 0 -map 1 -map 1 -c:a flac -filter:a:1 volume=0.1' });
  const [result] = (await trim(two, { output: fresh('out.mkv'), loudness: -23, inProcess: true })).outputs;
  expect(result.streams[0].copiedSeconds).toBe(2);
  for (const stream of [0, 1]) expectLoudness(result, -23, stream);
  expect(lagOf(soundOf(result.output)[0], signal(96_000, 48_000, 0), 40_000)).toBe(0);
});

test('a render in segments has the same loudness, and reports it', async () => {
  const result = await converted(clip, 'out.mp4', { loudness: -20, preset: 'h264-fast', segment: 0.5 });
  expectLoudness(result, -20);
  expect(numbersOf(result.output)).toEqual(range(0, 50));
});

test('a pipe gets the loudness too', () => {
  const { bytes, err } = succeed(['render', peaky, '--loudness', '-18', '--format', 'flac', '-o', '-']);
  const output = fresh('piped.flac');
  writeFileSync(output, bytes);
  expect(Math.abs(loudnessOf(output).loudness + 18)).toBeLessThanOrEqual(0.2);
  expect(err).toMatch(/Sound: -1[78]\.\d LUFS/);
});

test('a target that is out of reach keeps the peak limit, and says so', async () => {
  const clicks = soundFile(String.raw`lt(mod(t\,0.25)\,0.002)*(random(0)-0.5)`, 2);
  const { output, streams, notices } = await converted(clicks, 'out.wav', { loudness: -8 });
  const { loudness, truePeak } = loudnessOf(output);
  expect(truePeak).toBeLessThanOrEqual(-1);
  expect(Math.abs(streams[0].loudness - loudness)).toBeLessThan(0.25);
  expect(notices).toEqual([expect.stringMatching(/misses -8 LUFS by [\d.]+ LU, since its peaks must stay under -1/)]);
});

test('silence stays silent', async () => {
  const { output, streams, notices } = await converted(soundFile('0', 1), 'out.wav', { loudness: -16 });
  expect(soundOf(output)[0].every((sample) => sample === 0)).toBe(true);
  expect(streams[0].loudness).toBeUndefined();
  expect(notices).toEqual([expect.stringContaining('is silent')]);
});

test('very short sound is measured as a whole', async () => {
  const { output, notices } = await converted(soundFile('0.01*sin(2*PI*997*t)', 0.1), 'out.wav', { loudness: -20 });
  // A stereo tone of 997 Hz has the loudness of its peak level.
  expect(loudnessOf(output).truePeak).toBeCloseTo(-20, 0);
  expect(notices).toEqual([expect.stringContaining('shorter than the 0.4 s')]);
});

test("the source's ReplayGain is dropped, since it would undo the new loudness", async () => {
  const tagged = soundFile(PEAKY, 1, 'stereo', '-metadata REPLAYGAIN_TRACK_GAIN=9dB -metadata artist=Me');
  const { tags } = ffprobe((await converted(tagged, 'out.flac', { loudness: -23 })).output).format;
  expect(Object.keys(tags).toSorted()).toEqual(['artist', 'encoder']);
});
