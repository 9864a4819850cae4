// Reads and writes labels as lists of chapters.

import { atLine, UserError } from '../base/errors.ts';
import type { Line } from '../base/input-file.ts';
import { meaningful } from '../base/input-file.ts';
import { durationOf } from '../project/timeline.ts';
import type { Document, Label } from '../project/types.ts';
import { coincide, fromSeconds, later, SECOND, TIME_EPSILON, toSeconds } from '../time/flicks.ts';
import type { TimeScale } from '../time/parse.ts';
import { parseTime } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import { printTimecode } from '../time/timecode.ts';
import type { ListedChapter } from './chapter-files.ts';
import { chaptersOfChapterFile } from './chapter-files.ts';
import type { Writer } from './exchange.ts';
import { errorAtLine, oneLine, quoted } from './exchange.ts';
import { clockText } from './subtitles/tracks.ts';
import { DELIMITERS, fieldsOf, HEADINGS, rowsOf, SPREADSHEET_ERROR } from './table.ts';

const CLOCK = String.raw`\d+(?::\d+){1,2}(?:[:;]\d+)?(?:[.,]\d+(?!\d|:\d))?|\d+(?:[.,]\d+)?[sf]|\d+[.,]\d+`;
const TIME_FIRST = new RegExp(
  String.raw`^(?:(?:[-*•]|\d+[.)])\s+)?[(\[]?(?<time>${CLOCK})[)\]]?(?:\s*(?:[-–—]|-+>)\s*(?:${CLOCK}))?(?:[\s:–—-]+(?<name>.*))?$`,
);
const TIME_LAST = new RegExp(String.raw`^(?<name>.*?)[\s(\[]+(?<time>${CLOCK})[)\]]?$`);
const ONLY_TIME = /^\d[\d:;.,]*[sf]?$/;
const LONGEST_LINE = 1000;

/**
 * Whether the first field is an end time. If no name follows, it must be written like the start time, since a chapter
 * may be called 1984.
 */
function isEndTime([first = '', ...others]: readonly string[], start: string): boolean {
  const shapeOf = (time: string): string => time.replace(/^\d+/, '').replace(/\d/g, '0');
  return ONLY_TIME.test(first) && (others.length > 0 || (shapeOf(first) !== '' && shapeOf(first) === shapeOf(start)));
}

function rowsWithContent(text: string): Line[] {
  return rowsOf(text).flatMap((row) => (SPREADSHEET_ERROR.test(row.text) ? [row] : meaningful([row])));
}

/**
 * Reads a table or a typed list. A heading names the columns; without one, the time comes first, perhaps followed by an
 * end time.
 */
function listedChapters(lines: readonly Line[], file: string, warnings: string[]): ListedChapter[] {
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
  return rows.flatMap(({ number: line, text }, index): ListedChapter[] => {
    if (text.length > LONGEST_LINE) throw errorAtLine({ name: file }, line, 'this line is too long to be a chapter');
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
            .slice(isEndTime(rest, time) ? 1 : 0)
            .filter(Boolean)
            .join(', '),
        },
      ];
    const [word = '', ...words] = typed?.name?.split(' ') ?? [];
    if (typed?.time && isEndTime([word], typed.time)) return [{ line, time: typed.time, name: words.join(' ').trim() }];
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
    throw errorAtLine(
      { name: file },
      line,
      `${quoted(text)} is not a chapter; write a time and a name, as in 1:30 Questions`,
    );
  });
}

/** Reads a list of chapters as labels. `file` is for messages. Each skipped line adds a sentence to `warnings`. */
export function parseChapters(text: string, file: string, scale: TimeScale, warnings: string[] = []): Label[] {
  const listed = chaptersOfChapterFile(text, file) ?? listedChapters(rowsWithContent(text), file, warnings);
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

/** YouTube shows chapters only if there are this many, and each lasts this long. */
const YOUTUBE = { fewestChapters: 3, shortestSeconds: 10 };

/** Writes chapters for a YouTube description: whole seconds, a first chapter at 0:00, and a title on every line. */
export const writeChapterList: Writer = (document, { notes }) => {
  const names = new Map<number, string>([[0, '']]);
  for (const { time, name } of labelsOf(document)) {
    const second = Math.floor((time + TIME_EPSILON) / SECOND);
    if (!coincide(time, fromSeconds(second)))
      notes.add('Times are rounded down to whole seconds, as YouTube needs; .csv and .chapters keep them exactly');
    const title = oneLine(name).trim();
    if (!names.get(second)) names.set(second, title);
    else if (title) notes.add('These labels are left out, since another lies in the same second', title);
  }
  const starts = [...names.keys()];
  const ends = [...starts.slice(1), toSeconds(durationOf(document.project))];
  if (starts.length < YOUTUBE.fewestChapters) notes.add(`YouTube needs at least ${YOUTUBE.fewestChapters} chapters`);
  const lines = starts.map((second, index) => {
    const clock = printClock(fromSeconds(second), 0);
    const title = names.get(second) || (index === 0 ? 'Start' : `Chapter ${index + 1}`);
    if (!names.get(second))
      notes.add('YouTube needs a title at 0:00 and on every line, so these are added', `${clock} ${title}`);
    if ((ends[index] ?? 0) - second < YOUTUBE.shortestSeconds)
      notes.add(`YouTube needs each chapter to last ${YOUTUBE.shortestSeconds} s, and these are shorter`, title);
    return `${clock} ${title}\n`;
  });
  return lines.join('');
};

export const writeChapterCsv: Writer = (document) => {
  // A spreadsheet would run a name that starts like a formula, so it gets a leading space. Our reader trims that again.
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
