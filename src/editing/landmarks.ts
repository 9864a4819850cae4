// Places on the timeline to jump between.
import { firstIndexWhere } from '../base/numbers.ts';
import { durationOf, gridOf, placeClips } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import { type Flicks, ZERO } from '../time/flicks.ts';
import { roundTo } from '../time/rate.ts';

/** The kinds of place. A `mark` is a cut, a label, or the in or out point. */
export const LANDMARKS = ['mark', 'cut', 'label'] as const;
export type Landmark = (typeof LANDMARKS)[number];

function cutsNear(project: Project, time: Flicks): Flicks[] {
  const grid = gridOf(project);
  return project.tracks.flatMap((track) => {
    const placed = placeClips(track.edits);
    const here = firstIndexWhere(placed, ({ end }) => end > time);
    return placed
      .slice(Math.max(0, here - 3), here + 3)
      .flatMap(({ start, end }) => [roundTo(start, grid), roundTo(end, grid)]);
  });
}

/** The nearest landmark strictly after (1) or before (-1) `time`. The timeline's ends count too. */
export function nextLandmark(project: Project, time: Flicks, direction: 1 | -1, kind: Landmark): Flicks | undefined {
  const times = [
    ZERO,
    durationOf(project),
    ...(kind === 'label' ? [] : cutsNear(project, time)),
    ...(kind === 'cut' ? [] : project.labels.map((label) => label.time)),
    ...(kind === 'mark' ? [project.inPoint ?? ZERO, project.outPoint ?? ZERO] : []),
  ];
  return times.filter((each) => (each - time) * direction > 0).sort((a, b) => (a - b) * direction)[0];
}
