// What holds for every effect.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUILT_IN_EFFECTS } from '../../src/effects/catalogue.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { foreignEffects } from '../../src/formats/foreign-effects.ts';
import { hasClips } from '../../src/project/timeline.ts';
import { editorAfter, editorOn, pixelsOf, runAll } from '../support/engine.ts';
import { soundOf } from '../support/ffmpeg.ts';
import { fresh, range, succeed } from '../support/files.ts';
import { largestDifference } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';
import { SOUND_RATE, soundFile } from '../support/sounds.ts';

const engine = new LocalEngine();
const clip = generated('moving.mkv', 'testsrc2=s=64x48:r=25:d=2.6', '-c:v ffv1 -pix_fmt yuv420p');
const sound = soundFile('0.3*sin(2*PI*(100+90*t)*t)*(1+sin(9*t))', '0.2*sin(2*PI*330*t)');
const foreign = [...(await foreignEffects(engine, ['ff', 'ladspa'])).values()];

/** With every parameter that can be keyed on the move. */
async function editorWith({ name, kind, parameters, analysis }, keyed) {
  const editor = await editorAfter(
    engine,
    `load ${kind === 'video' ? clip : sound}`,
    `attach ${name} --range 0.12-end`,
    ...(analysis ? ['analyse'] : []),
  );
  for (const { name: parameter, control } of keyed ? parameters.filter(({ use }) => use === 'keyed') : []) {
    await runAll(
      editor,
      `key ${name}.${parameter} --at 0.4`,
      `key ${name}.${parameter} ${control.neutral < control.highest ? 'up' : 'down'} --at 1.6`,
    );
  }
  return editor;
}

/** The editor on the project as it is saved, with an engine that remembers nothing. */
async function reopened(editor) {
  const file = fresh('saved.cutty');
  await editor.run(`save ${file}`);
  const again = await editorOn(file);
  expect(again.state.document.project).toEqual(editor.state.document.project);
  return again;
}

async function expectSeekToEqualPlay(editor) {
  const again = await reopened(editor);
  if (hasClips(editor.state.document.project, 'video')) {
    const played = [];
    for (const frame of range(0, 60)) played.push(await pixelsOf(editor, frame, 64, 48, 1));
    for (const frame of [57, 20, 19, 3, 41])
      expect(largestDifference(await pixelsOf(again, frame, 64, 48), played[frame])).toBe(0);
    return;
  }
  const [whole, part] = [
    await rendered(editor, 'whole.wav', '--mode encode'),
    await rendered(again, 'part.wav', '--mode encode --range 1.3-1.9'),
  ].map((file) => soundOf(file)[0]);
  expect(largestDifference(part, whole.subarray(1.3 * SOUND_RATE, 1.9 * SOUND_RATE))).toBeLessThan(1e-4);
}

test.each(BUILT_IN_EFFECTS.map((each) => [each.kind, each.name, each]))(
  '%s %s: seek equals play, and keys are saved and loaded',
  async (_, __, kind) => {
    await expectSeekToEqualPlay(await editorWith(kind, true));
  },
);

/** These do nothing without a file or a setting, or cannot take so small a picture or so low a rate. */
const NEED_MORE = new Set(
  'aeval ametadata arnndn asidedata ass channelmap chorus colormatrix colorspace delogo drawtext fieldhint find_rect format geq hdcd mcompand metadata nnedi noformat pan pixscope removelogo sidedata sofalizer subtitles untile'
    .split(' ')
    .map((name) => `ff-${name}`),
);
/** These never give quite the same twice, and have no seed to set. */
const RANDOM = new Set(['ff-fftdnoiz', 'ladspa-noise-white', 'ladspa-retroflange', 'ladspa-vynil']);
const usable = foreign.filter(({ name }) => !NEED_MORE.has(name) && !RANDOM.has(name));
// CUTTY_TEST_EVERY_EFFECT=1 takes them all, and some minutes.
const chosen = usable.filter(
  ({ name }, index) =>
    process.env.CUTTY_TEST_EVERY_EFFECT || index % 16 === 0 || /hqdn3d|lagfun|tmix|yadif|fade|plate/.test(name),
);

test.each(chosen.map((each) => [each.name, each]))('%s: seek equals play', async (_, kind) => {
  await expectSeekToEqualPlay(await editorWith(kind, false));
});

test('nothing that is offered can reach the network, load a library or write a file', async () => {
  const names = foreign.map(({ name }) => name);
  expect(names.filter((name) => /zmq|sendcmd|frei0r|^ff-ladspa|lv2|dnn|vidstab|opencl|placebo/.test(name))).toEqual([]);
  const texts = foreign.flatMap(({ name, parameters }) =>
    parameters.filter(({ type }) => type === 'text').map((each) => `${name}.${each.name}`),
  );
  expect(texts.filter((name) => /file|path|dir$|plot|model/.test(name))).toEqual([]);

  // A project from elsewhere may hold what the editor would never offer.
  const editor = await editorAfter(engine, `load ${clip}`, 'attach ff-curves');
  const [file, written] = [fresh('hostile.cutty'), fresh('written')];
  await editor.run(`save ${file}`);
  writeFileSync(
    file,
    readFileSync(file, 'utf8').replace('"texts": {}', `"texts": {"plot": "${written}", "psfile": "${written}"}`),
  );
  succeed(['frame', file, '--at', '0', '-o', fresh('frame.png')]);
  expect(existsSync(written)).toBe(false);
  await expect(
    editorAfter(engine, `load ${clip}`, 'attach ff-subtitles filename=http://localhost/a.srt'),
  ).rejects.toThrow('no such file');
});
