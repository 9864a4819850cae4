import type { Patch } from '../base/patch.ts';
import { patchBetween } from '../base/patch.ts';

/** An item of these lists holds a whole track or curve, so a change inside it is patched rather than stored whole. */
const LISTS_OF_LARGE_ITEMS = new Set(['tracks', 'excerpts', 'effects']);

/** The patch between two projects, or two values that hold projects, in memory or as they are stored. */
export function projectPatch<T>(from: T, to: T): Patch | undefined {
  return patchBetween(from, to, LISTS_OF_LARGE_ITEMS);
}
