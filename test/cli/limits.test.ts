import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWithClips } from '../support/exchange.ts';
import { soundOf } from '../support/ffmpeg.ts';
import { cutty, PROGRAM, range, succeed } from '../support/files.ts';
import { largestDifference, numbersOf } from '../support/numbered.ts';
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

test('a project with picture and sound nests 16 deep, and no deeper', () => {
  const nestedIn = (inner, level) =>
    changed('nest.cutty', `both-${level}.cutty`, ({ media }) => Object.assign(media[0], { path: inner }));
  const deepest = range(1, 17).reduce(nestedIn, 'plain.cutty');
  succeed(['render', deepest, '-o', 'deepest.mkv', '--preset', 'lossless'], { cwd });
  expect(numbersOf(join(cwd, 'deepest.mkv'))).toEqual(range(0, 100));
  const [heard, own] = ['deepest.mkv', 'a.mp4'].map((name) => soundOf(join(cwd, name))[0].subarray(0, 150_000));
  expect(largestDifference(heard, own)).toBeLessThan(0.001);
  expect(refusalOf('render', nestedIn(deepest, 17), '-o', 'out.mkv')).toContain('16 deep');
});

const CUE = '1\n00:00:01,000 --> 00:00:02,000\n';
const PAST_EDITS = 260_000;

test.each([
  ['cues.srt', () => `${CUE}Hello\n\n`.repeat(PAST_EDITS), /250,000 subtitles/],
  ['wide.srt', () => Buffer.from(`\ufeff${`${CUE}Hello\n\n`.repeat(PAST_EDITS)}`, 'utf16le'), /250,000 subtitles/],
  ['line.srt', () => CUE + '<b>a</b>'.repeat(200_000), /a line has at most 1.0 MB/],
  [
    'cue.vtt',
    () => `WEBVTT\n\n${CUE}${'<b>a</b>\n'.repeat(20_000)}`,
    /line 4: a subtitle has at most 100,000 characters/,
  ],
  ['blank.srt', () => '\n'.repeat(9e6), /2,000,000 lines/],
  ['events.ass', () => 'Dialogue: 0,0:00:01.00,0:00:02.00,,,0,0,0,,a\n'.repeat(PAST_EDITS), /250,000 subtitles/],
  ['edits.xml', () => `<EDL><TRACK><EDITS>${'<EDIT LENGTH=1></EDIT>'.repeat(PAST_EDITS)}`, /250,000 clips and gaps/],
  ['tags.xml', () => `<EDL>${'<A>'.repeat(2e6)}`, /1,500,000 tags/],
  [
    'events.edl',
    () => '1 A V C 00:00:00:00 00:00:00:01 00:00:00:00 00:00:00:01\n'.repeat(PAST_EDITS),
    /250,000 events/,
  ],
  ['clips.otio', () => `[${'{"OTIO_SCHEMA": "Gap.1"},'.repeat(PAST_EDITS)}`, /250,000 clips and gaps/],
  ['deep.cutty', () => '['.repeat(6e6), /5,000,000 objects and lists/],
  ['empty.cutty', () => `[${'{},'.repeat(4_900_000)}{}]`, /1,000,000 empty objects/],
  ['images.list', () => `PNGLIST\n25\n64\n64\n${'a.png\n'.repeat(1_100_000)}`, /1,000,000 lines/],
])('%s is refused while it is read, within a heap that could not hold it parsed', (name, contentOf, cause) => {
  writeFileSync(join(cwd, name), contentOf());
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=48' };
  expect(cutty(['info', name], { cwd, env })).toMatchObject({ status: 1, err: expect.stringMatching(cause) });
  rmSync(join(cwd, name));
});

test('a project is refused at the first of many damaged items, within a heap that could not hold all their errors', () => {
  writeFileSync(join(cwd, 'damaged.cutty'), `{"cutty": 1, "labels": [${'{},'.repeat(500_000)}{}]}`);
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=96' };
  expect(cutty(['info', 'damaged.cutty'], { cwd, env })).toMatchObject({
    status: 1,
    err: expect.stringContaining('is a damaged project'),
  });
  rmSync(join(cwd, 'damaged.cutty'));
});

test('a list that never ends is refused', () => {
  const pipeline = `yes 0-1 | "$0" "$1" trim a.mp4 --keep-from - -o endless.mp4`;
  const { status, stderr } = spawnSync('sh', ['-c', pipeline, process.execPath, PROGRAM], { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/standard input is too large.*250,000 lines/)]);
  expect(refusalOf('trim', 'a.mp4', '--keep-from', '/dev/zero', '-o', 'endless.mp4')).toContain('a line has at most');
});

test('editing cannot make a project that would not open', () => {
  const doubling = range(0, 18).flatMap(() => ['copy start-end', 'paste end']);
  expect(refusalOf('edit', 'doubled.cutty', '-c', 'load a.mp4', 'cut 1f-end', ...doubling)).toContain(
    'at most 250,000 clips',
  );
});
