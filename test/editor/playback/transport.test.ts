import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, test } from 'vitest';
import { makeClip } from '../../support/numbered.ts';
import { openEditor } from '../../support/terminal.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4', { frames: 3000, audio: false });
});

const kitty = (code, modifiers = 129) => `\x1b[${code};${modifiers}u`;
/** The keys 0 to 6, + and Enter. */
const ENCODINGS = {
  'plain digits': [...'0123456+\r'],
  'application keypad': [...'pqrstuvkM'].map((final) => `\x1bO${final}`),
  'kitty protocol': [57399, 57400, 57401, 57402, 57403, 57404, 57405, 57413, 57414].map((code) => kitty(code)),
  'kitty protocol without NumLock': [57425, 57424, 57420, 57422, 57417, 57427, 57418, 57413, 57414].map((code) =>
    kitty(code, 1),
  ),
};

describe.each(Object.entries(ENCODINGS))('from %s', (_, keys) => {
  test('every speed plays its way, pauses on the same key, and shows the frame at the playhead', async () => {
    const [stop, forward, slow, play, back, slowReverse, reverse, fastReverse, fast] = keys;
    const editor = await openEditor([clip]);
    await editor.press(`:seek 1500f\r${forward.repeat(5)}${back.repeat(2)}`, 'frame 1503 ');
    const runs = [
      [slow, '► .5×'],
      [play, '► 1×'],
      [fast, '► 2×'],
      [slowReverse, '◄ .5×'],
      [reverse, '◄ 1×'],
      [fastReverse, '◄ 2×'],
    ];
    for (const [index, [key, sign]] of runs.entries()) {
      const start = editor.frame();
      await editor.press(key, sign);
      await editor.until(() => (editor.frame() - start) * (sign.startsWith('►') ? 1 : -1) >= 2);
      await editor.press(index % 2 === 0 ? key : stop, '■');
      await editor.until(() => editor.pictureNumber() === editor.frame());
    }
  });
});

test.each([
  ['xterm', '\x1bO5s', '\x1bO5v'],
  ['kitty', kitty(57402, 133), kitty(57405, 133)],
  ['any terminal', 'p3', 'p6'],
])('Ctrl plays between in and out, in %s', async (_, forward, reverse) => {
  const editor = await openEditor([clip]);
  await editor.press(':in 200f\r:out 210f\r', 'Out at');
  await editor.press(forward, /■ .* frame 210 /);
  await editor.press(`\x1b[F${reverse}`, /■ .* frame 200 /);
});

test('playback stops at either end', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':seek 2995f\r3', /■ .* end /);
  await editor.press('3', 'The playhead is at the end.');
  await editor.press(':seek 5f\r6', /■ .* frame 0 /);
});

test('a key split by the network is still one key', async () => {
  const editor = await openEditor([clip]);
  // A real terminal puts no answer of its own inside a key, so all questions must be over.
  await editor.until(() => editor.pictureNumber() === 0);
  for (let seen = -1; seen < editor.output.length; await sleep(700)) seen = editor.output.length;
  editor.type('\x1b[574');
  await new Promise((resolve) => setTimeout(resolve, 150));
  await editor.press('00;129u', 'frame 1 ');
});

test('7 and 9 visit cuts, labels and marks in order', async () => {
  const editor = await openEditor([clip]);
  await editor.press(':label a --at 30f\r:split 20f\r:in 40f\r', 'In at');
  for (const [key, frame] of [
    ['9', 20],
    ['9', 30],
    ['9', 40],
    ['7', 30],
    ['77', 0],
  ])
    await editor.press(key, `frame ${frame} `);
});
