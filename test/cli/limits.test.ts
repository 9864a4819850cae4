import { spawnSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWithClips } from '../support/exchange.ts';
import { PROGRAM, range, succeed } from '../support/files.ts';
import { generated } from '../support/renders.ts';

const cwd = folderWithClips();
succeed(['edit', 'plain.cutty', '-c', 'load a.mp4'], { cwd });
succeed(['edit', 'nest.cutty', '-c', 'load --as nested plain.cutty'], { cwd });

function changed(from, name, change) {
  const project = JSON.parse(readFileSync(join(cwd, from), 'utf8'));
  change(project, project.tracks[0]);
  writeFileSync(join(cwd, name), JSON.stringify(project));
  return name;
}

/** Each project nests the one before, as `shape` lays it out. */
function tower(name, height, shape) {
  return range(0, height).reduce(
    (inner, level) =>
      changed('nest.cutty', `${name}-${level}.cutty`, (project, track) => {
        project.media[0].path = inner;
        project.tracks = shape(track);
      }),
    'plain.cutty',
  );
}

/** Under a cap of 1.5 GB and of 20 s of processor time, at which the system would end it. */
function refusalOf(...args) {
  const capped = ['--data=1500000000', '--cpu=20', process.execPath, PROGRAM];
  const { status, stderr } = spawnSync('prlimit', [...capped, ...args], { cwd, encoding: 'utf8' });
  expect(status, stderr).toBeOneOf([1, 2]);
  return stderr;
}

const FRAME = 28_224_000;

test.each([
  [
    'tracks',
    () => changed('plain.cutty', 'a.cutty', (project, track) => project.tracks.push(...Array(1000).fill(track))),
    /at most 1000/,
  ],
  [
    'clips',
    () =>
      changed('plain.cutty', 'b.cutty', (_, track) =>
        Object.assign(track, { edits: Array(250_001).fill(track.edits[0]) }),
      ),
    /at most 250,000 clips/,
  ],
  [
    'a size',
    () => changed('plain.cutty', 'c.cutty', ({ format }) => Object.assign(format, { width: 16_386 })),
    /width.*16384/,
  ],
  [
    'footage',
    () => generated('wide.png', 'color=s=16386x2', '-frames:v 1'),
    /16386×2; a picture has at most 16384 pixels a side/,
  ],
  ['nesting', () => tower('deep', 18, (track) => [track]), /16 deep/],
  ['nested tracks', () => tower('wide', 12, (track) => Array(8).fill(track)), /at most 2000 tracks with those nested/],
  [
    'nested clips',
    () =>
      tower('long', 4, (track) =>
        [{ ...track, edits: Array(1000).fill({ ...track.edits[0], length: 50 * FRAME }) }].concat(Array(3).fill(track)),
      ),
    /unfold into too many clips/,
  ],
  [
    'a file',
    () => {
      writeFileSync(join(cwd, 'huge.cutty'), '{');
      truncateSync(join(cwd, 'huge.cutty'), 3e9);
      return 'huge.cutty';
    },
    /too large: .* at most 256/,
  ],
])('past the limit on %s, a render is refused', (_, make, cause) => {
  expect(refusalOf('render', make(), '-o', 'out.mkv')).toMatch(cause);
});

test('editing cannot make a project that would not open', () => {
  const doubling = range(0, 18).flatMap(() => ['copy start-end', 'paste end']);
  expect(refusalOf('edit', 'doubled.cutty', '-c', 'load a.mp4', 'cut 1f-end', ...doubling)).toContain(
    'at most 250,000 clips',
  );
});
