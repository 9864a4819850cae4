import { execFileSync } from 'node:child_process';
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { fresh, freshFolder, PROGRAM } from '../support/files.ts';
import { numberShownBy, piecesIn } from '../support/images.ts';
import { makeClip } from '../support/numbered.ts';
import { launch, POSES, pause, withSettings } from '../support/terminal.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

/** A server of its own, with the editor in the right-hand pane. */
async function inTmux(passthrough, pose, filmstrips = 'off') {
  const socket = fresh('tmux');
  const tmux = (...args) =>
    String(
      execFileSync('tmux', ['-S', socket, '-f', '/dev/null', ...args], {
        env: { ...process.env, ...withSettings('thumbnails = off', `filmstrips = ${filmstrips}`) },
      }),
    );
  tmux('new-session', '-d', '-x', '150', '-y', '40', 'cat');
  onTestFinished(() => void tmux('kill-server'));
  tmux('set', '-g', 'allow-passthrough', passthrough);
  tmux('set', '-g', 'status-position', 'top');
  const terminal = launch([], { command: ['tmux', '-S', socket, 'attach'], columns: 150, rows: 40, pose });
  await terminal.sees('[0]');
  tmux('split-window', '-h', '-l', '110', process.execPath, PROGRAM, clip);
  await terminal.sees(' Program ');
  return { terminal, tmux };
}

describe('in tmux', () => {
  test.each(['sixel', 'kitty'])(
    '%s passes through to the place of the pane, and comes back after a redraw',
    async (name) => {
      const { terminal, tmux } = await inTmux('on', POSES[name]);
      await terminal.press('11111', 'frame 5 ');
      await terminal.until(() => numberShownBy(terminal.output) === 5);
      const corner = terminal.lines()[2].indexOf('╭');
      expect(corner).toBe(40);
      expect(piecesIn(terminal.output).every(({ x, y }) => x > corner && y > 2)).toBe(true);
      await pause(2000);
      terminal.output = '';
      tmux('refresh-client');
      await terminal.until(() => numberShownBy(terminal.output) === 5);
      tmux('new-window', 'cat');
      if (name === 'kitty') await terminal.until(() => terminal.output.includes('a=d,d=A'));
      await pause(1000);
      terminal.output = '';
      tmux('previous-window');
      await terminal.until(() => numberShownBy(terminal.output) === 5);
      expect(tmux('capture-pane', '-p', '-t', ':0.0').trim()).toBe('');
    },
  );

  test('a filmstrip passes through to the place of its clip, and comes back after a redraw', async () => {
    const { terminal, tmux } = await inTmux('on', POSES.sixel, 'on');
    const row = () => terminal.lines().findIndex((line) => line.includes('Video 1')) + 1;
    const strip = () => piecesIn(terminal.output).filter(({ y }) => y === row());
    await terminal.until(() => strip().some(({ x }) => x > 140));
    expect(Math.min(...strip().map(({ x }) => x))).toBe(40 + 23);
    await pause(1500);
    terminal.output = '';
    tmux('refresh-client');
    await terminal.until(() => strip().some(({ x }) => x > 140));
  });

  test('without passthrough there are half-blocks and a hint, which works at once', async () => {
    const { terminal, tmux } = await inTmux('off', POSES.sixel);
    await terminal.sees('tmux set -g allow-passthrough on');
    expect(terminal.text()).toContain('blocks');
    expect(piecesIn(terminal.output)).toEqual([]);
    tmux('set', '-g', 'allow-passthrough', 'on');
    await terminal.until(() => numberShownBy(terminal.output) === 0);
  });
});

test('in screen there are half-blocks and a hint', async () => {
  const folder = freshFolder();
  chmodSync(folder, 0o700);
  const terminal = launch([process.execPath, PROGRAM, clip], {
    command: ['screen', '-U', '-c', '/dev/null'],
    pose: POSES.sixel,
    env: { SCREENDIR: folder },
  });
  await terminal.sees('run cutty outside screen');
  await terminal.press('111', 'frame 3 ');
  expect(terminal.text()).toMatch(/[▀▄]{5}/);
  terminal.type('q');
  expect(await terminal.exited()).toBe(0);
});

test('under a mosh server there are half-blocks and a hint', async () => {
  const server = join(freshFolder(), 'mosh-server');
  symlinkSync('/bin/sh', server);
  const terminal = launch([clip], { command: [server, '-c', '"$@"; true', 'sh', process.execPath, PROGRAM] });
  await terminal.sees('Mosh carries only text');
  await terminal.until(() => terminal.pictureNumber() === 0);
});
