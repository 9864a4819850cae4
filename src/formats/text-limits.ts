// How much a file of each format may hold. docs/reference/limits.md lists these.

import { extname } from 'node:path';
import type { CountLimit, TextLimits } from '../base/text-limits.ts';
import { DEFAULT_TEXT_LIMITS, limitOfLines } from '../base/text-limits.ts';
import { JSON_COUNTS, MAX_EDITS, MAX_TOTAL_TRACKS } from '../project/limits.ts';

/** The limits for a list of ranges or chapters. */
export const LIST_LIMITS = limitOfLines(MAX_EDITS);

export const CINELERRA_LIMITS: TextLimits = {
  counts: [
    { pattern: /<EDIT\b/gi, most: MAX_EDITS, items: 'clips and gaps' },
    { pattern: /<TRACK\b/gi, most: MAX_TOTAL_TRACKS, items: 'tracks, with those of its clips' },
    { pattern: /<\w/g, most: 1_500_000, items: 'tags' },
  ],
};

function linesAnd(...counts: readonly CountLimit[]): TextLimits {
  return { ...DEFAULT_TEXT_LIMITS, counts: [...counts, ...DEFAULT_TEXT_LIMITS.counts] };
}

const STYLE_TAGS = { pattern: /<\/?\w|\{\\/g, most: 2_000_000, items: 'tags' };
const SRT_LIMITS = linesAnd({ pattern: /-\s?>\s{0,9}\d+:\d/g, most: MAX_EDITS, items: 'subtitles' }, STYLE_TAGS);
const ASS_LIMITS = linesAnd({ pattern: /^[ \t]*Dialogue[ \t]*:/gim, most: MAX_EDITS, items: 'subtitles' }, STYLE_TAGS);

const LIMITS_BY_EXTENSION: Readonly<Record<string, TextLimits>> = {
  '.xml': CINELERRA_LIMITS,
  '.otio': {
    counts: [
      { pattern: /"(?:Clip|Gap)\.\d/g, most: MAX_EDITS, items: 'clips and gaps' },
      { pattern: /"(?:Track|Sequence)\.\d/g, most: MAX_TOTAL_TRACKS, items: 'tracks, with nested ones' },
      ...JSON_COUNTS,
    ],
  },
  '.edl': linesAnd({ pattern: /\s(?:C|KB|K B)\s+\d\d?[:;.,]\d/gi, most: MAX_EDITS, items: 'events' }),
  '.srt': SRT_LIMITS,
  '.vtt': SRT_LIMITS,
  '.ass': ASS_LIMITS,
  '.ssa': ASS_LIMITS,
};

/** The limits for a file that is opened as a project. */
export function importLimitsFor(file: string): TextLimits {
  return LIMITS_BY_EXTENSION[extname(file).toLowerCase()] ?? limitOfLines(1_000_000);
}
