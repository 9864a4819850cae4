// Edits a track's masks. Positions are in the track's pixels.

import { UserError } from '../base/errors.ts';
import {
  controlsOf,
  controlValueAt,
  curveOf,
  MAX_MASK_POINTS,
  POINT_PARTS,
  pointCurveName,
} from '../project/controls.ts';
import { valueAt } from '../project/curves.ts';
import type { Control } from '../project/definitions.ts';
import type { Mask, Track } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import type { Point, Rectangle } from './camera-projector.ts';
import type { KeyframeTarget, ParameterChanges } from './keyframes.ts';
import { clampToControl, withCurve, withParameterChanges } from './keyframes.ts';

/** A point of a mask's outline. Its Bézier handles are offsets from the point. */
export interface MaskPoint extends Point {
  readonly in: Point;
  readonly out: Point;
}

const NO_HANDLE = { x: 0, y: 0 };
/** The length of the handles that approximate a quarter circle, as a fraction of its radius. */
const KAPPA = 0.5522847498;

export function corner({ x, y }: Point): MaskPoint {
  return { x, y, in: NO_HANDLE, out: NO_HANDLE };
}

export function outlineOf(shape: 'rectangle' | 'ellipse', { x, y, width, height }: Rectangle): MaskPoint[] {
  if (shape === 'rectangle')
    return [
      { x, y },
      { x: x + width, y },
      { x: x + width, y: y + height },
      { x, y: y + height },
    ].map(corner);
  return [
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
  ].map(([across = 0, down = 0]) => {
    const out = { x: (-down * KAPPA * width) / 2, y: (across * KAPPA * height) / 2 };
    return { x: x + ((1 + across) * width) / 2, y: y + ((1 + down) * height) / 2, in: { x: -out.x, y: -out.y }, out };
  });
}

export function maskNumbered(track: Track, number: number): Mask | undefined {
  return track.masks.find((mask) => mask.number === number);
}

export function pointsAt(track: Track, mask: Mask, time: Flicks): MaskPoint[] {
  return mask.points.map((point) => {
    const [x = 0, y = 0, inX = 0, inY = 0, outX = 0, outY = 0] = POINT_PARTS.map((part) =>
      controlValueAt(track, pointCurveName(mask.number, point, part), time),
    );
    return { x, y, in: { x: inX, y: inY }, out: { x: outX, y: outY } };
  });
}

export function alongSegment(from: MaskPoint, to: MaskPoint, t: number): Point {
  const u = 1 - t;
  const along = (axis: keyof Point): number =>
    u * u * (u * from[axis] + 3 * t * (from[axis] + from.out[axis])) +
    t * t * (3 * u * (to[axis] + to.in[axis]) + t * to[axis]);
  return { x: along('x'), y: along('y') };
}

function partsOf(point: MaskPoint): number[] {
  return [point.x, point.y, point.in.x, point.in.y, point.out.x, point.out.y];
}

/** The parameter changes that move a mask's point to `point`. */
export function pointChanges(mask: number, id: number, point: MaskPoint): ParameterChanges {
  return Object.fromEntries(
    POINT_PARTS.map((part, index) => [pointCurveName(mask, id, part), () => partsOf(point)[index] ?? 0]),
  );
}

/** Adds or replaces a mask, or removes it if `mask` is undefined. The curves of removed points are removed too. */
export function withMask(track: Track, number: number, mask: Omit<Mask, 'number'> | undefined): Track {
  const masks = [...track.masks.filter((each) => each.number !== number), ...(mask ? [{ ...mask, number }] : [])];
  const changed = { ...track, masks: masks.sort((a, b) => a.number - b.number) };
  return {
    ...changed,
    curves: Object.fromEntries(Object.entries(track.curves).filter(([name]) => controlsOf(changed).has(name))),
  };
}

/**
 * Sets a mask's outline. With as many points as before, this is keyframed like any change; otherwise the mask's
 * animation is discarded.
 */
export function withOutline(
  track: Track,
  number: number,
  outline: readonly MaskPoint[],
  target: KeyframeTarget,
): Track {
  const before = maskNumbered(track, number);
  const subtracts = before?.subtracts ?? false;
  const points = outline.length === before?.points.length ? before.points : outline.map((_, index) => index + 1);
  const ready =
    points === before?.points
      ? track
      : withMask(withMask(track, number, { subtracts, points: [] }), number, { subtracts, points });
  return withParameterChanges(
    ready,
    Object.assign({}, ...outline.map((point, index) => pointChanges(number, points[index] ?? 0, point))),
    target,
  );
}

/** Inserts a point. In an animated mask, it moves with its neighbours at each of their keyframes. */
export function withPointAdded(track: Track, number: number, index: number, place: Point, time: Flicks): Track {
  const mask = maskNumbered(track, number) ?? { number, subtracts: false, points: [] };
  if (mask.points.length >= MAX_MASK_POINTS) throw new UserError(`A mask has at most ${MAX_MASK_POINTS} points.`);
  const id = Math.max(0, ...mask.points) + 1;
  const neighbours = [mask.points.at(index - 1), mask.points[index % mask.points.length]].filter(
    (each) => each !== undefined,
  );
  const grown = withMask(track, number, { ...mask, points: mask.points.toSpliced(index, 0, id) });
  return (['x', 'y'] as const).reduce((changed, axis) => {
    const name = pointCurveName(number, id, axis);
    const curves = neighbours.map((each) => curveOf(track, pointCurveName(number, each, axis)));
    const drift = (at: Flicks): number =>
      curves.reduce((sum, curve) => sum + (valueAt(curve, at) - valueAt(curve, time)) / curves.length, 0);
    const placed = (at: Flicks): number =>
      clampToControl(controlsOf(grown).get(name) as Control, place[axis] + drift(at));
    const keys = (curves[0]?.keys ?? []).map((key) => ({ time: key.time, shape: key.shape, value: placed(key.time) }));
    return withCurve(changed, name, { value: placed(time), keys });
  }, grown);
}

/** Returns the point at `index` with handles that carry the outline through it without a corner. */
export function smoothPoint(points: readonly MaskPoint[], index: number): MaskPoint {
  const [before, point, after] = [-1, 0, 1].map((step) => points.at((index + step) % points.length)) as [
    MaskPoint,
    MaskPoint,
    MaskPoint,
  ];
  const out = { x: (after.x - before.x) / 4, y: (after.y - before.y) / 4 };
  return { ...point, in: { x: -out.x, y: -out.y }, out };
}
