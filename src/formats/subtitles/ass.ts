// Advanced SubStation Alpha, and the older SSA. Typesetting is kept as it came, for as long as the text is not changed.

import { UserError } from '../../base/errors.ts';
import { numberedLines } from '../../base/input-file.ts';
import type { TimedCaption } from '../../project/captions.ts';
import { assMarkupOf } from '../../project/captions.ts';
import type { Caption, Phrase, Track } from '../../project/types.ts';
import type { Range } from '../../time/flicks.ts';
import type { Reader, Writer } from '../exchange.ts';
import { errorAtLine, oneLine, quoted } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import type { Style } from './phrases.ts';
import { captionOfPhrases, switchNamed } from './phrases.ts';
import type { ListedCaption } from './tracks.ts';
import { clockText, clockTime, documentOfCaptions, streamToExport } from './tracks.ts';

const EVENT_FIELDS = ['Layer', 'Start', 'End', 'Style', 'Name', 'MarginL', 'MarginR', 'MarginV', 'Effect', 'Text'];
const STYLE_FIELDS =
  'Name, Fontname, Fontsize, PrimaryColour, SecondaryColour, OutlineColour, BackColour, Bold, Italic, Underline, StrikeOut, ScaleX, ScaleY, Spacing, Angle, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, Encoding';

/** The default header. Its style looks like cutty's own burnt-in subtitles. */
const DEFAULT_HEADER = [
  '[Script Info]',
  'ScriptType: v4.00+',
  'PlayResX: 1920',
  'PlayResY: 1080',
  'ScaledBorderAndShadow: yes',
  '',
  '[V4+ Styles]',
  `Format: ${STYLE_FIELDS}`,
  'Style: Default,sans-serif,60,&H00FFFFFF,&H00FFFFFF,&H00000000,&H00000000,0,0,0,0,100,100,0,0,1,3,0,2,54,54,54,1',
].join('\n');

type Fields = ReadonlyMap<string, string>;
type AssStyle = Style & { readonly place?: number | undefined };

/** Splits a line into named fields. The last field takes any remaining commas. */
function fieldsIn(value: string, names: readonly string[]): Fields {
  const parts = value.split(',');
  return new Map(
    names
      .slice(0, parts.length)
      .map((name, index) => [
        name.trim().toLowerCase(),
        index < names.length - 1 ? (parts[index] ?? '').trim() : parts.slice(index).join(','),
      ]),
  );
}

/** Parses an ASS colour. White is the default, so it gives undefined. */
function colourOf(text = ''): string | undefined {
  const number = /^&?H/i.test(text) ? Number.parseInt(text.replace(/^&?H/i, ''), 16) : Number.parseInt(text, 10);
  const digits = (number & 0xffffff)
    .toString(16)
    .padStart(6, '0')
    .replace(/(..)(..)(..)/, '$3$2$1');
  return Number.isNaN(number) || digits === 'ffffff' ? undefined : `#${digits}`;
}

/** Converts an alignment to a keypad position. The older SSA adds 4 for the top and 8 for the middle. */
function placeOf(alignment: number, isOld: boolean): number | undefined {
  const place = isOld ? (alignment & 3) + (alignment & 4 ? 6 : alignment & 8 ? 3 : 0) : alignment;
  return Number.isInteger(place) && place >= 1 && place <= 9 ? place : undefined;
}

function styleOf(style: Fields, isOld: boolean): AssStyle {
  const on = (name: string): true | undefined => Boolean(Number(style.get(name))) || undefined;
  return {
    bold: on('bold'),
    italic: on('italic'),
    underline: on('underline'),
    colour: colourOf(style.get('primarycolour')),
    place: placeOf(Number(style.get('alignment')), isOld),
  };
}

function captionOfEvent(text: string, base: AssStyle, notes: Notes): Caption {
  const phrases: Phrase[] = [];
  let [look, place, isDrawing] = [base, base.place, false];
  for (const [index, part] of text.split(/(?<!\\)\{([^{}]*)\}/).entries()) {
    if (index % 2 === 0) {
      const plain = part.replace(
        /\\([Nnh{}])/g,
        (_, letter: string) => ({ N: '\n', n: ' ', h: '\u00a0' })[letter] ?? letter,
      );
      if (!isDrawing) phrases.push({ ...look, text: plain });
      continue;
    }
    for (const [, name = '', value = ''] of part
      .replace(/\([^()]*\)/g, '')
      .matchAll(/\\(fn|r|\d?[a-zA-Z]+)([^\\]*)/g)) {
      const which = switchNamed(name);
      if (which) look = { ...look, [which]: Number(value) > 0 || undefined };
      else if (name === 'c' || name === '1c') look = { ...look, colour: value ? colourOf(value) : base.colour };
      else if (name === 'an' || name === 'a') place = placeOf(Number(value), name === 'a') ?? place;
      else if (name === 'r') look = base;
      else notes.add('These tags are not shown, but are kept for ASS', `\\${name}`);
      if (name === 'p') isDrawing = Number(value) > 0;
    }
  }
  return captionOfPhrases(phrases, place);
}

export const readAss: Reader = (text, context) => {
  const header: string[] = [];
  const styles = new Map<string, AssStyle>();
  const captions: ListedCaption[] = [];
  let [section, names]: [string, readonly string[]] = ['', []];
  for (const { number, text: line } of numberedLines(text)) {
    const [, key = '', value = ''] = /^(\w+)\s*:\s*(.*)$/s.exec(line) ?? [];
    if (/^\[[\w+ ]+\]$/.test(line)) {
      section = line.toLowerCase();
      names = section === '[events]' ? EVENT_FIELDS : STYLE_FIELDS.split(',');
    }
    if (section !== '[events]') header.push(line);
    if (/^format$/i.test(key)) names = value.split(',');
    if (/^style$/i.test(key))
      styles.set(fieldsIn(value, names).get('name') ?? '', styleOf(fieldsIn(value, names), section === '[v4 styles]'));
    if (!/^dialogue$/i.test(key)) continue;

    const fields = fieldsIn(value, names);
    const [start, end] = ['start', 'end'].map((name) => clockTime(fields.get(name) ?? ''));
    const words = fields.get('text');
    if (words === undefined)
      throw errorAtLine(context, number, `this event has no text; it needs ${names.length} fields, with the text last`);
    if (start === undefined || end === undefined)
      throw errorAtLine(
        context,
        number,
        `${quoted(fields.get(start === undefined ? 'start' : 'end') ?? '')} is not a time, as in 0:01:02.50`,
      );
    const ass = [
      String(Number(fields.get('layer')) || 0),
      ...EVENT_FIELDS.slice(3).map((name) => fields.get(name.toLowerCase()) ?? ''),
    ].join(',');
    captions.push({
      line: number,
      start,
      end,
      kept: { ass },
      caption: captionOfEvent(words, styles.get(fields.get('style') ?? '') ?? {}, context.notes),
    });
  }
  if (captions.length === 0 && !/^\s*\[events\]/im.test(text))
    throw new UserError(`${context.name} has no [Events], so it is not an ASS file.`);
  const ass = header.join('\n').trim();
  if (ass !== DEFAULT_HEADER) context.notes.add('Fonts, sizes and margins are not shown, but are kept for ASS');
  return documentOfCaptions(captions, context, styles.size > 0 ? { ass } : undefined);
};

export function assHeaderOf({ kept }: Track): string {
  return `${kept?.ass ?? DEFAULT_HEADER}\n\n[Events]\nFormat: ${EVENT_FIELDS.join(', ')}\n`;
}

/** The fields of a Dialogue line, except its two times. */
export function assEventOf({ caption, kept }: TimedCaption): string {
  return oneLine(
    kept?.ass ?? `0,Default,,0,0,0,,${caption.place ? `{\\an${caption.place}}` : ''}${assMarkupOf(caption)}`,
  );
}

export const writeAss: Writer = ({ project }, context) => {
  const { track, captions } = streamToExport(project, context);
  const times = ({ start, end }: Range): string =>
    [start, end].map((time) => clockText(time, 2).replace(/^0/, '')).join(',');
  return (
    assHeaderOf(track) +
    captions.map((each) => `Dialogue: ${assEventOf(each).replace(',', `,${times(each)},`)}\n`).join('')
  );
};
