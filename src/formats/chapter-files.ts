// The formats that programs write chapters in: cue sheets, Matroska's simple (OGM) chapters and FFmpeg's metadata.

import type { Line } from '../base/input-file.ts';
import { meaningfulLines } from '../base/input-file.ts';
import { parseRatio, valueOfRatio } from '../time/rate.ts';
import { errorAtLine, quoted } from './exchange.ts';

export interface ListedChapter {
  readonly line: number;
  /** The start time, in a form that `parseTime` accepts. */
  readonly time: string;
  readonly name: string;
}

/** A cue sheet counts in the sectors of a CD. */
const CUE_FRAMES_PER_SECOND = 75;

function secondsOfCueTime(text: string, file: string, line: number): string {
  const [minutes = 0, seconds = 60, frames = 0] = /^(\d+):(\d\d?):(\d\d?)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (seconds >= 60 || frames >= CUE_FRAMES_PER_SECOND)
    throw errorAtLine(
      { name: file },
      line,
      `${quoted(text)} is not minutes, seconds and 75ths of a second, as in 03:25:40`,
    );
  return (60 * minutes + seconds + frames / CUE_FRAMES_PER_SECOND).toFixed(9);
}

/** A track starts at its INDEX 01, so the pause before it stays with the track before, as CD players have it. */
function cueSheetTracks(text: string, file: string): ListedChapter[] {
  const tracks: { line: number; name: string; time?: string }[] = [];
  let hasFile = false;
  for (const { number: line, text: whole } of meaningfulLines(text)) {
    const [, keyword = '', value = ''] = /^(\w+)\s+(.*)$/s.exec(whole) ?? [];
    const [command, track] = [keyword.toUpperCase(), tracks.at(-1)];
    if (command === 'FILE') {
      if (hasFile)
        throw errorAtLine(
          { name: file },
          line,
          'this cue sheet names a second FILE, and only one with a single file can be used',
        );
      hasFile = true;
    } else if (command === 'TRACK') tracks.push({ line, name: `Track ${Number.parseInt(value, 10)}` });
    else if (track && command === 'TITLE') track.name = value.replace(/^"(.*)"$/s, '$1') || track.name;
    else if (track && command === 'INDEX') {
      const [index, time = ''] = value.split(/\s+/);
      if (Number(index) === 1) Object.assign(track, { line, time: secondsOfCueTime(time, file, line) });
    }
  }
  return tracks.map(({ line, name, time }) => {
    if (time === undefined)
      throw errorAtLine({ name: file }, line, 'this track has no INDEX 01 to say where it starts');
    return { line, name, time };
  });
}

function ogmChapters(lines: readonly Line[]): ListedChapter[] {
  const entries = lines.map(({ number, text }) => ({
    number,
    parts: /^CHAPTER(\d+)(NAME)?\s*=\s*(.*)$/i.exec(text) ?? [],
  }));
  const names = new Map(entries.flatMap(({ parts: [, id, isName, name] }) => (isName ? [[id, name]] : [])));
  return entries.flatMap(({ number, parts: [, id, isName, time] }) =>
    time === undefined || isName ? [] : [{ line: number, time, name: names.get(id) ?? '' }],
  );
}

function ffmetadataChapters(text: string): ListedChapter[] {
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

/** Reads the chapters, or returns undefined if the text is in none of these formats. `file` is for messages. */
export function chaptersOfChapterFile(text: string, file: string): ListedChapter[] | undefined {
  if (/^[ \t]*\[CHAPTER\]/im.test(text)) return ffmetadataChapters(text);
  if (/^[ \t]*CHAPTER\d+[ \t]*=/im.test(text)) return ogmChapters(meaningfulLines(text));
  return /^[ \t]*TRACK[ \t]+\d+[ \t]+(AUDIO|MODE\d\S*)[ \t]*$/im.test(text) ? cueSheetTracks(text, file) : undefined;
}
