import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { complaintsAbout, soundOf } from '../support/ffmpeg.ts';
import { freshFolder, infoOf, range, succeed } from '../support/files.ts';
import { joinSamples, lagOf, largestDifference, makeClip, numbersOf, signal } from '../support/numbered.ts';
import { launch, openEditor } from '../support/terminal.ts';

const FRAME = 48_000 / 25;
let clip;
beforeAll(() => {
  clip = makeClip('numbered.mov', { audio: '-c:a pcm_s16le' });
});

/** The number pad as xterm sends it in application mode. */
function pad(legends) {
  return [...legends].map((legend) => `\x1bO${String.fromCharCode(106 + '*+,-./0123456789'.indexOf(legend))}`).join('');
}

test('steps, marks, cuts, saves and renders from the pad, exact to the frame and the sample', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([clip], { cwd });
  await editor.until(() => editor.pictureNumber() === 0);

  await editor.press(pad(`${'1'.repeat(12)}44`), 'frame 10 ');
  await editor.until(() => editor.pictureNumber() === 10);
  await editor.press(pad(`/${'1'.repeat(17)}*`), 'Out at 00:00:01:02');
  await editor.press(pad('-'), 'Cut 00:00:00:17 from 2 tracks');
  await editor.until(() => editor.pictureNumber() === 27);
  // A second cut, undone, and a third, all in one burst.
  await editor.press(pad(`/111*-8${'1'.repeat(37)}/${'1'.repeat(5)}*-.`), 'Label at 00:00:02:00');
  await editor.press(':save cut\r', 'Saved cut.cutty');
  await editor.press(':render out.mp4\r', 'Rendered out.mp4');
  await editor.press(':render out.mkv --preset lossless\r', 'Rendered out.mkv');
  editor.type('q');
  expect(await editor.exited()).toBe(0);

  const kept = [
    [0, 10],
    [27, 67],
    [72, 100],
  ];
  const original = signal(100 * FRAME, 48_000, 1);
  const expectedSound = joinSamples(...kept.map(([from, to]) => original.subarray(from * FRAME, to * FRAME)));
  succeed(['render', 'cut.cutty', '-o', 'again.mp4'], { cwd });
  for (const name of ['out.mp4', 'out.mkv', 'again.mp4']) {
    expect(numbersOf(join(cwd, name))).toEqual(kept.flatMap(([from, to]) => range(from, to)));
    expect(complaintsAbout(join(cwd, name))).toBe('');
    const [, heard] = soundOf(join(cwd, name));
    for (const frame of [2, 12, 47, 52, 75]) expect(lagOf(heard, expectedSound, frame * FRAME)).toBe(0);
  }
  expect(largestDifference(soundOf(join(cwd, 'out.mkv'))[1], expectedSound)).toBe(0);
  expect(infoOf(join(cwd, 'cut.cutty')).labels).toEqual([{ time: 2, name: '' }]);
});

test('a short film is cut with the number pad alone', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([clip], { cwd });
  const frames = (count) => '1'.repeat(count);
  // Label the good parts, then go back through the labels and cut out what lies between.
  await editor.press(pad(`${frames(8)}.${frames(22)}.${frames(25)}.${frames(30)}.`), 'Label at 00:00:03:10');
  await editor.press(pad('/9*-7*7/-7*7/-8-'), '/ 00:00:02:02');
  await editor.press(`${pad('3')}`, /■ .* end /);
  await editor.press('R\x15film.mov\x1bOM', 'Rendered film.mov');
  expect(numbersOf(join(cwd, 'film.mov'))).toEqual([...range(8, 30), ...range(55, 85)]);
});

test('copies, pastes, splits, undoes and redoes, and renders through the dialog', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([clip], { cwd });
  await editor.press('[11111]c\x1b[Fv', 'Pasted 00:00:00:05');
  await editor.press('g50f\rS', 'Split at 00:00:02:00');
  await editor.press('zz', 'Undone: Pasted');
  await editor.press('Z', 'Redone: Pasted');
  await editor.press('R', /Range +in to out/);
  await editor.press('\x1b[B\x1b[B\x1b[D', '‹ whole project ›');
  await editor.press('\r', /Rendered \d+-numbered-cut\.mov/);
  expect(numbersOf(join(cwd, readdirSync(cwd)[0]))).toEqual([...range(0, 100), ...range(0, 5)]);
});

test('quitting asks only when there are unsaved changes', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([clip], { cwd });
  await editor.press('.q', 'Save the changes as a new project');
  editor.type('\x1b');
  await editor.until(() => !editor.text().includes('Save the changes'));
  await editor.press('qy', ':save ');
  editor.type('\r');
  expect(await editor.exited()).toBe(0);

  const project = join(cwd, readdirSync(cwd)[0]);
  const saved = readFileSync(project, 'utf8');
  const again = await openEditor([project]);
  again.type('111.qn');
  expect(await again.exited()).toBe(0);
  expect(readFileSync(project, 'utf8')).toBe(saved);

  const undone = await openEditor([project]);
  undone.type('111.8q');
  expect(await undone.exited()).toBe(0);
});

test('an existing file is replaced only after a yes, and footage never', async () => {
  const cwd = freshFolder();
  writeFileSync(join(cwd, 'old.mp4'), 'precious');
  const editor = await openEditor([clip], { cwd });
  await editor.press(':render old.mp4\r', 'Replace old.mp4?');
  await editor.press(`n:render ${clip} --overwrite\r`, /inputs\s+are\s+never\s+replaced/);
  expect(readFileSync(join(cwd, 'old.mp4'), 'utf8')).toBe('precious');
  await editor.press(':render old.mp4\ry', 'Rendered old.mp4');
  expect(numbersOf(join(cwd, 'old.mp4'))).toEqual(range(0, 100));
});

test('a render shows its progress, lets editing go on, and leaves nothing when cancelled', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([clip], { cwd });
  await editor.press(`${'ac\x1b[Fv'.repeat(10)}\x1b[H:render long.mp4\r`, /long\.mp4 .* \d+% \d+ fps, .* left/);
  await editor.press('111', 'frame 3 ');
  await editor.press('\x18', 'The render was cancelled');
  expect(readdirSync(cwd)).toEqual([]);
});

test('with no file, the welcome leads to a demo that can be cut and rendered', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([], { cwd });
  await editor.sees('Try the demo');
  await editor.press('d', '▼noon');
  await editor.press('9/9*-', 'Cut 00:00:06:00');
  await editor.press(':render demo.mp4 --preset h264-fast\r', '300 frames');
  expect(complaintsAbout(join(cwd, 'demo.mp4'))).toBe('');
});

test('the browser finds footage, and stays open on a file that is not', async () => {
  const cwd = freshFolder();
  writeFileSync(join(cwd, 'notes.txt'), 'Shot list\n');
  const editor = await openEditor([], { cwd });
  await editor.press('o', '▸ notes.txt');
  await editor.press('\r', /notes\.txt is (text|not a video)/);
  await editor.press('\x1b[Dnumbered', /▸ \d+-numbered\.mov/);
  await editor.press('\r', '/ 00:00:04:00');
  await editor.until(() => editor.pictureNumber() === 0);
});

test('the command line completes, remembers, and names mistakes', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':see\t1.2\r', 'frame 30 ');
  await editor.press('1111:\x1b[A\r1', 'frame 31 ');
  await editor.press(':seek soon\r', '"soon" is not a time');
  await editor.press(':seek 9\r', 'past the end');
  await editor.press(':rendr x\r', 'did you mean render?');
  await editor.press('?', /3 space +play/);
  await editor.press('\t', 'play [SPEED]');
});

test('pasted text is never taken for keys', async () => {
  const editor = await openEditor([clip]);
  await editor.press('\x1b[200~111a-q\r\x1b[201~1', 'frame 1 ');
  await editor.press(':label \x1b[200~two\nlines\x1b[201~\r', '▼two lines');
  expect(editor.text()).toContain('/ 00:00:04:00');
});

test('a file that is not media is refused, and the terminal restored', async () => {
  const cwd = freshFolder();
  writeFileSync(join(cwd, 'fake.mp4'), 'not a film');
  const editor = launch(['fake.mp4'], { cwd });
  expect(await editor.exited()).toBe(1);
  expect(editor.emulator.buffer.active.type).toBe('normal');
  expect(editor.text().trim()).toMatch(/^cutty: fake\.mp4 is not a video/);
  expect(existsSync(join(cwd, 'fake.cutty'))).toBe(false);
});

test('keyframes are marked and jumped between, and the render dialog foretells the copying', async () => {
  const cwd = freshFolder();
  const editor = await openEditor([makeClip('take.mp4')], { cwd });
  await editor.until(() => editor.lines().some((line) => line.split('◆').length === 10), 'nine keyframes');
  await editor.press('))', '◆ frame 24 ');
  await editor.press('1/))(*-', '◆ frame 25 ');
  await editor.press('(', '◆ frame 24 ');
  await editor.press('R', /Picture \(h264\): all copied/);
  await editor.press('\x1b[B\x1b[C', /Sound \(aac\): re-encoded\./);
  await editor.press('\x1b[D\x1b[A\x15out.mp4\r', 'Rendered out.mp4');
  expect(numbersOf(join(cwd, 'out.mp4'))).toEqual([...range(0, 25), ...range(36, 100)]);
});
