import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { cutty, PROGRAM, succeed } from '../../support/files.ts';
import { makeClip } from '../../support/numbered.ts';
import { launch, openEditor } from '../../support/terminal.ts';
import { startXServer } from '../../support/x-server.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

describe('on X11', () => {
  test.each([
    ['with', []],
    ['without', ['-extension', 'MIT-SHM']],
  ])('%s shared memory, a key shows the picture letterboxed, and it follows the transport', async (_, options) => {
    const x = await startXServer(...options);
    const editor = await openEditor([clip], { env: { DISPLAY: x.name } });
    await editor.press('\x1bw', '640×480');
    await editor.press('1'.repeat(37), 'frame 37 ');
    await editor.until(() => x.numberAt(0, 80, 640, 320) === 37 && editor.pictureNumber() === 37);
    expect([x.shadesAt(0, 0, 640, 80), x.shadesAt(0, 400, 640, 80)]).toEqual([[0], [0]]);
    expect(x.shadesAt(0, 399, 640, 1)).not.toContain(0);
    editor.type('3');
    await editor.until(() => x.numberAt(0, 80, 640, 320) !== 37);
    await editor.press('\x1bw', 'The display is closed');
    await editor.until(() => String(x.shadesAt(0, 0, 640, 480)) === '255');
  });

  test('a chosen monitor is filled, and its loss is told', async () => {
    const x = await startXServer();
    x.xrandr('--setmonitor', 'SIDE', '400/100x100/25+240+300', 'none');
    const editor = await openEditor([clip]);
    await editor.press(`:display --device ${x.name} --monitor nowhere\r`, /no monitor nowhere; it has .*SIDE/);
    await editor.press(`:seek 21f\r:display --device ${x.name} --monitor side\r`, 'SIDE of');
    await editor.until(() => x.numberAt(340, 300, 200, 100) === 21);
    expect([x.shadesAt(240, 300, 100, 100), x.shadesAt(0, 0, 640, 300)]).toEqual([[0], [255]]);
    x.xrandr('--delmonitor', 'SIDE');
    await editor.sees('was unplugged');
    await editor.press('1', 'frame 22 ');
  });

  test('editing goes on when the server dies', async () => {
    const x = await startXServer();
    const editor = await openEditor([clip], { env: { DISPLAY: x.name } });
    await editor.press(':display\r', 'Full screen on');
    x.server.kill();
    await editor.sees('was lost');
    await editor.press('11', 'frame 2 ');
    await editor.until(() => editor.pictureNumber() === 2);
  });

  test('cutty play needs no terminal, and leaves the screen as it was', async () => {
    const x = await startXServer();
    const args = ['play', clip, '--output', 'x11', '--device', x.name, '--at', '90f'];
    const player = spawn(process.execPath, [PROGRAM, ...args, '--paused']);
    onTestFinished(() => void player.kill('SIGKILL'));
    await expect.poll(() => x.numberAt(0, 80, 640, 320), { timeout: 30_000 }).toBe(90);
    player.kill();
    await once(player, 'close');
    expect(succeed(args).err).toBe('');
    expect(x.shadesAt(0, 0, 640, 480)).toEqual([255]);
  });
});

describe('a display that cannot be had', () => {
  test.each([
    [['--output', 'x11'], 1, 'DISPLAY is not set'],
    [['--output', 'drm', '--device', '/dev/null'], 1, '/dev/null is not a graphics card'],
    [['--output', 'drm', '--device', 'card99'], 1, 'Cannot open /dev/dri/card99'],
    [['--output', 'x11', '--mode', '800x600'], 2, 'only with drm'],
    [['--monitor', '1'], 2, 'needs --output'],
    [[], 1, 'needs a terminal'],
  ])('%j is refused', (args, status, message) => {
    expect(cutty(['play', clip, ...args])).toMatchObject({ status, err: expect.stringContaining(message) });
  });

  test('gives the editor a message', async () => {
    const editor = await openEditor([clip]);
    await editor.press(':display x11\r', 'DISPLAY is not set');
    await editor.press('1', 'frame 1 ');
  });
});

test('cutty play in a terminal takes the transport keys and no others', async () => {
  const player = launch(['play', clip, '--paused', '--at', '12f']);
  await player.sees('frame 12 ');
  await player.press('11', 'frame 14 ');
  await player.press('x', 'player cannot edit');
  await player.press('\r', ' end ');
  player.type('q');
  expect(await player.exited()).toBe(0);
});
