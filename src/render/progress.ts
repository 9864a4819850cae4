import { fromSeconds, lengthOf, type Range, toSeconds } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { type Rate, valueOfRatio } from '../time/rate.ts';

export interface Progress {
  readonly fraction: number;
  /** Such as "112 fps, 3.7×, 0:41 left". */
  readonly detail: string;
  readonly fps?: number | undefined;
  readonly secondsLeft?: number | undefined;
}

/** The footage that a job covers, from which its speed is computed. */
export interface Workload {
  readonly range: Range;
  readonly frameRate?: Rate | undefined;
}

export function printTimeLeft(seconds: number): string {
  return printClock(fromSeconds(Math.ceil(seconds)), 0);
}

export function describeSpeed(
  fps: number | undefined,
  speed: number | undefined,
  secondsLeft: number | undefined,
): string {
  const parts = [
    fps && `${Math.round(fps)} fps`,
    speed && `${speed.toFixed(speed < 10 ? 1 : 0)}×`,
    secondsLeft !== undefined && `${printTimeLeft(secondsLeft)} left`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** Turns a job's fractions into progress with a speed and the time left, measured over the last few seconds. */
export function progressMeter(listener: (progress: Progress) => void, workload?: Workload): (fraction: number) => void {
  const MEMORY_MS = 8000;
  const startedAt = performance.now();
  const history: { at: number; fraction: number }[] = [];
  return (fraction) => {
    const at = performance.now();
    while (history.length > 1 && at - (history[0]?.at ?? at) > MEMORY_MS) history.shift();
    const [oldest = { at, fraction }] = history;
    history.push({ at, fraction });
    const perSecond = ((fraction - oldest.fraction) * 1000) / (at - oldest.at);
    // The first second is mostly start-up, and would give an estimate of hours.
    if (!(perSecond > 0) || at - startedAt < 1000) return listener({ fraction, detail: '' });
    const speed = workload && perSecond * toSeconds(lengthOf(workload.range));
    const fps = speed && workload.frameRate && speed * valueOfRatio(workload.frameRate);
    const secondsLeft = (1 - fraction) / perSecond;
    listener({ fraction, fps, secondsLeft, detail: describeSpeed(fps, speed, secondsLeft) });
  };
}

/** A bar of exactly `width` cells, drawn to an eighth of a cell. */
export function progressBar(fraction: number, width: number): string {
  const eighths = Math.round(fraction * width * 8);
  return ('█'.repeat(eighths >> 3) + (eighths % 8 === 0 ? '' : '▏▎▍▌▋▊▉'.charAt((eighths % 8) - 1))).padEnd(width);
}
