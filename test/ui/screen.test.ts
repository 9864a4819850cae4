import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { freshFolder, PROGRAM } from '../support/files.ts';
import { cellsWithPixels, numberShownBy } from '../support/images.ts';
import { makeClip } from '../support/numbered.ts';
import { launch, openEditor, POSES, pause, withSettings } from '../support/terminal.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

const withoutThumbnails = () => withSettings('thumbnails = off', 'filmstrips = off');

function childrenOf(pid) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ').map(Number);
}

describe('the picture', () => {
  test.each(['sixel', 'kitty', 'iterm'])(
    'is sent as %s to a terminal that offers it, and text changes do not resend it',
    async (name) => {
      const editor = await openEditor([clip, '--bandwidth', '10G'], { pose: POSES[name], env: withoutThumbnails() });
      expect(editor.lines()[1]).toContain(`10 Gbit/s · ${name}`);
      await editor.until(() => numberShownBy(editor.output) === 0);
      await new Promise((resolve) => setTimeout(resolve, 300));
      editor.output = '';
      await editor.press(':label here\r', '▼here');
      expect(numberShownBy(editor.output)).toBeUndefined();
      editor.type('1'.repeat(42));
      await editor.until(() => numberShownBy(editor.output) === 42);

      // A dialog that covers all of it takes its place, and gives it back.
      await editor.press('?', '─ Keys ');
      editor.output = '';
      editor.type('?');
      await editor.until(() => numberShownBy(editor.output) === 42);
    },
  );

  test.each(['sixel', 'kitty', 'iterm'])('stays in %s around an open menu, also while it moves', async (name) => {
    const editor = await openEditor([clip, '--bandwidth', '10G'], { pose: POSES[name], env: withoutThumbnails() });
    await editor.until(() => numberShownBy(editor.output) === 0);
    const whole = cellsWithPixels(editor.output);
    await editor.press(':loop on\r3', '►');
    // The hints are drawn last, so the whole menu has arrived by then.
    await editor.press(':menu Edit\r', 'Enter do it');
    const top = editor.lines()[1].lastIndexOf('╭', editor.lines()[2].indexOf('Undo'));
    const right = editor.lines()[1].indexOf('╮', top);
    const bottom = editor.lines().findIndex((line) => line[top] === '╰');
    const around = whole.filter(([x, y]) => x < top || x > right || y > bottom);
    expect(around.length).toBeGreaterThan(0);
    expect(around.length).toBeLessThan(whole.length);
    const before = editor.output;
    editor.output = '';
    await editor.until(() => cellsWithPixels(editor.output).length >= around.length);
    await pause(300);
    expect(cellsWithPixels(editor.output)).toEqual(around);
    // Kitty keeps an image over the text until it is deleted.
    for (const [, id] of before.matchAll(/_Ga=T[^;]*,i=(\d+)/g))
      expect(before + editor.output).toContain(`a=d,d=I,i=${id},`);

    editor.type('\x1b');
    await editor.until(() => cellsWithPixels(editor.output).length === whole.length);
  });

  test('falls back to half-blocks when the terminal says nothing, and improves when it answers late', async () => {
    const editor = await openEditor([clip], { pose: POSES.mute, env: withoutThumbnails() });
    await editor.until(() => editor.pictureNumber() === 0);
    editor.type(POSES.sixel.attributes);
    await editor.until(() => numberShownBy(editor.output) === 0);
    expect(editor.frame()).toBe(0);
  });

  test('follows --graphics over what the terminal offers', async () => {
    const editor = await openEditor([clip, '--graphics', 'blocks'], { pose: POSES.kitty });
    await editor.until(() => editor.pictureNumber() === 0);
    expect(numberShownBy(editor.output)).toBeUndefined();
  });

  test('comes back after the engine is killed, with the edit intact', async () => {
    const editor = await openEditor([clip]);
    await editor.press('/111*-', 'Cut');
    await editor.until(() => editor.pictureNumber() === 3);
    process.kill(childrenOf(editor.pid)[0], 'SIGKILL');
    editor.type('11');
    await editor.until(() => editor.pictureNumber() === 5);
  });

  test('is drawn in place by cutty frame', async () => {
    const printed = launch(['frame', clip, '--at', '17f'], { pose: POSES.sixel });
    expect(await printed.exited()).toBe(0);
    expect(numberShownBy(printed.output)).toBe(17);
  });
});

describe('the screen', () => {
  test('shows the ruler, patchbay, clips, waveform, timecode and hints at 80×24, and follows a resize', async () => {
    const editor = await openEditor([clip], { columns: 80, rows: 24 });
    for (const part of [
      '▏0:01',
      'Video 1',
      'Audio 1',
      /┃\d+-numbered\.mp4/,
      /[▁-█]{40}/,
      '00:00:00:00 / 00:00:04:00',
      '? help',
    ]) {
      await editor.sees(part);
    }
    editor.resize(160, 48);
    await editor.until(() => editor.lines()[47].includes('? help') && editor.lines()[1].length === 160);
    await editor.until(() => editor.pictureNumber() === 0);
    editor.resize(30, 8);
    await editor.sees('cutty needs a window');
    editor.resize(80, 24);
    await editor.until(() => editor.lines()[23].includes('? help') && editor.pictureNumber() === 0);
  });

  test('zooms around the playhead, and turns the page after it', async () => {
    const editor = await openEditor([clip]);
    const playheadColumn = () =>
      editor
        .lines()
        .find((line) => line.includes('┃'))
        .indexOf('┃');
    await editor.press(':seek 2\r', 'frame 50 ');
    const column = playheadColumn();
    await editor.press('\x1b[B\x1b[B\x1b[B', '00:00:02:05');
    expect(playheadColumn()).toBe(column);
    await editor.press('\x1b[H', '▏00:00:00:05');
    await editor.press('f', '▏0:03');
  });

  test("shows a name's escape sequences as text, and keeps columns straight around wide characters", async () => {
    const cwd = freshFolder();
    const name = '映画\x1b]0;owned\x07\x1b[2J.mp4';
    copyFileSync(clip, join(cwd, name));
    const editor = await openEditor([name], { cwd });
    await editor.sees('映画␛]0;owned␇␛[2J.mp4');
    expect(editor.output).not.toContain('\x1b]0;');
    expect([2, 3].map((y) => editor.cell(99, y).getChars())).toEqual(['│', '│']);
  });

  test('has no colour with NO_COLOR', async () => {
    const editor = await openEditor([clip], { env: { NO_COLOR: '1' } });
    await editor.press('/11*', 'Out at');
    expect(editor.output).toContain('Video 1');
    expect(editor.output).not.toMatch(/\x1b\[(\d+;)*(3\d|4\d|9\d|10\d)(;\d+)*m/);
  });
});

describe('the terminal is restored', () => {
  function expectRestored({ emulator, output }) {
    expect(emulator.buffer.active.type).toBe('normal');
    expect(emulator.modes).toMatchObject({
      applicationKeypadMode: false,
      bracketedPasteMode: false,
      wraparoundMode: true,
    });
    for (const [set, reset] of [
      ['?25l', '?25h'],
      ['>1u', '<u'],
      ['?1002h', '?1002l'],
      ['?1035l', '?1035h'],
    ]) {
      expect(output.lastIndexOf(`\x1b[${reset}`)).toBeGreaterThan(output.lastIndexOf(`\x1b[${set}`));
    }
  }

  async function inShell(env = {}) {
    const shell = launch([], { command: ['bash', '--norc', '--noediting', '-i'], env: { PS1: 'ready> ', ...env } });
    await shell.sees('ready>');
    await shell.press(`${process.execPath} ${PROGRAM} ${clip}\r`, ' Program ');
    return shell;
  }

  async function expectCooked(shell) {
    await shell.sees(/ready> *\n\s*$/);
    expectRestored(shell);
    expect(String(execFileSync('stty', ['-a', '-F', `/proc/${shell.pid}/fd/0`]))).toMatch(/ icanon .* echo /s);
  }

  test('on quit', async () => {
    const shell = await inShell();
    shell.type('q');
    await expectCooked(shell);
  });

  test('to an empty screen where it has no second one', async () => {
    const editor = launch([clip]);
    for (const final of 'hl')
      editor.emulator.parser.registerCsiHandler({ prefix: '?', final }, ([mode]) => mode === 1049);
    await editor.sees(' Program ');
    expect(editor.emulator.buffer.active.type).toBe('normal');
    editor.type('q');
    await editor.exited();
    expect([editor.text().trim(), editor.emulator.buffer.active.cursorX]).toEqual(['', 0]);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGQUIT'])('on %s, and unsaved work is kept', async (signal) => {
    const state = freshFolder();
    const shell = await inShell({ XDG_STATE_HOME: state });
    await shell.press(':cut 0-1\r', 'Cut');
    process.kill(childrenOf(shell.pid)[0], signal);
    await expectCooked(shell);
    expect(shell.text()).toContain('Your unsaved changes are kept');
    await (await openEditor([clip], { env: { XDG_STATE_HOME: state } })).sees('/ 00:00:03:00');
  });

  test('on Ctrl-Z, and taken again by fg', async () => {
    const shell = await inShell();
    await shell.press('111\x1a', 'Stopped');
    await expectCooked(shell);
    await shell.press('fg\r', 'frame 3 ');
    await shell.press('1', 'frame 4 ');
    await shell.until(() => shell.pictureNumber() === 4);
    shell.type('q');
    await expectCooked(shell);
  });

  test('on an internal error', async () => {
    const fault = "data:text/javascript,process.on('SIGUSR2', () => { throw new Error('a defect'); })";
    const editor = await openEditor([clip], { command: [process.execPath, '--import', fault, PROGRAM] });
    process.kill(editor.pid, 'SIGUSR2');
    expect(await editor.exited()).toBe(1);
    expectRestored(editor);
    expect(editor.text()).toContain('Internal error: a defect');
  });
});
