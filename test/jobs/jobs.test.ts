import { closeSync, existsSync, openSync, readdirSync, readFileSync, renameSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { JobFolder } from '../../src/jobs/job-folder.ts';
import { actOnJob } from '../../src/jobs/job-queue.ts';
import { LocalQueue } from '../../src/jobs/local-queue.ts';
import { ended, jobWhen } from '../support/farm.ts';
import { streamOf } from '../support/ffmpeg.ts';
import { configure, cutty, fresh, freshFolder, range, succeed, withFiles } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { finish, start } from '../support/processes.ts';
import { slowProject } from '../support/slow-project.ts';
import { openEditor } from '../support/terminal.ts';

const board = new LocalQueue();
const runnerOf = (id) => Number.parseInt(String(new JobFolder(id).read('owner')), 10);
const detached = (...args) => succeed(['render', ...args, '--detach']).out.trim();

describe('a job', () => {
  test('survives the hang-up of its terminal, on the project as it was', async () => {
    const { project, output } = slowProject();
    const editor = await openEditor([project]);
    await editor.press(`:render ${output}\r`, /film\.mp4 .* \d+%/);
    await editor.press(':cut 0-8\rs', 'Saved');
    editor.hangUp();
    const { status, out } = await finish(['jobs', '--watch']);
    expect([status, out]).toEqual([
      0,
      expect.stringMatching(/local {2}running .*\n.*local {2}done {2}100% .*film\.mp4\n$/s),
    ]);
    expect(numbersOf(output)).toEqual(range(0, 400));
  });

  test('that is killed shows as interrupted, and a retry resumes it', async () => {
    const { project, output } = slowProject();
    const id = detached(project, '-o', output, '--segment', '2');
    await jobWhen(board, id, ({ segments }) => segments[1]?.state === 'done');
    expect((await board.thumbnail(id)).subarray(0, 2)).toEqual(Buffer.from([0xff, 0xd8]));
    process.kill(runnerOf(id), 'SIGKILL');
    await ended(board, id);
    expect(JSON.parse(succeed(['jobs', '--json']).out).jobs).toMatchObject([{ id, state: 'interrupted', output }]);
    succeed(['jobs', 'retry', id]);
    expect((await ended(board, id)).report.join()).toMatch(/400 frames.*Resumed/);
    expect(numbersOf(output)).toEqual(range(0, 400));
    expect(cutty(['jobs', 'retry', id]).err).toContain('is done');
    succeed(['jobs', 'remove', id]);
    expect(succeed(['jobs']).out).toContain('There are no jobs');
  });

  test('that fails has the code of its error', async () => {
    const { folder, project, output } = slowProject();
    const id = detached(project, '-o', output);
    withFiles(folder, { 'film.mp4': 'in the way' });
    expect(await ended(board, id)).toMatchObject({ state: 'failed', errorCode: 'output-exists' });
    await actOnJob([board], 'remove', id);
  });

  test('that is cancelled leaves nothing, and those behind it go by their priority', async () => {
    const { folder } = slowProject();
    withFiles(folder, {
      list: 'film.cutty -o a.mp4 --segment 1 --priority 9 --option preset=veryslow\nclip.mp4 -o b.mp4\nclip.mp4 -o c.mp4',
    });
    const [a, b, c] = succeed(['batch', join(folder, 'list'), '--detach']).out.split('\n');
    await jobWhen(board, a, ({ segments }) => segments[0]?.state === 'done');
    await actOnJob([board], 'priority', c, 8);
    succeed(['jobs', 'cancel', a]);
    expect([(await ended(board, b)).state, (await ended(board, a)).state]).toEqual(['done', 'cancelled']);
    expect(readdirSync(folder)).toEqual(['b.mp4', 'c.mp4', 'clip.mp4', 'film.cutty', 'list']);
    expect(statSync(join(folder, 'c.mp4')).mtimeMs).toBeLessThan(statSync(join(folder, 'b.mp4')).mtimeMs);
  });
});

describe('a batch', () => {
  function batchFolder(list) {
    const cwd = withFiles(freshFolder(), { list });
    renameSync(makeClip('numbered.mp4', { frames: 50 }), join(cwd, 'a clip.mp4'));
    return cwd;
  }

  test('goes on past each failure, and never writes to its list', () => {
    const list =
      '# tonight\r\n"a clip.mp4" -o 1.mp4 --range 0-1\r\nlost.mp4 -o 2.mp4\r\noff "a clip.mp4" -o 3.mp4\r\nx -o y.mp4 --sise 1\r\ncutty render "a clip.mp4" --output=5.mkv --frame=7f';
    const folder = batchFolder(list);
    const { status, err } = cutty(['batch', join(folder, 'list')]);
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(/Rendered.*lost\.mp4.*line 5: .*did you mean --size.*Rendered.*2 of 4 jobs failed/s),
    ]);
    expect(readdirSync(folder)).toEqual(['1.mp4', '5.mkv', 'a clip.mp4', 'list']);
    expect([numbersOf(join(folder, '1.mp4')), numbersOf(join(folder, '5.mkv'))]).toEqual([range(0, 25), [7]]);
    expect(readFileSync(join(folder, 'list'), 'utf8')).toBe(list);
  });

  test('is edited a line at a time, and another kind of file not at all', () => {
    const cwd = batchFolder('version 1\n# mine\na.cutty -o a.mp4 # first\n');
    for (const change of [
      ['--add', '"a clip.mp4" -o b.webm --size 50%'],
      ['--add', 'c.mp4 -o c.wav'],
      ['--up', '2'],
      ['--disable', '2'],
      ['--remove', '3'],
    ])
      succeed(['batch', 'list', ...change], { cwd });
    expect(readFileSync(join(cwd, 'list'), 'utf8')).toBe(
      'version 1\n# mine\n"a clip.mp4" -o b.webm --size 50%\noff a.cutty -o a.mp4 # first\n',
    );
    withFiles(cwd, { 'notes.txt': 'buy milk\n' });
    expect(cutty(['batch', 'notes.txt', '--remove', '1'], { cwd }).err).toContain('is not a list of jobs');
    expect(readFileSync(join(cwd, 'notes.txt'), 'utf8')).toBe('buy milk\n');
  });

  test('is made, ordered and run in the editor', async () => {
    const cwd = batchFolder('');
    const editor = await openEditor(['a clip.mp4'], { cwd });
    await editor.press('B', 'There are no jobs yet');
    await editor.press('a', 'save the project first');
    await editor.press('\x1b:save a.cutty\rBa\x15one.mp4\r', /1 on +a\.cutty +one\.mp4/);
    await editor.press('a\x15two.mp4\x1b[B\x1b[B\x1b[C\r', /2 on +a\.cutty +two\.mp4 .*--frame here/);
    await editor.press('K\x1b[B ', /1 on +a\.cutty +two\.mp4.*\n.*2 off +a\.cutty +one\.mp4/);
    await editor.press('\x1b[Ae\x15three.mp4\r', /1 on +a\.cutty +three\.mp4 .*--frame here/);
    await editor.press('\r', /three\.mp4 +local +done/);
    expect([numbersOf(join(cwd, 'three.mp4')), existsSync(join(cwd, 'one.mp4'))]).toEqual([[0], false]);
  });
});

test('a watch folder takes each file once it has fully arrived', async () => {
  const [inbox, outbox] = [freshFolder(), fresh('outbox')];
  const whole = readFileSync(makeClip('numbered.ts'));
  withFiles(inbox, { 'early.ts': whole, 'junk.mp4': 'no video', '.hidden.ts': whole, 'coming.ts.part': whole });
  const args = ['watch', inbox, '-o', outbox, '--preset', 'lossless', '--settle', '0.3'];
  const watcher = start(args);
  const slow = openSync(join(inbox, 'slow.ts'), 'w');
  writeSync(slow, whole.subarray(0, whole.length >> 1));
  await watcher.says(/(?=.*Rendered \S*early\.mkv)(?=.*junk\.mp4 is not a video)/s);
  await sleep(1000);
  expect(readdirSync(outbox)).toEqual(['early.mkv']);
  writeSync(slow, whole.subarray(whole.length >> 1));
  closeSync(slow);
  await watcher.says(/Rendered \S*slow\.mkv/);
  expect(numbersOf(join(outbox, 'slow.mkv'))).toEqual(range(0, 100));
  watcher.kill('SIGTERM');
  await watcher.exited;

  const again = start(args);
  await again.says('junk.mp4');
  renameSync(join(inbox, 'coming.ts.part'), join(inbox, 'coming.ts'));
  await again.says('coming.mkv');
  expect(again.err).not.toMatch(/early|slow/);
});

describe('the render dialog', () => {
  const DOWN = '\x1b[B';

  test("sets a size and an option from FFmpeg's list, saves a profile, inserts the result and rings", async () => {
    const cwd = freshFolder();
    const editor = await openEditor([makeClip('numbered.mp4')], { cwd, rows: 36 });
    await editor.press(`R\x15out.mp4${DOWN.repeat(5)}50%\x0fcrf`, /▸ crf +Select the quality for constant/);
    await editor.press('\r37', /▸ Options +crf=37/);
    await editor.press('\x13small\r', 'Saved the profile small');
    await editor.press(`${DOWN.repeat(2)}\x1b[C\x1b[C${DOWN}\x1b[C\r`, /Rendered out\.mp4.*Loaded\s+out\.mp4/s);
    expect(editor.output).toContain('\x07');
    expect(streamOf(join(cwd, 'out.mp4'), 'video').width).toBe(96);
    expect(readFileSync(join(cwd, 'out.mp4'), 'latin1')).toContain('crf=37.0');
    await editor.press('R\x1b[A\x1b[C', /Size +50%.*Options +crf=37/s);
  });

  test('takes in a preset that changes while it is open', async () => {
    configure({ 'presets/video/a.mp4': 'mp4 libx264\nqmix=1' });
    const editor = await openEditor([makeClip('numbered.mp4')]);
    await editor.press(`R${DOWN}\x1b[C`, 'has no option qmix');
    configure({ 'presets/video/a.mp4': 'mp4 mpeg4' });
    await editor.sees('Picture (mpeg4)');
  });
});
