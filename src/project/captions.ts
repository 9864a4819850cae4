// The subtitles of a project.

import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, flicks, minus, overlapOf, shifted, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { NO_MEDIA } from './defaults.ts';
import type { PlacedClip } from './timeline.ts';
import { clipAt, clipsIn, hasContent, playingTracks } from './timeline.ts';
import type { Caption, Clip, PreservedData, Project, Track } from './types.ts';

export interface TimedCaption extends Range {
  readonly caption: Caption;
  readonly kept?: PreservedData | undefined;
  /** The range that ASS's timed tags count in. It takes in a start that was cut off, and the parts after a split. */
  readonly event: Range;
}

export interface SubtitleStream {
  /** The first of the tracks that make up this stream. */
  readonly track: Track;
  /** The stream's captions, sorted by start time. */
  readonly captions: readonly TimedCaption[];
}

export function captionClip(length: Flicks, caption: Caption, kept?: PreservedData): Clip {
  return { media: NO_MEDIA, stream: 0, sourceStart: ZERO, length, caption, ...(kept && { kept }) };
}

function eventRangeOf(track: Track, placed: PlacedClip): Range {
  let last = placed;
  for (let next = clipAt(track, last.end); next; next = clipAt(track, last.end)) {
    const reached = last.clip.sourceStart + last.clip.length - TIME_EPSILON;
    if (next === last || next.clip.kept?.ass !== placed.clip.kept?.ass || next.clip.sourceStart < reached) break;
    last = next;
  }
  const start = minus(placed.start, placed.clip.sourceStart);
  return { start: earlier(start, placed.start), end: flicks(start + last.clip.sourceStart + last.clip.length) };
}

/** The subtitles that play in `range`, clipped to it, as one stream for each output number. */
export function subtitlesIn({ tracks }: Project, range: Range): SubtitleStream[] {
  const playing = playingTracks(tracks).filter((track) => track.kind === 'subtitle' && hasContent(track));
  const captionsOf = (track: Track): TimedCaption[] =>
    clipsIn(track, shifted(range, track.nudge)).flatMap((placed) => {
      const { caption, kept } = placed.clip;
      const played = ({ start, end }: Range): Range => shifted({ start, end }, flicks(-track.nudge));
      const event = played(kept?.ass ? eventRangeOf(track, placed) : placed);
      return caption ? [{ ...overlapOf(played(placed), range), caption, kept, event }] : [];
    });
  return [...new Set(playing.map(({ output }) => output))]
    .sort((a, b) => a - b)
    .map((output) => {
      const own = playing.filter((track) => track.output === output);
      const first = own[0] as Track;
      // Only the first of a file's tracks has its styles, and that one may be muted.
      const kept =
        first.kept ?? tracks.find((each) => each.kind === 'subtitle' && each.output === output && each.kept)?.kept;
      return {
        track: kept === first.kept ? first : { ...first, kept },
        captions: own.flatMap(captionsOf).sort((a, b) => a.start - b.start),
      };
    });
}

/** The invisible word joiner. Placed after a character, it stops that character from starting markup. */
export const WORD_JOINER = '\u2060';

/** A caption as ASS markup, for libass and ASS files. The text is escaped, so it is never read as tags. */
export function assMarkupOf({ phrases }: Caption): string {
  return phrases
    .map(({ text, bold, italic, underline, colour }) => {
      const plain = text
        .replace(/\\/g, `\\${WORD_JOINER}`)
        .replace(/[{}]/g, '\\$&')
        .replace(/\r?\n|\r/g, '\\N');
      const tags = [
        bold && '\\b1',
        italic && '\\i1',
        underline && '\\u1',
        colour?.replace(/#(..)(..)(..)/, '\\c&H$3$2$1&'),
      ].filter(Boolean);
      return tags.length > 0 ? `{${tags.join('')}}${plain}{\\r}` : plain;
    })
    .join('');
}
