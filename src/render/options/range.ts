import { UserError } from '../../base/errors.ts';
import { durationOf, hasClips, inOutOf, timeScaleOf } from '../../project/timeline.ts';
import type { Document } from '../../project/types.ts';
import { earlier, type Range, ZERO } from '../../time/flicks.ts';
import { parseRange } from '../../time/parse.ts';

/**
 * Resolves `A-B`, `in-out`, `selection` or `marked` to a range; by default, the whole project. `name` is for error
 * messages.
 */
export function rangeToRender({ project, cursor }: Document, given: string | undefined, name: string): Range {
  // Subtitles that outlast the film do not lengthen it.
  const duration = durationOf({ ...project, tracks: project.tracks.filter(({ kind }) => kind !== 'subtitle') });
  if (duration === 0)
    throw new UserError(
      `There is nothing to render: ${name} has no ${hasClips(project) ? 'picture or sound' : 'clips'}.`,
    );
  const text = given !== 'marked' ? given : cursor.selection ? 'selection' : inOutOf(project) && 'in-out';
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
