import type { Sources } from './sources.ts';

export interface Bench {
  readonly folder: string;
  readonly sources: Sources;
  readonly runs: number;
}

/** What was measured, cutty's figure, the peer's, their ratio and the target. */
export type Line = readonly string[];
export type Row = (bench: Bench) => Promise<Line[]>;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** Runs the two in turn, so that a noisy machine slows both alike. */
export async function inTurn<Ours, Theirs>(
  runs: number,
  ours: () => Promise<Ours> | Ours,
  theirs: () => Promise<Theirs> | Theirs,
): Promise<[Ours[], Theirs[]]> {
  const results: [Ours[], Theirs[]] = [[], []];
  for (let run = 0; run < runs; run++) {
    results[0].push(await ours());
    results[1].push(await theirs());
  }
  return results;
}

export function figure(value: number, unit: string): string {
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export function verdict(met: boolean, target: string): string {
  return `${target}: ${met ? 'met' : 'MISSED'}`;
}

/** `most` is the highest ratio that meets the target. */
export function compared(
  what: string,
  unit: string,
  ours: readonly number[],
  theirs: readonly number[],
  most?: number,
): Line {
  const ratio = median(ours) / median(theirs);
  const target = most === undefined ? '' : verdict(ratio <= most, `≤ ${most}×`);
  return [what, figure(median(ours), unit), figure(median(theirs), unit), `${ratio.toFixed(2)}×`, target];
}
