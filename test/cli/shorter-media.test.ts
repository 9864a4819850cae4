import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWithClips } from '../support/exchange.ts';
import { range, succeed } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';

const short = makeClip('short.mp4', { frames: 25 });
const OVERRUN =
  /is only 0:01\.000 long, too short for 2 clips: the picture is frozen and the sound is silent there, first at 0:00\.600/;

/** Its one clip plays frames 10 to 49 of a.mp4. */
function folderWithProject() {
  const cwd = folderWithClips();
  succeed(['edit', 'cut.cutty', '-c', 'load a.mp4', 'cut 50f-end', 'cut 0-10f'], { cwd });
  return cwd;
}

function rendering(cwd, project, ...options) {
  return succeed(['render', project, '-o', 'out.mkv', '--overwrite', ...options], { cwd }).err;
}

test('relinking to a shorter file warns of where it runs out, and so does each render of that stretch', () => {
  const cwd = folderWithProject();
  expect(rendering(cwd, 'cut.cutty')).not.toContain('too short');
  expect(succeed(['edit', 'cut.cutty', '-c', `relink ${short} --media a.mp4`], { cwd }).err).toMatch(OVERRUN);
  expect(rendering(cwd, 'cut.cutty')).toMatch(OVERRUN);
  expect(numbersOf(join(cwd, 'out.mkv'))).toEqual([...range(10, 25), ...Array(25).fill(24)]);
  expect(rendering(cwd, 'cut.cutty', '--range', '0-0.6')).not.toContain('too short');
});

test('a render warns of a file that a shorter one has replaced, also within a nested project', () => {
  const cwd = folderWithProject();
  succeed(['edit', 'outer.cutty', '-c', 'load --as nested cut.cutty'], { cwd });
  rmSync(join(cwd, 'a.mp4'));
  copyFileSync(short, join(cwd, 'a.mp4'));
  expect(rendering(cwd, 'cut.cutty')).toMatch(OVERRUN);
  expect(rendering(cwd, 'outer.cutty')).toMatch(/In cut\.cutty, a\.mp4 is only 0:01/);
});

test('a faster clip that is only rounded up to a whole frame gets no warning', () => {
  const cwd = folderWithClips();
  succeed(['edit', 'fast.cutty', '-c', 'load a.mp4', 'retime 8 --at 0'], { cwd });
  expect(rendering(cwd, 'fast.cutty')).toMatch(/^Rendered(?!.*too short)/ms);
});

test('a render warns of a nested project that has become shorter', () => {
  const cwd = folderWithProject();
  succeed(['edit', 'outer.cutty', '-c', 'load --as nested cut.cutty'], { cwd });
  succeed(['edit', 'cut.cutty', '-c', 'cut 1-end'], { cwd });
  expect(rendering(cwd, 'outer.cutty')).toMatch(/cut\.cutty is only 0:01\.000 long.*first at 0:01\.000/);
});
