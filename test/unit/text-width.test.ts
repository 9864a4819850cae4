import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { isNarrow } from '../../src/terminal/narrow.ts';
import quickWidth from '../../src/terminal/text-width.ts';

test('every character taken for narrow is one cell, and joins no other', () => {
  const narrow = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(isNarrow);
  expect(narrow).toEqual(expect.arrayContaining([...'aé─▀◆⣿']));
  expect(narrow.filter((each) => stringWidth(`a${each}${each}`) !== 3)).toEqual([]);
});

test.each(['', '╭─ Video 1 ─╮', '映画.mp4', 'e\u0301', '▶\ufe0f', '👩‍👩‍👧 🇳🇱', 'soft\u00adhyphen'])(
  'the quick measure of %j is that of string-width, in colour too',
  (text) => {
    const coloured = `\x1b[1m\x1b[38;2;1;2;3m${text}\x1b[39m\x1b[22m`;
    expect([quickWidth(text), quickWidth(coloured)]).toEqual([stringWidth(text), stringWidth(text)]);
  },
);
