// Joins neighbouring clips of one source back into one clip.
import { gridOf, sourceTimeBetween, titleOfClip } from '../project/timeline.ts';
import type { Edit, Project, TrackContent } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, flicks, later, minus, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { roundTo } from '../time/rate.ts';
import { haveSameSettings } from './clip-settings.ts';
import { withArmedTracks } from './cut-paste.ts';
import { joinEdits, splitEdits } from './edits.ts';
import { withMarksShifted } from './follow-marks.ts';
import { EMPTY_CONTENT, followEdits } from './track-content.ts';

/** How much source was cut out between two clips that meet at `time`, or undefined if they cannot be joined. */
function skippedBetween(
  content: TrackContent,
  time: Flicks,
  left: Edit | undefined,
  right: Edit | undefined,
): Flicks | undefined {
  if (
    !left?.media ||
    !right?.media ||
    left.media.path !== right.media.path ||
    left.stream !== right.stream ||
    left.channel !== right.channel ||
    titleOfClip(left) !== titleOfClip(right) ||
    !haveSameSettings(left, right)
  )
    return undefined;
  if (left.media.kind === 'none' && !left.settings) return ZERO;
  const reached = plus(left.sourceStart, sourceTimeBetween(content, minus(time, left.length), time));
  return right.sourceStart + right.length > left.sourceStart + TIME_EPSILON
    ? minus(right.sourceStart, reached)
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
  const rejoined = withArmedTracks(project, (track) => {
    const [before, after] = splitEdits(track.edits, time);
    const [left, right] = [before.at(-1), after[0]];
    const exact =
      before.length + after.length === track.edits.length ? skippedBetween(track, time, left, right) : undefined;
    if (!left || !right || exact === undefined) return track;
    const skipped = track.curves.speed ? roundTo(exact, gridOf(project)) : exact;
    growth ??= skipped;
    const edits = joinEdits(
      before.slice(0, -1),
      [{ ...left, length: flicks(left.length + skipped + right.length) }],
      after.slice(1),
    );
    const range = { start: earlier(time, plus(time, skipped)), end: time };
    return {
      ...followEdits(track, project.settings, range, later(skipped, ZERO), 'before', { ...EMPTY_CONTENT, edits }),
      edits,
    };
  });
  return growth === undefined ? project : withMarksShifted(rejoined, time, growth);
}

/** Removes the cuts in `range` across which the source is continuous. Returns the same project if there are none. */
export function joinIn(project: Project, range: Range): Project {
  const rejoined = withArmedTracks(project, (track) => {
    const result: Edit[] = [];
    let start = ZERO;
    for (const edit of track.edits) {
      const left = result.at(-1);
      const isContinuous =
        start >= range.start &&
        start <= range.end &&
        Math.abs(skippedBetween(track, start, left, edit) ?? Infinity) <= TIME_EPSILON &&
        !(edit.media && edit.transition);
      if (left && isContinuous) result[result.length - 1] = { ...left, length: plus(left.length, edit.length) };
      else result.push(edit);
      start = plus(start, edit.length);
    }
    return { ...track, edits: result };
  });
  return rejoined.tracks.some((track, index) => track.edits.length !== project.tracks[index]?.edits.length)
    ? rejoined
    : project;
}
