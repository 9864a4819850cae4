import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { planOf } from '../../src/plan/plan.ts';
import { NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { IMAGE_ENCODINGS } from '../../src/render/output/images.ts';
import { SECOND } from '../../src/time/flicks.ts';
import { editorAfter, pictureOf } from '../support/engine.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { fresh, range, succeed } from '../support/files.ts';
import { largestDifference, makeClip } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';
import { errorOf, mixOf, pitchIn, powerIn, SOUND_RATE, soundFile, toneIn } from '../support/sounds.ts';

const tone = (frequency, level = 0.1) => `${level}*sin(2*PI*${frequency}*t)`;
const wave = (time) => (time >= 0 && time < 2 ? 0.4 * Math.sin(2 * Math.PI * (100 + 60 * time) * time) : 0);
const sweep = soundFile('0.4*sin(2*PI*(100+60*t)*t)');
const chord = soundFile([125, 1000, 3000].map((frequency) => tone(frequency)).join('+'));
const single = soundFile(tone(400, 0.5));
const silence = soundFile(0);
const heard = async (file, ...lines) => (await mixOf(`load ${file}`, ...lines))[0];

test.each([
  ['gain level=-12', (time) => wave(time) * 10 ** (-12 / 20)],
  ['invert --range 1-2', (time) => (time < 1 ? 1 : -1) * wave(time)],
  ['delay seconds=0.25', (time) => wave(time - 0.25)],
  ['reverse', (time) => wave(2 - 1 / SOUND_RATE - time)],
  [
    'loop seconds=0.25 --range 1-2',
    (time) => wave(time < 1 ? time : 1 + (Math.round(time * SOUND_RATE) % 2000) / SOUND_RATE),
  ],
  ['resample factor=0.75', (time) => wave(0.75 * time)],
  [
    'echo seconds=0.5 level=-6 feedback=50',
    (time) => wave(time) + 0.5012 * (wave(time - 0.5) + wave(time - 1) / 2 + wave(time - 1.5) / 4),
  ],
  ['synthesizer frequency=500 level=-20 input=50', (time) => wave(time) / 2 + 0.1 * Math.sin(2 * Math.PI * 500 * time)],
  ['spectrogram', wave],
  ['ff-volume volume=0.5', (time) => wave(time) / 2],
  ['ladspa-amp amps-gain=-20', (time) => wave(time) / 10],
])('%s', async (line, formula) => {
  expect(errorOf(await heard(sweep, `attach ${line}`), formula, 20)).toBeLessThan(1e-3);
});

test.each([
  ['parametric-eq frequency2=1000 gain2=9 q2=4', [-20, -11, -20]],
  ['parametric-eq type1=low-shelf frequency1=400 gain1=-12', [-32, -20.3, -20]],
  ['parametric-eq type3=low-pass frequency3=1000', [-20, -23.1, -50.6]],
  ['graphic-eq 125hz=6', [-14, -20, -20]],
])('%s gives each tone its level', async (line, levels) => {
  const samples = await heard(chord, `attach ${line}`);
  expect([125, 1000, 3000].map((frequency) => toneIn(samples, frequency))).toEqual(
    levels.map((level) => expect.closeTo(level, 0)),
  );
});

test.each([
  ['square', [2.1, -Infinity, -7.4]],
  ['saw', [-3.9, -9.9, -13.5]],
  ['triangle', [-1.8, -Infinity, -20.9]],
])('the harmonics of a %s wave', async (shape, levels) => {
  const samples = await heard(silence, `attach synthesizer wave=${shape} frequency=300 level=-6`);
  expect([300, 600, 900].map((frequency) => Math.max(-60, toneIn(samples, frequency) + 6))).toEqual(
    levels.map((level) => expect.closeTo(Math.max(-60, level), 0)),
  );
});

test.each([
  ['pitch-shift semitones=7', 599.3],
  ['pitch-shift semitones=-12', 200],
  ['time-stretch factor=0.3', 400],
])('%s gives a pitch of %s, at the same level', async (line, pitch) => {
  const samples = await heard(single, `attach ${line}`);
  expect([pitchIn(samples, 0.25, 1.75) / pitch, powerIn(samples, 0.25, 1.75)]).toEqual([
    expect.closeTo(1, 2),
    expect.closeTo(-6, 0),
  ]);
});

test.each([
  ['time-stretch', 400],
  ['resample', 800],
])('a rendered %s is shorter', async (name, pitch) => {
  const samples = await heard(single, `render-effect ${name} factor=2 --output ${fresh('effect.wav')}`);
  expect([samples.length, pitchIn(samples, 0.125, 0.875) / pitch]).toEqual([SOUND_RATE, expect.closeTo(1, 2)]);
});

test('reverb dies away in the time that is set', async () => {
  const samples = await heard(
    soundFile("'0.5*(random(0)-0.5)*lt(t,0.2)'"),
    'attach reverb decay=2 damping=20000 wet=0',
  );
  expect(powerIn(samples, 0.4, 0.6) - powerIn(samples, 1.4, 1.6)).toBeCloseTo(30, -0.6);
});

test('denoise lowers hiss, and leaves a tone where it was', async () => {
  const noisy = soundFile(`'${tone(437, 0.3)}*lt(t,1)+0.004*(random(0)-0.5)'`);
  const [before, after] = [await heard(noisy), await heard(noisy, 'attach denoise reduction=20 floor=-40')];
  expect(powerIn(before, 1.4, 1.9) - powerIn(after, 1.4, 1.9)).toBeGreaterThan(12);
  expect(largestDifference(before.subarray(2000, 7000), after.subarray(2000, 7000))).toBeLessThan(0.02);
});

describe('the compressor', () => {
  const steps = soundFile(`'if(lt(t,1),0.02,0.8)*sin(2*PI*400*t)'`);

  test.each([
    ['threshold=-20 ratio=4 make-up=3', [-31, -12.5]],
    ['curve="-40,-50 -30,-30 0,-15"', [-38, -16]],
  ])('%s', async (settings, levels) => {
    const samples = await heard(steps, `attach compressor ${settings}`);
    expect([toneIn(samples, 400, 0.5, 0.9), toneIn(samples, 400, 1.5, 1.9)]).toEqual(
      levels.map((level) => expect.closeTo(level, 0)),
    );
  });

  test('lets no peak through when it looks ahead', async () => {
    const peakWith = async (ahead) =>
      Math.max(...(await heard(steps, `attach compressor threshold=-20 ratio=100 attack=4 look-ahead=${ahead}`)));
    expect([(await peakWith(0)) > 0.3, (await peakWith(30)) < 0.105]).toEqual([true, true]);
  });

  test('ducks one track under another that shares it', async () => {
    const [samples] = await mixOf(
      `load ${soundFile(tone(1000))} ${steps} --as tracks`,
      'attach compressor threshold=-20 ratio=2 trigger=side-chain --armed',
    );
    const levels = [toneIn(samples, 1000, 0.5, 0.9), toneIn(samples, 1000, 1.5, 1.9), toneIn(samples, 400, 1.5, 1.9)];
    expect(levels).toEqual([-20, -29, -1.9].map((level) => expect.closeTo(level, 0)));
  });
});

test('normalize says what loudness it reaches when the peak ceiling wins, as ffmpeg measures it', () => {
  const peaky = generated('peaky.wav', "aevalsrc='sin(2*PI*1000*t)*(0.02+0.5*lt(mod(t,1),0.01))':d=4:s=48000", '');
  const [project, output] = [fresh('peaky.cutty'), fresh('peaky.wav')];
  const edited = succeed(['edit', project, '-c', `load ${peaky}`, 'attach normalize loudness=-16']).err;
  const rendered = succeed(['render', project, '-o', output]).err;
  const summary = String(ffmpeg([['-i', output], '-v info -af ebur128=framelog=verbose -f null -']).stderr);
  const measured = Number(/I: +(\S+) LUFS/.exec(summary)[1]);
  expect(measured).toBeLessThan(-18);
  for (const said of [edited, rendered])
    expect(Math.abs(Number(/reaches (\S+) LUFS, not -16/.exec(said)[1]) - measured)).toBeLessThan(0.25);
  expect(succeed(['edit', project, '-c', 'effect normalize loudness=-14']).err).toContain('LUFS, not -14');
  succeed(['edit', project, '-c', 'effect normalize loudness=-40']);
  expect(succeed(['render', project, '-o', output, '--overwrite']).err).not.toContain('reaches');
});

test('normalize reaches a peak, or the loudness that ffmpeg measures', async () => {
  expect(Math.max(...(await heard(sweep, 'attach normalize by=peak peak=-3')))).toBeCloseTo(10 ** (-3 / 20), 3);
  const editor = await editorAfter(
    new LocalEngine(),
    `load ${makeClip('sound.wav', { video: false, audio: '-c:a pcm_s16le' })}`,
    'attach normalize loudness=-27',
  );
  const { stderr } = ffmpeg([['-v', 'info', '-i', await rendered(editor, 'even.wav')], '-af ebur128 -f null -']);
  expect(/Integrated loudness:\s+I:\s+(\S+)/.exec(stderr)[1]).toBe('-27.0');
  await expect(heard(silence, 'attach normalize')).rejects.toThrow('only silence');
});

test('a shared track is a bus', async () => {
  const lines = [
    'add-track audio Bus',
    'attach invert --range 0-2',
    'fader -6',
    'share-track Bus --track 1',
    'switch mute --track Bus',
  ];
  expect(errorOf(await heard(sweep, ...lines), (time) => -0.5012 * wave(time))).toBeLessThan(1e-3);
});

test('keys on a parameter of ours, of a filter and of a plugin are followed', async () => {
  for (const [name, curve, from, to] of [
    ['gain', 'level', -20, 0],
    ['ff-equalizer frequency=400', 'gain', -20, 0],
    ['ladspa-amp', 'amps-gain', -20, 0],
  ]) {
    const dial = `${name.split(' ')[0]}.${curve}`;
    const samples = await heard(single, `attach ${name}`, `key ${dial} ${from} --at 0.5`, `key ${dial} ${to} --at 1.5`);
    expect([0.2, 0.97, 1.8].map((at) => toneIn(samples, 400, at, at + 0.1))).toEqual(
      [-26, -16, -6].map((level) => expect.closeTo(level, -0.2)),
    );
  }
});

test('the spectrogram draws a tone at its pitch', async () => {
  const editor = await editorAfter(
    new LocalEngine(),
    `load ${single}`,
    'attach spectrogram seconds=1 window=1024',
    'attach gain level=-96',
  );
  const plan = planOf(editor.state.document.project, {
    kind: 'audio',
    resolvedMedia: NO_RESOLVED_MEDIA,
    range: { start: 0, end: 2 * SECOND },
  });
  const bytes = await pictureOf(editor, 25, {
    plan,
    width: 9,
    height: 100,
    scope: 'spectrogram',
    form: { kind: 'image', encoding: IMAGE_ENCODINGS.ppm },
  });
  const column = range(0, 100).map((y) => bytes.at(-2700 + y * 27 + 2) + bytes.at(-2700 + y * 27 + 1));
  // From 4000 Hz at the top to 40 at the bottom.
  expect(column.indexOf(Math.max(...column))).toBeCloseTo(49.5, -0.5);
});
