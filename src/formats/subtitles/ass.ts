// Advanced SubStation Alpha, and the older SSA. Typesetting is kept as it came, for drawing and for export.

import { UserError } from '../../base/errors.ts';
import { numberedLines } from '../../base/input-file.ts';
import { styledRuns } from '../../plan/styled-subtitles.ts';
import { ASS_STYLE_FIELDS, assEventOf, assFieldsIn, hasLostItsStart } from '../../project/ass.ts';
import { DEFAULT_FORMAT } from '../../project/defaults.ts';
import type { Caption, Phrase, Track } from '../../project/types.ts';
import type { Range } from '../../time/flicks.ts';
import type { Reader, Writer } from '../exchange.ts';
import { errorAtLine, quoted } from '../exchange.ts';
import type { Style } from './phrases.ts';
import { captionOfPhrases, switchNamed } from './phrases.ts';
import type { ListedCaption } from './tracks.ts';
import { clockText, clockTime, documentOfCaptions, streamToExport } from './tracks.ts';

const EVENT_FIELDS = ['Layer', 'Start', 'End', 'Style', 'Name', 'MarginL', 'MarginR', 'MarginV', 'Effect', 'Text'];

/** The default header. Its style looks like cutty's own burnt-in subtitles. */
const DEFAULT_HEADER = [
  '[Script Info]',
  'ScriptType: v4.00+',
  'PlayResX: 1920',
  'PlayResY: 1080',
  'ScaledBorderAndShadow: yes',
  '',
  '[V4+ Styles]',
  `Format: ${ASS_STYLE_FIELDS}`,
  'Style: Default,sans-serif,60,&H00FFFFFF,&H00FFFFFF,&H00000000,&H00000000,0,0,0,0,100,100,0,0,1,3,0,2,54,54,54,1',
].join('\n');

type Fields = ReadonlyMap<string, string>;
type AssStyle = Style & { readonly place?: number | undefined };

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

function captionOfEvent(text: string, base: AssStyle): Caption {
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
      names = section === '[events]' ? EVENT_FIELDS : ASS_STYLE_FIELDS.split(',');
    }
    if (section !== '[events]') header.push(line);
    if (/^format$/i.test(key)) names = value.split(',');
    if (/^style$/i.test(key))
      styles.set(
        assFieldsIn(value, names).get('name') ?? '',
        styleOf(assFieldsIn(value, names), section === '[v4 styles]'),
      );
    if (!/^dialogue$/i.test(key)) continue;

    const fields = assFieldsIn(value, names);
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
      caption: captionOfEvent(words, styles.get(fields.get('style') ?? '') ?? {}),
    });
  }
  if (captions.length === 0 && !/^\s*\[events\]/im.test(text))
    throw new UserError(`${context.name} has no [Events], so it is not an ASS file.`);
  const kept = { ass: header.join('\n').trim() };
  if (/^\[fonts\]/im.test(kept.ass))
    context.notes.add('The fonts inside the file are not used; install them to see them');
  const timed = captions.map((each) => ({ ...each, event: each })).sort((a, b) => a.start - b.start);
  for (const caption of styledRuns(kept, timed, DEFAULT_FORMAT).oversized)
    context.notes.add(
      'These subtitles are too large to draw with their styles, so they are plain',
      `line ${caption.line}`,
    );
  return documentOfCaptions(captions, context, styles.size > 0 ? kept : undefined);
};

export const RESTARTED_TAGS = 'In subtitles whose start was cut off, moves, fades and karaoke start anew.';

export function assHeaderOf({ kept }: Track): string {
  return `${kept?.ass ?? DEFAULT_HEADER}\n\n[Events]\nFormat: ${EVENT_FIELDS.join(', ')}\n`;
}

export const writeAss: Writer = ({ project }, context) => {
  const { track, captions } = streamToExport(project, context);
  if (captions.some(hasLostItsStart)) context.notes.add(RESTARTED_TAGS);
  const times = ({ start, end }: Range): string =>
    [start, end].map((time) => clockText(time, 2).replace(/^0/, '')).join(',');
  return (
    assHeaderOf(track) +
    captions.map((each) => `Dialogue: ${assEventOf(each).replace(',', `,${times(each)},`)}\n`).join('')
  );
};
