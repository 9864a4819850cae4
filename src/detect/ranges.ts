// Turns the engine's measurements into ranges of time.

import { firstIndexWhere } from '../base/numbers.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { boundingRange, lengthOf, MAX_TIME, minus, plus, ZERO } from '../time/flicks.ts';
import type { Rate } from '../time/rate.ts';
import { ceilTo, floorTo } from '../time/rate.ts';

/** The ranges in which `matches` is true for every step, where step n starts at `timeOf(n)`. */
export function runsOf(steps: number, matches: (step: number) => boolean, timeOf: (step: number) => Flicks): Range[] {
  const runs: Range[] = [];
  for (let step = 0; step < steps; step++) {
    const first = step;
    while (step < steps && matches(step)) step++;
    if (step > first) runs.push({ start: timeOf(first), end: timeOf(step) });
  }
  return runs;
}

export function overlapsOf(first: readonly Range[], second: readonly Range[]): Range[] {
  return first.filter(
    (each) => (second[firstIndexWhere(second, ({ end }) => end > each.start)]?.start ?? MAX_TIME) < each.end,
  );
}

/** Groups pauses that are at most `longestSpot` apart into breaks. A break includes its first and last pause. */
export function findAdBreaks(pauses: readonly Range[], whole: Range, longestSpot: Flicks, shortest: Flicks): Range[] {
  const rows: Range[][] = [];
  // Black at either end of the recording belongs to no break.
  for (const pause of pauses.filter(({ start, end }) => start > whole.start && end < whole.end)) {
    const row = rows.at(-1);
    if (row && pause.start - (row.at(-1)?.end ?? ZERO) <= longestSpot) row.push(pause);
    else rows.push([pause]);
  }
  return rows
    .flatMap((row) => (row.length > 1 ? (boundingRange(row) ?? []) : []))
    .filter((each) => lengthOf(each) >= shortest);
}

/** Shortens each range by `margin`, except at the ends of `whole`, and then rounds it inward to the grid. */
export function shrinkByMargin(ranges: readonly Range[], whole: Range, margin: Flicks, grid: Rate): Range[] {
  return ranges
    .map(({ start, end }) => ({
      start: start <= whole.start ? whole.start : ceilTo(plus(start, margin), grid),
      end: end >= whole.end ? whole.end : floorTo(minus(end, margin), grid),
    }))
    .filter((each) => lengthOf(each) > 0);
}
