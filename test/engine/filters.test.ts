// What FFmpeg's filters need to be told, which differs between its versions.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { engineFolder } from '../../src/engine/libraries.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { editorAfter, editorOn, pixelsOf } from '../support/engine.ts';
import { ffmpeg, soundOf } from '../support/ffmpeg.ts';
import { fresh, ROOT, range, succeed } from '../support/files.ts';
import { largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';

const engine = new LocalEngine();
const ORANGE = [220, 120, 30];

/** Orange by the equations of BT.709 or BT.601, whose weights for red and blue are given. */
function orangeClip(matrix, [red, blue], levels) {
  const luma = red * ORANGE[0] + (1 - red - blue) * ORANGE[1] + blue * ORANGE[2];
  const [black, lumaScale, chromaScale] = levels === 'pc' ? [0, 1, 1] : [16, 219 / 255, 224 / 255];
  const chroma = [(ORANGE[2] - luma) / (2 - 2 * blue), (ORANGE[0] - luma) / (2 - 2 * red)];
  const planes = [black + luma * lumaScale, ...chroma.map((value) => 128 + value * chromaScale)];
  const file = fresh('orange.mkv');
  const tags = `-colorspace ${matrix} -color_range ${levels}`;
  ffmpeg(
    [`-f rawvideo -pix_fmt yuv444p -s 1280x16 ${tags} -i - -c:v ffv1 ${tags}`, [file]],
    Buffer.concat(range(0, 3).flatMap(() => planes.map((value) => Buffer.alloc(1280 * 16, Math.round(value))))),
  );
  return file;
}

describe.each([
  ['bt709', 'tv', [0.2126, 0.0722]],
  ['bt709', 'pc', [0.2126, 0.0722]],
  ['bt470bg', 'pc', [0.299, 0.114]],
])('a filter that converts the pixels keeps the colours of %s at %s levels', (matrix, levels, weights) => {
  const errorOf = async (editor) => largestDifference((await pixelsOf(editor, 1, 1280, 16)).subarray(408, 411), ORANGE);

  test.each(['ff-lutrgb', 'ff-format pix_fmts=yuv422p'])('as the effect %s', async (effect) => {
    const editor = await editorAfter(engine, `load ${orangeClip(matrix, weights, levels)}`, `attach ${effect}`);
    expect(await errorOf(editor)).toBeLessThanOrEqual(2);
  });

  test.each(['lutrgb', 'format=yuv422p'])('as %s in an .opts file', async (filter) => {
    const clip = orangeClip(matrix, weights, levels);
    writeFileSync(clip.replace(/mkv$/, 'opts'), `video_filter=${filter}`);
    expect(await errorOf(await editorOn(clip))).toBeLessThanOrEqual(2);
  });
});

test('scale is an effect', async () => {
  const clip = generated('white.mkv', 'color=white:s=32x32:d=1', '-c:v ffv1');
  const pixels = await pixelsOf(
    await editorAfter(engine, `load ${clip}`, 'attach ff-scale width=16 height=32'),
    0,
    32,
    32,
  );
  expect([2, 16].map((x) => pixels[3 * (16 * 32 + x)])).toEqual([0, 255]);
});

test('an option that holds a list is set from text', async () => {
  const clip = makeClip('stereo.wav', { video: false, audio: '-c:a pcm_s16le', frames: 10 });
  const editor = await editorAfter(engine, `load ${clip}`, 'attach ff-aformat channel_layouts=mono');
  const [left, right] = soundOf(await rendered(editor, 'out.wav'));
  expect(Math.max(...left)).toBeGreaterThan(0.1);
  expect(largestDifference(left, right)).toBe(0);
});

test("a number in a project holds where this FFmpeg's option is text", async () => {
  const clip = generated('white.mkv', 'color=white:s=32x32:d=1', '-c:v ffv1');
  const editor = await editorAfter(engine, `load ${clip}`, 'attach ff-drawbox color=black thickness=fill replace=on');
  const file = fresh('older.cutty');
  await editor.run(`save ${file}`);
  writeFileSync(file, readFileSync(file, 'utf8').replace(/"replace"(:[^}]*)/, '"width"$1'));
  const pixels = await pixelsOf(await editorOn(file), 0, 32, 32);
  expect([pixels[3 * 16 * 32] < 128, pixels[3 * (16 * 32 + 16)] < 128]).toEqual([true, false]);
});

describe.skipIf(!existsSync(join(engineFolder(), 'runtime')))(
  "where FFmpeg needs a newer C++ runtime than Node's",
  () => {
    const NEGATED = [0, 1, 2].map((number) => 4093 - number);
    const { LD_LIBRARY_PATH: _, ...plain } = process.env;
    function filteredProject() {
      const project = fresh('filtered.cutty');
      succeed(['edit', project, '-c', `load ${makeClip('numbered.mp4', { frames: 3 })}`, 'attach ff-negate']);
      return project;
    }

    test('the program starts again with it', () => {
      const output = fresh('out.mp4');
      succeed(['render', filteredProject(), '-o', output], { env: plain });
      expect(numbersOf(output)).toEqual(NEGATED);
    });

    /** Renders with the library, and returns what went wrong. */
    function failureOf(options, env) {
      const program = `
        const { render } = await import('${pathToFileURL(join(ROOT, 'dist/index.js'))}');
        await render('${filteredProject()}', ${JSON.stringify(options)}).catch(({ message }) => console.log(message));`;
      return String(spawnSync(process.execPath, ['--input-type=module', '-e', program], { env }).stdout);
    }

    test("the library gives it to the engine's process", () => {
      const output = fresh('out.mp4');
      expect([failureOf({ output }, plain), numbersOf(output)]).toEqual(['', NEGATED]);
    });

    test('the library in process says how to start Node, and that works', ({ skip }) => {
      const options = { output: fresh('out.mp4'), inProcess: true };
      const failure = failureOf(options, plain);
      if (failure === '') {
        expect(numbersOf(options.output)).toEqual(NEGATED);
        skip("this FFmpeg's filters run on Node's runtime too");
      }
      const [, path] = /start Node with LD_LIBRARY_PATH="(.*)"/.exec(failure);
      expect([failureOf(options, { ...plain, LD_LIBRARY_PATH: path }), numbersOf(options.output)]).toEqual([
        '',
        NEGATED,
      ]);
    });
  },
);
