import { LocalEngine } from '../../src/engine/local.ts';
import { editorAfter } from './engine.ts';
import { ffmpeg, soundOf } from './ffmpeg.ts';
import { fresh, range } from './files.ts';
import { largestDifference } from './numbered.ts';

export const SOUND_RATE = 8000;

/** Two seconds, with an expression of `t` for each channel. */
export function soundFile(...expressions) {
  const path = fresh('sound.wav');
  ffmpeg([`-f lavfi -i aevalsrc=${expressions.join('|')}:s=${SOUND_RATE}:d=2 -c:a pcm_f32le`, [path]]);
  return path;
}

export async function mixOf(...lines) {
  const path = fresh('mix.wav');
  await editorAfter(new LocalEngine(), ...lines, `render ${path} --mode encode`);
  return soundOf(path);
}

export function errorOf(samples, formula, from = 0, to = samples.length) {
  return largestDifference(
    samples.subarray(from, to),
    Float32Array.from(range(from, to), (index) => formula(index / SOUND_RATE)),
  );
}

/** The peak of the tone of that frequency, in dB, over whole cycles from `from` to `to` seconds. */
export function toneIn(samples, frequency, from = 0.5, to = 1.5) {
  const indices = range(Math.round(from * SOUND_RATE), Math.round(to * SOUND_RATE));
  const [a, b] = [Math.cos, Math.sin].map((wave) =>
    indices.reduce((sum, index) => sum + samples[index] * wave((2 * Math.PI * frequency * index) / SOUND_RATE), 0),
  );
  return 20 * Math.log10((2 * Math.hypot(a, b)) / indices.length);
}

/** In dB of a tone with that power. */
export function powerIn(samples, from, to) {
  const part = samples.subarray(Math.round(from * SOUND_RATE), Math.round(to * SOUND_RATE));
  return 10 * Math.log10((2 * part.reduce((sum, sample) => sum + sample ** 2, 0)) / part.length);
}

/** By its rising zero crossings. */
export function pitchIn(samples, from, to) {
  const rises = range(from * SOUND_RATE, to * SOUND_RATE).filter(
    (index) => samples[index] < 0 && samples[index + 1] >= 0,
  );
  return ((rises.length - 1) * SOUND_RATE) / (rises.at(-1) - rises[0]);
}
