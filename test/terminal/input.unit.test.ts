import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { quote, splitWords } from '../../src/base/command-line.ts';
import { parseKeymap } from '../../src/editor/input/keymap.ts';
import { InputDecoder } from '../../src/terminal/input.ts';

const KEYS = [
  ['3', '3'],
  ['é', 'é'],
  ['\x1bOs', 'pad3'],
  ['\x1bO5s', 'ctrl+pad3'],
  ['\x1bOM', 'padenter'],
  ['\x1b[57402;129u', 'pad3'],
  ['\x1b[57402;133u', 'ctrl+pad3'],
  ['\x1b[57422u', 'pad3'],
  ['\x1b[1;6D', 'ctrl+shift+left'],
  ['\x1b[21~', 'f10'],
  ['\x1bm', 'alt+m'],
  ['\x13', 'ctrl+s'],
  ['\x1b[<32;120;7M', 'mouse'],
  ['\x1b[?62;4c', 'reply'],
  ['\x1b_Gi=31;OK\x1b\\', 'reply'],
  ['\x1b[200~q\x1b[A\x1b[201~', 'paste'],
];

test('keys, replies and pastes come through whole, however the bytes are split or run together', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...KEYS)),
      fc.infiniteStream(fc.integer({ min: 1, max: 9 })),
      (keys, sizes) => {
        const names = [];
        const decoder = new InputDecoder((event) => names.push(event.key?.name ?? event.type));
        for (let bytes = Buffer.from(keys.map(([sent]) => sent).join('')); bytes.length > 0; ) {
          const size = sizes.next().value;
          decoder.feed(bytes.subarray(0, size));
          bytes = bytes.subarray(size);
        }
        expect(names).toEqual(keys.map(([, name]) => name));
      },
    ),
  );
});

describe('with pauses on the way', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance'] }));
  afterEach(() => void vi.useRealTimers());

  /** Feeds the texts, and waits for the numbers of milliseconds between them. */
  function decoded(isOwed, ...parts) {
    const names = [];
    const replies = { isOwed: () => isOwed, askAgain: () => names.push('asked again') };
    const decoder = new InputDecoder((event) => names.push(event.key?.name ?? event.type), replies);
    for (const part of parts) {
      if (typeof part === 'number') vi.advanceTimersByTime(part);
      else decoder.feed(Buffer.from(part));
    }
    return names;
  }

  const REPLIES = [
    '\x1b[0n',
    '\x1b[>41;379;0c',
    '\x1b[?62;4c',
    '\x1b[6;16;8t',
    '\x1b[?1;0;256S',
    '\x1b_Gi=31;OK\x1b\\',
    '\x1bP>|XTerm(379)\x1b\\',
    '\x1bP1$r0;38:2::1:2:3m\x1b\\',
    '\x1b]11;rgb:0000/0000/0000\x07',
  ];

  test('no part of a reply that is owed becomes a key, and keys between replies stay keys', () => {
    const pauses = fc.infiniteStream(fc.constantFrom(0, 0, 0, 60, 300, 1500, 4000));
    const sent = fc.array(fc.oneof(fc.constantFrom(...REPLIES), fc.constantFrom('\x1b', 'x', '3')));
    fc.assert(
      fc.property(sent, pauses, (items, delays) => {
        const parts = [...items, REPLIES[0]].flatMap((item) =>
          item.length === 1 ? [item, 60] : [...item].flatMap((byte) => [byte, delays.next().value]),
        );
        const expected = [...items, REPLIES[0]].map((item) =>
          item.length > 1 ? 'reply' : item.replace('\x1b', 'escape'),
        );
        expect(decoded(true, ...parts).filter((name) => name !== 'asked again')).toEqual(expected);
      }),
    );
  });

  test.each([
    ['a lone Escape, with nothing owed', false, ['\x1b', 60], ['escape']],
    ['a lone Escape, when the reply was lost', true, ['\x1b', 400, '\x1b[0n'], ['asked again', 'escape', 'reply']],
    ['a lone Escape, when the terminal has stopped answering', true, ['\x1b', 11_000], ['asked again', 'escape']],
    ['the rest of a reply that comes later still', true, ['\x1b', 60_000, '[0n'], ['asked again', 'escape', 'reply']],
    ['Escape, then the key for the in point', true, ['\x1b', 90, '[', 90, 'x'], ['escape', '[', 'x']],
    ['Escape, then the in point and a reply', true, ['\x1b', 90, '[', 90, '\x1b[0n'], ['escape', '[', 'reply']],
    ['Escape, then keys that look like an arrow', true, ['\x1b', 90, '[', 90, 'A'], ['escape', '[', 'A']],
    [
      'Escape, then the in point and a step',
      true,
      ['\x1b', 90, '[', 90, '1', 90, '\x1b[0n'],
      ['escape', '[', '1', 'reply'],
    ],
    ['an arrow that is split', true, ['\x1b', 90, '[A'], ['up']],
    ['a mouse report that is split', false, ['\x1b', 90, '[<0;5', 5000, ';5M'], ['escape', 'mouse']],
    ['Alt with a key that starts a sequence', false, ['\x1b]', 60, 'x'], ['alt+]', 'x']],
  ])('%s', (_, isOwed, parts, names) => expect(decoded(isOwed, ...parts)).toEqual(names));
});

test('any text, quoted, is one word of a command', () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...' \t\n"\'\\#-“”$aé=', 'a=', '--', '="', "='") }));
  fc.assert(
    fc.property(texts, (words) => {
      const line = words.map(quote).join(' ');
      expect(splitWords(line).map(({ text }) => text)).toEqual(words);
      expect(splitWords(line).filter(({ text, literal }) => !literal && /^(--|#)/.test(text))).toEqual([]);
    }),
    { numRuns: 2000, examples: [[['a="b".mp4']], [["take='1.mp4"]]] },
  );
});

test.each([
  ['[nowhere]', /line 1: there is no section/],
  ['version 9', /newer cutty/],
  ['version 1\n\nx cut', /line 3: write keys/],
  ['version 1\nhyper+x = cut', /line 2: "hyper\+x" is not the name of a key/],
  ['version 1\nx = cut\nx = copy', /line 3: x is bound twice/],
  ['version 1\nx = cutt', /line 2: .*did you mean cut/],
])('the keymap %j is refused', (text, reason) => {
  expect(() => parseKeymap(text, 'my.keys')).toThrow(reason);
});
