import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOfName, nameOfBytes } from '../../src/base/file-names.ts';
import { fresh, freshFolder, PROGRAM, range } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { eventually, start } from '../support/processes.ts';

const clip = makeClip('numbered.mp4', { frames: 20 });
const latin1 = (text) => Buffer.from(text, 'latin1');
const namesIn = (folder) => readdirSync(latin1(folder), 'latin1').sort();

function numbersIn(path) {
  const copy = fresh('copy.mp4');
  copyFileSync(latin1(path), copy);
  return numbersOf(copy);
}

/** Node passes only UTF-8 to a program, so a shell reads the lines, in Latin-1. */
function runInLatin1(folder, ...lines) {
  const script = ['set -e', `cutty() { '${process.execPath}' '${PROGRAM}' "$@"; }`, `cd '${folder}'`, ...lines];
  const { status, stderr } = spawnSync('sh', { input: latin1(script.join('\n')) });
  expect(status, String(stderr)).toBe(0);
}

test('any bytes come back from a name, and UTF-8 is left as it is', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => bytesOfName(nameOfBytes(Buffer.from(bytes))).equals(bytes)),
    { seed: 1 },
  );
  // The second half of this emoji's surrogate pair is one of those that stand for bytes.
  expect(nameOfBytes(bytesOfName('é💀\ufffd\udce9'))).toBe('é💀\ufffd\udce9');
});

test('names in Latin-1 work as inputs, outputs, projects and the working folder', () => {
  const folder = `${freshFolder()}/été`;
  mkdirSync(latin1(folder));
  copyFileSync(clip, latin1(`${folder}/café.mp4`));
  runInLatin1(
    folder,
    'cutty trim café.mp4 --keep 5f-15f -o coupé.mp4',
    "cutty edit idée.cutty -c 'load coupé.mp4' -c 'cut 0-2f'",
    'cutty render idée.cutty --mode encode --segment 0.2 -o prêt.mp4',
  );
  expect(namesIn(folder)).toEqual(['café.mp4', 'coupé.mp4', 'idée.cutty', 'prêt.mp4']);
  expect(numbersIn(`${folder}/prêt.mp4`)).toEqual(range(7, 15));
});

test('a detached render takes such names too', async () => {
  const folder = freshFolder();
  copyFileSync(clip, latin1(`${folder}/café.mp4`));
  runInLatin1(folder, 'cutty render café.mp4 --detach -o prêt.mp4');
  await eventually(() => namesIn(folder).includes('prêt.mp4'));
  expect(numbersIn(`${folder}/prêt.mp4`)).toEqual(range(0, 20));
});

test.each([[[]], [['--poll']]])('watch %s takes such names, there already or arriving', async (flags) => {
  const [inbox, outbox] = [freshFolder(), freshFolder()];
  copyFileSync(clip, latin1(`${inbox}/café.mp4`));
  const watcher = start(['watch', inbox, '-o', outbox, '--settle', '0.1', ...flags]);
  await watcher.says(/Rendered \S*caf/);
  copyFileSync(clip, latin1(`${inbox}/thé.mp4`));
  await watcher.says(/Rendered \S*\/th/);
  expect(namesIn(outbox)).toEqual(['café.mp4', 'thé.mp4']);
  expect(numbersIn(`${outbox}/thé.mp4`)).toEqual(range(0, 20));
});
