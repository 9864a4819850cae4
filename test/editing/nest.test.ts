import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDocument } from '../../src/project/file.ts';
import { placeClips, titleOfClip } from '../../src/project/timeline.ts';
import { editorOn, numbersAt, runAll } from '../support/engine.ts';
import { ffmpeg, psnr, soundOf } from '../support/ffmpeg.ts';
import { fresh, freshFolder, succeed } from '../support/files.ts';
import { click, placeOf } from '../support/mouse.ts';
import { largestDifference, makeClip } from '../support/numbered.ts';
import { rawOf, rendered } from '../support/renders.ts';
import { openEditor, withSettings } from '../support/terminal.ts';

const clip = makeClip('numbered.mp4');

/** Three clips of a second each, saved as outer.cutty in a folder of their own. */
async function threeClips(...lines) {
  const [editor, folder] = [await editorOn(clip), freshFolder()];
  await runAll(editor, 'cut 3.5-end', 'cut 1-1.5', 'split 2', `save ${folder}/outer.cutty`, ...lines);
  return { editor, folder };
}

const titlesOn = (editor, track) =>
  placeClips(editor.state.document.project.tracks[track].edits).map((placed) => titleOfClip(placed.clip));

test.each([
  [
    'a clip with settings, between transitions',
    [
      'clip scale=150 fade-in=0.3 gain=-6 --at 1.5',
      'clip key x=9 --at 1.2',
      'transition dissolve 0.2 --at 1',
      'transition dissolve 0.2 --at 2',
      'seek 1.5',
    ],
  ],
  [
    'a region with a title, track controls and a track effect',
    [
      'clip reverse=on --at 0.5',
      'attach invert',
      'fader 70',
      'fader -6 --track 2',
      'title Hi --at 0.8 --length 1',
      'select 0.4-2.4',
    ],
  ],
])('nesting %s changes no frame and no sound', async (_, lines) => {
  const { editor, folder } = await threeClips(...lines);
  const render = () => rendered(editor, 'out.mkv', '--preset lossless --mode encode');
  const before = await render();
  await editor.run('nest');
  expect(existsSync(join(folder, 'outer-nest.cutty'))).toBe(true);
  expect(
    editor.state.document.project.tracks
      .flatMap((_, track) => titlesOn(editor, track))
      .filter((title) => title === 'outer-nest.cutty'),
  ).toHaveLength(2);
  const after = await render();
  const [a, b] = [before, after].map((file) => rawOf(file, 'yuv420p'));
  expect(b.length).toBe(a.length);
  expect(psnr(a, b)).toBeGreaterThan(60);
  expect(largestDifference(...[before, after].map((file) => soundOf(file)[0]))).toBeLessThan(1e-4);
});

test('nest says what cannot stay the same, and never replaces a file', async () => {
  const { editor, folder } = await threeClips('title Hi --at 1 --length 1', 'seek 1.5');
  writeFileSync(join(folder, 'taken.cutty'), 'mine');
  await expect(editor.run(`nest ${folder}/taken`)).rejects.toThrow('exists already');
  expect(readFileSync(join(folder, 'taken.cutty'), 'utf8')).toBe('mine');
  await editor.run('nest');
  expect(editor.state.view.notes).toEqual([expect.stringContaining('opaque, so nothing of Video 1 shows')]);
  await runAll(editor, 'undo', 'transition dissolve 0.4 --at 2 --track 2', 'select 1-2.2', 'nest');
  expect(editor.state.view.notes).toEqual([expect.stringContaining('A transition on Video 1 crosses')]);
});

test('the outer project follows the nested one, and keeps its unsaved changes and its undo', async () => {
  const { editor } = await threeClips('select 0-2', 'nest', 'seek 1.2', 'open-nested');
  expect(await numbersAt(editor, [0, 25])).toEqual([0, 37]);
  expect(editor.state.document.cursor.playhead).toBe(1.2 * 705_600_000);
  await runAll(editor, 'clip reverse=on --at 0.5', 'close-nested');
  expect(await numbersAt(editor, [0, 25])).toEqual([24, 37]);
  await runAll(editor, 'open-nested', 'cut 0-1', 'close-nested --discard');
  expect(await numbersAt(editor, [0])).toEqual([24]);
  await editor.run('undo');
  expect(await numbersAt(editor, [0])).toEqual([0]);
  await expect(editor.run('close-nested')).rejects.toThrow('No nested project is open');
  await expect(editor.run('open-nested')).rejects.toThrow('is not a nested project');
});

test('a script that ends in a nested project saves both, and nested media counts as used', async () => {
  const folder = freshFolder();
  const { out } = succeed([
    'edit',
    `${folder}/a.cutty`,
    '-c',
    `load ${clip}`,
    'nest',
    'search used',
    'open-nested',
    'label inside',
  ]);
  expect(out).toMatch(/numbered\.mp4 +192×96/);
  const [outer, inner] = await Promise.all(['a', 'a-nest'].map((name) => loadDocument(`${folder}/${name}.cutty`)));
  expect(outer.document.project.tracks[0].edits[0].media.kind).toBe('project');
  expect(inner.document.project.labels).toMatchObject([{ name: 'inside' }]);
});

test('a crash in a nested project loses the work on neither, and quitting asks about both', async () => {
  const { folder } = await threeClips();
  const open = () => openEditor([`${folder}/outer.cutty`], { columns: 80, env: withSettings('filmstrips = off') });
  const first = await open();
  await first.press(':seek 1.9\r&', /Video 1.*outer-nest/);
  // The nested clip has the waveform of the sound in it.
  await first.sees(/0dB[▁-█]{33}/);
  const handle = placeOf(first, '▏outer-nest');
  await first.press(click({ ...handle, x: handle.x + 3 }).repeat(2), 'outer.cutty › outer-nest.cutty');
  await first.press(':label inside\r', '▼inside');
  process.kill(first.pid, 'SIGKILL');
  await first.exited();

  const second = await open();
  await second.sees('Restored your unsaved work');
  await second.press(':seek 1.5\r\x1b>', '▼inside');
  await second.press('q', 'Save the changes to outer-nest.cutty');
  await second.press('y', 'Save the changes to outer.cutty');
  second.type('y');
  expect(await second.exited()).toBe(0);
  expect(readFileSync(`${folder}/outer-nest.cutty`, 'utf8')).toContain('"inside"');
  expect(readFileSync(`${folder}/outer.cutty`, 'utf8')).toContain('outer-nest.cutty');
});

function withTimecode(timecode) {
  const path = fresh('camera.mov');
  ffmpeg([['-i', clip], `-c copy -timecode ${timecode}`, [path]]);
  return path;
}

test('sync --timecode puts equal timecodes together, also across midnight, and covers no clip', async () => {
  const [late, next, early] = ['00:00:01:00', '00:00:07:10', '23:59:59:00'].map(withTimecode);
  const editor = await editorOn(late);
  const startsOn = (track) =>
    placeClips(editor.state.document.project.tracks[track].edits).map(({ start }) => start / 28_224_000);
  await runAll(editor, `load ${next}`, `load ${early} --as tracks`, 'pick all', 'sync --timecode');
  expect([0, 1, 2, 3].map(startsOn)).toEqual([[50, 210], [0], [50, 210], [0]]);
  await runAll(editor, `load ${withTimecode('00:00:02:00')}`, 'pick all');
  await expect(editor.run('sync --timecode')).rejects.toThrow(/would cover .*camera\.mov on Video 1/);
  await runAll(editor, 'undo', `load ${clip} --as tracks`, 'pick all');
  await expect(editor.run('sync --timecode')).rejects.toThrow(/numbered\.mp4 has no timecode/);
});
