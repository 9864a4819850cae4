import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { cutty, freshFolder, PROGRAM, seeded, succeed } from '../support/files.ts';
import { makeClip } from '../support/numbered.ts';

let cwd;
beforeAll(() => {
  cwd = freshFolder();
  const put = (name, content) => writeFileSync(join(cwd, name), content);
  const random = seeded(1);
  copyFileSync(makeClip('clip.mp4'), join(cwd, 'clip.mp4'));
  succeed(['edit', 'good.cutty', '-c', 'load clip.mp4'], { cwd });
  succeed(['edit', 'long.cutty', '-c', 'load clip.mp4', ...Array(9).fill(['copy start-end', 'paste end']).flat()], {
    cwd,
  });
  const project = readFileSync(join(cwd, 'good.cutty'), 'utf8');
  put('empty.mp4', '');
  put('notes.txt', 'Shot list\n'.repeat(200));
  put(
    'noise.mp4',
    Uint8Array.from({ length: 5000 }, () => random() * 256),
  );
  put('unfinished.mp4', readFileSync(join(cwd, 'clip.mp4')).subarray(0, 9000));
  put('old.mp4', 'precious');
  put('short.cutty', project.slice(0, 300));
  put('wrong.cutty', project.replace('"stream":0', '"stream":7'));
  put('newer.cutty', project.replace(/"cutty": \d+/, '"cutty": 999'));
  put('lost.cutty', project.replace('clip.mp4', 'lost.mp4'));
  put('locked.mp4', 'x');
  chmodSync(join(cwd, 'locked.mp4'), 0);
  mkdirSync(join(cwd, 'locked'), 0o500);
  symlinkSync('clip.mp4', join(cwd, 'link.mp4'));
});

function expectRefusal(run, status, sentence) {
  const before = readdirSync(cwd);
  const result = run();
  expect(result.err).toMatch(sentence);
  expect(result.err).toMatch(/^cutty: [^\n]+\n$/);
  expect([result.status, result.out]).toEqual([status, '']);
  expect(readdirSync(cwd)).toEqual(before);
  expect(readFileSync(join(cwd, 'old.mp4'), 'utf8')).toBe('precious');
}

test.each([
  ['info absent.mp4', 1, /absent\.mp4: there is no such file/],
  ['info empty.mp4', 1, /empty\.mp4 is empty/],
  ['info notes.txt', 1, /notes\.txt is text/],
  ['info noise.mp4', 1, /noise\.mp4 is not a video/],
  ['info unfinished.mp4', 1, /unfinished\.mp4 is not a complete MP4/],
  ['info locked', 1, /locked is a folder/],
  ['info short.cutty', 1, /short\.cutty is a damaged project \(it stops short/],
  ['render wrong.cutty -o x.mp4', 1, /wrong\.cutty is a damaged project .*stream 7/],
  ['edit newer.cutty -c undo', 1, /newer cutty \(format 999\)/],
  ['render lost.cutty -o x.mp4', 1, /lost\.mp4: there is no such file/],
  ['frame clip.mp4 --at soon -o x.png', 2, /"soon" is not a time/],
  ['frame clip.mp4 --at 1:75 -o x.png', 2, /0 to 59/],
  ['frame clip.mp4 --at 4 -o x.png', 2, /no frame at 4: clip\.mp4 is 0:04\.000 long/],
  ['frame clip.mp4 --at 1 -o x.doc', 2, /end it in png/],
  ['render clip.mp4 -o x.mp4 --range 3-1', 2, /ends before it starts/],
  ['render clip.mp4 -o x.mp4 --range in-out', 1, /no pair of in and out/],
  ['render clip.mp4 -o x.mp4 --preset best', 2, /no preset best/],
  ['render clip.mp4 -o x.doc', 2, /does not say which format/],
  ['render clip.mp4 -o nowhere/x.mp4', 1, /the folder nowhere does not exist/],
  ['render clip.mp4 -o old.mp4', 1, /old\.mp4 already exists; add --overwrite/],
  ['render clip.mp4 -o link.mp4 --overwrite', 1, /inputs are never replaced/],
  ['render clip.mp4', 2, /--output.*see cutty render --help/],
  ['render clip.mp4 -o x.mp4 --quick', 2, /unknown option '--quick'/],
  ['trim clip.mp4 -o x.mp4 --keep 3-1', 2, /ends before it starts; clip\.mp4 is 0:04\.000 long/],
  ['trim clip.mp4 -o x.mp4 --keep 2-2', 2, /is empty; clip\.mp4 is 0:04\.000 long/],
  ['trim clip.mp4 -o x.mp4 --remove 5-9', 2, /past the end; clip\.mp4 is 0:04\.000 long/],
  ['trim clip.mp4 -o x.mp4 --remove start-end', 2, /removes everything/],
  ['trim clip.mp4 -o x.mp4 --keep-from notes.txt', 1, /notes\.txt, line 1: "Shot list" is not a range/],
  ['trim clip.mp4 -o x.mp4 --mode copy --preset h264', 2, /takes no --preset/],
  ['trim clip.mp4 link.mp4 -o x.mp4 --each', 2, /must be a folder or hold \{name\}/],
  ['trim clip.mp4 -o old.mp4 --keep 1-2', 1, /old\.mp4 already exists/],
  ['trim clip.mp4 -o . --keep 1-2 --overwrite', 1, /inputs are never replaced/],
  ['edit new.cutty -c cutt', 2, /did you mean cut\?/],
  ['rendr clip.mp4', 2, /did you mean cutty render\?/],
  ['clip.mp4', 1, /needs a terminal/],
])('cutty %s', (line, status, sentence) => {
  expectRefusal(() => cutty(line.split(' '), { cwd }), status, sentence);
});

/** Runs the program under a wrapper that limits it. */
function limited(wrapper, line) {
  const [program, ...args] = [...wrapper, process.execPath, PROGRAM, ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  return { status, out: stdout, err: stderr.replace(/^Rendering.*\n/gm, '') };
}

// Root obeys file modes only once it has given up the right not to.
const OBEYING_MODES = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];

test.each([
  ['info locked.mp4', /Cannot open locked\.mp4: permission denied/],
  ['render clip.mp4 -o locked/x.mp4', /Cannot write locked\/x\.mp4: permission denied/],
])('without permission, cutty %s', (line, sentence) => {
  expectRefusal(() => limited(OBEYING_MODES, line), 1, sentence);
});

test.each([
  'render good.cutty -o old.mp4 --overwrite --mode encode',
  'trim clip.mp4 --keep 1-3 -o old.mp4 --overwrite',
])('when space runs out, cutty %s', (line) => {
  expectRefusal(() => limited(['prlimit', '--fsize=8000'], line), 1, /Cannot write old\.mp4: /);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s leaves no partial file, and the older one whole', async (signal, status) => {
  const before = readdirSync(cwd);
  const child = spawn(
    process.execPath,
    [PROGRAM, 'render', 'long.cutty', '-o', 'old.mp4', '--overwrite', '--preset', 'h264'],
    { cwd },
  );
  const [progress] = await once(child.stderr, 'data');
  expect(String(progress)).toMatch(/Rendering +\d+% +\d+ fps, .*×, .* left/);
  child.kill(signal);
  expect((await once(child, 'exit'))[0]).toBe(status);
  expect(readdirSync(cwd).filter((name) => signal === 'SIGINT' || !name.endsWith('.parts'))).toEqual(before);
  expect(readFileSync(join(cwd, 'old.mp4'), 'utf8')).toBe('precious');
});
