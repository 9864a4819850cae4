import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quote } from '../../src/base/command-line.ts';
import { cutty, fresh, freshFolder, succeed } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { openEditor } from '../support/terminal.ts';

const clip = makeClip('clip.mp4', { frames: 30 });
const NAMES = [
  `it's a "b" %d %s 100%`,
  'http:x;$(touch pwned)`id`,[a]{n}#title=1',
  '-dash\nline\x1b]0;owned\x07\x1b[2J\u009b',
];

test.each(NAMES)('%j works as the name of an input, a project and an output, and stays text', (name) => {
  const cwd = freshFolder();
  copyFileSync(clip, join(cwd, `${name}.mp4`));
  const word = quote(`./${name}.mp4`);
  const said = [
    ['edit', `--command=load ${word}`, '--command=cut 0-10f', '--', `${name}.cutty`],
    ['info', '--', `${name}.cutty`],
    ['render', `--output=${name}.mkv`, '--', `${name}.cutty`],
    ['trim', '--keep', '5f-8f', `--output=${name}.mov`, '--', `${name}.mkv`],
    ['frame', '--at', '1f', `--output=${name}.png`, '--', `${name}.mov`],
    ['info', '--', `${name}.png`],
  ].map((args) => succeed(args, { cwd }));
  said.push(cutty(['info', '--', `${name}.absent`], { cwd }));
  expect(said.map(({ out, err }) => out + err).join('')).not.toMatch(/[\x07\x1b\x9b]/);
  expect(readdirSync(cwd).sort()).toEqual(
    ['cutty', 'mkv', 'mov', 'mp4', 'png'].map((extension) => `${name}.${extension}`),
  );
  const [movie, still] = ['mov', 'png'].map((extension) => {
    const plain = fresh(`plain.${extension}`);
    copyFileSync(join(cwd, `${name}.${extension}`), plain);
    return numbersOf(plain);
  });
  expect([movie, still]).toEqual([[15, 16, 17], [16]]);
});

test('the editor shows such a name without obeying it', async () => {
  const path = join(freshFolder(), `${NAMES[2]}.mp4`);
  copyFileSync(clip, path);
  const editor = await openEditor([path]);
  await editor.sees('-dash');
  expect(editor.output).not.toMatch(/\x1b\]0;owned|\x9b/);
});
