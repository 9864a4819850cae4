import { expect, test } from 'vitest';
import { fresh, infoOf, range } from '../../support/files.ts';
import { click, drag, event, placeOf } from '../../support/mouse.ts';
import { makeClip } from '../../support/numbered.ts';
import { writePicture } from '../../support/pictures.ts';
import { openEditor } from '../../support/terminal.ts';

const [UP, DOWN, RIGHT, LEFT] = [...'ABCD'].map((letter) => `\x1b[${letter}`);
const [CAMERA, PROJECTOR, MASK, CROP, EYEDROPPER, SCOPE] = ['OR', 'OS', '[15~', '[17~', '[18~', '[19~'].map(
  (code) => `\x1b${code}`,
);
const picture = writePicture((x) => (x < 80 ? [1, 0, 0, 1] : [0, 0, 1, 1]), 160, 90);

async function savedTrack(editor) {
  const file = fresh('tools.cutty');
  await editor.press(`:save ${file}\r`, 'Saved');
  return infoOf(file).tracks[0];
}

/** The cells that the picture covers, once it is there. */
async function pictureCells(editor) {
  const cells = () =>
    range(2, 20)
      .flatMap((y) => range(1, 66).map((x) => ({ x, y })))
      .filter(({ x, y }) => [0xff0000, 0x0000ff].includes(colourOf(editor, { x, y })));
  await editor.until(() => cells().length > 500);
  return [cells()[0], cells().at(-1)];
}

function colourOf(editor, { x, y }) {
  const cell = editor.cell(x, y);
  return cell.getChars() === '█' ? cell.getFgColor() : cell.getBgColor();
}

test('the projector and the camera are keyed from the keyboard, and their figures follow the playhead', async () => {
  const editor = await openEditor([picture]);
  await editor.press(`${PROJECTOR}!${RIGHT}`, /x +10 px ◆/);
  await editor.press(`#10 1${RIGHT}${RIGHT}${UP}`, /x +30 px ◆.*y +-10 px ◆/s);
  await editor.press('#5 4', /x +20 px +│/);
  await editor.press(`7${CAMERA}+`, /zoom +1.05× ◆/);
  const { curves } = await savedTrack(editor);
  expect(curves['projector-y'].keys.map(({ time, value }) => [time, value])).toEqual([
    [0, 0],
    [0.4, -10],
  ]);
  expect(curves['camera-zoom'].keys).toHaveLength(1);
});

test('a drag moves the projector as one undo step, and the picture with it', async () => {
  const editor = await openEditor([picture]);
  const [first, last] = await pictureCells(editor);
  const at = (share) => ({ x: Math.round(first.x + share * (last.x + 1 - first.x)), y: first.y + 4 });
  await editor.press(
    PROJECTOR + event(0, at(0.1)) + event(32, at(0.2)) + event(32, at(0.35)) + event(0, at(0.35), 'm'),
    /x +(3[89]|4[01])/,
  );
  await editor.until(() => colourOf(editor, at(0.1)) === 0 && colourOf(editor, at(0.65)) === 0xff0000);
  await editor.press('z', /x +0 px/);
});

test('a mask is drawn with clicks, and shaped with keys', async () => {
  const editor = await openEditor([picture]);
  const [first, last] = await pictureCells(editor);
  const corners = [
    { x: first.x + 4, y: first.y + 2 },
    { x: last.x - 4, y: first.y + 2 },
    { x: first.x + 4, y: last.y - 2 },
  ];
  await editor.press(MASK + corners.map((corner) => click(corner)).join(''), 'point 3/3');
  const [inside, outside] = [
    { x: first.x + 12, y: first.y + 5 },
    { x: last.x - 6, y: last.y - 3 },
  ];
  await editor.until(() => colourOf(editor, inside) === 0xff0000 && colourOf(editor, outside) === 0);
  await editor.press('m', 'subtracts');
  await editor.until(() => colourOf(editor, inside) === 0 && colourOf(editor, outside) === 0x0000ff);
  await editor.press('\rbff', /point 4\/4.*feather +4 px/s);
  expect((await savedTrack(editor)).masks).toEqual([{ number: 1, subtracts: true, points: [1, 2, 3, 4] }]);
});

test('crop, eyedropper, magnifier and scopes', async () => {
  const editor = await openEditor([picture]);
  await editor.press(`${EYEDROPPER}${LEFT}`, '#ff0000');
  await editor.press('++++', '16×');
  await editor.until(() => colourOf(editor, { x: 55, y: 6 }) === 0xff0000);
  await editor.press(`${CROP}${RIGHT}${DOWN}h${LEFT}\r`, 'Cropped to 140×80');
  for (const name of ['Waveform', 'Vectorscope', 'Histogram']) await editor.press(SCOPE, `─ ${name}`);
});

test('a curve is drawn and edited on its track, and the fader follows it', async () => {
  const editor = await openEditor([picture]);
  await editor.press(`~\r#50 1#10 ${DOWN}`, /value +50% ◆/);
  await editor.press('b\x1b[1;2C', /keyframe +2 of 2, bezier/);
  await editor.sees(/◆[\u2801-\u28ff]+/);
  await editor.press('7', /P A g D m s +100%/);
  await editor.press('9', /P A g D m s +50%/);
  const key = placeOf(editor, '●⠉');
  await editor.press(drag(key, { x: key.x + 10, y: key.y + 9 }), /value +0% ◆/);
  await editor.press('z', /P A g D m s +50%/);
  await editor.press('\x1b[3~', 'Cleared 1 keyframe');
});

test('a transition is chosen in its form, and drawn', async () => {
  const editor = await openEditor([picture]);
  await editor.press(`\x14${RIGHT}${RIGHT}`, /Direction.*Motion/s);
  await editor.press(`${DOWN}${DOWN}${RIGHT}\r`, 'slide 0-picture');
  expect((await savedTrack(editor)).clips[0].transition).toEqual({
    name: 'slide',
    length: 1,
    direction: 'left',
    motion: 'in',
  });
});

test('the meters show an overload', async () => {
  const editor = await openEditor([makeClip('loud.mp4')]);
  await editor.press('jg1\r:fader 20\r', 'OVER');
  editor.type('z');
  await editor.until(() => !editor.text().includes('OVER'));
});
