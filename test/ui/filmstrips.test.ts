import { beforeAll, describe, expect, test } from 'vitest';
import { ffmpeg } from '../support/ffmpeg.ts';
import { fresh } from '../support/files.ts';
import { piecesIn } from '../support/images.ts';
import { openEditor, POSES, pause, withSettings } from '../support/terminal.ts';

let clip;
beforeAll(() => {
  // The green of the picture tells its time: 25 levels for each of the ten seconds.
  clip = fresh('ramp.mkv');
  ffmpeg(['-f lavfi -i color=s=64x36:r=25:d=10,format=gbrp,geq=r=random(0)*255:g=N:b=X*4 -c:v ffv1 -g 25', [clip]]);
});

const open = (pose, options = {}) =>
  openEditor([clip, ...(options.bytesPerSecond ? [] : ['--bandwidth', '10G'])], {
    pose,
    columns: 80,
    rows: 34,
    env: withSettings('thumbnails = off'),
    ...options,
  });

/** The first row of the filmstrip. */
const stripRowOf = (editor) => editor.lines().findIndex((line) => line.includes('Video 1')) + 1;
const stripPiecesOf = (editor) => piecesIn(editor.output).filter(({ y }) => y >= stripRowOf(editor));
const pieceAt = (editor, column) =>
  stripPiecesOf(editor).findLast(({ x, width }) => column >= x && column < x + width / 8);

/** The number of the frame that the filmstrip shows in a column. */
function frameAt(editor, column, protocol) {
  if (protocol !== 'plain') return pieceAt(editor, column)?.decode().green[0];
  const cell = editor.cell(column, stripRowOf(editor));
  const colour = cell.getChars() === '█' ? cell.getFgColor() : cell.getBgColor();
  return colour === editor.cell(22, stripRowOf(editor)).getBgColor() ? undefined : (colour >> 8) & 255;
}

const isNear = (number, wanted) => Math.abs(number - wanted) <= 22;

describe('a filmstrip', () => {
  // The 58 columns from 22 on show 250 frames, and a frame of the strip is seven columns wide.
  test.each(['sixel', 'kitty', 'iterm', 'plain'])('shows the footage under it in %s', async (name) => {
    const editor = await open(POSES[name]);
    await editor.until(() => isNear(frameAt(editor, 75, name), 235));
    expect(frameAt(editor, 25, name)).toBeLessThan(4);
    expect(isNear(frameAt(editor, 48, name), 112)).toBe(true);
  });

  test('follows a cut and a zoom, keeps off the playhead and a menu, and can be turned off', async () => {
    const editor = await open(POSES.sixel);
    await editor.until(() => pieceAt(editor, 75));
    await editor.press(':cut 0-4\r', 'Cut');
    await editor.until(() => Math.abs(frameAt(editor, 25) - 100) < 4);
    editor.output = '';
    await editor.press(':seek 3\r:zoom in\r:zoom in\r', 'frame 75 ');
    await editor.until(() => pieceAt(editor, 79) && pieceAt(editor, 25));
    const playhead = editor.lines()[stripRowOf(editor)].indexOf('┃');
    await editor.until(() => Math.abs(frameAt(editor, playhead + 1) - 175) <= 8);
    editor.output = '';
    await editor.press('1', 'frame 76 ');
    await editor.until(() => pieceAt(editor, playhead));
    expect(stripPiecesOf(editor).map(({ x, width }) => [x, width])).toEqual([[playhead, 8]]);

    const row = stripRowOf(editor);
    await editor.press(':menu Tracks\r', 'Enter do it');
    const left = editor.lines()[1].indexOf('╭', 1);
    const right = editor.lines()[1].indexOf('╮', left);
    editor.output = '';
    editor.type('\x0c');
    const strip = () => piecesIn(editor.output).filter(({ y }) => y >= row);
    await editor.until(() => strip().some(({ x }) => x > 68));
    expect(editor.lines()[row][left]).toMatch(/[│├]/);
    expect(strip().filter(({ x, width }) => x <= right && x + width / 8 > left)).toEqual([]);

    editor.type('\x1b');
    await editor.until(() => !editor.text().includes('Enter do it'));
    await editor.press(':set filmstrips off\r', 'filmstrips = off');
    editor.output = '';
    await editor.press('\x0c1', 'frame 77 ');
    await pause(400);
    expect(stripPiecesOf(editor)).toEqual([]);
  });

  test('in kitty makes way for the playhead without being sent again', async () => {
    const editor = await open(POSES.kitty);
    await editor.until(() => pieceAt(editor, 78));
    const { x, keys } = pieceAt(editor, 48);
    editor.output = '';
    await editor.press(':seek 4.6\r', 'frame 115 ');
    const before = editor.lines()[stripRowOf(editor)].indexOf('┃') - x;
    const placements = () => [...editor.output.matchAll(new RegExp(`a=p,i=${keys.i},x=(\\d+),.*?c=(\\d+)`, 'g'))];
    await editor.until(() => placements().length === 2);
    expect(placements().map(([, left, columns]) => [left / 8, Number(columns)])).toEqual([
      [0, before],
      [before + 1, 6 - before],
    ]);
    expect(stripPiecesOf(editor)).toEqual([]);
  });

  test('on a slow link comes after the picture in small pieces, and waits for keys and for playing', async () => {
    const editor = await open(POSES.sixel, { bytesPerSecond: 250_000 });
    await editor.until(() => pieceAt(editor, 78));
    const isOfStrip = piecesIn(editor.output).map(({ y }) => y >= stripRowOf(editor));
    expect(isOfStrip.indexOf(true)).toBeGreaterThan(isOfStrip.lastIndexOf(false));
    // At this rate, that is 20 ms.
    expect(Math.max(...stripPiecesOf(editor).map(({ length }) => length))).toBeLessThan(5000);

    editor.output = '';
    await editor.press(':clip reverse=on\r3', '►');
    await editor.until(() => editor.frame() > 30);
    expect(piecesIn(editor.output).length).toBeGreaterThan(3);
    expect(stripPiecesOf(editor)).toEqual([]);
    editor.type('0');
    await editor.until(() => isNear(frameAt(editor, 75), 15));
    expect(frameAt(editor, 25)).toBeGreaterThan(245);
  });
});
