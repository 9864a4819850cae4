// Time as a whole number of flicks, and ranges of it.

declare const unit: unique symbol;

/** A whole number of 1/705,600,000 s. Every common frame and sample rate divides that, so cuts never drift. */
export type Flicks = number & { readonly [unit]: 'flicks' };

export const SECOND = 705_600_000 as Flicks;
export const ZERO = 0 as Flicks;
/** The longest time allowed: 100 days, which a double still counts exactly. */
export const MAX_TIME = (100 * 86_400 * SECOND) as Flicks;
/** Times this close count as equal. It absorbs the rounding of odd rates, and is far shorter than a sample. */
export const TIME_EPSILON = 500 as Flicks;

export function flicks(count: number): Flicks {
  return (Math.round(count) + 0) as Flicks;
}

export function fromSeconds(seconds: number): Flicks {
  return flicks(seconds * SECOND);
}

export function toSeconds(time: Flicks): number {
  return time / SECOND;
}

export function plus(a: Flicks, b: Flicks): Flicks {
  return (a + b) as Flicks;
}

export function minus(a: Flicks, b: Flicks): Flicks {
  return (a - b) as Flicks;
}

export function earlier(a: Flicks, b: Flicks): Flicks {
  return a < b ? a : b;
}

export function later(a: Flicks, b: Flicks): Flicks {
  return a > b ? a : b;
}

export function coincide(a: Flicks, b: Flicks): boolean {
  return Math.abs(a - b) <= TIME_EPSILON;
}

/** Includes `start`, excludes `end`. */
export interface Range {
  readonly start: Flicks;
  readonly end: Flicks;
}

export function lengthOf(range: Range): Flicks {
  return minus(range.end, range.start);
}

export function between(a: Flicks, b: Flicks): Range {
  return { start: earlier(a, b), end: later(a, b) };
}

export function shifted({ start, end }: Range, by: Flicks): Range {
  return { start: plus(start, by), end: plus(end, by) };
}

export function overlapOf(a: Range, b: Range): Range {
  return { start: later(a.start, b.start), end: earlier(a.end, b.end) };
}

/** The shortest range that contains `time`. */
export function momentAt(time: Flicks): Range {
  return { start: time, end: flicks(time + 1) };
}

/** The range from the earliest start to the latest end; undefined if there are no ranges. */
export function boundingRange(ranges: readonly Range[]): Range | undefined {
  return ranges.length === 0
    ? undefined
    : ranges.reduce((hull, { start, end }) => ({ start: earlier(hull.start, start), end: later(hull.end, end) }), {
        start: MAX_TIME,
        end: flicks(-MAX_TIME),
      });
}
