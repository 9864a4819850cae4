import { DUST, type Flicks, flicks, SECOND } from './flicks.ts';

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

function divideDown(dividend: bigint, divisor: bigint): number {
  const quotient = dividend / divisor;
  return Number(dividend % divisor < 0n ? quotient - 1n : quotient);
}

/** Rounds once, from the origin, never by accumulation. */
export function startOfUnit(unit: number, rate: Rate): Flicks {
  const length = (SECOND * rate.den) / rate.num;
  if (Number.isInteger(length)) return flicks(unit * length);
  const num = BigInt(rate.num);
  return flicks(divideDown(2n * BigInt(unit) * BigInt(SECOND) * BigInt(rate.den) + num, 2n * num));
}

/** The unit during which `time` falls. */
export function unitAt(time: Flicks, rate: Rate): number {
  return divideDown(BigInt(time + DUST) * BigInt(rate.num), BigInt(SECOND) * BigInt(rate.den));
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
  return floorTo(flicks(time + startOfUnit(1, rate) / 2 - DUST), rate);
}

/** "25", "29.97", "23.976". */
export function printRate(rate: Rate): string {
  return String(Number(valueOfRatio(rate).toFixed(3)));
}
