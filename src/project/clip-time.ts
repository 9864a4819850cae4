// A clip's speed and direction turn its source into what is, in effect, other footage, with a time of its own: clip
// time. It runs at the timeline's pace, so cutting and trimming need not know about speed.
//
//     source time       0 1 2 3 4 5
//     at speed 2        0   1   2
//     in reverse        0 -1 -2 -3 -4 -5
//
// The mapping depends only on the settings, and never on where the clip starts, so a split changes no frame.
import { memoized } from '../base/memo.ts';
import { clamp, firstIndexWhere } from '../base/numbers.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { between, flicks, SECOND } from '../time/flicks.ts';
import type { Curve } from './curves.ts';
import { valueAt } from './curves.ts';
import type { ClipSettings } from './types.ts';

/** Between two points the speed is constant. Beyond the first and the last, it stays as it was. */
export interface TimePoint {
  readonly clipTime: number;
  readonly sourceTime: number;
}

/** A changing speed is followed in steps about this long, which are too short to hear. */
const STEP = SECOND / 100;
const MAX_STEPS = 200;

function forwardPoints(speed: Curve): TimePoint[] {
  const [first, last] = [speed.keys[0], speed.keys.at(-1)];
  const start = first?.time ?? 0;
  const times = speed.keys.slice(1).flatMap(({ time }, index) => {
    const before = speed.keys[index]?.time ?? time;
    const count = time > before ? clamp(Math.ceil((time - before) / STEP), 1, MAX_STEPS) : 0;
    return Array.from({ length: count }, (_, step) => before + ((time - before) * (step + 1)) / count);
  });
  const firstSpeed = first?.value ?? speed.value;
  let point = { clipTime: start / firstSpeed, sourceTime: start as number };
  const points = [{ clipTime: point.clipTime - SECOND, sourceTime: start - firstSpeed * SECOND }, point];
  for (const sourceTime of times) {
    const middle = flicks((point.sourceTime + sourceTime) / 2);
    point = { clipTime: point.clipTime + (sourceTime - point.sourceTime) / valueAt(speed, middle), sourceTime };
    points.push(point);
  }
  const lastSpeed = last?.value ?? speed.value;
  return [...points, { clipTime: point.clipTime + SECOND, sourceTime: point.sourceTime + lastSpeed * SECOND }];
}

/** The points in the order of their clip times. There are none if clip time is the source's own. */
export const timePointsOf = memoized(({ curves: { speed }, reverse }: ClipSettings): readonly TimePoint[] => {
  if (!speed && !reverse) return [];
  const points = forwardPoints(speed ?? { value: 1, keys: [] });
  return reverse ? points.map((point) => ({ ...point, clipTime: -point.clipTime })).reverse() : points;
});

export function isRetimed(settings: ClipSettings | undefined): boolean {
  return settings !== undefined && timePointsOf(settings).length > 0;
}

/** Whether a clip shows anything but its source's frames at their own pace. */
export function isRetimedOrHeld(settings: ClipSettings | undefined): boolean {
  return isRetimed(settings) || settings?.hold !== undefined;
}

function convert(settings: ClipSettings | undefined, time: Flicks, from: keyof TimePoint, to: keyof TimePoint): Flicks {
  const points = settings ? timePointsOf(settings) : [];
  const sign = settings?.reverse && from === 'sourceTime' ? -1 : 1;
  const after = firstIndexWhere(points, (point) => sign * point[from] > sign * time);
  const index = clamp(after, 1, points.length - 1);
  const [a, b] = [points[index - 1], points[index]];
  return a && b ? flicks(a[to] + ((time - a[from]) * (b[to] - a[to])) / (b[from] - a[from])) : time;
}

export function toSourceTime(settings: ClipSettings | undefined, clipTime: Flicks): Flicks {
  return convert(settings, clipTime, 'clipTime', 'sourceTime');
}

export function toClipTime(settings: ClipSettings | undefined, sourceTime: Flicks): Flicks {
  return convert(settings, sourceTime, 'sourceTime', 'clipTime');
}

export function toSourceRange(settings: ClipSettings | undefined, { start, end }: Range): Range {
  return between(toSourceTime(settings, start), toSourceTime(settings, end));
}

export function toClipRange(settings: ClipSettings | undefined, { start, end }: Range): Range {
  return between(toClipTime(settings, start), toClipTime(settings, end));
}
