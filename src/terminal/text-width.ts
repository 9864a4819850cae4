// Stands in for string-width in the bundle, for Ink as for us. That spends a twentieth of a second on its table of
// emoji as it loads, so it waits here until some text needs it.
import { isNarrow } from './narrow.ts';

export default function stringWidth(text: string): number {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Ink's text has colours in it
  const plain = text.replace(/\x1b\[[\d;]*m/g, '');
  if (isNarrow(plain)) return plain.length;
  const { default: measure }: typeof import('string-width') = require('string-width');
  return measure(text);
}
