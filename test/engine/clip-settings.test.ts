// What a clip's own settings do to its picture and sound, against formulas and numbered frames.
import { beforeAll, describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { editorAfter, numbersAt, pixelsOf, runAll } from '../support/engine.ts';
import { fresh, range, succeed } from '../support/files.ts';
import { largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { errorAt, mix, noise, sampled, seenAt, writePicture } from '../support/pictures.ts';
import { errorOf, mixOf, pitchIn, powerIn, SOUND_RATE, soundFile } from '../support/sounds.ts';

const engine = new LocalEngine();
const edited = (...lines) => editorAfter(engine, ...lines);

describe('the picture', () => {
  const [WIDTH, HEIGHT] = [48, 32];
  const BLACK = [0, 0, 0];
  const [top, bottom] = [noise(1, WIDTH, HEIGHT), noise(2, WIDTH, HEIGHT)];
  const [topFile, bottomFile] = [top, bottom].map((picture) => writePicture(picture, WIDTH, HEIGHT));
  const layered = (...lines) => edited(`load ${topFile} ${bottomFile} --as tracks`, ...lines);
  const inverted = (pixel) => pixel.map((level) => 1 - level);
  const topOr = (x, y, otherwise) => (x >= 0 && y >= 0 && x < WIDTH && y < HEIGHT ? top(x, y) : otherwise);
  /** A quarter turn clockwise about the centre. */
  const turned = (x, y, otherwise) => topOr(y + (WIDTH - HEIGHT) / 2, (WIDTH + HEIGHT) / 2 - 1 - x, otherwise);

  test.each([
    ['clip x=6 y=-4', (x, y) => topOr(x - 6, y + 4, bottom(x, y))],
    ['clip scale=200', (x, y) => sampled(top, WIDTH, HEIGHT, 'bicubic', 2, (x + 0.5) / 2 + 12, (y + 0.5) / 2 + 8)],
    ['clip rotation=90', (x, y) => turned(x, y, bottom(x, y))],
    ['clip rotation=180 x=4', (x, y) => topOr(WIDTH + 3 - x, HEIGHT - 1 - y, bottom(x, y))],
    ['clip crop-left=10 crop-bottom=6', (x, y) => (x >= 10 && y < HEIGHT - 6 ? top(x, y) : bottom(x, y))],
    ['clip crop-top=8 rotation=180', (x, y) => (y < HEIGHT - 8 ? top(WIDTH - 1 - x, HEIGHT - 1 - y) : bottom(x, y))],
    ['clip opacity=25', (x, y) => mix(bottom(x, y), top(x, y), 0.25)],
    ['clip mode=multiply', (x, y) => top(x, y).map((level, part) => level * bottom(x, y)[part])],
    ['attach invert --clip; clip x=6', (x, y) => (x >= 6 ? inverted(top(x - 6, y)) : bottom(x, y))],
    // The track's effect and camera come after the clip's settings.
    ['clip x=6; attach flip horizontal=on vertical=off', (x, y) => topOr(WIDTH - 7 - x, y, bottom(x, y))],
    ['clip opacity=50; attach invert', (x, y) => mix(bottom(x, y), inverted(top(x, y)), 0.5)],
    ['clip rotation=90; camera --x 4', (x, y) => turned(x + 4, y, bottom(x, y))],
    ['solid #ff000080', (x, y) => mix(top(x, y), [1, 0, 0], 128 / 255)],
  ])('%s', async (lines, expected) => {
    expect(await errorAt(await layered(...lines.split('; ')), 0, expected)).toBeLessThan(2.1);
  });

  test("fit is the clip's own", async () => {
    const editor = await edited(`load ${topFile}`, `format --size ${WIDTH * 2}x${HEIGHT * 2}`, 'clip fit=none');
    expect(await errorAt(editor, 0, (x, y) => topOr(x - WIDTH / 2, y - HEIGHT / 2, BLACK))).toBeLessThan(1);
  });

  test('each side of a dissolve keeps its own settings', async () => {
    const editor = await edited(
      `load ${topFile} ${bottomFile}`,
      'clip x=6 opacity=50 --at 0',
      'attach invert --clip --at 5',
      'transition dissolve 2 --at 5',
    );
    const outgoing = (x, y) => mix(BLACK, topOr(x - 6, y, BLACK), 0.5);
    for (const [frame, share] of [
      [124, 0],
      [125, 0],
      [150, 0.5],
      [175, 1],
    ])
      expect(await errorAt(editor, frame, (x, y) => mix(outgoing(x, y), inverted(bottom(x, y)), share))).toBeLessThan(
        2.1,
      );
  });

  test('numbers, colours and choices follow their keyframes, and fades their lengths', async () => {
    const editor = await edited(
      'solid black --length 4',
      'clip key colour=#000000 --at 0',
      'clip key colour=#c80064 --at 2',
    );
    const levelsAt = async (frame) => [...(await pixelsOf(editor, frame, 2, 2)).subarray(0, 3)];
    const expectNear = async (frame, levels) =>
      expect(largestDifference(await levelsAt(frame), levels), `frame ${frame}`).toBeLessThan(2);
    await expectNear(25, [100, 0, 50]);
    await runAll(editor, 'clip key opacity=100 --at 2', 'clip key opacity=0 --at 3.6');
    await expectNear(70, [100, 0, 50]);
    await runAll(editor, 'clip reset opacity', 'clip fade-out=1');
    await expectNear(75, [200, 0, 100]);
    await expectNear(90, [80, 0, 40]);

    const moving = await edited('title O --length 2', 'clip key justify=left --at 0', 'clip key justify=right --at 1');
    const litHalf = async (frame) => {
      const pixels = await pixelsOf(moving, frame, 2, 2);
      return pixels[0] + pixels[6] > pixels[3] + pixels[9] ? 'left' : 'right';
    };
    expect([await litHalf(24), await litHalf(25)]).toEqual(['left', 'right']);
  });

  test('a title is drawn over the picture, which it leaves alone elsewhere', async () => {
    const editor = await edited(
      `load ${topFile}`,
      'format --size 480x320',
      'title I --at 1 --length 1',
      'clip size=50 --at 1',
    );
    const [plain, titled] = [await seenAt(editor, 0), await seenAt(editor, 25)];
    expect(titled(240, 160)).toEqual([1, 1, 1]);
    expect(titled(20, 20)).toEqual(plain(20, 20));
    expect((await seenAt(editor, 50))(240, 160)).toEqual(plain(240, 160));
  });
});

describe('numbered frames', () => {
  let clip;
  beforeAll(() => {
    clip = makeClip('numbered.mp4');
  });
  const rendered = async (...lines) => {
    const output = fresh('out.mkv');
    await edited(`load ${clip}`, ...lines, `render ${output}`);
    return numbersOf(output);
  };

  test.each([
    ['clip speed=2', range(0, 50).map((frame) => 2 * frame)],
    ['keep 1-2; clip speed=0.5', range(0, 50).map((frame) => 25 + Math.floor(frame / 2))],
    ['keep 1-2; clip reverse=on', range(25, 50).reverse()],
    ['keep 1-2; clip reverse=on; attach flip vertical=off horizontal=off --clip; cut 0-5f', range(25, 45).reverse()],
    ['keep 0-1; clip hold=on --at 7f', Array(25).fill(7)],
    [
      'split 1; split 3; clip speed=2 --at 1',
      [...range(0, 25), ...range(0, 25).map((frame) => 25 + 2 * frame), ...range(75, 100)],
    ],
    ['clip speed=4 reverse=on; clip reset', range(0, 100)],
    ['split 2; attach blur radius=0.1 --clip --at 3', range(0, 100)],
    ['keep 0-1; format --scan top-first; clip rotation=180 opacity=95; attach rotate angle=180 --clip', range(0, 25)],
  ])('%s', async (lines, expected) => {
    expect(await rendered(...lines.split('; '))).toEqual(expected);
  });

  test('a speed with keyframes is followed in the source, and the clip still ends where it did', async () => {
    const numbers = await rendered('clip key speed=1 --at 1', 'clip key speed=3 --at 3');
    // From 1 s to 3 s of the source the speed rises from 1 to 3, which takes ln 3 seconds.
    const sourceAt = (time) =>
      time < 1 ? time : time < 1 + Math.log(3) ? Math.exp(time - 1) : 3 * (time - Math.log(3));
    expect(numbers.length).toBe(Math.round(25 * (1 + Math.log(3) + 1 / 3)));
    expect(
      largestDifference(
        numbers,
        numbers.map((_, frame) => 25 * sourceAt(frame / 25) - 0.4),
      ),
    ).toBeLessThan(0.55);
  });

  test('a split changes no frame', async () => {
    const editor = await edited(
      `load ${clip}`,
      'clip key scale=60 rotation=0 --at 0',
      'clip key scale=130 rotation=40 --at 3',
      'clip fade-in=1 fade-out=1 speed=1.5 reverse=on',
      'attach title text=Roll scroll=left fade-in=1 --clip',
    );
    const frames = [3, 9, 10, 11, 30, 50, 60];
    const pictures = async () => {
      const all = [];
      for (const frame of frames) all.push(await pixelsOf(editor, frame, 96, 48));
      return Buffer.concat(all);
    };
    const whole = await pictures();
    await runAll(editor, 'split 10f', 'split 55f');
    expect(editor.state.document.project.tracks[0].edits.length).toBe(3);
    expect(largestDifference(await pictures(), whole)).toBe(0);
  });

  test('a nested project keeps its settings, and takes more', async () => {
    const inner = fresh('inner.cutty');
    await edited(`load ${clip}`, 'clip speed=2', `save ${inner}`);
    const editor = await edited(
      `load ${inner} --as nested`,
      'clip reverse=on rotation=180',
      'attach rotate angle=180 --clip',
    );
    expect(await numbersAt(editor, [0, 1, 49])).toEqual([98, 96, 0]);
  });

  test.each([
    ['clip scale=120; clip scale=100', /Picture.*all copied/, /Sound.*all copied/],
    ['clip gain=-6', /Picture.*all copied/, /Sound.*a clip's gain is set/],
    ['clip fade-in=0.4', /Picture.*88% copied/, /Sound.*\d% copied/],
    ['attach invert --clip', /Picture.*a clip has an effect/, /Sound.*all copied/],
  ])('after %s, what is unchanged is still copied', (lines, picture, sound) => {
    const project = fresh('copied.cutty');
    succeed(['edit', project, ...[`load ${clip}`, ...lines.split('; ')].flatMap((line) => ['-c', line])]);
    const { out, err } = succeed(['render', project, '-o', fresh('copied.mp4')]);
    expect(out + err).toMatch(picture);
    expect(out + err).toMatch(sound);
  });
});

describe('the sound', () => {
  const tone = (time) => 0.5 * Math.sin(2 * Math.PI * 440 * time);
  const chirp = (time) => 0.5 * Math.sin(2 * Math.PI * 200 * time * time);
  const [toneFile, chirpFile] = ['0.5*sin(2*PI*440*t)', '0.5*sin(2*PI*200*t*t)'].map((wave) => soundFile(wave, wave));

  test.each([
    ['clip gain=-20', (time) => chirp(time) / 10],
    ['clip mute=on', () => 0],
    ['clip hold=on', () => 0],
    ['clip fade-in=0.5 fade-out=1', (time) => chirp(time) * Math.min(1, time / 0.5, 2 - time)],
    [
      'clip key gain=0 --at 0.5; clip key gain=-20 --at 1.5',
      (time) => chirp(time) * 10 ** -Math.min(1, Math.max(0, time - 0.5)),
    ],
    ['clip reverse=on', (time) => chirp(2 - time - 1 / SOUND_RATE)],
    ['attach gain level=-20 --clip; fader 6', (time) => chirp(time) * 10 ** -0.7],
  ])('%s', async (lines, formula) => {
    const [left] = await mixOf(`load ${chirpFile}`, ...lines.split('; '));
    expect(left.length).toBe(2 * SOUND_RATE);
    expect(errorOf(left, formula)).toBeLessThan(1e-3);
  });

  test('pan', async () => {
    const [left, right] = await mixOf(`load ${toneFile}`, 'clip pan=1');
    expect([errorOf(left, () => 0), errorOf(right, tone)].map((error) => error < 1e-4)).toEqual([true, true]);
  });

  test.each([
    ['speed=2', 1, 440],
    ['speed=0.5', 4, 440],
    ['speed=1.25 reverse=on', 1.6, 440],
    ['speed=2 pitch=change', 1, 880],
  ])('%s lasts %d s at %d Hz, at an even level', async (settings, seconds, pitch) => {
    const [left] = await mixOf(`load ${toneFile}`, `clip ${settings}`);
    expect(left.length).toBe(seconds * SOUND_RATE);
    expect(Math.abs(pitchIn(left, 0.25, 0.75) - pitch)).toBeLessThan(3);
    for (const step of range(2, 36)) expect(powerIn(left, step / 40, (step + 1) / 40)).toBeCloseTo(-6, 0);
  });

  test('a split changes no sample, even with an echo and a kept pitch', async () => {
    const lines = [`load ${chirpFile}`, 'attach echo --clip', 'clip speed=0.8 fade-in=1'];
    const [[whole], [split]] = [await mixOf(...lines), await mixOf(...lines, 'split 0.7', 'split 1.5')];
    expect(largestDifference(split, whole)).toBeLessThan(1e-6);
  });

  test('normalize measures just the clip', async () => {
    const quiet = soundFile('if(lt(t\\,1)\\,0.9\\,0.1)*sin(2*PI*500*t)');
    const [samples] = await mixOf(`load ${quiet}`, 'split 1', 'attach normalize by=peak peak=-6 --clip --at 1.5');
    expect([powerIn(samples, 0, 1), powerIn(samples, 1, 2)].map(Math.round)).toEqual([-1, -6]);
  });
});
