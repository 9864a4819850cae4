import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { ffprobe, soundOf } from '../../support/ffmpeg.ts';
import { cutty, fresh, PROGRAM } from '../../support/files.ts';
import { BLACK, lagOf, makeClip, numbersOf, signal } from '../../support/numbered.ts';
import { openEditor, pause, withSettings } from '../../support/terminal.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mkv', { audio: '-c:a pcm_s16le' });
});

function startStream(...args) {
  const child = spawn(process.execPath, [PROGRAM, 'stream', ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  const file = fresh('stream.mkv');
  writeFileSync(file, '');
  child.stdout.on('data', (bytes) => appendFileSync(file, bytes));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, file, started: once(child.stdout, 'data'), closed: once(child, 'close') };
}

test('the stream follows the transport with picture and sound in step, and ends with the editor', async () => {
  const editor = await openEditor([clip], { env: withSettings('scrub = off') });
  await editor.press(':seek 10f\r', 'frame 10 ');
  const { file, started, closed } = startStream();
  await started;
  await editor.sees('cutty stream is following');
  await pause(700);
  await editor.press('3', ' end ');
  await editor.press(':seek 42f\r', 'frame 42 ');
  await pause(1000);
  editor.type('q');
  expect((await closed)[0]).toBe(0);

  expect(ffprobe(file).streams.map(({ codec_name, has_b_frames }) => [codec_name, has_b_frames])).toEqual([
    ['h264', 0],
    ['opus', undefined],
  ]);
  const numbers = numbersOf(file);
  expect([numbers[0], numbers.at(-1)]).toEqual([10, 42]);
  const played = numbers
    .slice(
      0,
      numbers.findLastIndex((number) => number !== 42),
    )
    .filter((number) => number !== BLACK);
  expect(played).toEqual(played.toSorted((a, b) => a - b));
  expect(new Set(played).size).toBeGreaterThan(45);

  const times = ffprobe(file, '-select_streams', 'v', '-show_entries', 'packet=pts_time').packets.map(({ pts_time }) =>
    Number(pts_time),
  );
  const index = numbers.findIndex((number) => number >= 50);
  const [heard] = soundOf(file);
  const expected = signal(4 * 48_000, 48_000, 0).subarray(numbers[index] * 1920 - 2000);
  expect(Math.abs(lagOf(heard.subarray(Math.round(times[index] * 48_000) - 2000), expected, 2000))).toBeLessThan(400);
  expect(Math.max(...heard.subarray(0, 10_000).map(Math.abs))).toBeLessThan(0.001);
});

test('its socket is for this user alone, and a player that leaves is no error', async () => {
  const editor = await openEditor([clip]);
  const folder = join(process.env.XDG_STATE_HOME, 'cutty/editors');
  await editor.until(() => existsSync(folder) && readdirSync(folder).length === 1);
  const { child, started, closed } = startStream('--pid', String(editor.pid), '--height', '48');
  await started;
  expect([folder, join(folder, readdirSync(folder)[0])].map((path) => statSync(path).mode & 0o777)).toEqual([
    0o700, 0o600,
  ]);
  child.stdout.destroy();
  expect((await closed)[0]).toBe(0);
  await editor.press('111', 'frame 3 ');
  editor.type('q');
  await editor.exited();
  expect(readdirSync(folder)).toEqual([]);
});

test('with no editor, or only a dead one, it says so', async () => {
  expect(cutty(['stream'])).toMatchObject({
    status: 1,
    out: '',
    err: expect.stringContaining('No editor of yours is running'),
  });
  const editor = await openEditor([clip]);
  await editor.press('1', 'frame 1 ');
  process.kill(editor.pid, 'SIGKILL');
  await editor.exited();
  expect(cutty(['stream']).err).toContain('No editor of yours is running');
});
