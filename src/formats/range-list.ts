// Lists of ranges, as people type them and as spreadsheets and other cutters export them.

import { atLine, UserError } from '../base/errors.ts';
import type { Line } from '../base/input-file.ts';
import type { NamedRange } from '../editing/keep.ts';
import { toSeconds } from '../time/flicks.ts';
import type { TimeScale } from '../time/parse.ts';
import { parseTime, rangeWithin } from '../time/parse.ts';
import { chaptersOfChapterFile } from './chapter-files.ts';
import { DELIMITERS, fieldsOf, HEADINGS, LONGEST_ROW, rowsOf, SPREADSHEET_ERROR } from './table.ts';

export interface ListedRange {
  readonly line: number;
  readonly start: string;
  /** A time, or with `isLength` a duration. */
  readonly end: string;
  readonly isLength?: boolean;
  readonly name: string;
}

type Entry = Omit<ListedRange, 'line'>;

const TIME = String.raw`(?:start|end|\.?\d(?:[\d:;.,hmsf]*[\dhmsf])?)`;
const WHOLE_TIME = new RegExp(`^${TIME}$`, 'i');
const LINK = String.raw`\s*(?:-*>|=>|→|[-–—−]+|\.\.+|…)\s*|\s+(?:to|until)\s+`;
/** A name may stand before or after two linked times; two times that only stand side by side must come first. */
const TYPED = [
  new RegExp(
    String.raw`^(?<before>.*?[\s(\[])??(?<start>${TIME})(?:${LINK})(?<end>${TIME})(?<after>[\s,;:)\]].*)?$`,
    'i',
  ),
  new RegExp(
    String.raw`^(?<before>(?:[-*•]|\d+[.)])\s+)?(?<start>${TIME})\s+(?<end>${TIME})(?<after>[\s,;:].*)?$`,
    'i',
  ),
];
const IGNORED = /^(#.*|```.*|sep=.|[\s,;|"]*)$/i;

/** A reader for the rows under a line that names its columns. */
function readerUnder(heading: string): ((text: string) => Entry) | undefined {
  for (const delimiter of DELIMITERS) {
    const titles = fieldsOf(heading.toLowerCase(), delimiter);
    const column = (kind: keyof typeof HEADINGS): number => titles.findIndex((title) => HEADINGS[kind].test(title));
    const isLength = column('end') < 0;
    const columns = [column('start'), column(isLength ? 'length' : 'end')];
    if (columns.includes(-1) || titles.some((title) => /^\d/.test(title))) continue;
    return (text) => {
      const fields = fieldsOf(text, delimiter);
      const [start, end] = columns.map((index) => fields[index]);
      if (start === undefined || end === undefined) throw new UserError('this row has fewer columns than the heading.');
      return { start, end, isLength, name: fields[column('name')] ?? '' };
    };
  }
  return undefined;
}

function readRow(text: string): Entry | undefined {
  for (const delimiter of DELIMITERS) {
    const [start = '', end, ...rest] = fieldsOf(text, delimiter);
    if (end === undefined || start + end === '' || ![start, end].every((time) => time === '' || WHOLE_TIME.test(time)))
      continue;
    return { start, end, name: rest.filter(Boolean).join(', ') };
  }
  return undefined;
}

function readTyped(text: string): Entry {
  const found = TYPED.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!found?.start || !found.end)
    throw new UserError(`"${text.slice(0, 60)}" is not a range; write two times, as in 1:30-2:45.`);
  const words = [found.before?.replace(/^([-*•]|\d+[.)])\s+/, '').replace(/\bfrom\s*$/i, ''), found.after];
  if (TYPED[0]?.test(found.after ?? ''))
    throw new UserError('this line has several ranges; give each a line of its own.');
  const name = words
    .map((part) => part?.replace(/^[\s,;:#)\]–-]+|[\s,;:([–-]+$/g, ''))
    .filter(Boolean)
    .join(' ');
  return { start: found.start, end: found.end, name };
}

/** The index of the heading row, or -1 if there is none. Titles may stand above a heading, but ranges may not. */
function headingIndex(lines: readonly Line[]): number {
  const top = lines.slice(0, 10).map((line) => line.text.trim().slice(0, LONGEST_ROW));
  const index = top.findIndex((line) => !/^# /.test(line) && readerUnder(line));
  return top.slice(0, index).some((line) => readRow(line) || TYPED.some((form) => form.test(line))) ? -1 : index;
}

/**
 * Reads a list of ranges. `file` is for messages. In a chapter file, each chapter is a range that ends where the next
 * starts.
 */
export function parseRangeList(text: string, file: string): ListedRange[] {
  const chapters = chaptersOfChapterFile(text, file);
  if (chapters?.length)
    return chapters.map(({ line, time, name }, index) => ({
      line,
      start: time,
      end: chapters[index + 1]?.time ?? 'end',
      name,
    }));
  const all = rowsOf(text);
  const headingAt = headingIndex(all);
  const underHeading = readerUnder(all[headingAt]?.text ?? '');
  const lines = all
    .slice(headingAt + 1)
    .filter((line) => !IGNORED.test(line.text.trim()) || SPREADSHEET_ERROR.test(line.text));
  const ranges = lines.map(({ number, text: line }, index) => {
    try {
      if (line.length > LONGEST_ROW) throw new UserError('this line is too long to be a range.');
      const entry = underHeading?.(line) ?? readRow(line.trim()) ?? readTyped(line.trim());
      if ((!entry.start && index > 0) || (!entry.end && index < lines.length - 1)) {
        throw new UserError('a time is missing; only the first start and the last end may be left empty.');
      }
      return { ...entry, line: number, start: entry.start || 'start', end: entry.end || 'end' };
    } catch (error) {
      throw atLine(file, number, error);
    }
  });
  if (ranges.length === 0) throw new UserError(`${file} lists no ranges; write one a line, as in 1:30-2:45.`);
  return ranges;
}

/** Converts a listed range to times. `subject` names the media or project, for messages. */
export function resolveListed(listed: ListedRange, scale: TimeScale, subject: string): NamedRange {
  const exactly = (text: string): number => toSeconds(parseTime(text, { ...scale, grid: undefined }));
  const end =
    listed.isLength && listed.end !== 'end'
      ? String(Number((exactly(listed.start) + exactly(listed.end)).toFixed(6)))
      : listed.end;
  return { ...rangeWithin(listed.start, end, scale, subject), name: listed.name };
}
