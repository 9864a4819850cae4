// Converts styled text to and from the tags of SRT and WebVTT.

import { decodeHTMLStrict } from 'entities/decode';
import { WORD_JOINER } from '../../project/captions.ts';
import type { Caption, Phrase } from '../../project/types.ts';

export type Style = Omit<Phrase, 'text'>;

const SWITCHES = { b: 'bold', i: 'italic', u: 'underline' } as const;
/** Colour names. The first eight are WebVTT's classes. */
const COLOURS = new Map(
  Object.entries({
    white: 'ffffff',
    lime: '00ff00',
    cyan: '00ffff',
    red: 'ff0000',
    yellow: 'ffff00',
    magenta: 'ff00ff',
    blue: '0000ff',
    black: '000000',
    green: '008000',
    brown: 'a52a2a',
    orange: 'ffa500',
    purple: '800080',
    gray: '808080',
    silver: 'c0c0c0',
  }),
);
const TAG = /<(\/?)(b|i|u|s|c|v|br|font|lang|ruby|rt|\d[\d:.]+)((?:[\s./][^<>]{0,300})?)>|\{(\\[^{}]{0,300})\}/gi;

export function switchNamed(letter: string): (typeof SWITCHES)[keyof typeof SWITCHES] | undefined {
  return Object.entries(SWITCHES).find(([name]) => name === letter)?.[1];
}

/**
 * Builds a caption. Neighbouring phrases of one style are merged, and the word joiners that escaped markup are removed.
 */
export function captionOfPhrases(phrases: readonly Phrase[], place: number | undefined): Caption {
  const merged: Phrase[] = [];
  for (const { text: marked, bold, italic, underline, colour } of phrases) {
    const [text, last] = [marked.replace(/(?<=[<{&\\-])\u2060|^\u2060/gm, ''), merged.at(-1)];
    if (text === '') continue;
    if (last && last.bold === bold && last.italic === italic && last.underline === underline && last.colour === colour)
      merged[merged.length - 1] = { ...last, text: last.text + text };
    else
      merged.push({
        text,
        ...(bold && { bold }),
        ...(italic && { italic }),
        ...(underline && { underline }),
        ...(colour && { colour }),
      });
  }
  return { phrases: merged, ...(place !== undefined && place !== 2 && { place }) };
}

function colourIn(attributes: string): string | undefined {
  const word = /(?:color\s*=\s*["']?#?|^\.)(\w+)/i.exec(attributes)?.[1]?.toLowerCase() ?? '';
  const digits = /^[\da-f]{6}$/.test(word) ? word : COLOURS.get(word);
  return digits && `#${digits}`;
}

/** Parses tagged text. `onLoss` is called for each kind of markup that a caption cannot hold. */
export function readTagged(text: string, onLoss: (what: string) => void, placed?: number): Caption {
  const phrases: Phrase[] = [];
  const colours: (string | undefined)[] = [];
  let [style, place, reached]: [Style, number | undefined, number] = [{}, placed, 0];
  const take = (plain: string): void =>
    void phrases.push({ ...style, colour: colours.at(-1), text: decodeHTMLStrict(plain) });
  for (const { 0: whole, 1: closes, 2: tag = '', 3: attributes = '', 4: override, index } of text.matchAll(TAG)) {
    take(text.slice(reached, index));
    reached = index + whole.length;
    const name = tag.toLowerCase();
    const which = switchNamed(name);
    const alignment = /\\an([1-9])/.exec(override ?? '')?.[1];
    if (which) style = { ...style, [which]: closes ? undefined : true };
    else if (name === 'br') take('\n');
    else if (alignment) place = Number(alignment);
    else if (name === 'font' || name === 'c') {
      if (closes) colours.pop();
      else colours.push(colourIn(attributes) ?? colours.at(-1));
      if (/face|size/i.test(attributes)) onLoss('fonts and sizes');
    } else if (!closes) onLoss(override ? 'ASS tags' : /^\d/.test(name) ? 'times within a subtitle' : `<${name}>`);
  }
  take(text.slice(reached));
  return captionOfPhrases(phrases, place);
}

function printTagged(
  { phrases }: Caption,
  plain: (text: string) => string,
  coloured: (text: string, colour: string) => string,
): string {
  const marked = phrases.map((phrase) => {
    const styled = Object.entries(SWITCHES).reduce(
      (text, [tag, name]) => (phrase[name] ? `<${tag}>${text}</${tag}>` : text),
      plain(phrase.text),
    );
    return phrase.colour ? coloured(styled, phrase.colour) : styled;
  });
  // An empty line would end the subtitle.
  return marked
    .join('')
    .split(/[\r\n]/)
    .filter((line) => line.trim() !== '')
    .join('\n');
}

/** A caption as SRT text. SRT has no escapes and players disagree on entities, so word joiners protect the text. */
export function srtMarkupOf(caption: Caption): string {
  const plain = (text: string): string => text.replace(/<(?=\S)|[{\\]|&(?=#?\w+;)|-(?=-*>)/g, `$&${WORD_JOINER}`);
  return (
    (caption.place ? `{\\an${caption.place}}` : '') +
    printTagged(caption, plain, (text, colour) => `<font color="${colour}">${text}</font>`)
  );
}

export function vttMarkupOf(caption: Caption): string {
  const plain = (text: string): string =>
    text
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replaceAll('>', '&gt;')
      .replace(/\{(?=\\)|\\/g, `$&${WORD_JOINER}`);
  return printTagged(caption, plain, (text, colour) => {
    const name = [...COLOURS].slice(0, 8).find(([, digits]) => `#${digits}` === colour)?.[0];
    return name ? `<c.${name}>${text}</c>` : text;
  });
}
