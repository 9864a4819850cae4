import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { freshFolder, infoOf, seeded, succeed } from '../../support/files.ts';
import { makeClip, numbersOf } from '../../support/numbered.ts';
import { openEditor } from '../../support/terminal.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4', { frames: 250 });
});

/** A user of their own, with a folder to work in. */
function newUser() {
  const home = freshFolder();
  return { cwd: home, env: { XDG_STATE_HOME: join(home, '.state') } };
}

function framesLeft(editor) {
  const [, seconds, frames] = /\/ 00:00:(\d\d):(\d\d) /.exec(editor.text());
  return seconds * 25 + Number(frames);
}

async function killed(editor) {
  process.kill(editor.pid, 'SIGKILL');
  await editor.exited();
}

function journalsOf({ env }) {
  const folder = join(env.XDG_STATE_HOME, 'cutty/journals');
  return readdirSync(folder).map((name) => join(folder, name));
}

test('killed at random moments, it loses nothing that was shown, and undo still leads back to the start', async () => {
  const user = newUser();
  const random = seeded(11);
  let shown = 250;
  for (let round = 0; round < 6; round++) {
    const editor = await openEditor([clip], user);
    if (round > 0) await editor.sees('Restored your unsaved work');
    expect(framesLeft(editor)).toBeLessThanOrEqual(shown);
    await editor.press(':cut 0-1f\r', 'Cut');
    for (let cuts = random() * 20; cuts > 0; cuts--) {
      editor.type(':cut 0-1f\r');
      await new Promise((resolve) => setTimeout(resolve, random() * 25));
    }
    await killed(editor);
    shown = framesLeft(editor);
  }
  const editor = await openEditor([clip], user);
  const left = framesLeft(editor);
  expect(left).toBeLessThanOrEqual(shown);
  await editor.press(':render out.mp4\r', 'Rendered');
  expect(numbersOf(join(user.cwd, 'out.mp4'))).toEqual(Array.from({ length: left }, (_, index) => 250 - left + index));
  await editor.press(':999 undo\r', 'nothing to undo');
  expect(framesLeft(editor)).toBe(250);
  editor.type('q');
  expect(await editor.exited()).toBe(0);
  expect(journalsOf(user)).toEqual([]);
});

test('a journal that a power cut tore gives back all before the tear', async () => {
  const user = newUser();
  const first = await openEditor([clip], user);
  await first.press(':cut 0-1\r:cut 0-2\r', '/ 00:00:07:00');
  await killed(first);
  const [journal] = journalsOf(user);
  writeFileSync(journal, Buffer.concat([readFileSync(journal).subarray(0, -40), Buffer.alloc(4096)]));
  const second = await openEditor([clip], user);
  expect(framesLeft(second)).toBe(225);
  await second.press(':cut 0-4\r', 'Cut');
  await killed(second);
  expect(framesLeft(await openEditor([clip], user))).toBe(125);
});

test('work that never had a file comes back after a dropped connection, with redo', async () => {
  const user = newUser();
  const first = await openEditor([], user);
  await first.press(`\x1b:load ${clip}\r:cut 0-3\rz`, 'Undone');
  first.hangUp();
  await first.exited();
  const second = await openEditor([], user);
  await second.sees('Restored your unsaved work');
  await second.press('Z', '/ 00:00:07:00');
});

test('after a save, the work comes back under either name; discarded, it stays away', async () => {
  const user = newUser();
  const first = await openEditor([clip], user);
  await first.press(':cut 0-1\r:save a\r:cut 0-2\r', '/ 00:00:07:00');
  await killed(first);
  expect(succeed(['edit', 'a.cutty'], { ...user, env: { ...process.env, ...user.env } }).err).toContain(
    'has changes that an editor has not saved',
  );
  for (const name of [clip, 'a.cutty']) {
    const again = await openEditor([name], user);
    expect(framesLeft(again)).toBe(175);
    if (name === clip) await killed(again);
    else again.type('qn');
    await again.exited();
  }
  expect(framesLeft(await openEditor(['a.cutty'], user))).toBe(225);
});

test('a second editor gets the changes of one that still runs, and neither saves over the other unasked', async () => {
  const user = newUser();
  const durationOf = (name) => infoOf(join(user.cwd, name)).duration;
  succeed(['edit', 'a.cutty', '-c', `load ${clip}`], { cwd: user.cwd });
  const first = await openEditor(['a.cutty'], user);
  await first.press(':cut 0-1\r', 'Cut');
  const second = await openEditor(['a.cutty'], user);
  await second.sees(`(process ${first.pid})`);
  await second.press(':cut 0-2\rs', 'Saved');
  await first.sees('was changed by something else');
  await first.press(':cut 0-5\rs', 'Changed on disk');
  expect(durationOf('a.cutty')).toBe(7);
  await first.press('a\r', 'Saved a-2.cutty');
  expect([durationOf('a.cutty'), durationOf('a-2.cutty')]).toEqual([7, 4]);
});

test('where no journal can be written it says so, and a signal still saves the work', async () => {
  const user = newUser();
  writeFileSync(user.env.XDG_STATE_HOME, 'not a folder');
  const editor = await openEditor([clip], user);
  await editor.press(':cut 0-3\r', 'not protected against a crash');
  process.kill(editor.pid, 'SIGTERM');
  await editor.exited();
  expect(
    infoOf(
      join(
        user.cwd,
        readdirSync(user.cwd).find((name) => name.endsWith('.cutty')),
      ),
    ).duration,
  ).toBe(7);
});

test('undo and redo outlive a clean quit, until something else changes the file', async () => {
  const user = newUser();
  const first = await openEditor([clip], user);
  first.type(':cut 0-1\r:cut 0-2\r:cut 0-3\rz:save a\rq');
  expect(await first.exited()).toBe(0);
  const second = await openEditor(['a.cutty'], user);
  await second.press('Z', '/ 00:00:04:00');
  await second.press('zzz', '/ 00:00:10:00');
  await second.press(':cut 0-5\rs', 'Saved');
  second.type('q');
  await second.exited();
  const third = await openEditor(['a.cutty'], user);
  await third.press('z', '/ 00:00:10:00');
  third.type('Zq');
  expect(await third.exited()).toBe(0);
  succeed(['edit', 'a.cutty', '-c', 'cut 0-1'], { cwd: user.cwd });
  await (await openEditor(['a.cutty'], user)).press('z', 'There is nothing to undo');
});

test('a journal that does not fit its schema is named and kept, and the editor still opens', async () => {
  const user = newUser();
  const first = await openEditor([clip], user);
  await first.press(':cut 0-1\r', 'Cut');
  await killed(first);
  const [journal] = journalsOf(user);
  const json = JSON.stringify({ work: { fields: { project: { fields: { tracks: { value: 'none' } } } } } });
  appendFileSync(journal, `${crc32(json)} ${json}\n`);
  const second = await openEditor([clip], user);
  await second.sees(/is\s+damaged\s+\(tracks/);
  expect([framesLeft(second), journalsOf(user)]).toEqual([250, [journal]]);
});
