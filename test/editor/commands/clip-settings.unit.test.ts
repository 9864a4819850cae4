import { expect, test } from 'vitest';
import { insertOnNewTracks } from '../../../src/editing/insert-media.ts';
import { createEditor } from '../../../src/editor/create-editor.ts';
import { openDocument } from '../../../src/editor/persistence/open-document.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../../src/project/defaults.ts';
import { parseDocument } from '../../../src/project/schema.ts';
import { printDocument } from '../../../src/project/stored.ts';
import { placeClips } from '../../../src/project/timeline.ts';
import { SECOND } from '../../../src/time/flicks.ts';
import { imaginaryFootage } from '../../support/footage.ts';

/** An editor on ten seconds of picture and sound, after the lines. */
async function edited(...lines) {
  const project = insertOnNewTracks(EMPTY_PROJECT, imaginaryFootage('a.mp4', 250, { num: 25, den: 1 }));
  const editor = createEditor({});
  await openDocument(editor, { document: documentOf(project), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
  for (const line of lines) await editor.run(line);
  return editor;
}

async function settingsAt(editor, place) {
  let printed = [];
  await editor.run(`clip ${place}`, (lines) => {
    printed = lines;
  });
  return printed;
}

const spansOn = (editor, track) =>
  placeClips(editor.state.document.project.tracks[track].edits).map(({ start, end }) => [start / SECOND, end / SECOND]);

test('a setting goes to all the picked clips that have it, as one undo step', async () => {
  const editor = await edited('split 2', 'split 4', 'pick --at 0', 'pick also --at 5', 'clip scale=150 gain=-3');
  for (const [time, scale, gain] of [
    [1, 150, -3],
    [3, 100, 0],
    [5, 150, -3],
  ])
    expect(await settingsAt(editor, `--at ${time}`)).toEqual(
      expect.arrayContaining([`scale=${scale}`, `gain=${gain}`]),
    );
  await editor.run('undo');
  expect(await settingsAt(editor, '--at 5')).toContain('scale=100');
});

test('a change of speed moves the later clips and labels, and keeps the clips picked', async () => {
  const editor = await edited('split 2', 'split 4', 'label --at 8', 'pick --at 0', 'pick also --at 3', 'clip speed=2');
  expect([spansOn(editor, 0), spansOn(editor, 1)]).toEqual(
    Array(2).fill([
      [0, 1],
      [1, 2],
      [2, 8],
    ]),
  );
  expect(editor.state.document.project.labels[0].time).toBe(6 * SECOND);
  await editor.run('clip speed=1');
  expect(spansOn(editor, 0)).toEqual([
    [0, 2],
    [2, 4],
    [4, 10],
  ]);
});

test('fades stay at the edges through a trim and a slip, and where they were through a split', async () => {
  const editor = await edited(
    'keep 2-8',
    'clip fade-in=1 fade-out=2',
    'trim ripple +1 --side end --at 1',
    'trim slip -1 --at 1',
  );
  expect(await settingsAt(editor, '--at 1')).toEqual(expect.arrayContaining(['fade-in=1', 'fade-out=2']));
  await editor.run('split 6');
  expect(await settingsAt(editor, '--at 1')).toEqual(expect.arrayContaining(['fade-in=1', 'fade-out=1']));
  expect(await settingsAt(editor, '--at 6')).toEqual(expect.arrayContaining(['fade-in=0', 'fade-out=1']));
});

test('pasted settings count from the start of their new clip, and a title keeps its text', async () => {
  const editor = await edited(
    'split 5',
    'clip key x=0 --at 1',
    'clip key x=100 --at 3',
    'attach blur radius=9 --clip --at 0',
  );
  for (const line of ['clip copy --at 0', 'clip paste --at 5']) await editor.run(line);
  expect(await settingsAt(editor, '--at 7')).toEqual(expect.arrayContaining(['x=50', 'blur.radius=9']));
  for (const line of [
    'title One --at 0',
    'clip size=20 --at 0',
    'title Two --at 5',
    'clip copy --at 0',
    'clip paste --at 5',
  ])
    await editor.run(line);
  expect(await settingsAt(editor, '--at 5')).toEqual(expect.arrayContaining(['title.text=Two', 'title.size=20']));
});

test('a title goes above the picture, and a second one shares its track unless they overlap', async () => {
  const editor = await edited(
    'title One --at 0 --length 2',
    'title Two --at 2 --length 2',
    'solid red --at 3 --length 2',
  );
  expect(editor.state.document.project.tracks.map(({ name }) => name)).toEqual([
    'Video 2',
    'Titles',
    'Video 1',
    'Audio 1',
  ]);
  expect([spansOn(editor, 0), spansOn(editor, 1)]).toEqual([
    [[3, 5]],
    [
      [0, 2],
      [2, 4],
    ],
  ]);
});

test('footage that is put in later goes under the titles, which move along', async () => {
  const editor = await edited('title One --at 4 --length 2', 'view a.mp4', 'out 1', 'focus timeline', 'splice --at 0');
  expect([spansOn(editor, 0), spansOn(editor, 1)]).toEqual([
    [[5, 7]],
    [
      [0, 1],
      [1, 11],
    ],
  ]);
});

test('effects are bypassed, reordered and detached on their clip, and a reset leaves nothing', async () => {
  const editor = await edited(
    'attach blur --clip',
    'attach invert --clip',
    'move-effect up --clip',
    'bypass blur --clip',
  );
  const clip = () => editor.state.document.project.tracks[0].edits[0];
  expect(clip().settings.effects.map(({ name, on }) => [name, on])).toEqual([
    ['invert', true],
    ['blur', false],
  ]);
  for (const line of ['detach invert --clip', 'effect radius=7 --clip']) await editor.run(line);
  expect(await settingsAt(editor, '')).toContain('blur.radius=7');
  await editor.run('clip reset');
  expect(clip()).not.toHaveProperty('settings');
});

test('a new size scales what is in pixels', async () => {
  const editor = await edited(
    'format --size 1000x500',
    'clip x=100 crop-top=20 scale=50',
    'format --size 2000x1000 --layout scale',
  );
  expect(await settingsAt(editor, '')).toEqual(expect.arrayContaining(['x=200', 'crop-top=40', 'scale=50']));
});

test('everything is saved, and read back', async () => {
  const editor = await edited(
    'clip speed=2 reverse=on pitch=change fade-in=1',
    'title Hi --at 2',
    'trim edge -1 --side start --at 2',
    'clip key colour=red --at 1',
    'transition dissolve 1 --at 1',
  );
  const { project, cursor } = editor.state.document;
  expect(parseDocument(printDocument({ project, cursor }, '/'), 'a.cutty', (path) => `/${path}`).project).toEqual(
    project,
  );
});

test.each([
  ['"value":50', '"value":-1', 'settings.curves.scale must be from 0.1 to 10000'],
  ['"scale":', '"gain":', 'settings.curves.gain is not a setting of this clip'],
  ['"reverse":true', '"reverse":1', 'settings.reverse'],
])('a project with %s changed to %s is refused as damaged', async (from, to, cause) => {
  const text = printDocument((await edited('clip scale=50 reverse=on')).state.document, '/').replace(from, to);
  expect(() => parseDocument(text, 'a.cutty', (path) => `/${path}`)).toThrow(cause);
});

test.each([
  ['clip scael=2', 'There is no setting "scael" on a.mp4; did you mean scale?'],
  ['clip scale', '"scale" is not a setting'],
  ['clip scale=0', /from 0.1 to 10000/],
  ['clip key reverse=on', 'reverse cannot have keyframes.'],
  ['clip paste', 'No settings have been copied'],
  ['title Hi; clip gain=3', 'gain is for sound, and Hi has none here.'],
  ['title Hi; detach --clip', "The title is all of this clip's picture"],
  ['attach blur --at 1', 'needs --clip'],
  ['attach live --clip', 'works only on a track'],
  ['solid nonsense', 'must be a colour'],
])('%s is refused', async (lines, message) => {
  await expect(edited(...lines.split('; '))).rejects.toThrow(message);
});
