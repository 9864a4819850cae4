import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quote, splitWords } from '../../src/base/command-line.ts';
import { parseKeymap } from '../../src/editor/keymap.ts';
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
