// How large a project may be; docs/reference/limits.md lists these with the rest.
import { sumOf } from '../base/numbers.ts';
import type { CountLimit, TextLimits } from '../base/text-limits.ts';

export const MAX_CLIP_EFFECTS = 100;
export const MAX_TRACKS = 1000;
export const MAX_EDITS = 250_000;
export const MAX_PICTURE_SIDE = 16_384;
export const MAX_NESTING_DEPTH = 16;
/** The most tracks that may be active at one moment, counting those of nested projects. */
export const MAX_ACTIVE_TRACKS = 2000;
/** The most tracks in the timeline and in all excerpts together. */
export const MAX_TOTAL_TRACKS = 50_000;

/** Limits on JSON's structure. A real project or timeline within the limit on file size stays below them. */
export const JSON_COUNTS: readonly CountLimit[] = [
  { pattern: /[{[]/g, most: 5_000_000, items: 'objects and lists' },
  { pattern: /,/g, most: 30_000_000, items: 'values' },
];

export const PROJECT_TEXT_LIMITS: TextLimits = {
  counts: [
    { pattern: /"(?:gap|sourceStart|caption)"\s*:/g, most: MAX_EDITS, items: 'clips and gaps' },
    { pattern: /"edits"\s*:/g, most: MAX_TOTAL_TRACKS, items: 'tracks, with those of its clips' },
    // V8 reserves room for fields in an empty object, so these cost the most memory. An effect has at most three.
    { pattern: /\{\s*\}/g, most: 1_000_000, items: 'empty objects' },
    ...JSON_COUNTS,
  ],
};

/** A function, since toLocaleString loads a locale, which would slow every start. */
export function limitOnEdits(): string {
  return `a project holds at most ${MAX_EDITS.toLocaleString('en')} clips and gaps`;
}

interface HasTracks {
  readonly tracks: readonly { readonly edits: readonly unknown[] }[];
}

export function hasTooManyEdits({
  excerpts,
  ...own
}: HasTracks & { readonly excerpts: readonly HasTracks[] }): boolean {
  return sumOf([own, ...excerpts], ({ tracks }) => sumOf(tracks, ({ edits }) => edits.length)) > MAX_EDITS;
}
