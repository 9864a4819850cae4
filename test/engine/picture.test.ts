import { describe, expect, test } from 'vitest';
import { editorOn, pixelsOf, runAll } from '../support/engine.ts';
import { complaintsAbout, ffmpeg, framesOf, psnr, streamOf } from '../support/ffmpeg.ts';
import { fresh, range } from '../support/files.ts';
import { H264, makeClip, numbersOf } from '../support/numbered.ts';

const LOSSLESS = '-c:v ffv1';

function generate(name, source, options) {
  const file = fresh(name);
  ffmpeg([`-f lavfi -i ${source} -frames:v 5 ${options}`, [file]]);
  return file;
}

/** One colour, given as the numbers that are stored. */
function flat(name, size, [y, u, v], options) {
  return generate(name, `nullsrc=s=${size},format=yuv420p,geq=${y}:${u}:${v}`, options);
}

function rgbOf([y, u, v], [kr, kb], full) {
  const [luma, blue, red] = full
    ? [y / 255, (u - 128) / 255, (v - 128) / 255]
    : [(y - 16) / 219, (u - 128) / 224, (v - 128) / 224];
  const [r, b] = [luma + 2 * (1 - kr) * red, luma + 2 * (1 - kb) * blue];
  return [r, (luma - kr * r - kb * b) / (1 - kr - kb), b].map((value) => value * 255);
}

function pixelAt(pixels, width, x, y) {
  return [...pixels.subarray(3 * (y * width + x), 3 * (y * width + x) + 3)];
}

function expectNear(actual, expected, tolerance) {
  const worst = Math.max(...actual.map((value, index) => Math.abs(value - expected[index])));
  expect(worst, `${actual} should be near ${expected}`).toBeLessThanOrEqual(tolerance);
}

const BT601 = [0.299, 0.114];
const BT709 = [0.2126, 0.0722];
const BT2020 = [0.2627, 0.0593];
const STORED = [120, 90, 180];

describe('colour follows the matrix and the range', () => {
  test.each([
    ['BT.601', '64x48', '-colorspace smpte170m', BT601, false],
    ['BT.709', '64x48', '-colorspace bt709', BT709, false],
    ['BT.2020', '64x48', '-colorspace bt2020nc', BT2020, false],
    ['full-range BT.709', '64x48', '-colorspace bt709 -color_range pc', BT709, true],
    ['untagged SD', '720x576', '', BT601, false],
    ['untagged HD', '1280x720', '', BT709, false],
  ])('%s', async (_, size, tags, matrix, full) => {
    const editor = await editorOn(flat('flat.mkv', size, STORED, `${LOSSLESS} ${tags}`));
    expectNear(pixelAt(await pixelsOf(editor, 0, 32, 24), 32, 16, 12), rgbOf(STORED, matrix, full), 1);
  });

  test('clips of other matrices and ranges are converted into a render, which is tagged', async () => {
    const tags = ['-colorspace bt709', '-colorspace smpte170m', '-colorspace bt709 -color_range pc'];
    const [first, ...others] = tags.map((each) => flat('flat.mkv', '64x48', STORED, `${LOSSLESS} ${each}`));
    const output = fresh('mixed.mkv');
    await runAll(await editorOn(first), `load ${others.join(' ')}`, `render ${output} --preset lossless`);
    expect(streamOf(output, 'video')).toMatchObject({ color_space: 'bt709', color_range: 'tv' });
    const frames = framesOf(output, 8, 8, 'rgb24');
    expectNear(pixelAt(frames[0], 8, 4, 4), rgbOf(STORED, BT709, false), 1);
    expectNear(pixelAt(frames[5], 8, 4, 4), rgbOf(STORED, BT601, false), 2.5);
    expectNear(pixelAt(frames[10], 8, 4, 4), rgbOf(STORED, BT709, true), 2.5);
  });

  test('untouched frames pass through in their own pixel format', async () => {
    const source = generate('deep.mkv', 'testsrc2=s=160x90', `${LOSSLESS} -pix_fmt yuv422p10le`);
    const output = fresh('same.mkv');
    await runAll(await editorOn(source), `render ${output} --preset lossless`);
    const hash = (file) => String(ffmpeg([['-i', file], '-f md5 -']).stdout);
    expect(hash(output)).toBe(hash(source));
  });
});

describe('pictures stand upright', () => {
  test.each([
    [90, 'yuv420p'],
    [180, 'yuv420p'],
    [270, 'yuv422p'],
  ])('turned by %i in %s', async (degrees, pixels) => {
    const stored = generate('stored.mp4', 'testsrc2=s=160x96', `-c:v libx264 -crf 0 -pix_fmt ${pixels}`);
    const file = fresh('turned.mp4');
    const modern = String(ffmpeg(['-h full']).stdout).includes('-display_rotation');
    ffmpeg([
      modern ? `-display_rotation ${degrees}` : '',
      ['-i', stored],
      '-c copy',
      modern ? '' : `-metadata:s:v rotate=${degrees}`,
      [file],
    ]);
    const [width, height] = degrees === 180 ? [160, 96] : [96, 160];
    const editor = await editorOn(file);
    expect(editor.state.document.project.format).toMatchObject({ width, height });
    expect(psnr(await pixelsOf(editor, 2, width, height), framesOf(file, width, height, 'rgb24')[2])).toBeGreaterThan(
      24,
    );

    const output = fresh('upright.mkv');
    await editor.run(`render ${output} --preset lossless`);
    expect(psnr(framesOf(output, width, height)[2], framesOf(file, width, height)[2])).toBeGreaterThan(50);
  });
});

describe('footage of another shape is fitted', () => {
  const white = (size, options = '') => flat('white.mkv', size, [235, 128, 128], `${LOSSLESS} ${options}`);
  const litColumns = (pixels, width) => range(0, width).filter((x) => pixelAt(pixels, width, x, 45)[0] > 128);

  test('between black bars', async () => {
    const editor = await editorOn(white('160x90'));
    await editor.run(`load ${white('64x48')}`);
    expect(litColumns(await pixelsOf(editor, 5, 160, 90), 160)).toEqual(range(20, 140));
  });

  test('by the shape of its pixels', async () => {
    const editor = await editorOn(white('160x90'));
    await editor.run(`load ${white('64x48', '-vf setsar=4/3')}`);
    expect(litColumns(await pixelsOf(editor, 5, 160, 90), 160)).toEqual(range(0, 160));
  });

  test('and a render keeps the shape of the first', async () => {
    const output = fresh('wide.mp4');
    await runAll(await editorOn(white('64x48', '-vf setsar=4/3')), `render ${output}`);
    expect(streamOf(output, 'video')).toMatchObject({ width: 64, height: 48, display_aspect_ratio: '16:9' });
  });
});

describe('tracks are blended, top first', () => {
  test.each(['yuv420p', 'yuv422p10le'])('by the fader, in %s', async (pixels) => {
    const [top, bottom] = [
      [200, 100, 140],
      [40, 160, 90],
    ].map((yuv) => flat('layer.mkv', '70x50', yuv, `${LOSSLESS} -pix_fmt ${pixels}`));
    const output = fresh('blend.mkv');
    await runAll(await editorOn(top), `load ${bottom} --as tracks`, 'fader 30', `render ${output} --preset lossless`);
    const [frame] = framesOf(output, 70, 50, 'yuv444p');
    for (const at of [0, 69, 3499])
      expectNear(
        [0, 1, 2].map((plane) => frame[plane * 3500 + at]),
        [88, 142, 105],
        0,
      );
  });

  test("by a still's own alpha", async () => {
    const still = generate(
      'logo.png',
      'nullsrc=s=64x48,format=gbrap,geq=r=255:g=0:b=0:a=if(lt(X\\,32)\\,64\\,255)',
      '-frames:v 1',
    );
    const editor = await editorOn(still);
    await editor.run(`load ${flat('grey.mkv', '64x48', [126, 128, 128], LOSSLESS)} --as tracks`);
    const pixels = await pixelsOf(editor, 3, 64, 48);
    expectNear(pixelAt(pixels, 64, 8, 8), [160, 96, 96], 1);
    expectNear(pixelAt(pixels, 64, 56, 8), [255, 0, 0], 1);
  });

  test('and a track that is switched off shows the one below', async () => {
    const editor = await editorOn(makeClip('top.mp4', { frames: 5 }));
    const output = fresh('below.mp4');
    await runAll(
      editor,
      `load ${makeClip('below.mp4', { frames: 5, first: 500 })} --as tracks`,
      'switch play off',
      `render ${output}`,
    );
    expect(numbersOf(output)).toEqual(range(500, 505));
  });
});

test('a clip of another frame rate keeps its speed', async () => {
  const editor = await editorOn(makeClip('thirty.mp4', { rate: '30', frames: 3 }));
  const others = ['60', '25'].map((rate) => makeClip('other.mp4', { rate, frames: Number(rate) }));
  const output = fresh('rates.mp4');
  await runAll(editor, `load ${others.join(' ')}`, `render ${output} --range 3f-end`);
  expect(numbersOf(output)).toEqual(
    [60, 25].flatMap((rate) => range(0, 30).map((frame) => Math.floor((frame * rate) / 30))),
  );
});

test('an odd size is extended for H.264, with a notice', async () => {
  const editor = await editorOn(
    makeClip('odd.mkv', { frames: 5, video: `${LOSSLESS} -vf scale=191:95 -pix_fmt yuv420p` }),
  );
  const output = fresh('even.mp4');
  await editor.run(`render ${output}`);
  expect(editor.state.view.message.text).toContain('191×95 picture was extended to 192×96');
  expect([numbersOf(output), complaintsAbout(output)]).toEqual([range(0, 5), '']);
});

test('an interlaced source stays interlaced', async () => {
  const output = fresh('fields.mp4');
  await runAll(
    await editorOn(makeClip('fields.ts', { frames: 10, video: `${H264} -flags +ildct -vf setfield=tff` })),
    `render ${output}`,
  );
  expect(streamOf(output, 'video').field_order).toMatch(/^t/);
  expect(numbersOf(output)).toEqual(range(0, 10));
});
