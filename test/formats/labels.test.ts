import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseChapters } from '../../src/formats/chapters.ts';
import { parseRangeList } from '../../src/formats/range-list.ts';
import { EMPTY_PROJECT } from '../../src/project/defaults.ts';
import { timeScaleOf } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { soundOf } from '../support/ffmpeg.ts';
import { freshFolder, succeed, withFiles } from '../support/files.ts';
import { generated } from '../support/renders.ts';

const CUE_SHEET = `REM GENRE Folk
PERFORMER "Band"
TITLE "Album"
FILE "album.wav" WAVE
  TRACK 01 AUDIO
    TITLE "One, "live""
    INDEX 01 00:00:00
  TRACK 02 AUDIO
    INDEX 00 00:01:00
    INDEX 01 00:01:37
  TRACK 03 AUDIO
    TITLE Three
    INDEX 01 00:02:74
`;

function read(text, warnings = []) {
  const labels = parseChapters(text, 'marks', { ...timeScaleOf(EMPTY_PROJECT), grid: undefined }, warnings);
  return labels.map(({ time, name }) => `${Number(toSeconds(time).toFixed(3))} ${name}`.trim());
}

test.each([
  [CUE_SHEET, ['0 One, "live"', '1.493 Track 2', '2.987 Three']],
  ['1.000000\t1.000000\t\n2.000000\t2.500000\t\n', ['1', '2']],
  ['1,000000\t1,000000\n2,000000\t2,500000\t1984\n', ['1', '2 1984']],
  ['1.000000\t2.000000\t"Hum\n\\\t50.000000\t-1.000000\n3.000000\t3.000000\t12" single\n', ['1 "Hum', '3 12" single']],
  ['0:10,0:20\n0:30-0:40\n0:50 1:00 Last\n', ['10', '30', '50 Last']],
  ['0:10\t1984\n0:20 2001\n0:30 3.14 and more\n', ['10 1984', '20 2001', '30 3.14 and more']],
  ['time\tnote\tname\n1\t\t "a\tb" \n', ['1']],
])('%j gives its labels', (text, labels) => {
  expect(read(text)).toEqual(labels);
});

test.each(['O:00 Intro', 'O.OO Intro', 'My film'])(
  'a first line %j, with no time that can be read, is reported',
  (first) => {
    const warnings = [];
    expect(read(`${first}\n1:30 Questions\n`, warnings)).toEqual(['90 Questions']);
    expect(warnings).toEqual([expect.stringContaining(`marks, line 1: "${first}" has no time`)]);
  },
);

test("a spreadsheet's error in place of a time is refused, and not taken for a comment", () => {
  expect(() => read('time,name\n# a comment\n#DIV/0!,Intro\n90,Questions\n')).toThrow(
    /line 3: "#DIV\/0!" is not a time/,
  );
});

test('a first line that has part of a time is refused', () => {
  expect(() => read('0:3O Intro\n1:30 Questions\n')).toThrow(/line 1: "0:3O Intro" is not a chapter/);
});

test.each([
  [CUE_SHEET.replace('00:02:74', '00:02:75'), /line 13: "00:02:75" is not minutes, seconds and 75ths/],
  [CUE_SHEET.replace('INDEX 01 00:01:37', ''), /line 8: this track has no INDEX 01/],
  [CUE_SHEET.replace('  TRACK 03', 'FILE "b.wav" WAVE\n  TRACK 03'), /line 11: .*second FILE/],
])('a faulty cue sheet is refused with its line', (text, sentence) => {
  expect(() => parseRangeList(text, 'album.cue')).toThrow(sentence);
});

test("a cue sheet splits an album at its tracks' very samples", () => {
  const album = generated('album.wav', 'anoisesrc=d=4:r=44100:seed=1', '');
  const cwd = withFiles(freshFolder(), { 'album.cue': CUE_SHEET });
  succeed(['trim', album, '--keep-from', 'album.cue', '--split', '-o', '{n}.wav'], { cwd });
  const [whole] = soundOf(album);
  const starts = [0, 112 * 588, 224 * 588, whole.length];
  for (const track of [1, 2, 3])
    expect(soundOf(join(cwd, `0${track}.wav`))[0]).toEqual(whole.slice(starts[track - 1], starts[track]));
});

describe('a .txt of chapters', () => {
  const film = generated('film.wav', 'anullsrc=d=3700:r=1000:cl=mono', '');
  const exported = (...lines) => {
    const cwd = freshFolder();
    const { err } = succeed(['edit', 'a.cutty', '-c', `load ${film}`, ...lines, 'export a.txt'], { cwd });
    return { err, text: readFileSync(join(cwd, 'a.txt'), 'utf8') };
  };

  test("follows YouTube's rules, and says what that changed", () => {
    const { text, err } = exported(
      'label One --at 12.96',
      'label Also --at 12.99',
      'label --at 90',
      'label End --at 1:01:00',
    );
    expect(text).toBe('0:00 Start\n0:12 One\n1:30 Chapter 3\n1:01:00 End\n');
    expect(err).toMatch(/rounded down.*same second: Also.*added: 0:00 Start and 1:30 Chapter 3/s);
    expect(err).not.toMatch(/at least|shorter/);
  });

  test('warns where YouTube would show no chapters', () => {
    const { text, err } = exported('label Hello --at 0', 'label Rest --at 5');
    expect(text).toBe('0:00 Hello\n0:05 Rest\n');
    expect(err).toMatch(/at least 3 chapters.*shorter: Hello\./s);
  });
});
