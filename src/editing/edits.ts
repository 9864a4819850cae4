// Operations on one track's list of edits. Edits that they do not touch are shared with the result.
import { totalLength } from '../project/timeline.ts';
import type { Clip, Edit, Transition } from '../project/types.ts';
import { type Flicks, flicks, lengthOf, minus, plus, type Range, TIME_EPSILON, ZERO } from '../time/flicks.ts';

/** A call with very many arguments overflows the stack. */
const MAX_ARGUMENTS = 1000;

export function withTransition({ transition: _, ...clip }: Clip, transition: Transition | undefined): Clip {
  return transition ? { ...clip, transition } : clip;
}

/**
 * Splits edits into those before `time` and those from it on. `played` gives the source time between a clip's start and
 * `time`.
 */
export function splitEdits(
  edits: readonly Edit[],
  time: Flicks,
  played = (start: Flicks): Flicks => minus(time, start),
): [readonly Edit[], readonly Edit[]] {
  let start = ZERO;
  for (let index = 0; index < edits.length; index++) {
    const edit = edits[index] as Edit;
    const offset = minus(time, start);
    if (offset <= TIME_EPSILON) return [edits.slice(0, index), edits.slice(index)];
    if (offset < edit.length - TIME_EPSILON) {
      const length = minus(edit.length, offset);
      const rest = edit.media
        ? { ...withTransition(edit, undefined), sourceStart: plus(edit.sourceStart, played(start)), length }
        : { length };
      return [
        [...edits.slice(0, index), { ...edit, length: offset }],
        [rest, ...edits.slice(index + 1)],
      ];
    }
    start = plus(start, edit.length);
  }
  return [edits, []];
}

export function padEdits(edits: readonly Edit[], length: Flicks): readonly Edit[] {
  const missing = minus(length, totalLength(edits));
  return missing > TIME_EPSILON ? [...edits, { length: missing }] : edits;
}

/** Joins lists end to end. Neighbouring gaps become one, and a track never ends in a gap. */
export function joinEdits(...lists: (readonly Edit[])[]): readonly Edit[] {
  const result: Edit[] = [];
  let gap: Edit | undefined;
  for (const list of lists) {
    for (const edit of list) {
      if (edit.length <= TIME_EPSILON) continue;
      if (!edit.media) {
        gap = gap ? { length: plus(gap.length, edit.length) } : edit;
        continue;
      }
      if (gap) result.push(gap);
      result.push(edit);
      gap = undefined;
    }
  }
  return result;
}

/**
 * Finds the edits that a change to `range` can affect, with a neighbour on each side. Returns their index range and the
 * time at which the first starts.
 */
function editsAround(edits: readonly Edit[], range: Range): { first: number; end: number; start: Flicks } {
  let [first, start, end, time] = [0, 0, 0, 0];
  for (; end < edits.length && time <= range.end + TIME_EPSILON; time += (edits[end++] as Edit).length) {
    if (time >= range.start - TIME_EPSILON) continue;
    first = end;
    start = time;
  }
  // The edit in which the range starts may be cut down to nothing, and then its neighbour meets what follows.
  const before = edits[first - 1];
  do end++;
  while (end < edits.length && !edits[end - 1]?.media);
  return {
    first: before ? first - 1 : first,
    end: Math.min(end, edits.length),
    start: flicks(start - (before?.length ?? 0)),
  };
}

export function sliceEdits(edits: readonly Edit[], range: Range): readonly Edit[] {
  const { first, end, start } = editsAround(edits, range);
  return joinEdits(splitEdits(splitEdits(edits.slice(first, end), minus(range.start, start))[1], lengthOf(range))[0]);
}

/** Replaces `range` by `inserted`, padded with a gap to `length`. Later edits shift by the difference. */
export function spliceEdits(
  edits: readonly Edit[],
  range: Range,
  inserted: readonly Edit[],
  length: Flicks,
): readonly Edit[] {
  // Only the edits near the range are looked at one by one, so that a cut stays quick on a long track.
  const { first, end, start } = editsAround(edits, range);
  const near = edits.slice(first, end);
  const [from, to] = [minus(range.start, start), minus(range.end, start)];
  const parts = [padEdits(splitEdits(near, from)[0], from), padEdits(inserted, length), splitEdits(near, to)[1]];
  // Only an imported track can end in a gap, and the first edit to the track drops that gap.
  if (!edits.at(-1)?.media) return joinEdits(edits.slice(0, first), ...parts, edits.slice(end));
  const middle = joinEdits(...parts);
  return middle.length > MAX_ARGUMENTS
    ? edits.slice(0, first).concat(middle, edits.slice(end))
    : edits.toSpliced(first, end - first, ...middle);
}

/** Replaces `range` by `inserted`, and shifts nothing. */
export function overwriteEdits(edits: readonly Edit[], range: Range, inserted: readonly Edit[]): readonly Edit[] {
  return spliceEdits(edits, range, inserted, lengthOf(range));
}
