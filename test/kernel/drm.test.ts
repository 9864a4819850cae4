import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { PROGRAM } from '../support/files.ts';
import { makeClip, numberIn } from '../support/numbered.ts';
import { bootGuest } from './guest.ts';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

let guest;
let play;
let consoleScreen;

const writeOnConsole = () => guest.run(String.raw`printf '\033[?25l\033[2J\033[HThe console' >/dev/tty1`);

beforeAll(async () => {
  play = `${process.execPath} ${PROGRAM} play ${makeClip('numbered.mp4')} --output drm --no-audio`;
  guest = await bootGuest();
  await writeOnConsole();
  await sleep(1000);
  consoleScreen = await guest.screen();
});
afterAll(() => guest?.close());

/** The clip is twice as wide as high. */
function shownOn({ width, height, green }) {
  const bar = ((height - width / 2) / 2) * width;
  const isBlack = (pixels) => pixels.every((value) => value === 0);
  const letterboxed =
    isBlack(green.subarray(0, bar)) && isBlack(green.subarray(-bar)) && !isBlack(green.subarray(-bar - width));
  return { width, height, letterboxed, number: numberIn(green.subarray(bar), width, width / 2) };
}

async function startPlayer(options, number) {
  await guest.run(`${play} --paused ${options} </dev/null >/dev/null & true`);
  return guest.until(async () => {
    const shown = shownOn(await guest.screen());
    return shown.number === number && shown;
  }, `frame ${number}`);
}

/** QEMU's card wipes its memory at each change of mode, so the text is written anew. */
async function consoleIsBack() {
  await writeOnConsole();
  await guest.until(async () => (await guest.screen()).green.equals(consoleScreen.green), 'the console');
}

test('a chosen card, connector and mode show the frame letterboxed, and a second player finds it busy', async () => {
  expect(consoleScreen.green.some((value) => value > 0)).toBe(true);
  const shown = await startPlayer('--device card0 --monitor Virtual-1 --mode 800x600 --at 37f', 37);
  expect(shown).toEqual({ width: 800, height: 600, letterboxed: true, number: 37 });
  expect(await guest.run(`${play} </dev/null`)).toMatch(/card0 is busy.*exit 1\./s);
  await guest.run('kill $!; wait');
  await consoleIsBack();
});

test('the console comes back after a crash', async () => {
  expect(await startPlayer('--at 5f', 5)).toMatchObject({ width: consoleScreen.width, letterboxed: true });
  await guest.run('kill -9 $!; wait');
  await consoleIsBack();
});

test('playing flips through the frames in order', async () => {
  let ended;
  const numbers = [];
  const playing = guest.run(`${play} --mode 640x480 </dev/null`).then((output) => {
    ended = output;
  });
  while (!ended) {
    const { width, number } = shownOn(await guest.screen());
    if (width === 640 && number >= 0) numbers.push(number);
  }
  await playing;
  expect(ended).toContain('exit 0.');
  expect(new Set(numbers).size).toBeGreaterThan(2);
  expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
  await consoleIsBack();
});

test.each([
  ['--mode 123x45', 'has no mode 123x45; it has'],
  ['--monitor HDMI-A-1', 'Virtual-1'],
])('%s is refused, with what there is', async (options, message) => {
  expect(await guest.run(`${play} ${options} </dev/null`)).toContain(message);
});
