// Labels, to and from lists of chapters.

import { atLine, UserError } from '../base/errors.ts';
import type { Line } from '../base/input-file.ts';
import { meaningful, meaningfulLines } from '../base/input-file.ts';
import { durationOf } from '../project/timeline.ts';
import type { Document, Label } from '../project/types.ts';
import { later, SECOND, toSeconds } from '../time/flicks.ts';
import type { TimeScale } from '../time/parse.ts';
import { parseTime } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import { parseRatio, valueOfRatio } from '../time/rate.ts';
import { printTimecode } from '../time/timecode.ts';
import type { Writer } from './exchange.ts';
import { faultAt, oneLine, quoted } from './exchange.ts';
import { clockText } from './subtitles/tracks.ts';
import { DELIMITERS, fieldsOf, HEADINGS, rowsOf } from './table.ts';

const CLOCK = String.raw`\d+(?::\d+){1,2}(?:[:;]\d+)?(?:[.,]\d+)?|\d+(?:[.,]\d+)?[sf]|\d+[.,]\d+`;
const TIME_FIRST = new RegExp(
  String.raw`^(?:(?:[-*•]|\d+[.)])\s+)?[(\[]?(?<time>${CLOCK})[)\]]?(?:\s+[-–—]\s+(?:${CLOCK}))?(?:[\s:–—-]+(?<name>.*))?$`,
);
const TIME_LAST = new RegExp(String.raw`^(?<name>.*?)[\s(\[]+(?<time>${CLOCK})[)\]]?$`);
const ONLY_TIME = /^\d[\d:;.,]*[sf]?$/;
const LONGEST_LINE = 1000;

interface Listed {
  readonly line: number;
  readonly time: string;
  readonly name: string;
}

function ogmChapters(lines: readonly Line[]): Listed[] {
  const entries = lines.map(({ number, text }) => ({
    number,
    parts: /^CHAPTER(\d+)(NAME)?\s*=\s*(.*)$/i.exec(text) ?? [],
  }));
  const names = new Map(entries.flatMap(({ parts: [, id, isName, name] }) => (isName ? [[id, name]] : [])));
  return entries.flatMap(({ number, parts: [, id, isName, time] }) =>
    time === undefined || isName ? [] : [{ line: number, time, name: names.get(id) ?? '' }],
  );
}

function ffmetadataChapters(text: string): Listed[] {
  let line = 1;
  return text.split(/^(?=[ \t]*\[)/m).flatMap((section) => {
    const first = line;
    line += section.split('\n').length - 1;
    const field = (key: string): string | undefined =>
      new RegExp(String.raw`^[ \t]*${key}=((?:\\[^]|.)*)`, 'im')
        .exec(section)?.[1]
        ?.replace(/\\([\s\S])/g, '$1')
        .trim();
    const base = parseRatio(field('TIMEBASE') ?? '') ?? { num: 1, den: 1e9 };
    return /^\s*\[CHAPTER\]/i.test(section)
      ? [{ line: first, time: (Number(field('START')) * valueOfRatio(base)).toFixed(9), name: field('title') ?? '' }]
      : [];
  });
}

/** Under a heading the columns are named; otherwise the time is first, perhaps with an end after it. */
function listedChapters(lines: readonly Line[], file: string, warnings: string[]): Listed[] {
  const headings = lines.slice(0, 10).flatMap(({ text }, index) =>
    DELIMITERS.map((delimiter) => {
      const titles = fieldsOf(text.toLowerCase().slice(0, LONGEST_LINE), delimiter);
      const time = titles.findIndex((title) => /^(time|position|record in)/.test(title) || HEADINGS.start.test(title));
      return {
        index,
        delimiter,
        time,
        name: titles.findIndex(
          (title, column) => column !== time && (HEADINGS.name.test(title) || /chapter|marker/.test(title)),
        ),
        isHeading: !titles.some((title) => /^\d/.test(title)),
      };
    }),
  );
  const heading = headings.find(({ time, name, isHeading }) => isHeading && time >= 0 && name >= 0);
  const rows = lines.slice((heading?.index ?? -1) + 1).filter(({ text }) => !/^([\s,;|"]*|sep=.|```.*)$/i.test(text));
  return rows.flatMap(({ number: line, text }, index): Listed[] => {
    if (text.length > LONGEST_LINE) throw faultAt({ name: file }, line, 'this line is too long to be a chapter');
    if (heading)
      return [
        {
          line,
          time: fieldsOf(text, heading.delimiter)[heading.time] ?? '',
          name: fieldsOf(text, heading.delimiter)[heading.name] ?? '',
        },
      ];
    const typed = TIME_FIRST.exec(text)?.groups;
    const [time, ...rest] =
      DELIMITERS.map((each) => fieldsOf(text, each)).find(
        (fields) => fields.length > 1 && ONLY_TIME.test(fields[0] ?? ''),
      ) ?? [];
    if (time !== undefined && (!typed || text.includes('\t')))
      return [
        {
          line,
          time,
          name: rest
            .slice(rest.length > 1 && ONLY_TIME.test(rest[0] ?? '') ? 1 : 0)
            .filter(Boolean)
            .join(', '),
        },
      ];
    const found = typed ?? TIME_LAST.exec(text)?.groups;
    if (found?.time)
      return [
        { line, time: found.time, name: (found.name ?? '').replace(typed ? /^$/ : /^\d+[.)]\s+|[\s:,;–—-]+$/g, '') },
      ];
    // A title may stand above the list.
    if (index < 2 && rows.length > index + 1 && !/\d:\d/.test(text)) {
      warnings.push(
        `${file}, line ${line}: ${quoted(text)} has no time that can be read, so it is taken for a title and left out.`,
      );
      return [];
    }
    throw faultAt(
      { name: file },
      line,
      `${quoted(text)} is not a chapter; write a time and a name, as in 1:30 Questions`,
    );
  });
}

/** `file` is for messages. A sentence is added to `warnings` for each line that is passed over. */
export function parseChapters(text: string, file: string, scale: TimeScale, warnings: string[] = []): Label[] {
  const listed = /^\s*\[CHAPTER\]/im.test(text)
    ? ffmetadataChapters(text)
    : /^\s*CHAPTER\d+\s*=/im.test(text)
      ? ogmChapters(meaningfulLines(text))
      : listedChapters(meaningful(rowsOf(text)), file, warnings);
  if (listed.length === 0) throw new UserError(`${file} lists no chapters; write one a line, as in 1:30 Questions.`);
  return listed.map(({ line, time, name }) => {
    try {
      return { time: parseTime(time, scale), name };
    } catch (error) {
      throw atLine(file, line, error);
    }
  });
}

function labelsOf({ project }: Document): readonly Label[] {
  if (project.labels.length === 0) throw new UserError('There are no labels to write.');
  return project.labels;
}

/** As video sites take it, with a fraction only where the label needs one. */
export const writeChapterList: Writer = (document) =>
  labelsOf(document)
    .map(({ time, name }) => `${`${printClock(time, time % SECOND === 0 ? 0 : 3)} ${oneLine(name)}`.trimEnd()}\n`)
    .join('');

export const writeChapterCsv: Writer = (document) => {
  // A spreadsheet would run a name that starts as a formula does; our reader trims the space again.
  const field = (text: string): string =>
    `"${oneLine(text)
      .replace(/^(?=[=+@-])/, ' ')
      .replaceAll('"', '""')}"`;
  const rows = labelsOf(document).map(({ time, name }) =>
    [printClock(time), printTimecode(time, document.project.format.frameRate), field(name)].join(','),
  );
  return ['time,timecode,name', ...rows, ''].join('\n');
};

export const writeOgmChapters: Writer = (document) =>
  labelsOf(document)
    .map(({ time, name }, index) => {
      const key = `CHAPTER${String(index + 1).padStart(2, '0')}`;
      return `${key}=${clockText(time, 3)}\n${key}NAME=${oneLine(name)}\n`;
    })
    .join('');

export const writeFfmetadata: Writer = (document) => {
  const chapters = labelsOf(document).map(({ time, name }, index, all) => {
    const [start, end] = [time, all[index + 1]?.time ?? later(time, durationOf(document.project))].map((each) =>
      Math.round(1000 * toSeconds(each)),
    );
    return `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${start}\nEND=${end}\ntitle=${oneLine(name).replace(/[=;#\\]/g, '\\$&')}\n`;
  });
  return [';FFMETADATA1\n', ...chapters].join('\n');
};
