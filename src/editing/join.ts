import type { Edit, Project } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { DUST, flicks, minus, plus, ZERO } from '../time/flicks.ts';
import { withArmedEdits } from './cut-paste.ts';
import { divide, joined } from './edits.ts';
import { withMarksShifted } from './follow.ts';

/** How much of their source lies between two clips; nothing where they cannot be one. */
function skippedBetween(left: Edit | undefined, right: Edit | undefined): Flicks | undefined {
  if (!left?.media || !right?.media || left.media.path !== right.media.path || left.stream !== right.stream)
    return undefined;
  return right.sourceStart + right.length > left.sourceStart + DUST
    ? minus(right.sourceStart, plus(left.sourceStart, left.length))
    : undefined;
}

/**
 * Makes one clip of two from the same source that meet at `time`, bringing back whatever was cut between them.
 * Returns the same project where no armed track has such a pair.
 *
 *     1 2|5 6   →   1 2 3 4 5 6
 */
export function joinAt(project: Project, time: Flicks): Project {
  let growth: Flicks | undefined;
  const mended = withArmedEdits(project, (track) => {
    const [before, after] = divide(track.edits, time);
    const [left, right] = [before.at(-1), after[0]];
    const skipped = before.length + after.length === track.edits.length ? skippedBetween(left, right) : undefined;
    if (!left || !right || skipped === undefined) return track.edits;
    growth ??= skipped;
    return joined(
      before.slice(0, -1),
      [{ ...left, length: flicks(left.length + skipped + right.length) }],
      after.slice(1),
    );
  });
  return growth === undefined ? project : withMarksShifted(mended, time, growth);
}

/** Takes away the cuts in a range at which the source simply runs on. Returns the same project where there are none. */
export function joinIn(project: Project, range: Range): Project {
  const mended = withArmedEdits(project, ({ edits }) => {
    const result: Edit[] = [];
    let start = ZERO;
    for (const edit of edits) {
      const left = result.at(-1);
      const runsOn =
        start >= range.start && start <= range.end && Math.abs(skippedBetween(left, edit) ?? Infinity) <= DUST;
      if (left && runsOn) result[result.length - 1] = { ...left, length: plus(left.length, edit.length) };
      else result.push(edit);
      start = plus(start, edit.length);
    }
    return result;
  });
  return mended.tracks.some((track, index) => track.edits.length !== project.tracks[index]?.edits.length)
    ? mended
    : project;
}
