// The stored formats that have a second version. These files never change.
import { cpSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashOfKey } from '../../src/project/journal/file.ts';
import { folderWithClips, numbersRendered } from '../support/exchange.ts';
import { infoOf, ROOT, range } from '../support/files.ts';
import { openEditor } from '../support/terminal.ts';

const FIXTURES = join(ROOT, 'test/fixtures/version-2');
const cwd = folderWithClips();
const stateFolder = (name) => join(process.env.XDG_STATE_HOME, 'cutty', name);

test('a journal, with its undo, redo, clipboard and viewer', async () => {
  cpSync(join(FIXTURES, 'journals'), stateFolder('journals'), { recursive: true });
  const editor = await openEditor([], { cwd, columns: 150 });
  await editor.sees('Restored your unsaved work, with 2 steps to undo');
  expect(editor.text()).toContain('Viewer a.mp4');
  await editor.press(`Z:paste end\r:relink ${cwd}\r:save restored.cutty\r`, 'Saved');
  expect(await numbersRendered(join(cwd, 'restored.cutty'))).toEqual([
    ...range(5, 10),
    ...range(60, 100),
    ...range(0, 5),
  ]);
});

test('a project, with the settings of clips, a title and a folder', async () => {
  const project = join(cwd, 'settings.cutty');
  cpSync(join(FIXTURES, 'settings.cutty'), project);
  // The clips are at double speed, in reverse and held. The title is small, and leaves the numbers to be read.
  expect(await numbersRendered(project)).toEqual([
    ...range(0, 10).map((frame) => 2 * frame),
    ...range(20, 30).reverse(),
    ...Array(10).fill(35),
  ]);
  const { tracks } = infoOf(project);
  expect(tracks[0].clips[0].settings.effects[0].textKeys.colour.map(({ text }) => text)).toEqual([
    '#ff0000',
    '#0000ff',
  ]);
  expect(tracks[2].clips[0].settings).toMatchObject({
    fadeIn: 0.2,
    changesPitch: true,
    curves: { gain: { value: -3 } },
  });
});

test('an undo file', async () => {
  const project = join(cwd, 'film.cutty');
  cpSync(join(FIXTURES, 'film.cutty'), project);
  mkdirSync(stateFolder('undo'), { recursive: true });
  cpSync(
    join(FIXTURES, 'undo', readdirSync(join(FIXTURES, 'undo'))[0]),
    join(stateFolder('undo'), `${hashOfKey(project)}.json`),
  );
  const editor = await openEditor([project], { cwd });
  await editor.press('zs', 'Saved');
  expect(await numbersRendered(project)).toEqual(range(0, 100));
});
