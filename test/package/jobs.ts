// What every package must be able to do. This machine's own ffmpeg judges the results.
import { cpSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startFarm } from '../support/farm.ts';
import { framesOf } from '../support/ffmpeg.ts';
import { range } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { eventually, startProgram } from '../support/processes.ts';
import { launch } from '../support/terminal.ts';
import { HOME } from './roots.ts';

export function addClip(system) {
  cpSync(makeClip('numbered.mp4'), system.home('talk.mp4'));
}

/** The share of a picture's pixels that are nearly white. */
export function whiteShareOf(file) {
  const [pixels] = framesOf(file, 192, 108);
  return pixels.filter((level) => level > 200).length / pixels.length;
}

/** Writes a project that is one second of a white title on black. */
export function writeTitleProject(system, program, name, settings = '') {
  const commands = [
    'load talk.mp4',
    'cut 1-4',
    'attach solid colour=#000000',
    `attach title text=cutty size=60 ${settings}`,
  ];
  system.run([program, 'edit', name, ...commands.flatMap((command) => ['-c', command])]);
}

/** Declares the tests. `getSystem` gives a system with talk.mp4 in the user's home. */
export function testTheMainJobs(getSystem, program) {
  const cutty = (...args) => getSystem().run([program, ...args]);

  test('trims exactly', () => {
    cutty('trim', 'talk.mp4', '--keep', '0.2-3', '-o', 'short.mp4');
    expect(numbersOf(getSystem().home('short.mp4'))).toEqual(range(5, 75));
  });

  test('edits in a terminal, and saves', async () => {
    const editor = launch(['talk.mp4'], { command: getSystem().command([program]) });
    await editor.sees('Video 1');
    await editor.press(':cut 0-1\r', 'Cut');
    await editor.until(() => editor.pictureNumber() === 25);
    await editor.press(':save cut.cutty\r', 'Saved');
    editor.type(':quit\r');
    expect(await editor.exited()).toBe(0);
    cutty('render', 'cut.cutty', '-o', 'cut.webm');
    expect(numbersOf(getSystem().home('cut.webm'))).toEqual(range(25, 100));
  });

  test("renders a title and one of FFmpeg's filters, with no complaint", () => {
    writeTitleProject(getSystem(), program, 'title.cutty');
    cutty('edit', 'title.cutty', '-c', 'attach ff-hflip');
    const { err } = cutty('render', 'title.cutty', '-o', 'title.mp4');
    expect(err).not.toMatch(/warning|error|font/i);
    expect(whiteShareOf(getSystem().home('title.mp4'))).toBeGreaterThan(0.05);
    expect(whiteShareOf(getSystem().home('title.mp4'))).toBeLessThan(0.3);
  });

  test('renders in the background', async () => {
    cutty('render', 'talk.mp4', '-o', 'later.mkv', '--detach');
    await eventually(() => existsSync(getSystem().home('later.mkv')));
    expect(numbersOf(getSystem().home('later.mkv'))).toEqual(range(0, 100));
  });

  test('works as a farm node, and shows the farm', async () => {
    const farm = await startFarm();
    const [enter, ...args] = getSystem().command([
      program,
      'worker',
      '--farm',
      farm.url,
      '--root',
      HOME,
      '--name',
      'one',
    ]);
    await startProgram(enter, args).says('is working for');
    writeTitleProject(getSystem(), program, 'farm.cutty');
    cutty('render', 'farm.cutty', '-o', 'farm.mp4', '--farm', farm.url);
    expect(whiteShareOf(getSystem().home('farm.mp4'))).toBeGreaterThan(0.05);
    await launch(['jobs', '--watch', '--farm', farm.url], { command: getSystem().command([program]) }).sees('farm.mp4');
  });
}
