// Frame and sample rates as exact ratios. A "unit" is one frame or one sample.
import { UsageError } from '../base/errors.ts';
import { type Flicks, flicks, SECOND, TIME_EPSILON } from './flicks.ts';

export interface Ratio {
  readonly num: number;
  readonly den: number;
}

/** Frames or samples ("units") a second. */
export type Rate = Ratio;

export function perSecond(count: number): Rate {
  return { num: count, den: 1 };
}

export function valueOfRatio(ratio: Ratio): number {
  return ratio.num / ratio.den;
}

export function sameRatio(a: Ratio, b: Ratio): boolean {
  return a.num * b.den === b.num * a.den;
}

function floorDivide(dividend: bigint, divisor: bigint): number {
  const quotient = dividend / divisor;
  return Number(dividend % divisor < 0n ? quotient - 1n : quotient);
}

/** The time at which a unit starts. It is computed from the origin, so rounding errors never add up. */
export function startOfUnit(unit: number, rate: Rate): Flicks {
  const length = (SECOND * rate.den) / rate.num;
  if (Number.isInteger(length)) return flicks(unit * length);
  const num = BigInt(rate.num);
  return flicks(floorDivide(2n * BigInt(unit) * BigInt(SECOND) * BigInt(rate.den) + num, 2n * num));
}

/** The unit during which `time` falls. */
export function unitAt(time: Flicks, rate: Rate): number {
  return floorDivide(BigInt(time + TIME_EPSILON) * BigInt(rate.num), BigInt(SECOND) * BigInt(rate.den));
}

/** How many units start before `time`. */
export function unitsBefore(time: Flicks, rate: Rate): number {
  return 0 - unitAt(flicks(-time), rate);
}

export function floorTo(time: Flicks, rate: Rate): Flicks {
  return startOfUnit(unitAt(time, rate), rate);
}

export function ceilTo(time: Flicks, rate: Rate): Flicks {
  return startOfUnit(unitsBefore(time, rate), rate);
}

export function roundTo(time: Flicks, rate: Rate): Flicks {
  return floorTo(flicks(time + startOfUnit(1, rate) / 2 - TIME_EPSILON), rate);
}

/** Prints a rate as "25", "29.97" or "23.976". */
export function printRate(rate: Rate): string {
  return String(Number(valueOfRatio(rate).toFixed(3)));
}

/** Parses "25" or "30000/1001". Rounded NTSC rates such as "29.97" give the exact ratio. */
export function parseRatio(text: string): Ratio | undefined {
  const [, first, second = '1'] = /^(\d{1,9}(?:\.\d{1,6})?)(?:[/:](\d{1,9}(?:\.\d{1,6})?))?$/.exec(text) ?? [];
  const [num, den] = [Number(first), Number(second)];
  if (!(num > 0 && den > 0)) return undefined;
  const ntscBase = [24, 30, 48, 60, 120].find((rate) => den === 1 && Math.abs(rate / 1.001 - num) < 0.005);
  return ntscBase ? { num: ntscBase * 1000, den: 1001 } : reduceRatio(Math.round(num * 1e6), Math.round(den * 1e6));
}

export function reduceRatio(num: number, den: number): Ratio {
  let [divisor, rest] = [num, den];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  return { num: num / divisor, den: den / divisor };
}

export function parseRatioOf(text: string, what: string, lowest: number, highest: number): Ratio {
  const value = parseRatio(text);
  if (value && valueOfRatio(value) >= lowest && valueOfRatio(value) <= highest && value.num < 2 ** 31) return value;
  throw new UsageError(`${what} must be from ${lowest} to ${highest}, as a decimal or a fraction, not "${text}".`);
}

/** Recovers the exact rate from a number that another program has rounded. */
export function rateNear(value: number): Rate {
  const ntscBase = Math.round(value * 1.001);
  const isNtsc = ntscBase > 0 && ntscBase % 6 === 0 && Math.abs(ntscBase / 1.001 - value) < 0.005;
  return isNtsc ? { num: ntscBase * 1000, den: 1001 } : reduceRatio(Math.max(1, Math.round(value * 1000)), 1000);
}
