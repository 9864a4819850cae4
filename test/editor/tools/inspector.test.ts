// The inspector, the clip tool and the typing of titles, by keyboard and mouse in a terminal.
import { beforeAll, expect, test } from 'vitest';
import { fresh, infoOf } from '../../support/files.ts';
import { click, drag, placeOf } from '../../support/mouse.ts';
import { makeClip } from '../../support/numbered.ts';
import { openEditor, withSettings } from '../../support/terminal.ts';

const [UP, DOWN, RIGHT, LEFT, ESCAPE, DELETE] = ['\x1b[A', '\x1b[B', '\x1b[C', '\x1b[D', '\x1b[27u', '\x1b[3~'];
const SIZE = { columns: 120, rows: 44 };

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

async function savedTracks(editor) {
  const project = fresh('saved.cutty');
  await editor.press(`:save ${project}\r`, 'Saved');
  return infoOf(project).tracks;
}

test('the inspector changes, keys and resets the settings of a clip, and the picture follows', async () => {
  const editor = await openEditor([clip], SIZE);
  await editor.press('@', 'Add an effect');
  await editor.press(`${DOWN.repeat(2)}${RIGHT}${RIGHT}`, /scale .* 110% ·/);
  await editor.press('y:seek 2\r', /scale .* 110% ◇/);
  await editor.press(LEFT, /scale .* 105% ◆/);
  await editor.press('7', 'frame 0 ');
  expect((await savedTracks(editor))[0].clips[0].settings.curves.scale.keys).toMatchObject([
    { time: 0, value: 110 },
    { time: 2, value: 105 },
  ]);
  await editor.press(DELETE, /scale .* 100% ·/);
  // From the first setting, up leads round to the last rows.
  await editor.press(`${UP.repeat(5)}${RIGHT}`, /reverse +‹ on ›/);
  await editor.until(() => editor.pictureNumber() === 99);
});

test("an effect is added, set, bypassed and detached on the clip, and the pad's keys work too", async () => {
  const editor = await openEditor([clip], SIZE);
  await editor.press('@a', 'Attach to the clip');
  await editor.press('blur\r', '✓ blur');
  await editor.press('\r\x15clip blur.radius=7\r', /radius .* 7 px/);
  await editor.press('+', /radius .* 8 px/);
  await editor.press('b', /blur +bypassed/);
  await editor.press(DELETE, 'detached blur');
  expect((await savedTracks(editor))[0].clips[0].settings).toBeUndefined();
});

test('the other pages set the transition and the track', async () => {
  const editor = await openEditor([clip], SIZE);
  await editor.press(':split 2\r:seek 2\r@\t', /kind +‹ none ›/);
  await editor.press(RIGHT + RIGHT, /direction +right/);
  await editor.press(`\t${LEFT}`, /fade .* 95%/);
  const [video] = await savedTracks(editor);
  expect([video.clips[1].transition.name, video.curves.fade.value]).toEqual(['wipe', 95]);
});

test('the mouse chooses a page, drags a value and sets a keyframe', async () => {
  const editor = await openEditor([clip], SIZE);
  await editor.press('@', 'Add an effect');
  const row = placeOf(editor, 'rotation');
  editor.type(drag(row, { x: row.x + 3, y: row.y }));
  await editor.sees(/rotation .* 15° ·/);
  editor.type(click({ x: editor.lines()[row.y].lastIndexOf('·'), y: row.y }));
  await editor.sees(/rotation .* 15° ◆/);
  editor.type(click(placeOf(editor, 'Transition')));
  await editor.sees('Into ');
});

test('a title is typed on several lines, seen as it is typed, and undone in one step', async () => {
  const editor = await openEditor([], SIZE);
  await editor.press(`${ESCAPE}:solid black\r"`, 'The text');
  const litCells = () =>
    editor
      .lines()
      .slice(2, 20)
      .flatMap((_, y) => Array.from({ length: 70 }, (_, x) => editor.cell(x + 2, y + 2)))
      .map((cell) => (cell.getChars() === '█' ? cell.getFgColor() : cell.getBgColor()))
      .filter((colour) => (colour & 0xff) > 0x60).length;
  expect(litCells()).toBe(0);
  await editor.press('"Hello" --at 3\rsecond {line}', '2 second {line}');
  await editor.until(() => litCells() > 3);
  await editor.press(`${UP}\x05!${ESCAPE}`, /look +plain/);
  expect((await savedTracks(editor))[0].clips[0].settings.effects[0].texts.text).toBe('"Hello" --at 3!\nsecond {line}');
  await editor.press('z', 'Typed the text');
  await editor.until(() => litCells() === 0);
});

test('the clip tool moves, scales, turns and insets the clip', async () => {
  const editor = await openEditor([clip], SIZE);
  await editor.press(`%${RIGHT}${DOWN}`, 'x 10 px, y 10 px');
  await editor.press(`hh${RIGHT}`, 'rotation 1°');
  await editor.press(`${DELETE}\t\t`, 'inset at the bottom right');
  // The picture is 192 by 96. At 30 % its centre is 67.2 and 33.6 from the edges' places, less a margin of 3.84.
  expect((await savedTracks(editor))[0].clips[0].settings.curves).toMatchObject({
    x: { value: 63 },
    y: { value: 30 },
    scale: { value: 30 },
  });
  editor.type(drag({ x: 30, y: 12 }, { x: 20, y: 12 }));
  await editor.sees(/x \d+ px, y 30 px/);
});

test('a colour is shown as it is, also in the light theme', async () => {
  const editor = await openEditor([clip], { ...SIZE, env: withSettings('theme = light') });
  await editor.press(':solid #102030\r@', '#102030');
  const { x, y } = placeOf(editor, '#102030');
  expect(editor.cell(x - 2, y).getBgColor()).toBe(0x102030);
});
