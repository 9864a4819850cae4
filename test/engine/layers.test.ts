// Video, as opposed to single pictures: formats, fields, time, and the render beside the preview.

import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { IMAGE_ENCODINGS } from '../../src/render/output/images.ts';
import { editorAfter, numbersAt, pictureOf, pixelsOf, runAll } from '../support/engine.ts';
import { framesOf, psnr, streamOf } from '../support/ffmpeg.ts';
import { range } from '../support/files.ts';
import { BLACK, largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { errorAt, seenAt, writePicture } from '../support/pictures.ts';
import { generated, rawOf, rendered } from '../support/renders.ts';

const engine = new LocalEngine();

test.each(['64x36', '63x35'])('layers of 4:2:0 at %s are blended in their own planes', async (size) => {
  const [a, b] = ['testsrc2', 'smptebars'].map((source) =>
    generated('clip.mkv', `${source}=s=64x36:r=25:d=0.4,scale=${size}`, '-c:v ffv1 -pix_fmt yuv420p -colorspace bt709'),
  );
  const editor = await editorAfter(engine, `load ${a} ${b} --as tracks`, 'key fade 0 --at 0', 'key fade 100 --at 10f');
  const [top, bottom, result] = [a, b, await rendered(editor, 'layers.y4m')].map((file) => rawOf(file, 'yuv420p'));
  const expected = Float64Array.from(
    top,
    (level, index) => bottom[index] + (level - bottom[index]) * (Math.floor((10 * index) / top.length) / 10),
  );
  expect(largestDifference(expected, result)).toBeLessThanOrEqual(0.501);
});

test.each([
  ['auto', 'normal', 400],
  ['auto', 'screen', 400],
  ['float', 'normal', 400],
])('ten bits stay ten in model %s, mode %s', async (model, mode, least) => {
  const ramp = generated(
    'ramp.mkv',
    'nullsrc=s=876x8:r=25:d=0.08,format=yuv420p10le,geq=lum=64+X:cb=512:cr=512',
    '-c:v ffv1',
  );
  const editor = await editorAfter(engine, `load ${ramp}`, `format --model ${model}`, `mode ${mode}`, 'fader 50');
  const file = await rendered(editor, 'deep.mkv', '--preset lossless');
  const row = new Uint16Array(Uint8Array.from(rawOf(file, 'yuv420p10le')).buffer, 0, 876);
  expect(streamOf(file, 'video').pix_fmt).toBe('yuv420p10le');
  expect(
    largestDifference(
      Float64Array.from(row, (_, x) => 64 + x / 2),
      row,
    ),
  ).toBeLessThan(0.51);
  expect(new Set(row).size).toBeGreaterThan(least);
});

test('float keeps what goes past white, and the other models clip it', async () => {
  const grey = writePicture(() => [0.8, 0.8, 0.8, 1], 8, 8);
  const levels = [];
  for (const model of ['float', 'rgb', 'yuv']) {
    const editor = await editorAfter(
      engine,
      `load ${grey} ${grey} ${grey} --as tracks`,
      'mode subtract',
      'mode addition --track 2',
      `format --model ${model}`,
    );
    levels.push(Math.round(10 * (await seenAt(editor, 0))(3, 3)[1]));
  }
  expect(levels).toEqual([8, 2, 2]);
});

test('footage of other matrices and ranges comes out in the colours it had, tagged as the project is', async () => {
  const codings = [
    ['bt709', 'tv'],
    ['smpte170m', 'tv'],
    ['smpte170m', 'pc'],
  ];
  const clips = codings.map(([matrix, span]) =>
    generated(
      'colour.mkv',
      `color=0xc04020:s=32x32:r=25:d=0.08,format=rgb24,scale=out_color_matrix=${matrix}:out_range=${span},format=yuv420p`,
      `-c:v ffv1 -pix_fmt yuv420p -colorspace ${matrix} -color_range ${span}`,
    ),
  );
  const file = await rendered(await editorAfter(engine, `load ${clips.join(' ')}`), 'mixed.mkv', '--preset lossless');
  expect(streamOf(file, 'video')).toMatchObject({ color_space: 'bt709', color_range: 'tv' });
  const frames = framesOf(file, 1, 1, 'rgb24');
  expect(frames).toHaveLength(6);
  for (const frame of frames) expect(largestDifference([...frame], [0xc0, 0x40, 0x20])).toBeLessThanOrEqual(3);
});

const LIGHT = {
  smpte2084: (level) =>
    10_000 *
    (Math.max(level ** (32 / 2523) - 107 / 128, 0) / (2413 / 128 - (2392 / 128) * level ** (32 / 2523))) **
      (8192 / 1305),
  'arib-std-b67': (level) =>
    1000 * (level <= 0.5 ? level ** 2 / 3 : (Math.exp((level - 0.55991073) / 0.17883277) + 0.28466892) / 12) ** 1.2,
};

test.each(Object.keys(LIGHT))('%s is tone-mapped for the preview and for 8 bits, and kept in 10', async (transfer) => {
  const clip = generated(
    'hdr.mkv',
    'nullsrc=s=146x8:r=25:d=0.08,format=yuv420p10le,geq=lum=64+6*X:cb=512:cr=512',
    `-c:v ffv1 -colorspace bt2020nc -color_primaries bt2020 -color_trc ${transfer}`,
  );
  const editor = await editorAfter(engine, `load ${clip}`);
  const expected = (x) => {
    const light = LIGHT[transfer](x / 146) / 203;
    return Array(3).fill((light < 0.5 ? light : 0.5 + (0.5 * (light - 0.5)) / light) ** (1 / 2.4));
  };
  expect(await errorAt(editor, 0, expected)).toBeLessThan(1.5);
  const flat = await rendered(editor, 'sdr.mp4', '--preset h264');
  expect(streamOf(flat, 'video')).toMatchObject({
    color_transfer: 'bt709',
    color_primaries: 'bt709',
    pix_fmt: 'yuv420p',
  });
  expect(
    psnr(
      framesOf(flat, 146, 1)[0],
      range(0, 146).map((x) => 255 * expected(x)[0]),
    ),
  ).toBeGreaterThan(38);
  expect(streamOf(await rendered(editor, 'hdr.mkv', '--preset lossless'), 'video').color_transfer).toBe(transfer);
});

describe('interlaced footage', () => {
  // Each field is one flat grey, brighter than the one before.
  const fields = () =>
    generated(
      'fields.mkv',
      'nullsrc=s=32x48:r=25:d=0.2,format=yuv420p,geq=lum=32+32*N+16*mod(Y\\,2):cb=128:cr=128,setfield=tff',
      '-c:v ffv1 -field_order tt -flags +ildct -top 1',
    );
  const columnOf = (raw, frame, width, height) =>
    range(0, height).map((y) => raw[frame * width * height * 1.5 + y * width + (width >> 1)]);

  test.each([
    ['top-first', 0],
    ['bottom-first', 1],
  ])('keeps its fields apart when it is scaled to %s', async (scan, parity) => {
    const editor = await editorAfter(engine, `load ${fields()}`, `format --size 48x72 --scan ${scan}`);
    expect(columnOf(rawOf(await rendered(editor, 'woven.y4m'), 'yuv420p'), 2, 48, 72)).toEqual(
      range(0, 72).map((y) => 96 + 16 * ((y + parity) % 2)),
    );
  });

  test('gives a frame for each field at twice the rate', async () => {
    const editor = await editorAfter(engine, `load ${fields()}`, 'format --rate 50 --scan progressive');
    const raw = rawOf(await rendered(editor, 'bobbed.y4m'), 'yuv420p');
    expect(range(0, 10).map((frame) => [...new Set(columnOf(raw, frame, 32, 48))])).toEqual(
      range(0, 10).map((field) => [32 + 16 * field]),
    );
  });
});

describe('time', () => {
  const clip = makeClip('numbered.mp4', { frames: 60 });

  test.each([
    ['with a handle plays on', 'keep 0-20f', [20, 21, 22]],
    ['without one holds its last frame', 'keep 40f-60f', [59, 59, 59]],
  ])('under a transition, a source %s', async (_, line, numbers) => {
    // The bars are in the top half, which a wipe from below reaches last.
    const editor = await editorAfter(
      engine,
      `load ${clip}`,
      line,
      `load ${clip}`,
      'transition wipe 20f --direction up --at 20f',
    );
    expect(await numbersAt(editor, [20, 21, 22])).toEqual(numbers);
  });

  test('a speed curve is summed from the start of the clip, and cuts leave its frames alone', async () => {
    const editor = await editorAfter(engine, `load ${clip}`, 'key speed 0.5 --at 0', 'key speed 2.5 --at 20f');
    const place = (frame) => Math.floor(0.5 * frame + frame ** 2 / 20 + 0.1);
    expect(await numbersAt(editor, range(0, 20))).toEqual(range(0, 20).map(place));
    await runAll(editor, 'split 3f', 'cut 7f-12f', 'paste 0', 'keep 0-20f');
    expect(numbersOf(await rendered(editor, 'sped.mp4'))).toEqual(
      [...range(7, 12), ...range(0, 7), ...range(12, 20)].map(place),
    );
  });

  test('a retimed clip changes length, and its neighbours play as before', async () => {
    const editor = await editorAfter(engine, `load ${clip}`, 'split 12f', 'split 36f', 'retime 2 --at 20f');
    expect(numbersOf(await rendered(editor, 'retimed.mp4'))).toEqual([
      ...range(0, 12),
      ...range(6, 18).map((each) => 2 * each),
      ...range(36, 60),
    ]);
  });

  test('mute keys show what is under the track', async () => {
    const editor = await editorAfter(
      engine,
      `load ${clip}`,
      'key mute off --at 0',
      'key mute on --at 2f',
      'key mute off --at 4f',
    );
    expect(await numbersAt(editor, range(0, 6))).toEqual([0, 1, BLACK, BLACK, 4, 5]);
  });

  test('only the transition and the fade are encoded', async () => {
    const editor = await editorAfter(
      engine,
      `load ${clip} ${clip}`,
      'transition dissolve 12f --at 60f',
      'fade out 12f --at 100f',
    );
    const file = await rendered(editor, 'smart.mp4');
    const [ours, theirs] = [file, clip].map((each) => framesOf(each, 192, 96));
    expect(range(0, 120).filter((frame) => !ours[frame].equals(theirs[frame % 60]))).toEqual([
      ...range(60, 72),
      ...range(108, 120),
    ]);
  });
});

test('the preview and the render of a frame agree', async () => {
  const [a, b] = ['testsrc2', 'mandelbrot'].map((source) =>
    generated('clip.mkv', `${source}=s=160x90:r=25`, '-t 0.4 -c:v ffv1 -pix_fmt yuv444p -colorspace bt709'),
  );
  const editor = await editorAfter(
    engine,
    `load ${a} ${b}`,
    `load ${b} --as tracks`,
    'transition iris 8f --at 10f',
    'move-track down',
    'track 1',
    'shift 5f',
    'auto-key on',
    'projector --zoom 0.4 --x -31.5 --at 5f',
    'projector --zoom 0.7 --x 20 --at 15f',
    'mask --ellipse 140x80+10+5 --feather 9',
    'value fade 80',
  );
  const frames = framesOf(
    await rendered(editor, 'agreed.mkv', '--preset lossless'),
    160,
    90,
    'rgb24',
    'scale=in_color_matrix=bt709,',
  );
  for (const frame of [0, 7, 12, 14, 19])
    expect(psnr(await pixelsOf(editor, frame, 160, 90), frames[frame])).toBeGreaterThan(42);
});

test('the eyedropper reads a pixel, and the scopes place it', async () => {
  const editor = await editorAfter(
    engine,
    `load ${writePicture((x) => (x < 8 ? [0.75, 0, 0, 1] : [0.2, 0.4, 0.6, 1]), 16, 8)}`,
    'eyedropper 8 3',
  );
  expect(editor.state.view.tools.colour).toBe(0x336699);
  await editor.run('crop 4x8+0+0');
  const brightest = async (scope, channel) => {
    const bytes = await pictureOf(editor, 0, {
      width: 100,
      height: 100,
      scope,
      form: { kind: 'image', encoding: IMAGE_ENCODINGS.ppm },
    });
    const levels = [...bytes.subarray(-30_000)].filter((_, index) => index % 3 === channel);
    const index = levels.indexOf(Math.max(...levels));
    return [index % 100, Math.floor(index / 100)];
  };
  // 75% red has a luma of 0.16, and chroma of -0.086 and 0.375.
  expect((await brightest('waveform', 1))[1]).toBe(84);
  expect(await brightest('vectorscope', 1)).toEqual([41, 14]);
  expect((await brightest('histogram', 0))[0]).toBe(74);
});
