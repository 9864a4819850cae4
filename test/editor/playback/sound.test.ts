import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Clock } from '../../../src/editor/playback/clock.ts';
import { SECOND } from '../../../src/time/flicks.ts';
import { editorOn } from '../../support/engine.ts';
import { fresh, range } from '../../support/files.ts';
import { joinSamples, largestDifference, makeClip, signal } from '../../support/numbered.ts';
import { launch, openEditor, withSettings } from '../../support/terminal.ts';

const RATE = 48_000;
const SOURCE = [0, 1].map((channel) => signal(4 * RATE, RATE, channel));

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mkv', { audio: '-c:a pcm_s16le' });
});

/** An editor whose sound goes to a file, through ALSA's own plugin. */
async function listenTo(args, ...settings) {
  const [file, config] = [fresh('heard.raw'), fresh('alsa.conf')];
  writeFileSync(config, `pcm.default { type file slave.pcm { type null } file "${file}" format raw }`);
  const editor = await openEditor(args, { env: { ALSA_CONFIG_PATH: config, ...withSettings(...settings) } });
  const heard = (channel = 0) => {
    const pairs = new Int16Array(Uint8Array.from(existsSync(file) ? readFileSync(file) : []).buffer);
    return Float32Array.from({ length: pairs.length >> 1 }, (_, index) => pairs[2 * index + channel] / 32_768);
  };
  return { editor, heard, has: (count) => editor.until(() => heard().length === count, `${count} samples`) };
}

describe('the sound device gets', () => {
  test('every sample of an edit, in both channels', async () => {
    const { editor, heard, has } = await listenTo([clip], 'scrub = off');
    await editor.press(':cut 1-3\r', 'Cut');
    editor.type(':seek 0\r3');
    await has(2 * RATE);
    for (const [channel, source] of SOURCE.entries())
      expect(largestDifference(heard(channel), joinSamples(source.subarray(0, RATE), source.subarray(3 * RATE)))).toBe(
        0,
      );
  });

  test('the same backward in reverse', async () => {
    const { editor, heard, has } = await listenTo([clip], 'scrub = off');
    editor.type(':seek 1\r6');
    await has(RATE);
    expect(largestDifference(heard(), SOURCE[0].slice(0, RATE).reverse())).toBe(0);
  });

  test.each([
    ['2', 0.5, 3.6],
    ['\r', 2, 2],
    ['+', -2, 2],
  ])('with key %j, what a tape gives at %d×', async (key, speed, from) => {
    const { editor, heard, has } = await listenTo([clip], 'scrub = off');
    editor.type(`:seek ${from}\r${key}`);
    await has(Math.round((((speed > 0 ? 4 : 0) - from) * RATE) / speed));
    const samples = heard();
    const errors = range(50, samples.length / 2 - 50).map(
      (half) => samples[2 * half] - SOURCE[0][Math.round(from * RATE) + 2 * half * speed - (speed < 0 ? 1 : 0)],
    );
    expect(errors.reduce((largest, error) => Math.max(largest, Math.abs(error)), 0)).toBeLessThan(0.002);
  });

  test('a soft snatch at each step', async () => {
    const { editor, heard, has } = await listenTo([clip]);
    editor.type('1');
    await has(0.08 * RATE);
    expect(largestDifference(heard().subarray(300, 3500), SOURCE[0].subarray(1920 + 300, 1920 + 3500))).toBe(0);
    expect([heard()[0], heard().at(-1)].map(Math.abs)).toEqual([0, 0]);
  });

  test('a change of level while it plays, without a gap', async () => {
    const { editor, heard, has } = await listenTo([clip]);
    await editor.press('j3', /frame [1-9]\d /);
    editor.type(':fader -6.0206\r');
    await has(4 * RATE);
    expect(largestDifference(heard().subarray(0, 9000), SOURCE[0].subarray(0, 9000))).toBe(0);
    expect(
      largestDifference(
        heard().subarray(-9000),
        SOURCE[0].slice(-9000).map((value) => value / 2),
      ),
    ).toBeLessThan(0.001);
  });

  test('mono in both channels from cutty play, which then ends', async () => {
    const [file, config] = [fresh('heard.raw'), fresh('alsa.conf')];
    writeFileSync(config, `pcm.tap { type file slave.pcm { type null } file "${file}" format raw }`);
    const mono = makeClip('mono.wav', { video: false, audio: '-c:a pcm_s16le', channels: 1, frames: 50 });
    const player = launch(['play', mono, '--at', '1'], {
      env: { ALSA_CONFIG_PATH: config, ...withSettings('sound-device = tap') },
    });
    expect(await player.exited()).toBe(0);
    const expected = Int16Array.from({ length: 2 * RATE }, (_, index) => SOURCE[0][RATE + (index >> 1)] * 32_768);
    expect(readFileSync(file).equals(Buffer.from(expected.buffer))).toBe(true);
  });
});

test.each([
  ['default', 'cutty stream | mpv -'],
  ['hw:7', 'Cannot open the sound device hw:7'],
])('without the device %s, playing goes on and says so', async (device, message) => {
  const config = fresh('alsa.conf');
  writeFileSync(config, '');
  const editor = await openEditor([clip], {
    env: { ALSA_CONFIG_PATH: config, ...withSettings(`sound-device = ${device}`) },
  });
  await editor.press(':seek 3\r3', message);
  await editor.sees(' end ');
});

test.each([0, 200, -200])('the sound sets the clock, with an offset of %d ms', async (offset) => {
  const editor = await editorOn(clip);
  await editor.run(`set sound-offset ${offset}`);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const clock = new Clock(editor);
  editor.update({ transport: { playback: { speed: 1, from: 0, until: 4 * SECOND, startedAt: performance.now() } } });
  const places = [];
  // This device runs at four fifths of the system's speed.
  for (let time = 100; time <= 3000; time += 100) {
    vi.advanceTimersByTime(100);
    clock.syncToSound((0.8 * time * SECOND) / 1000);
    places.push(editor.state.document.cursor.playhead / SECOND);
  }
  expect(Math.abs(places.at(-1) - (2.4 - offset / 1000))).toBeLessThan(0.09);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});
