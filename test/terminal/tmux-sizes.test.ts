// What tmux invents or drops: the size of a cell, a claim to draw sixel, and long sequences.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ffmpeg } from '../support/ffmpeg.ts';
import { fresh, PROGRAM, ROOT, range, succeed } from '../support/files.ts';
import { extentOf, numberShownBy, piecesIn } from '../support/images.ts';
import { makeClip } from '../support/numbered.ts';
import { launch, POSES, withSettings } from '../support/terminal.ts';

const NEWEST = join(ROOT, 'build/tmux/bin/tmux');
if (!existsSync(NEWEST)) console.warn(`Skipping the tests on a tmux that draws sixel: ${NEWEST} is absent.`);

let clip;
let noisy;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
  noisy = makeClip('noisy.mp4', { frames: 2, audio: false, extra: '-vf scale=1920:960,noise=alls=60 -crf 10' });
});

/** Starts `command` in a detached server of its own, and returns the command that attaches to it. */
function detached(program, command, { passthrough = 'off', columns = 150, rows = 40 } = {}) {
  const start = [program, '-S', fresh('tmux'), '-f', '/dev/null'];
  const env = { ...process.env, ...withSettings('thumbnails = off', 'filmstrips = off') };
  const tmux = (...args) => String(execFileSync(program, [...start.slice(1), ...args], { env }));
  tmux(
    'start-server',
    ';',
    'set',
    '-g',
    'allow-passthrough',
    passthrough,
    ';',
    'set',
    '-g',
    'remain-on-exit',
    'on',
    ';',
    'new-session',
    '-d',
    '-x',
    String(columns),
    '-y',
    String(rows),
    ...command,
  );
  onTestFinished(() => void tmux('kill-server'));
  return { attach: [...start, 'attach'], pane: () => tmux('capture-pane', '-p') };
}

const cuttyWith = (...args) => [process.execPath, PROGRAM, ...args];
/** Waits for a key first, so that the terminal is attached by then. */
const afterKey = (command) => ['sh', '-c', 'read line; "$@"; echo ended', 'sh', ...command];

test('a sixel defines its colours without holes, which tmux would fill with invalid ones', () => {
  const still = fresh('still.png');
  ffmpeg(['-f lavfi -i testsrc2=s=64x36 -frames:v 1', [still]]);
  const { out } = succeed(['frame', still, '--at', '0', '--graphics', 'sixel']);
  const registers = [...out.matchAll(/#(\d+);2;/g)].map(([, number]) => Number(number));
  expect(registers.length).toBeGreaterThan(16);
  expect(registers).toEqual(range(0, registers.length));
});

describe.each(['tmux', ...(existsSync(NEWEST) ? [NEWEST] : [])])('%s', (program) => {
  test("started detached, then attached to a terminal whose window has no pixels, draws in that terminal's cells", async () => {
    const { attach, pane } = detached(program, cuttyWith(clip), { passthrough: 'on' });
    await expect.poll(pane, { timeout: 30_000 }).toContain(' Program ');
    const terminal = launch([], { command: attach, columns: 150, rows: 40, pose: POSES.sixel });
    await terminal.until(() => numberShownBy(terminal.output) === 0);
    const monitor = terminal.lines()[1].indexOf('╮') - 1;
    const { width } = extentOf(piecesIn(terminal.output));
    expect(width).toBeLessThanOrEqual(8 * monitor);
    expect(width).toBeGreaterThan(7 * monitor);
  });
});

describe.skipIf(!existsSync(NEWEST))('a tmux that draws sixel', () => {
  const withoutTmuxVariables = ['env', '-u', 'TMUX', '-u', 'TMUX_PANE', 'TERM=xterm-256color'];

  test.each([
    ['on a terminal with no sixel', [], 'ended'],
    ['behind ssh', withoutTmuxVariables, '--graphics sixel'],
  ])('%s, cutty frame falls back to half-blocks', async (_, prefix, wanted) => {
    const { attach } = detached(NEWEST, afterKey([...prefix, ...cuttyWith('frame', clip, '--at', '0')]));
    const terminal = launch([], { command: attach, columns: 150, rows: 40 });
    await terminal.sees('[0]');
    await terminal.press('\r', 'ended');
    expect(terminal.text()).toContain(wanted);
    expect(terminal.text()).toMatch(/[▀▄█]{5}/);
    expect(terminal.output).not.toContain('SIXEL IMAGE');
  });

  test('inside another, the editor falls back and names the flag', async () => {
    const inner = detached(NEWEST, afterKey(cuttyWith(clip)), { passthrough: 'on' });
    const outer = detached(NEWEST, ['env', '-u', 'TMUX', ...inner.attach]);
    const terminal = launch([], { command: outer.attach, columns: 150, rows: 40 });
    await terminal.sees(/\[0\].*\n\[0\]/);
    await terminal.press('\r', '--graphics sixel');
    await terminal.sees('blocks');
    expect(terminal.output).not.toContain('SIXEL IMAGE');
  });

  test.each([
    ['the editor', () => cuttyWith(noisy, '--graphics', 'sixel')],
    ['cutty frame', () => cuttyWith('frame', noisy, '--at', '0', '--graphics', 'sixel')],
  ])('accepts a large picture from %s', async (_, command) => {
    const { attach } = detached(NEWEST, afterKey(command()));
    const terminal = launch([], { command: attach, columns: 150, rows: 40 });
    await terminal.sees('[0]');
    // Its terminal has no sixel, so tmux shows this in the place of each picture that it has not dropped.
    terminal.type('\r');
    await terminal.until(() => terminal.output.includes('SIXEL IMAGE'));
  });
});
