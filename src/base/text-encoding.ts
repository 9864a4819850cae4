// Decodes text files in whichever encoding an editor saved them.

import { AsyncLocalStorage } from 'node:async_hooks';
import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import { UsageError, UserError } from './errors.ts';

/** This much of a text is enough to judge its encoding by. */
const SAMPLE_LENGTH = 1 << 20;

/** Reports a guessed encoding when the caller has given no listener of its own. */
let announce = (_guess: string): void => {};

export function onEncodingGuess(listener: (guess: string) => void): void {
  announce = listener;
}

interface TextDecoding {
  /** The encoding of files that are not Unicode. */
  readonly encoding: string | undefined;
  readonly onGuess: (guess: string) => void;
}

const decoding = new AsyncLocalStorage<TextDecoding>();

/** Applies the settings to every file that `work` reads, and to none that other work reads meanwhile. */
export function withTextDecoding<T>(settings: TextDecoding, work: () => T): T {
  return decoding.run(settings, work);
}

function unicodeEncodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Returns the name if it is that of an encoding, and throws otherwise. */
export function checkEncoding(name: string): string {
  try {
    new TextDecoder(name);
    return name;
  } catch {
    throw new UsageError(`There is no encoding ${name}; names are like windows-1250, koi8-r and shift_jis.`);
  }
}

/** Converts every style of line ending to "\n". */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text;
  return text.replace(/(?<!\r)\r+\n/g, '\n').replaceAll('\r', '\n');
}

/**
 * Returns undefined if the bytes are not valid in `encoding`. It decodes as a stream, because otherwise Node 20 treats
 * Windows-1252 as Latin-1.
 */
function tryDecode(encoding: string, bytes: Uint8Array, fatal = true): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal });
    return withLineFeeds(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    return undefined;
  }
}

/**
 * Candidate code pages, the likeliest first. A few accented letters are too little for statistical detection, so such
 * text is assumed to be Western European.
 */
function likelyCodePages(bytes: Uint8Array): string[] {
  const sample = Buffer.from(bytes.subarray(0, SAMPLE_LENGTH)).toString('latin1');
  const words = sample.match(/[A-Za-z@[-`{-~]*[\x80-\xff][\x40-\xff]*/g) ?? [];
  const isLatin = words.filter((word) => /[\x80-\xff]{3}/.test(word)).length < words.length / 3;
  const guesses = isLatin && words.length < 30 ? [] : analyse(Buffer.from(words.join(' '), 'latin1'));
  const named = guesses.map(({ name }) => name.toLowerCase()).filter((name) => !name.startsWith('utf'));
  // Windows-1252 is a superset of ISO 8859-1.
  return [...named.map((name) => ({ 'iso-8859-1': 'windows-1252' })[name] ?? name), 'windows-1252'];
}

/** Decodes a text file and normalises its line endings to "\n". `name` is for messages. */
export function decodeText(
  bytes: Uint8Array,
  name: string,
  onGuess = decoding.getStore()?.onGuess ?? announce,
): string {
  const unicode = unicodeEncodingOf(bytes);
  // A TextDecoder would take twice the memory for ASCII.
  if (unicode === 'utf-8' && isUtf8(bytes))
    return withLineFeeds(
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
        .toString()
        .replace(/^\ufeff/, ''),
    );
  const whole = tryDecode(unicode, bytes);
  if (whole !== undefined) return whole;

  const lossy = tryDecode(unicode, bytes, false) ?? '';
  const firstFault = lossy.indexOf('\ufffd');
  const place = `${name}, line ${lossy.slice(0, firstFault).split('\n').length}`;
  const declared =
    decoding.getStore()?.encoding ||
    process.env.CUTTY_ENCODING ||
    /^<\?xml[^>]*encoding=["']([\w-]+)/i.exec(lossy)?.[1];
  const asDeclared = declared === undefined ? undefined : tryDecode(declared, bytes);
  if (asDeclared !== undefined && unicode === 'utf-8') return asDeclared;

  const sample = lossy.slice(Math.max(0, firstFault - SAMPLE_LENGTH), firstFault + SAMPLE_LENGTH);
  const [valid = 0, broken = 0] = [/[^\p{ASCII}\ufffd]/gu, /\ufffd/g].map((each) => sample.match(each)?.length);
  if (unicode !== 'utf-8' || (bytes[0] === 0xef && bytes[1] === 0xbb) || valid >= broken)
    throw new UserError(
      `${place}: the text is ${unicode.toUpperCase()}, but is damaged here; repair it in a text editor.`,
    );
  for (const page of likelyCodePages(bytes)) {
    const text = tryDecode(page, bytes);
    if (text === undefined) continue;
    onGuess(`${place}: the text is not Unicode, and is read as ${page}; if letters look wrong, give --encoding.`);
    return text;
  }
  throw new UserError(`${place}: the text is in no known encoding; save the file as UTF-8.`);
}
