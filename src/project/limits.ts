// How large a project may be; docs/limits.md lists these with the rest.
import { sumOf } from '../base/numbers.ts';

export const MOST_TRACKS = 1000;
export const MOST_EDITS = 250_000;
export const LARGEST_SIDE = 16_384;
export const DEEPEST_NESTING = 16;
/** Tracks that may be at work at one moment, with those of nested projects. */
export const MOST_LAYERS = 2000;

/** A function, since toLocaleString loads a locale, which would slow every start. */
export function limitOnEdits(): string {
  return `a project holds at most ${MOST_EDITS.toLocaleString('en')} clips and gaps`;
}

interface Lanes {
  readonly tracks: readonly { readonly edits: readonly unknown[] }[];
}

export function hasTooManyEdits({ excerpts, ...own }: Lanes & { readonly excerpts: readonly Lanes[] }): boolean {
  return sumOf([own, ...excerpts], ({ tracks }) => sumOf(tracks, ({ edits }) => edits.length)) > MOST_EDITS;
}
