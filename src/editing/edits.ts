// Operations on one track's list of edits. Edits that they do not touch are shared with the result.
import type { Clip, Edit, Transition } from '../project/types.ts';
import { DUST, type Flicks, lengthOf, minus, plus, type Range, ZERO } from '../time/flicks.ts';

export function totalLength(edits: readonly Edit[]): Flicks {
  return edits.reduce((total, edit) => plus(total, edit.length), ZERO);
}

export function withTransition({ transition: _, ...clip }: Clip, transition: Transition | undefined): Clip {
  return transition ? { ...clip, transition } : clip;
}

/** The edits before `time`, and those from it on. `played` is how much source lies between a clip's start and there. */
export function divide(
  edits: readonly Edit[],
  time: Flicks,
  played = (start: Flicks): Flicks => minus(time, start),
): [readonly Edit[], readonly Edit[]] {
  let start = ZERO;
  for (let index = 0; index < edits.length; index++) {
    const edit = edits[index] as Edit;
    const offset = minus(time, start);
    if (offset <= DUST) return [edits.slice(0, index), edits.slice(index)];
    if (offset < edit.length - DUST) {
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

export function padded(edits: readonly Edit[], length: Flicks): readonly Edit[] {
  const missing = minus(length, totalLength(edits));
  return missing > DUST ? [...edits, { length: missing }] : edits;
}

/** Joins lists end to end. Neighbouring gaps become one, and a track never ends in a gap. */
export function joined(...lists: (readonly Edit[])[]): readonly Edit[] {
  const result: Edit[] = [];
  let gap: Edit | undefined;
  for (const list of lists) {
    for (const edit of list) {
      if (edit.length <= DUST) continue;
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

export function excerpt(edits: readonly Edit[], range: Range): readonly Edit[] {
  return joined(divide(divide(edits, range.start)[1], lengthOf(range))[0]);
}

/** Puts `inserted`, made up to `length`, in the place of `range`; what follows moves to suit. */
export function spliced(
  edits: readonly Edit[],
  range: Range,
  inserted: readonly Edit[],
  length: Flicks,
): readonly Edit[] {
  return joined(
    padded(divide(edits, range.start)[0], range.start),
    padded(inserted, length),
    divide(edits, range.end)[1],
  );
}

/** Puts `inserted` in the place of `range`, and moves nothing. */
export function overwritten(edits: readonly Edit[], range: Range, inserted: readonly Edit[]): readonly Edit[] {
  return spliced(edits, range, inserted, lengthOf(range));
}
