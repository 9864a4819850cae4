import { describe, expect, test } from 'vitest';
import { clamp } from '../../src/base/numbers.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { planOf } from '../../src/plan/plan.ts';
import { NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { SECOND } from '../../src/time/flicks.ts';
import { editorAfter } from '../support/engine.ts';
import { errorOf, mixOf, SOUND_RATE, soundFile } from '../support/sounds.ts';

const engine = new LocalEngine();

const steadyPair = soundFile(0.5, 0.25);
const gain = (decibels) => 10 ** (decibels / 20);

test.each([
  ['linear', (u) => u],
  ['bezier', (u) => 3 * u ** 2 - 2 * u ** 3],
  ['step', () => 0],
])('a %s ramp is exact at every sample', async (shape, along) => {
  const [left] = await mixOf(
    `load ${steadyPair}`,
    `key fade -30 --at 0.5 --shape ${shape}`,
    `key fade 3 --at 1.5 --shape ${shape}`,
  );
  expect(errorOf(left, (time) => 0.5 * gain(time >= 1.5 ? 3 : -30 + 33 * along(Math.max(0, time - 0.5))))).toBeLessThan(
    1e-4,
  );
});

test('a pan moves sample by sample', async () => {
  const [left, right] = await mixOf(`load ${steadyPair}`, 'key pan -1 --at 0', 'key pan 1 --at 2');
  expect(errorOf(left, (time) => 0.5 * Math.cos((Math.PI / 2) * Math.max(0, time - 1)))).toBeLessThan(1e-4);
  expect(errorOf(right, (time) => 0.25 * Math.cos((Math.PI / 2) * Math.max(0, 1 - time)))).toBeLessThan(1e-4);
});

test.each([
  ['power', (p) => 0.5 * Math.cos((p * Math.PI) / 2) - 0.3 * Math.sin((p * Math.PI) / 2)],
  ['linear', (p) => 0.5 - 0.8 * p],
])('a crossfade by the %s law', async (law, formula) => {
  const [left] = await mixOf(
    `load ${steadyPair}`,
    'keep 0-1',
    `load ${soundFile(-0.3, 0)}`,
    `transition crossfade 0.5 --law ${law} --at 1`,
  );
  expect(errorOf(left, (time) => formula(clamp((time - 1) / 0.5, 0, 1)))).toBeLessThan(1e-4);
});

describe('channels', () => {
  const levels = [0.01, 0.02, 0.04, 0.08, 0.16, 0.32];
  const monos = levels.map((level) => soundFile(level)).join(' ');
  const surround = soundFile(...levels);
  const heard = async (...lines) => (await mixOf(...lines)).map((channel) => Number(channel[SOUND_RATE].toFixed(3)));
  const downmix = [
    [0.01, 0.16],
    [0.02, 0.32],
  ].map(([front, back]) => Number(((front + Math.SQRT1_2 * (0.04 + back)) / (1 + Math.SQRT2)).toFixed(3)));

  test.each(
    [
      [[`load ${monos} --as tracks`, 'format --channels 5.1', 'map 1:1'], levels],
      [
        [`load ${monos} --as tracks`, 'format --channels stereo', 'map 1:1'],
        [0.21, 0.42],
      ],
      [[`load ${monos} --as tracks`, 'map 5.1:2'], downmix],
      [[`load ${surround}`, 'map 5.1:2'], downmix],
      [[`load ${surround}`, 'split-channels', 'switch mute --track 3'], levels.with(2, 0)],
      [
        [`load ${surround}`, 'pan centre --depth 1'],
        [0.01, 0.02, 0.04, 0.08, 0, 0],
      ],
      [
        [`load ${steadyPair}`, 'route FL FR -1', 'route 1 1 0'],
        [0, -0.25],
      ],
    ].map(([lines, expected]) => [lines.slice(1).join(', '), lines, expected]),
  )('%s', async (_, lines, expected) => {
    expect(await heard(...lines)).toEqual(expected);
  });
});

test('sound at another speed is resampled, as on tape', async () => {
  const [tone] = await mixOf(`load ${soundFile('0.5*sin(2*PI*400*t)')}`, 'retime 1.25');
  expect(tone.length).toBe(1.6 * SOUND_RATE);
  expect(errorOf(tone, (time) => 0.5 * Math.sin(2 * Math.PI * 500 * time), 100, 12_000)).toBeLessThan(1e-3);
});

test('a fade starts from silence, is mostly audible, and leaves the rest alone', async () => {
  const [left] = await mixOf(`load ${steadyPair}`, 'fader -6', 'fade both 0.5');
  expect([left[0], left.at(-1)]).toEqual([0, 0]);
  expect(left[SOUND_RATE / 4] / left[SOUND_RATE]).toBeGreaterThan(0.2);
  expect(errorOf(left, () => 0.5 * gain(-6), SOUND_RATE / 2, 1.5 * SOUND_RATE)).toBeLessThan(1e-4);
});

test('meters give the peak of each track and channel, and floats carry an overload', async () => {
  const editor = await editorAfter(engine, `load ${steadyPair} ${steadyPair} --as tracks`, 'fader 6');
  const stretch = { start: 0, end: SECOND / 10 };
  const { tracks, channels } = await engine.run('levels', {
    plan: planOf(editor.state.document.project, { kind: 'audio', range: stretch, resolvedMedia: NO_RESOLVED_MEDIA }),
    range: stretch,
  });
  expect([...tracks, ...channels].map((level) => level.toFixed(2))).toEqual(['1.00', '0.50', '1.50', '0.75']);
});
