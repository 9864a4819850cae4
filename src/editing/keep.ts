// Reduces a timeline to a list of ranges.
import { UserError } from '../base/errors.ts';
import type { Label, Project } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { earlier, later, lengthOf, MAX_TIME, plus, ZERO } from '../time/flicks.ts';
import { joinEdits, padEdits } from './edits.ts';
import { clearInOut } from './in-out.ts';
import { chaptersIn, labelAt, withLabels } from './labels.ts';
import { followEdits, sliceContent } from './track-content.ts';

/** A range to keep. If it has a name, a chapter of that name starts there. */
export interface NamedRange extends Range {
  readonly name?: string | undefined;
}

/**
 * Keeps only `ranges` of every track, in the order given. Chapters stay with their footage.
 *
 *     A [A B] B [B] C  →  A B B
 */
export function keepOnly(project: Project, ranges: readonly NamedRange[]): Project {
  const labels: Label[] = [];
  let reached = ZERO;
  for (const range of ranges) {
    const [first, ...rest] = chaptersIn(project.labels, range);
    const resumes = first?.time === 0 && first.name === labels.at(-1)?.name && !labelAt(project, range.start);
    const named = range.name ? [{ time: ZERO, name: range.name }] : [];
    const own = [...(first && !resumes ? [first] : []), ...rest, ...named];
    labels.push(...own.map((label) => ({ ...label, time: plus(label.time, reached) })));
    reached = plus(reached, lengthOf(range));
  }
  if (reached > MAX_TIME) throw new UserError('That would make the timeline longer than 100 days.');
  const settings = { ...project.settings, keysFollow: true, effectsFollow: true };
  const tracks = project.tracks.map((track) => {
    const slices = ranges.map((range) => ({ content: sliceContent(track, range), length: lengthOf(range) }));
    let [kept, start] = [track, ZERO];
    for (const { content, length } of slices) {
      kept = followEdits(kept, settings, { start, end: start }, length, 'nearer', content);
      start = plus(start, length);
    }
    return {
      ...followEdits(kept, settings, { start, end: MAX_TIME }, ZERO),
      edits: joinEdits(...slices.map(({ content, length }) => padEdits(content.edits, length))),
    };
  });
  return withLabels(clearInOut({ ...project, tracks }), labels);
}

/** The parts of the ranges `kept` that lie outside the ranges `removed`. */
export function subtractRanges(kept: readonly NamedRange[], removed: readonly Range[]): NamedRange[] {
  const holes = removed.toSorted((a, b) => a.start - b.start);
  return kept.flatMap(({ start, end, name }) => {
    const parts: NamedRange[] = [];
    let from = start;
    for (const hole of [...holes, { start: end, end }]) {
      const to = earlier(hole.start, end);
      if (to > from) parts.push({ start: from, end: to, name: parts.length === 0 ? name : undefined });
      from = later(from, hole.end);
    }
    return parts;
  });
}
