import { UserError } from '../base/errors.ts';
import { durationOf, inOutOf, timeScaleOf } from '../project/timeline.ts';
import type { Document } from '../project/types.ts';
import { earlier, type Range, ZERO } from '../time/flicks.ts';
import { parseRange } from '../time/parse.ts';

/** `text` is `A-B`, `in-out` or `selection`; without it, everything. `name` says what is being rendered. */
export function rangeToRender({ project, cursor }: Document, text: string | undefined, name: string): Range {
  const duration = durationOf(project);
  if (duration === 0) throw new UserError(`There is nothing to render: ${name} has no clips.`);
  if (text === undefined) return { start: ZERO, end: duration };
  if (text !== 'in-out' && text !== 'selection') return parseRange(text, timeScaleOf(project), name);
  const marked = text === 'selection' ? cursor.selection : inOutOf(project);
  if (!marked || marked.start >= duration) {
    throw new UserError(
      `There is no ${text === 'selection' ? 'selection' : 'pair of in and out points'} within ${name}; give a range such as 10-20.`,
    );
  }
  return { start: marked.start, end: earlier(marked.end, duration) };
}
