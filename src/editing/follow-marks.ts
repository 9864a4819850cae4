// Keeps labels and the in and out points in step with edits.
import { UserError } from '../base/errors.ts';
import { durationOf, gridOf } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, later, lengthOf, MAX_TIME, minus, plus, ZERO } from '../time/flicks.ts';
import { roundTo } from '../time/rate.ts';
import { withLabels } from './labels.ts';

/**
 * Adjusts labels and in and out points after `range` has been resized to `length`. Those inside the range are removed.
 */
export function withMarksFollowing(project: Project, range: Range, length: Flicks): Project {
  const grid = gridOf(project);
  const shift = minus(length, lengthOf(range));
  if (durationOf(project) > MAX_TIME) throw new UserError('That would make the timeline longer than 100 days.');
  const follow = (time: Flicks | undefined): Flicks | undefined => {
    if (time === undefined || time < range.start) return time;
    return time < range.end ? undefined : roundTo(plus(time, shift), grid);
  };
  // The out point marks the end of the frame before it.
  const { outPoint: out } = project;
  const outPoint = out === undefined || out <= range.start ? out : out > range.end ? follow(out) : undefined;
  const marked = { ...project, inPoint: follow(project.inPoint), outPoint };
  if (!project.settings.labelsFollow || project.labels.length === 0) return marked;
  return withLabels(
    marked,
    project.labels.flatMap((label) => {
      const time = follow(label.time);
      return time === undefined ? [] : [time === label.time ? label : { ...label, time }];
    }),
  );
}

/** Adjusts labels and in and out points after everything from `at` on has moved by `shift`. */
export function withMarksShifted(project: Project, at: Flicks, shift: Flicks): Project {
  return withMarksFollowing(project, { start: earlier(at, plus(at, shift)), end: at }, later(shift, ZERO));
}
