import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { editorOn, needEncoders, runAll } from '../support/engine.ts';
import { ffmpeg, soundOf } from '../support/ffmpeg.ts';
import { fresh, seeded } from '../support/files.ts';
import { joinSamples, lagOf, largestDifference, makeClip, signal } from '../support/numbered.ts';

const RATE = 48_000;
const FRAME = RATE / 25;
/** One step of 16-bit sound. */
const STEP = 1 / 32_768;

async function renderedSound(editor, options = '') {
  const output = fresh('out.wav');
  await editor.run(`render ${output} --mode encode ${options}`);
  return soundOf(output);
}

describe('any sample is read exactly, wherever reading starts', () => {
  // The third value is how many samples of priming the container leaves in, having no way to mark them.
  test.each([
    ['pcm.wav', { video: false, audio: '-c:a pcm_s16le' }, 0],
    ['flac.flac', { video: false, audio: '-c:a flac' }, 0],
    ['alac.m4a', { video: false, audio: '-c:a alac' }, 0],
    ['aac.m4a', { video: false, audio: '-c:a aac -aac_pns 0' }, 0],
    ['bare.aac', { video: false, audio: '-c:a aac -aac_pns 0' }, 1024],
    ['vbr.mp3', { video: false, audio: '-c:a libmp3lame -q:a 4' }, 0],
    ['vorbis.ogg', { video: false, audio: '-c:a libvorbis' }, 0],
    ['opus.opus', { video: false, audio: '-c:a libopus' }, 0],
    ['opus.webm', { video: false, audio: '-c:a libopus' }, 0],
    ['pcm.mov', { audio: '-c:a pcm_s16le' }, 0],
    ['pcm.mkv', { audio: '-c:a pcm_s16le' }, 0],
    ['pcm.avi', { video: '-c:v mjpeg', audio: '-c:a pcm_s16le' }, 0],
    ['pcm.mxf', { video: '-c:v mpeg2video', audio: '-c:a pcm_s16le' }, 0],
    ['flac.mkv', { audio: '-c:a flac' }, 0],
    ['aac.mp4', {}, 0],
    ['aac.mkv', {}, 0],
    ['aac.ts', {}, 0],

    ['vorbis.mkv', { audio: '-c:a libvorbis' }, 0],
    ['ac3.ts', { audio: '-c:a ac3' }, 0],
    ['mp2.mpg', { video: '-c:v mpeg2video', audio: '-c:a mp2' }, 0],
  ])('%s', async (name, options, priming) => {
    const editor = await editorOn(makeClip(name, { frames: 200, ...options }));
    const whole = await renderedSound(editor);
    const original = signal(200 * FRAME, RATE, 1);
    if (priming === 0) expect(whole[1].length).toBe(original.length);
    for (const at of [2000, 180_000, 378_000]) expect(lagOf(whole[1], original, at), `at ${at}`).toBe(priming);
    if (/pcm|flac|alac/.test(name)) expect(largestDifference(whole[1], original)).toBe(0);

    const random = seeded(3);
    for (let round = 0; round < 5; round++) {
      const first = Math.floor(random() * 190);
      const [, part] = await renderedSound(editor, `--range ${first}f-${first + 10}f`);
      // AAC, AC-3 and Opus add noise of their own making, which differs with where decoding began.
      const tolerance = /pcm|flac|alac/.test(name) ? 0 : /aac|ac3|opus/.test(name) ? 0.004 : 2 * STEP;
      expect(
        largestDifference(part, whole[1].subarray(first * FRAME, (first + 10) * FRAME)),
        `from frame ${first}`,
      ).toBeLessThanOrEqual(tolerance);
    }
  });
});

// From FFmpeg 6 on, a Matroska file marks Vorbis's first packet as priming, though it has no sound of its own.
test.for(['ogg', 'mka', 'mkv'])(
  'the Vorbis that this FFmpeg writes to an .%s is read in its place',
  async (extension, context) => {
    needEncoders(context, 'libvorbis');
    const source = await editorOn(makeClip('source.mov', { frames: 50, audio: '-c:a pcm_s16le' }));
    const written = fresh(`vorbis.${extension}`);
    await source.run(`render ${written} --mode encode --audio-preset vorbis.ogg`);
    const [heard] = await renderedSound(await editorOn(written));
    expect([heard.length, lagOf(heard, signal(2 * RATE, RATE, 0), RATE)]).toEqual([2 * RATE, 0]);
  },
);

test.each(['mp4', 'mov'])('sound that ends inside the last packet of an %s is heard to its end', async (extension) => {
  // Four seconds are 187.5 packets of AAC.
  const clip = makeClip(`half-packet.${extension}`, { video: false, audio: '-c:a aac -aac_pns 0' });
  const [heard] = await renderedSound(await editorOn(clip));
  expect(heard.length).toBe(4 * RATE);
  expect(largestDifference(heard, soundOf(clip)[0].subarray(0, 4 * RATE))).toBeLessThan(2 * STEP);
});

test('a timeline that runs backward through its source, in pieces cut to the sample', async () => {
  const editor = await editorOn(makeClip('source.flac', { video: false, audio: '-c:a flac' }));
  const starts = [150_001, 140_003, 100_007, 99_000, 13];
  for (const start of starts) await runAll(editor, `copy ${start / RATE}-${(start + 777) / RATE}`, 'paste end');
  await editor.run('clear 0-4');
  const original = signal(4 * RATE, RATE, 0);
  const expected = joinSamples(...starts.map((start) => original.subarray(start, start + 777)));
  expect(largestDifference((await renderedSound(editor))[0], expected)).toBe(0);
});

test('sound at another rate is resampled in place, the same from any starting point', async () => {
  const editor = await editorOn(makeClip('first.mov', { frames: 25, audio: '-c:a pcm_s16le' }));
  await editor.run(`load ${makeClip('second.mov', { audio: '-c:a pcm_s16le', sampleRate: 44_100 })}`);
  const [whole] = await renderedSound(editor, '--range 25f-end');
  expect(largestDifference(whole.subarray(100, -100), signal(4 * RATE, RATE, 0).subarray(100, -100))).toBeLessThan(
    0.001,
  );
  const [part] = await renderedSound(editor, '--range 68f-80f');
  expect(largestDifference(part, whole.subarray(43 * FRAME, 55 * FRAME))).toBe(0);
});

test('sound that starts late is silent until then', async () => {
  const file = makeClip('late.mkv', { audioInput: '-itsoffset 0.5', audio: '-c:a flac' });
  const expected = joinSamples(new Float32Array(RATE / 2), signal(4 * RATE, RATE, 0));
  const [heard] = await renderedSound(await editorOn(file));
  expect(largestDifference(heard.subarray(0, expected.length), expected)).toBe(0);
});

test('a hole in the sound is kept, so that what follows stays in sync', async () => {
  const file = makeClip('hole.mkv', {
    audio: '-c:a pcm_s16le',
    extra: '-af asetnsamples=960,aselect=not(between(t\\,1\\,1.49))',
  });
  const expected = signal(4 * RATE, RATE, 0).fill(0, RATE, 1.5 * RATE);
  expect(largestDifference((await renderedSound(await editorOn(file)))[0], expected)).toBe(0);
});

// In each, the first part's sound ends a few milliseconds after the second part's begins.
test.each([
  ['channels and rate', 200, { channels: 1, sampleRate: 32_000 }],
  ['channels', 199, { channels: 1 }],
])('a broadcast whose %s change midway keeps its sync', async (_, frames, change) => {
  const parts = [{}, change].map((sound) => makeClip('part.ts', { frames, audio: '-c:a ac3', ...sound }));
  const file = fresh('changing.ts');
  writeFileSync(file, Buffer.concat(parts.map((part) => readFileSync(part))));
  const editor = await editorOn(file);
  const rate = editor.state.document.project.format.sampleRate;
  const [heard] = await renderedSound(editor);
  const original = signal(8 * rate, rate, 0);
  expect(lagOf(heard, original, rate)).toBe(0);
  expect(Math.abs(lagOf(heard.subarray((frames * rate) / 25), original, rate))).toBeLessThanOrEqual(1);
});

test('tracks are summed by their faders, and a muted one is left out', async () => {
  const file = makeClip('tone.wav', { video: false, audio: '-c:a pcm_s16le', frames: 25 });
  const editor = await editorOn(file);
  await runAll(
    editor,
    `load ${file} ${file} --as tracks`,
    'fader -6 --track 1',
    'fader -20dB --track 2',
    'switch mute on --track 3',
  );
  const expected = signal(RATE, RATE, 0).map((sample) => sample * (10 ** (-6 / 20) + 0.1));
  expect(largestDifference((await renderedSound(editor))[0], expected)).toBeLessThanOrEqual(STEP);
});

test('mono plays on both sides, and 5.1 folds down without its bass channel', async () => {
  const clip = (channels) => makeClip('clip.wav', { video: false, audio: '-c:a pcm_s16le', frames: 25, channels });
  const editor = await editorOn(clip(2));
  await editor.run(`load ${clip(1)} ${clip(6)}`);
  const [left, right] = await renderedSound(editor);
  const [front, , centre, , back] = [0, 1, 2, 3, 4].map((channel) => signal(RATE, RATE, channel));
  expect(largestDifference(right.subarray(RATE, 2 * RATE), front)).toBe(0);
  const folded = front.map(
    (sample, index) => (sample + Math.SQRT1_2 * (centre[index] + back[index])) / (1 + Math.SQRT2),
  );
  expect(largestDifference(left.subarray(2 * RATE), folded)).toBeLessThanOrEqual(STEP);
});

test('peaks follow the level of the sound', async () => {
  const file = fresh('steps.wav');
  ffmpeg(['-f lavfi -i aevalsrc=sin(2*PI*1000*t)*if(lt(t\\,1)\\,0.25\\,if(lt(t\\,2)\\,0\\,1)):d=3:s=48000', [file]]);
  const peaks = await (await editorOn(file)).engine.run('peaks', { path: file, stream: 0 });
  expect([peaks.length, peaks[100], peaks[300], peaks[500]]).toEqual([600, 128, 0, 255]);
});
