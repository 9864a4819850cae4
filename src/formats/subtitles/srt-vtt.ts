// SRT and WebVTT, which differ little.

import { UserError } from '../../base/errors.ts';
import type { Line } from '../../base/input-file.ts';
import { numberedLines } from '../../base/input-file.ts';
import { clamp, sumOf } from '../../base/numbers.ts';
import type { TimedCaption } from '../../project/captions.ts';
import type { Range } from '../../time/flicks.ts';
import type { ImportContext, Reader, Writer } from '../exchange.ts';
import { errorAtLine, oneLine, quoted } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import { readTagged, srtMarkupOf, vttMarkupOf } from './phrases.ts';
import type { ListedCaption } from './tracks.ts';
import { clockText, clockTime, documentOfCaptions, streamToExport } from './tracks.ts';

const LONGEST_SUBTITLE = 100_000;
const TIMING = /^(\S+?)\s*-+\s?>\s*(\S+)(.*)$/;
const LOOKS_TIMED = /^-?\d+:\d+.*->|^\d+:\d+:\d+[.,]\d+.*\d+:\d+:\d+[.,]\d+$/;

function timingOf({ number, text }: Line, context: ImportContext): Range & { settings: string } {
  const [, from = '', to = '', settings = ''] = TIMING.exec(text.slice(0, 1000)) ?? [];
  const [start, end] = [from, to].map(clockTime);
  if (start === undefined || end === undefined)
    throw errorAtLine(context, number, `${quoted(text)} is not a pair of times, as in 00:01:02,500 --> 00:01:04,000`);
  return { start, end, settings: settings.trim() };
}

/** Each timed line, with the lines from there to the next. */
function blocksOf(lines: readonly Line[]): { timing: Line; rest: Line[] }[] {
  const blocks: { timing: Line; rest: Line[] }[] = [];
  for (const line of lines) {
    if (LOOKS_TIMED.test(line.text.slice(0, 100))) blocks.push({ timing: line, rest: [] });
    else blocks.at(-1)?.rest.push(line);
  }
  return blocks;
}

/** A cue's lines as one text. */
function textOfCue(lines: readonly Line[], timing: Line, context: ImportContext): string {
  if (sumOf(lines, ({ text }) => text.length + 1) > LONGEST_SUBTITLE)
    throw errorAtLine(
      context,
      timing.number,
      `a subtitle has at most ${LONGEST_SUBTITLE.toLocaleString('en')} characters`,
    );
  return lines.map(({ text }) => text).join('\n');
}

function lossesTo(notes: Notes): (what: string) => void {
  return (what) => notes.add('This markup is not shown', what);
}

export const readSrt: Reader = (text, context) => {
  const blocks = blocksOf(numberedLines(text));
  if (blocks.length === 0)
    throw new UserError(`${context.name} has no subtitles: no line is like 00:01:02,500 --> 00:01:04,000.`);
  const captions = blocks.map(({ timing, rest }, index): ListedCaption => {
    const filled = rest.filter((line) => line.text !== '');
    const last = filled.at(-1);
    // A final number is the next cue's index, unless it is clearly part of this cue's text.
    const isCount =
      last &&
      index < blocks.length - 1 &&
      /^\d+$/.test(last.text) &&
      (last === rest.at(-1) || (filled.length > 1 && rest[rest.indexOf(last) - 1]?.text === ''));
    const own = filled.slice(0, isCount ? -1 : undefined);
    const untimed = own.find(
      (line, place) => /^\d+:\d+/.test(line.text) && place > 1 && /^\d+$/.test(own[place - 1]?.text ?? ''),
    );
    const { start, end, settings } = timingOf(untimed ?? timing, context);
    if (settings !== '') lossesTo(context.notes)('coordinates');
    return {
      line: timing.number,
      start,
      end,
      caption: readTagged(textOfCue(own, timing, context), lossesTo(context.notes)),
    };
  });
  return documentOfCaptions(captions, context);
};

/** The keypad position that is nearest to a cue's settings. */
function placeOfSettings(settings: string): number {
  const [, line, percent] = /\bline:(-?[\d.]+)(%?)/.exec(settings) ?? [];
  const row =
    line === undefined
      ? 0
      : percent
        ? 2 - Math.floor(clamp(Number(line) || 0, 0, 99) / 33.4)
        : line.startsWith('-')
          ? 0
          : 2;
  return 3 * row + (/\balign:(start|left)/.test(settings) ? 1 : /\balign:(end|right)/.test(settings) ? 3 : 2);
}

export function vttSettingsOf({ caption: { place = 2 }, kept }: TimedCaption): string {
  const own = [
    ['', 'line:50%', 'line:0'][Math.floor((place - 1) / 3)],
    ['align:left', '', 'align:right'][(place - 1) % 3],
  ];
  return oneLine(kept?.vtt ?? own.filter(Boolean).join(' '));
}

export const readVtt: Reader = (text, context) => {
  const lines = numberedLines(text);
  const blocks = blocksOf(lines);
  if (blocks.length === 0 && !/^\s*WEBVTT/i.test(text))
    throw errorAtLine(context, 1, 'a WebVTT file starts with WEBVTT');
  const captions = blocks.map(({ timing, rest }): ListedCaption => {
    const { start, end, settings } = timingOf(timing, context);
    // An empty line ends the cue, but one stray empty line may come before its text.
    const body = rest.slice(rest[0]?.text === '' ? 1 : 0);
    const ending = body.findIndex((line) => line.text === '');
    if (settings !== '')
      context.notes.add('Positions are shown as the nearest of nine places, and kept exactly for WebVTT');
    const caption = readTagged(
      textOfCue(ending < 0 ? body : body.slice(0, ending), timing, context),
      lossesTo(context.notes),
      placeOfSettings(settings),
    );
    return { line: timing.number, start, end, caption, kept: settings === '' ? undefined : { vtt: settings } };
  });
  const head = text
    .split('\n', (blocks[0]?.timing.number ?? 1) - 1)
    .join('\n')
    .split(/\n\s*\n/);
  const vtt = head.filter((block) => /^(STYLE|REGION)/i.test(block)).join('\n\n');
  if (vtt !== '') context.notes.add('Styles and regions are not shown, but are kept for WebVTT');
  return documentOfCaptions(captions, context, vtt === '' ? undefined : { vtt });
};

function timingText({ start, end }: Range): string {
  return `${clockText(start, 3)} --> ${clockText(end, 3)}`;
}

export const writeSrt: Writer = ({ project }, context) =>
  streamToExport(project, context)
    .captions.map(
      (each, index) => `${index + 1}\n${timingText(each).replaceAll('.', ',')}\n${srtMarkupOf(each.caption)}\n\n`,
    )
    .join('');

export const writeVtt: Writer = ({ project }, context) => {
  const { track, captions } = streamToExport(project, context);
  const cues = captions.map((each) => {
    const text = vttMarkupOf(each.caption);
    if (each.caption.phrases.some(({ colour }) => colour) && !text.includes('<c.'))
      context.notes.add("Colours other than WebVTT's eight are left out");
    return `${`${timingText(each)} ${vttSettingsOf(each)}`.trimEnd()}\n${text}`;
  });
  return `${['WEBVTT', ...(track.kept?.vtt ? [track.kept.vtt] : []), ...cues].join('\n\n')}\n`;
};
