// What users stored with the first release. These files never change; a new version of a format gets a folder beside them.

import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { readSchedule } from '../../src/capture/schedule.ts';
import { readHistory } from '../../src/editor/persistence/command-history.ts';
import { JobFolder } from '../../src/jobs/job-folder.ts';
import { parseJobSpec, requestOf } from '../../src/jobs/job-spec.ts';
import { render } from '../../src/render/render.ts';
import { SECOND } from '../../src/time/flicks.ts';
import { editorOn } from '../support/engine.ts';
import { engine, folderWithClips, numbersRendered } from '../support/exchange.ts';
import { ffprobe } from '../support/ffmpeg.ts';
import { ROOT, range, succeed } from '../support/files.ts';
import { numbersOf } from '../support/numbered.ts';
import { openEditor } from '../support/terminal.ts';

const FIXTURES = join(ROOT, 'test/fixtures/version-1');
const cwd = folderWithClips();
const FILM = [...range(0, 10), ...range(500, 510), ...range(60, 100)];
cpSync(join(FIXTURES, 'project'), cwd, { recursive: true });

beforeEach(() => {
  cpSync(join(FIXTURES, 'config'), join(process.env.XDG_CONFIG_HOME, 'cutty'), { recursive: true });
  cpSync(join(FIXTURES, 'state'), join(process.env.XDG_STATE_HOME, 'cutty'), { recursive: true });
});

test('a project, with a profile and a preset', () => {
  succeed(['render', 'film.cutty', '-o', 'film.mkv', '--profile', 'small', '--preset', 'mine'], { cwd });
  const output = join(cwd, 'film.mkv');
  expect(ffprobe(output).streams).toMatchObject([{ codec_name: 'ffv1', pix_fmt: 'yuv444p', width: 96 }]);
  expect(numbersOf(output)).toEqual(FILM);
});

test('a project with a bit of everything keeps all that it holds when it is saved again', () => {
  succeed(['edit', 'full.cutty', '-c', 'save again.cutty'], { cwd });
  const { cutty: _, ...stored } = JSON.parse(readFileSync(join(FIXTURES, 'project/full.cutty'), 'utf8'));
  expect(JSON.parse(readFileSync(join(cwd, 'again.cutty'), 'utf8'))).toMatchObject(stored);
});

test('a batch list', () => {
  succeed(['batch', 'jobs'], { cwd });
  expect([numbersOf(join(cwd, 'first.mkv')), existsSync(join(cwd, 'second.mkv'))]).toEqual([range(0, 5), false]);
});

test('a job', async () => {
  const [folder] = JobFolder.all();
  expect(folder.view()).toMatchObject({ state: 'done', output: '/srv/film/detached.mkv' });
  const request = await requestOf(parseJobSpec(String(folder.read('order'))), engine, (path) =>
    path.replace('/srv/film', cwd),
  );
  await render(engine, request, {});
  expect(numbersOf(join(cwd, 'detached.mkv'))).toEqual(FILM);
});

test('a journal, settings, keys, the history and the clipboard', async () => {
  const editor = await openEditor([], { cwd });
  await editor.sees('Restored your unsaved work, with 3 steps to undo');
  await editor.press('\x1b[15~', / 7f? \/ 50f? /);
  await editor.press(':paste end\r', / \/ 52f? /);
  await editor.press(`:relink ${cwd}\r`, /[Rr]elinked/);
  await editor.press(':save restored.cutty\r', 'Saved');
  expect(await numbersRendered(join(cwd, 'restored.cutty'))).toEqual([...range(0, 10), ...range(60, 100), 0, 1]);
  expect(readHistory()).toContain('label Here --at 5f');
});

test("a journal's undo steps", async () => {
  const editor = await openEditor([], { cwd });
  await editor.sees('with 3 steps to undo');
  await editor.press('zz', '/ 100f');
  await editor.press('zz', 'nothing to undo');
  expect(editor.text()).toContain('The timeline is empty.');
  await editor.press('ZZZ', '/ 50f');
});

test("channels, timed recordings, a recording's labels and an effect's presets", async () => {
  expect(readSchedule(join(cwd, 'recordings'))).toMatchObject([
    { from: ['Test card'], at: '20:15', duration: '30:00' },
  ]);
  expect(succeed(['record', '--channels']).out).toMatch(/Test card +--from lavfi:smptebars/);
  const editor = await editorOn(join(cwd, 'a.mp4'));
  expect(editor.state.document.project.labels).toEqual([{ time: SECOND / 5, name: 'Applause' }]);
  await editor.run('attach blur --preset Soft');
  expect(editor.state.document.project.tracks[0].effects).toMatchObject([
    { name: 'blur', curves: { radius: { value: 10 } } },
  ]);
});
