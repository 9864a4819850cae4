import { expect, test } from 'vitest';
import { Link } from '../../src/terminal/link.ts';
import { Screen } from '../../src/terminal/screen.ts';

const SIXEL_START = '\x1bP';

test('changed text is written before any backdrop is encoded', () => {
  const writes = [];
  const link = new Link(
    (text) => writes.push(text),
    () => ({ remote: false, hidden: false }),
  );
  const bitmap = { width: 6, height: 6, palette: [0xff0000], indices: new Uint8Array(36) };
  const backdrop = { bitmap, cell: { width: 6, height: 6 }, column: 0, row: 0, tint: 0 };
  const style = { colour: 0xffffff, background: 0 };
  const row = [
    { ...style, text: '§' },
    { ...style, text: ' ', backdrop },
  ];
  new Screen(link, () => {}).draw([row], [], { protocol: 'sixel', mustYield: false });
  expect(writes.map((text) => [text.includes('§'), text.includes(SIXEL_START)])).toEqual([
    [true, false],
    [false, true],
  ]);
});
