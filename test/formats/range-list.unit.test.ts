import { expect, test } from 'vitest';
import { parseRangeList, resolveListed } from '../../src/formats/range-list.ts';
import { fromSeconds, toSeconds } from '../../src/time/flicks.ts';

const SCALE = { frameRate: { num: 25, den: 1 }, duration: fromSeconds(7200) };

function read(text) {
  return parseRangeList(text, 'cuts.txt').map((listed) => {
    const { start, end, name } = resolveListed(listed, SCALE, 'the film');
    return [toSeconds(start), toSeconds(end), name];
  });
}

test.each([
  ['1:30-2:45', 90, 165, ''],
  ['  1:30 – 2:45   The 2nd song ', 90, 165, 'The 2nd song'],
  ['Song 2: 1:30 - 2:45', 90, 165, 'Song 2'],
  ['3. Intro (1:30-2:45)', 90, 165, 'Intro'],
  ['- from 1m30s to 1h2m', 90, 3720, ''],
  ['00:01:30,500 --> 00:02:45,000', 90.5, 165, ''],
  ['90 165 # chorus', 90, 165, 'chorus'],
  ['90,5 165,5', 90.5, 165.5, ''],
  ['90.500000\t165.000000\tfrom Audacity', 90.5, 165, 'from Audacity'],
  ['90,165,"Hello, ""you"""', 90, 165, 'Hello, "you"'],
  ['90,165,"Two\n\n# ""big"" lines"', 90, 165, 'Two # "big" lines'],
  ['Place;Name;Start;End\n"a\nb";"Song\n2 takes";90;165', 90, 165, 'Song 2 takes'],
  ['90,5;165;x', 90.5, 165, 'x'],
  ['90,,to the end', 90, 7200, 'to the end'],
  ['00:01:30:05-end', 90.2, 7200, ''],
  ['25f..50f', 1, 2, ''],
  ['Name,Out,In\nSong,2:45,1:30', 90, 165, 'Song'],
  ['sep=;\n"Start time";"Duration (s)"\n1:30;75\n;', 90, 165, ''],
  ['My cuts\n\n#,Start,End\n1,90,165', 90, 165, ''],
  ['label\tstart\tend\n\t90\t165', 90, 165, ''],
])('%j', (text, ...expected) => {
  expect(read(text)).toEqual([expected]);
});

test.each([
  ['1-2\nsoon\n', /cuts\.txt, line 2: "soon" is not a range/],
  ['1,2,"a\nb"\nsoon', /line 3: "soon" is not a range/],
  ['1,2,"never closed\nsoon', /line 2: "soon" is not a range/],
  ['1-2, 3-4', /line 1: this line has several ranges/],
  ['start,end\n1', /line 2: this row has fewer columns/],
  ['start,end\n#REF!,5', /"#REF!" is not a time/],
  ['1,2\n,5', /line 2: a time is missing/],
  ['# nothing\n', /lists no ranges/],
])('%j is refused', (text, sentence) => {
  expect(() => read(text)).toThrow(sentence);
});

test.each([
  '1,2,"Song\n3,4,12"',
  '0:01-0:02, "Song\n0:03-0:04 12"',
  'A 12" 0:01-0:02\nB 7" 0:03-0:04',
  '1 2, "Song\n3 4 12"',
])('stray quotes in %j swallow no range', (text) => {
  expect(read(text).map((range) => range.slice(0, 2))).toEqual([
    [1, 2],
    [3, 4],
  ]);
});
