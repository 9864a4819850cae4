import { copyFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { fresh, freshFolder, range } from '../support/files.ts';
import { click, drag, event, placeOf } from '../support/mouse.ts';
import { BLACK, makeClip, numbersOf } from '../support/numbered.ts';
import { openEditor } from '../support/terminal.ts';

const [UP, DOWN, RIGHT, F10] = ['\x1b[A', '\x1b[B', '\x1b[C', '\x1b[21~'];
let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

async function expectRendered(editor, numbers) {
  const output = fresh('out.mp4');
  await editor.press(`:render ${output}\r`, 'Rendered');
  expect(numbersOf(output)).toEqual(numbers);
}

function configFolder() {
  const folder = join(process.env.XDG_CONFIG_HOME, 'cutty');
  mkdirSync(folder, { recursive: true });
  return folder;
}

test('a two-screen edit, from the browser to the render', async () => {
  const cwd = freshFolder();
  copyFileSync(clip, join(cwd, 'one.mp4'));
  copyFileSync(makeClip('two.mp4', { first: 500 }), join(cwd, 'two.mp4'));
  const editor = await openEditor([], { cwd, columns: 150, rows: 40 });
  await editor.press('\x1bI', /▸ one\.mp4.*h264|0:04\.000/s);
  await editor.press('\t\t\r', 'Loaded 2 files');
  await editor.press(`${UP}\r#10 1`, 'Viewer one.mp4');
  await editor.until(() => editor.pictureNumber() === 10);
  await editor.press('[#20 1]v', 'Spliced 00:00:00:20');
  await editor.press(`w${DOWN}\r#50 1[#15 1]Nv`, '/ 00:00:01:10');
  await editor.until(() => editor.pictureNumber() === 565);
  await editor.press('wwg5f\r[w:out 53f\rb', 'Overwrote 00:00:00:03');
  await editor.press('\x17', /╭─ Program/);
  await expectRendered(editor, [...range(10, 15), ...range(550, 553), ...range(18, 30), ...range(550, 565)]);
});

test('the wheel moves the fader under it, though another track has the same name', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':add-track video Video 1\r', 'Added');
  const y = editor.lines().findLastIndex((line) => line.includes('100%'));
  await editor.press(event(65, { x: editor.lines()[y].indexOf('100%'), y }), 'fade 95%');
  expect(editor.lines().flatMap((line) => /^.{2}P A g D m s +(\d+)%/.exec(line)?.[1] ?? [])).toEqual(['100', '95']);
});

test('a new size offers to scale the layout', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':format --size 400x200\r:projector --x 100\r:format --size 200x100\r', 'Scale them to 200×100?');
  await editor.press('y:projector\r', /x +50 px/);
});

test('a render is not inserted into a project that was opened while it ran', async () => {
  const editor = await openEditor([clip]);
  await editor.press(`:render ${fresh('out.mp4')} --insert append\r:new footage\r`, /Did\s+not\s+insert/);
  expect(editor.text()).toContain('The timeline is empty.');
});

test('a trim shows both sides of the cut, a frame at a time', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':cut 20f-60f\ry', /Before the cut.*After the cut/);
  await editor.until(() => editor.pictureNumber() === 19 && editor.pictureNumber(1) === 60);
  await editor.press('111\t44', 'Ripple the start -00:00:00:02');
  await editor.until(() => editor.pictureNumber() === 22 && editor.pictureNumber(1) === 58);
  await editor.press('#200 4', 'allows no more');
  await editor.press('\x1b', '╭─ Program');
  await expectRendered(editor, [...range(0, 23), ...range(60, 100)]);
});

test('menus, the palette and forms run commands', async () => {
  const editor = await openEditor([clip], { columns: 80, rows: 24 });
  await editor.press(`${F10}${RIGHT.repeat(3)}`, /Add video track +T/);
  await editor.press('\r', 'Added Video 2');
  await editor.press('\x10rentr\rTitles\r', '▸ Titles');
  await editor.press(`F${DOWN}\x1580x0\r`, 'The height must be');
  await editor.press('\x15320x240\r', 'Format 320×240 at 25 fps');
  await editor.press(`P${DOWN}${RIGHT.repeat(4)}\r`, '0f / 100f');
  editor.type('qn');
  await editor.exited();
  const again = await openEditor([clip]);
  await again.sees('0f / 100f');
  await again.press(`:${UP}`, ':rename-track Titles');
});

test('looping goes round the marks', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':in 50f\r:out 60f\rL3', '↻');
  for (const isThere of [(frame) => frame >= 56, (frame) => frame >= 50 && frame < 56])
    await editor.until(() => isThere(editor.frame()));
});

describe('keymaps', () => {
  test('jkl shuttles, marks and counts', async () => {
    writeFileSync(join(configFolder(), 'settings'), 'keymap = jkl\n');
    const editor = await openEditor([clip]);
    await editor.press(`12${RIGHT}i30${RIGHT}o'`, 'Cleared 00:00:01:05');
    await editor.press('jjl', '► 1×');
    await editor.press('k', '■');
  });

  test("the user's own overrides, reloads on save, and has its mistakes named", async () => {
    const file = join(configFolder(), 'user.keys');
    writeFileSync(file, 'version 1\n1 = step 7\n');
    const editor = await openEditor([clip]);
    await editor.press('1', 'frame 7 ');
    await editor.sees('█▇');
    writeFileSync(file, 'f5 = seek 2 # my place\nx = cutt\nm = none\n');
    await editor.sees(/user\.keys,\s+line\s+2:.*cutt/s);
    await editor.press('\x1b[15~1', 'frame 51 ');
    await editor.press('m', 'm does nothing here');
    editor.resize(160, 70);
    await editor.press('?', /F5 +my place/);
  });
});

describe('the mouse', () => {
  /** So wide that a frame is a column. */
  async function opened() {
    const editor = await openEditor([clip], { columns: 123 });
    const { y } = placeOf(editor, 'Video 1');
    return [editor, (frame, row) => ({ x: 22 + frame, y: y + row })];
  }

  test('seeks, selects, moves and trims', async () => {
    const [editor, at] = await opened();
    await editor.press(click(at(33, -1)), 'frame 33 ');
    await editor.press(`${drag(at(20, 1), at(70, 1))}x`, 'Cut 00:00:02:00');
    await editor.press(drag(at(30, 0), at(45, 0)), 'Move 2 clips +00:00:00:15');
    await editor.press(drag(at(19, 0), at(24, 0)), 'Ripple the end +00:00:00:05');
    await expectRendered(editor, [...range(0, 25), ...Array(15).fill(BLACK), ...range(70, 100)]);
    await editor.press('zz', 'Undone: Move 2 clips');
  });

  test('zooms, and works the patchbay and the menus', async () => {
    const [editor, at] = await opened();
    await editor.press(event(64, at(10, 1)), '00:00:00:10');
    await editor.press(click({ x: 10, y: at(0, 1).y }), 'Video 1: mute on');
    await editor.press(click(placeOf(editor, 'Edit')), 'Paste silence');
    await editor.press(click(placeOf(editor, 'Undo')), 'Undone: Video 1: mute on');
  });
});

test('media that changes is reloaded, and media that goes shows as offline', async () => {
  const cwd = freshFolder();
  const file = join(cwd, 'take.mp4');
  copyFileSync(clip, file);
  const editor = await openEditor(['take.mp4'], { cwd });
  await editor.sees('█▇');
  renameSync(makeClip('other.mp4', { first: 300, frames: 150 }), file);
  await editor.until(() => editor.pictureNumber() === 300);
  await editor.sees('0:06.0');
  mkdirSync(join(cwd, 'moved'));
  renameSync(file, join(cwd, 'moved/take.mp4'));
  await editor.sees('offline take.mp4');
  await editor.press(':relink .\r', 'Relinked 1 file');
  await editor.until(() => editor.pictureNumber() === 300);
});

test('what is copied in one editor can be pasted in another', async () => {
  const [first, second] = [
    await openEditor([clip]),
    await openEditor([makeClip('other.mp4', { first: 300, frames: 5 })]),
  ];
  first.type(':copy 7f-9f\r');
  await first.until(() => existsSync(join(process.env.XDG_STATE_HOME, 'cutty/clipboard.cutty')));
  await second.press('v', 'Pasted');
  await expectRendered(second, [7, 8, ...range(300, 305)]);
});

describe('the look', () => {
  test('is ASCII in a locale without Unicode', async () => {
    const editor = await openEditor([clip], { env: { LC_ALL: 'C' }, columns: 80, rows: 24 });
    await editor.press('/111*.?', ' Keys ');
    expect(editor.output).toMatch(/^\p{ASCII}*$/u);
  });

  test('is light on a light terminal, and the picture is not', async () => {
    const pose = { attributes: `\x1b]11;rgb:ffff/ffff/ffff\x1b\\\x1b[?62c` };
    const editor = await openEditor([clip], { pose });
    await editor.until(() => editor.pictureNumber() === 0);
    expect(editor.cell(0, 2).getBgColor() & 255).toBeGreaterThan(200);
  });

  test('keeps to 16 colours on a terminal with no more', async () => {
    const editor = await openEditor([clip], { env: { COLORTERM: '' }, name: 'linux' });
    expect(editor.output).toMatch(/;(3|9)\d[;m]/);
    expect(editor.output).not.toMatch(/[34]8;[25];/);
    const writing = range(0, 30)
      .flatMap((y) => range(0, 100).map((x) => editor.cell(x, y)))
      .filter((cell) => /\w/.test(cell.getChars()));
    expect(writing.length).toBeGreaterThan(200);
    const isLost = (cell) =>
      cell.getFgColor() === cell.getBgColor() ||
      (cell.isBold() && cell.getFgColor() === 0) ||
      (![0, 7, 8, 15].includes(cell.getBgColor()) && ![0, 15].includes(cell.getFgColor()));
    expect(writing.filter(isLost).map((cell) => cell.getChars())).toEqual([]);
  });

  test('keeps pictures blue and sound green in 256 colours', async () => {
    const editor = await openEditor([clip], { env: { COLORTERM: '' } });
    const strongestOn = (track) => {
      const top = editor.lines().findIndex((line) => line.includes(track));
      return [top, top + 1].map((y) => {
        const index = editor.cell(80, y).getBgColor() - 16;
        const levels = { red: Math.floor(index / 36), green: Math.floor(index / 6) % 6, blue: index % 6 };
        return Object.keys(levels).filter((name) => levels[name] === Math.max(...Object.values(levels)));
      });
    };
    expect(strongestOn('Video 1').join()).toBe('blue,blue');
    expect(strongestOn('Audio 1').join()).toBe('green,green');
  });
});
