declare const unit: unique symbol;

/** A whole number of 1/705,600,000 s. Every common frame and sample rate divides that, so cuts never drift. */
export type Flicks = number & { readonly [unit]: 'flicks' };

export const SECOND = 705_600_000 as Flicks;
export const ZERO = 0 as Flicks;
/** 100 days; well inside what a double counts exactly. */
export const MAX_TIME = (100 * 86_400 * SECOND) as Flicks;
/** Times this close are one time: rates that do not divide a second leave such crumbs. Far below any sample. */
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

/** The smallest range that holds the moment. */
export function momentAt(time: Flicks): Range {
  return { start: time, end: flicks(time + 1) };
}

/** From the first start to the last end. */
export function boundingRange(ranges: readonly Range[]): Range | undefined {
  return ranges.length === 0
    ? undefined
    : ranges.reduce((hull, { start, end }) => ({ start: earlier(hull.start, start), end: later(hull.end, end) }), {
        start: MAX_TIME,
        end: flicks(-MAX_TIME),
      });
}
