// Converts between a file's subtitles and subtitle tracks.

import { UserError } from '../../base/errors.ts';
import { joinEdits } from '../../editing/edits.ts';
import type { SubtitleStream, TimedCaption } from '../../project/captions.ts';
import { captionClip, subtitlesIn } from '../../project/captions.ts';
import { documentOf, EMPTY_PROJECT, emptyTrack } from '../../project/defaults.ts';
import { MAX_TRACKS } from '../../project/limits.ts';
import type { Document, Edit, PreservedData, Project } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { fromSeconds, later, MAX_TIME, minus, ZERO } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import type { ExportContext, ImportContext } from '../exchange.ts';
import { errorAtLine } from '../exchange.ts';

export interface ListedCaption extends Omit<TimedCaption, 'event'> {
  readonly line: number;
}

/** The language in a file's name, as in `film.en.srt` or `film.pt-BR.vtt`. */
function languageOf(file: string): string | undefined {
  const code = /\.([a-z]{2,3}(?:-[A-Z]{2})?)\.\w+$/.exec(file)?.[1];
  return code && new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code) ? code : undefined;
}

/** Parses a subtitle's time. The hours are optional, and the fraction may follow a comma. */
export function clockTime(text: string): Flicks | undefined {
  const [, minus, hours = '0', minutes, seconds, fraction = '0'] =
    /^(-)?(?:(\d{1,3}):)?(\d{1,3}):(\d\d?)(?:[.,:](\d{1,9}))?$/.exec(text) ?? [];
  if (minutes === undefined || Number(seconds) > 59) return undefined;
  return fromSeconds(
    (minus ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(`${seconds}.${fraction}`)),
  );
}

/** Formats a time as `00:01:02.500`, with the given number of decimals. */
export function clockText(time: Flicks, decimals: number): string {
  const [seconds = '', minutes = '', hours = '0'] = printClock(time, decimals).split(':').reverse();
  return [hours.padStart(2, '0'), minutes.padStart(2, '0'), seconds].join(':');
}

/** Builds a project from subtitles. Those that overlap go on further tracks of the same stream. */
export function documentOfCaptions(
  captions: readonly ListedCaption[],
  context: ImportContext,
  kept?: PreservedData,
): Document {
  const rows: { end: Flicks; edits: Edit[] }[] = [];
  for (const { line, start: given, end, caption, kept: own } of captions.toSorted((a, b) => a.start - b.start)) {
    const start = later(given, ZERO);
    if (given < 0) context.notes.add('What lies before time 0 is left out', `line ${line}`);
    else if (end <= start)
      context.notes.add(
        `Subtitles that ${end < start ? 'end before they start' : 'last no time'} are left out`,
        `line ${line}`,
      );
    if (end <= start) continue;
    const row = rows.find((each) => each.end <= start) ?? { end: ZERO, edits: [] };
    if (row.edits.length === 0 && rows.push(row) > MAX_TRACKS)
      throw errorAtLine(context, line, `more than ${MAX_TRACKS} subtitles are shown at once`);
    row.edits.push({ length: minus(start, row.end) }, captionClip(minus(end, start), caption, own));
    row.end = end;
  }
  const language = languageOf(context.file);
  const tracks = (rows.length > 0 ? rows : [{ edits: [] }]).map(({ edits }, index) => ({
    ...emptyTrack('subtitle', `${language ? `Subtitles ${language}` : 'Subtitles'}${index > 0 ? ` ${index + 1}` : ''}`),
    edits: joinEdits(edits),
    ...(language && { language }),
    ...(index === 0 && kept && { kept }),
  }));
  return documentOf({ ...EMPTY_PROJECT, tracks });
}

/** The first subtitle stream, since a file holds only one. */
export function streamToExport(project: Project, { notes }: ExportContext): SubtitleStream {
  const [first, ...others] = subtitlesIn(project, { start: ZERO, end: MAX_TIME });
  if (!first) throw new UserError('There are no subtitles to write: no subtitle track is set to play.');
  if (others.length > 0)
    notes.add(
      `Only ${first.track.name} is written; solo or mute tracks to write`,
      ...others.map(({ track }) => track.name),
    );
  return first;
}
