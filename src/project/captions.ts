// The subtitles of a project.

import type { Flicks, Range } from '../time/flicks.ts';
import { flicks, overlapOf, shifted, ZERO } from '../time/flicks.ts';
import { NO_MEDIA } from './defaults.ts';
import { clipsIn, isFilled, liveTracks } from './timeline.ts';
import type { Caption, Clip, Kept, Project, Track } from './types.ts';

export interface TimedCaption extends Range {
  readonly caption: Caption;
  readonly kept?: Kept | undefined;
}

export interface SubtitleStream {
  /** The first of the tracks that make it. */
  readonly track: Track;
  /** In order of their starts. */
  readonly captions: readonly TimedCaption[];
}

export function captionClip(length: Flicks, caption: Caption, kept?: Kept): Clip {
  return { media: NO_MEDIA, stream: 0, sourceStart: ZERO, length, caption, ...(kept && { kept }) };
}

/** What plays in the range, by output and cut to fit. */
export function subtitlesIn({ tracks }: Project, range: Range): SubtitleStream[] {
  const live = liveTracks(tracks).filter((track) => track.kind === 'subtitle' && isFilled(track));
  const captionsOf = (track: Track): TimedCaption[] =>
    clipsIn(track, shifted(range, track.nudge)).flatMap(({ clip: { caption, kept }, ...placed }) =>
      caption ? [{ ...overlapOf(shifted(placed, flicks(-track.nudge)), range), caption, kept }] : [],
    );
  return [...new Set(live.map(({ output }) => output))]
    .sort((a, b) => a - b)
    .map((output) => {
      const own = live.filter((track) => track.output === output);
      return { track: own[0] as Track, captions: own.flatMap(captionsOf).sort((a, b) => a.start - b.start) };
    });
}

/** Unseen, it parts a character from those with which it would be markup. */
export const JOINER = '\u2060';

/** For libass and for ASS files. The text itself stays text. */
export function assMarkupOf({ phrases }: Caption): string {
  return phrases
    .map(({ text, bold, italic, underline, colour }) => {
      const plain = text
        .replace(/\\/g, `\\${JOINER}`)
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
