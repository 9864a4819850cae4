import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { completions } from '../../src/editor/commands/table.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { SECOND } from '../../src/time/flicks.ts';
import { editorAfter } from '../support/engine.ts';
import { framesOf } from '../support/ffmpeg.ts';
import { cutty, fresh, infoOf, range, succeed } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { rendered } from '../support/renders.ts';

const engine = new LocalEngine();
const clip = makeClip('numbered.mp4', { frames: 40 });
const FRAME = SECOND / 25;
const after = (...lines) => editorAfter(engine, `load ${clip}`, ...lines);

/** As "blur 5-10", with the frames of any keys. */
function sketchOf({ state }, track = 0) {
  return state.document.project.tracks[track].effects.map(({ name, start, end, curves }) =>
    [
      `${name} ${start / FRAME}-${end / FRAME}`,
      ...Object.values(curves).flatMap(({ keys }) => keys.map(({ time }) => time / FRAME)),
    ].join(' '),
  );
}

const BLUR = ['attach blur --range 10f-20f', 'key blur.radius 0 --at 12f', 'key blur.radius 9 --at 14f'];

test.each([
  [['attach flip'], ['flip 0-40']],
  [['in 3f', 'out 9f', 'attach flip'], ['flip 3-9']],
  [[...BLUR, 'clear 0-5f'], ['blur 5-15 7 9']],
  [[...BLUR, 'clear 16f-30f'], ['blur 10-16 12 14']],
  [[...BLUR, 'clear 8f-22f'], []],
  [[...BLUR, 'silence 16f-19f'], ['blur 10-23 12 14']],
  [[...BLUR, 'silence 10f-13f'], ['blur 13-23 15 17']],
  [[...BLUR, 'follow effects off', 'clear 0-5f'], ['blur 10-20 12 14']],
  [
    [...BLUR, 'copy 11f-30f', 'paste end'],
    ['blur 10-20 12 14', 'blur 40-49 41 43'],
  ],
  [[...BLUR, 'cut 16f-25f', 'paste 16f'], ['blur 10-20 12 14']],
  [[...BLUR, 'split 10f', 'split 20f', 'shift 25f --at 10f'], ['blur 35-45 37 39']],
  [[...BLUR, 'split 20f', 'trim ripple 3f --at 20f'], ['blur 10-23 12 14']],
  [[...BLUR, 'move-effect -4f'], ['blur 6-16 8 10']],
  [[...BLUR, 'trim-effect end --at 50f', 'trim-effect start --at 2f'], ['blur 2-50 12 14']],
  [
    ['attach flip', 'attach blur --range 0-5f', 'attach blur --range 9f-15f', 'move-effect up blur@2', 'detach 2'],
    ['blur 9-15', 'blur 0-5'],
  ],
  [['attach crop', 'auto-key', 'effect left=4 --at 0', 'effect top=9 --at 7f'], ['crop 0-40 0 7 0 7 0 7 0 7']],
  [[...BLUR, 'keys copy 0-20f', 'seek 5f', 'keys paste'], ['blur 10-20 17 19']],
])('%j', async (lines, expected) => {
  expect(sketchOf(await after(...lines))).toEqual(expected);
});

test.each([
  ['attach blurr', 'did you mean blur?'],
  ['attach blur radius=-1', 'The radius of blur must be a number from 0 to 1000, not "-1"'],
  ['attach blur radius=NaN', 'from 0 to 1000'],
  ['attach loop frames=1.5', 'whole number from 1'],
  ['attach blur size=3', 'it has radius, horizontal'],
  ['attach lens mode=wide', 'must be unfish, fish'],
  ['attach solid colour=#12', 'must be a colour'],
  ['attach histogram curve="5,5 1,1"', 'rising order'],
  ['attach lut-3d file=absent.cube', 'no such file'],
  ['attach ff-gblur sigma=5000', 'from 0 to 1024'],
  ['attach ladspa-amp amps-gain=99', 'from -70 to 70'],
  ['bypass', 'has no effects'],
])('%s is refused', async (line, sentence) => {
  await expect(after(line)).rejects.toThrow(sentence);
});

test('a name of either kind goes to the track that suits it', async () => {
  const editor = await after('attach echo', 'attach delay', 'attach delay --track 1');
  expect([sketchOf(editor, 0), sketchOf(editor, 1)]).toEqual([['delay 0-40'], ['echo 0-40', 'delay 0-40']]);
});

test('presets keep settings, text included, for another project', async () => {
  await after(
    `attach title text='it "is" #1' text=two size=22 colour=red`,
    'preset save Lower third',
    'preset save other',
    'preset delete other',
  );
  const { texts, curves } = (await after('attach title --preset "lower third" size=9')).state.document.project.tracks[0]
    .effects[0];
  expect([texts.text, texts.colour, curves.size.value]).toEqual(['it "is" #1\ntwo', '#ff0000', 9]);
  await expect(after('attach title', 'preset apply other')).rejects.toThrow('There is no preset');
});

test.each([
  ['attach chro', ['chroma-key']],
  ['attach lens mode=un', ['mode=unfish', 'mode=unsphere']],
  ['effect ra', ['radius=']],
  ['key blur.v', ['blur.vertical']],
])('%j completes', async (line, expected) => {
  expect(completions(line, (await after('attach blur')).state).candidates).toEqual(expected);
});

describe('in a project file', () => {
  async function savedWith(line, change) {
    const file = fresh('effects.cutty');
    await after(line, `save ${file}`);
    writeFileSync(file, change(readFileSync(file, 'utf8')));
    return file;
  }

  test.each(['hologram', 'ladspa-absent'])(
    'an unknown effect such as %s is kept, bypassed and reported',
    async (name) => {
      const file = await savedWith('attach flip', (text) => text.replace('"flip"', `"${name}"`));
      const output = fresh('out.mp4');
      expect(succeed(['render', file, '-o', output]).err).toContain(`${name} on Video 1 is bypassed`);
      expect(numbersOf(output)).toEqual(range(0, 40));
      succeed(['edit', file, '-c', 'clear 0-5f']);
      expect(infoOf(file)).toMatchObject({
        tracks: [{ effects: [{ name, end: 1.4, curves: { horizontal: { value: 1 } } }] }, {}],
        warnings: [expect.stringContaining(name)],
      });
    },
  );

  test('a bad parameter is refused with its range', async () => {
    const file = await savedWith('attach blur radius=77', (text) => text.replace(':77,', ':-5,'));
    expect(cutty(['render', file, '-o', fresh('out.mp4')])).toMatchObject({
      status: 1,
      err: expect.stringContaining('the radius of blur must be from 0 to 1000'),
    });
  });

  test('a table is found beside the project, and is named when it is gone', async () => {
    const table = fresh('grade.cube');
    writeFileSync(table, 'LUT_1D_SIZE 2\n0 0 0\n1 1 1\n');
    const file = await savedWith(`attach lut-1d file=${table}`, (text) => text);
    expect(readFileSync(file, 'utf8')).toContain(`"file": "${basename(table)}"`);
    rmSync(table);
    expect(cutty(['render', file, '-o', fresh('out.mp4')])).toMatchObject({
      status: 1,
      err: expect.stringContaining(basename(table)),
    });
  });
});

test('only the frames under an effect are encoded', async () => {
  const [ours, theirs] = [await rendered(await after('attach title --range 12f-24f'), 'titled.mp4'), clip].map((file) =>
    framesOf(file, 192, 96),
  );
  expect(range(0, 40).filter((frame) => !ours[frame].equals(theirs[frame]))).toEqual(range(12, 24));
});
