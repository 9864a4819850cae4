import { beforeAll, describe, expect, test } from 'vitest';
import { PROGRAM, range } from '../support/files.ts';
import { extentOf, numberShownBy, piecesIn } from '../support/images.ts';
import { makeClip, numberIn } from '../support/numbered.ts';
import { launch, openEditor, POSES, pause, withSettings } from '../support/terminal.ts';

let clip;
let slides;
beforeAll(() => {
  clip = makeClip('numbered.mp4', { frames: 500, extra: '-vf scale=640:320,noise=alls=14:allf=t -crf 28' });
  // Only a corner of it moves.
  slides = makeClip('slides.mp4', {
    frames: 250,
    audio: false,
    extra:
      '-vf split[a][b];[a]trim=end_frame=1,loop=249:1,setpts=N/25/TB,scale=640:320[still];[still][b]overlay=400:200',
  });
});

const slow = (pose, env = {}) => ({
  pose,
  columns: 130,
  rows: 36,
  bytesPerSecond: 250_000,
  env: { SSH_CONNECTION: 'a b c d', ...withSettings('thumbnails = off', 'filmstrips = off'), ...env },
});

async function untilQuiet(editor) {
  for (let length = -1; length !== editor.output.length || editor.backlog > 0; await pause(700))
    length = editor.output.length;
}

describe('over a slow link', () => {
  test.each(['sixel', 'kitty', 'iterm'])(
    '%s never queues, shows its rates, and sharpens in strips to the exact frame',
    async (name) => {
      const editor = await openEditor([clip], slow(POSES[name]));
      await untilQuiet(editor);
      editor.mostBacklog = 0;
      await editor.press('3', /\d fps · [\d.]+ [kM]bit\/s/);
      await editor.until(() => editor.frame() > 60);
      await editor.press('0', '■');
      editor.output = '';
      await untilQuiet(editor);
      expect(numberShownBy(editor.output)).toBe(editor.frame());
      const pieces = piecesIn(editor.output);
      expect(pieces.filter(({ width, height }) => width > 8 * height).length).toBeGreaterThan(2);
      // Sent whole, one picture alone would be several times this.
      expect(editor.mostBacklog).toBeLessThan(90_000);
    },
  );

  test('half-blocks never queue, and come to rest on the exact frame', async () => {
    const editor = await openEditor([clip], slow(POSES.plain));
    await untilQuiet(editor);
    editor.mostBacklog = 0;
    editor.type('3');
    await editor.until(() => editor.frame() > 60);
    await editor.press('0', '■');
    await editor.until(() => editor.pictureNumber() === editor.frame());
    expect(editor.mostBacklog).toBeLessThan(60_000);
  });

  test('a key drops the strips that are still to come', async () => {
    const editor = await openEditor([clip, '--bandwidth', '300k'], { ...slow(POSES.sixel), bytesPerSecond: undefined });
    const strips = () => piecesIn(editor.output).filter(({ height }) => height === 16);
    await editor.until(() => strips().length >= 2);
    await editor.press('1', 'frame 1 ');
    const isFirst = ({ x, y }) => x === strips()[0].x && y === strips()[0].y;
    await editor.until(() => strips().filter(isFirst).length === 2);
    const restart = strips().findLastIndex(isFirst);
    expect(restart).toBeLessThan(10);
  });

  test.each(['sixel', 'kitty'])('%s sends only the part that moves', async (name) => {
    const editor = await openEditor([slides], slow(POSES[name]));
    await untilQuiet(editor);
    const widest = extentOf(piecesIn(editor.output)).width;
    editor.type('3');
    await editor.until(() => editor.frame() > 60);
    editor.output = '';
    await editor.until(() => editor.frame() > 110);
    const widths = piecesIn(editor.output)
      .map(({ width }) => width)
      .sort((a, b) => a - b);
    expect(widths[widths.length >> 1]).toBeLessThan(0.4 * widest);
  });

  test('with every frame asked for, none is left out', async () => {
    const editor = await openEditor([clip, '--bandwidth', '500k'], {
      ...slow(POSES.sixel, withSettings('thumbnails = off', 'filmstrips = off', 'every-frame = on')),
      bytesPerSecond: undefined,
    });
    await editor.until(() => piecesIn(editor.output).length > 0);
    editor.type('3');
    await editor.until(() => editor.frame() > 24);
    const wholes = piecesIn(editor.output)
      .filter(({ width, height }) => Math.abs(width - 2 * height) < 3)
      .map(({ decode }) => decode());
    const numbers = new Set(wholes.map(({ green, width, height }) => numberIn(green, width, height)));
    expect(range(1, 20).filter((number) => !numbers.has(number))).toEqual([]);
  });

  test('no receipt is left for the shell to read', async () => {
    const shell = launch([], {
      ...slow(POSES.sixel, { PS1: 'ready> ' }),
      command: ['bash', '--norc', '--noediting', '-i'],
    });
    await shell.sees('ready>');
    await shell.press(`${process.execPath} ${PROGRAM} ${clip}\r`, ' Program ');
    await shell.press('3', /frame [1-9]\d /);
    await shell.press('q', /ready> *$/m);
    await shell.press('echo $((6 * 7))\r', /(^|> )42$/m);
    expect(shell.text()).not.toContain('[0n');
  });
});

describe('an odd terminal', () => {
  test('that gives no receipts still gets pictures', async () => {
    const editor = launch([clip], slow(POSES.sixel));
    editor.emulator.parser.registerCsiHandler({ final: 'n' }, () => true);
    await editor.sees('~2 Mbit/s');
    await editor.press(':seek 77f\r', 'frame 77 ');
    await editor.until(() => numberShownBy(editor.output) === 77);
  });

  test('that does not tell its size in pixels gets whole pictures, small enough for any font', async () => {
    const editor = await openEditor([clip], slow({ attributes: '\x1b[6;0;0t\x1b[?62;4c' }));
    await editor.press(':seek 9f\r', 'frame 9 ');
    await untilQuiet(editor);
    const pieces = piecesIn(editor.output);
    for (const { width, height } of pieces) expect(width / height).toBeCloseTo(2, 1);
    expect(pieces.at(-1).width).toBeLessThanOrEqual(6 * 90);
    expect(numberShownBy(editor.output)).toBe(9);
  });

  test('kitty on this machine gets shared memory, and none is left behind', async () => {
    const editor = await openEditor([clip], {
      pose: POSES.localKitty,
      env: withSettings('thumbnails = off', 'filmstrips = off'),
    });
    editor.output = '';
    editor.type(':seek 33f\r');
    await editor.until(() => numberShownBy(editor.output) === 33);
    expect(piecesIn(editor.output).every(({ keys, length }) => keys.t === 's' && length < 200)).toBe(true);
    editor.type('q');
    await editor.exited();
    expect(() => piecesIn(editor.output).at(-1).decode()).toThrow('ENOENT');
  });
});

describe('a jittery link', () => {
  test('that splits every reply after its first byte presses no key, and Escape still works', async () => {
    const editor = await openEditor([clip], { pose: POSES.sixel, splitRepliesMs: 120 });
    await editor.press('111?', ' Keys ');
    await untilQuiet(editor);
    expect(editor.text()).toContain(' Keys ');
    editor.type('\x1b');
    await editor.until(() => !editor.text().includes('╭─ Keys '));
    await untilQuiet(editor);
    expect([editor.frame(), editor.lines()[0].includes('●'), editor.lines().at(-2).trim()]).toEqual([3, false, '']);
  });

  test('that the environment does not mention is measured before it is filled', async () => {
    const editor = await openEditor([clip], slow(POSES.sixel, { SSH_CONNECTION: '' }));
    editor.type('3');
    await editor.until(() => editor.frame() > 50);
    expect(editor.mostBacklog).toBeLessThan(90_000);
  });
});
