// Wraps a plan so that its picture comes out at another size or rate.
import type { Format, Size } from '../project/types.ts';
import { MAX_TIME, ZERO } from '../time/flicks.ts';
import { valueOfRatio } from '../time/rate.ts';
import type { Plan, PlanClip, PlanTrack } from './types.ts';

const NEUTRAL_CURVES = Object.fromEntries(
  Object.entries({ fade: 100, speed: 1, 'camera-zoom': 1, 'projector-zoom': 1 }).map(([name, value]) => [
    name,
    { value, keys: [] },
  ]),
);

/** A track that only shows its clips. */
export function plainTrack({ width, height }: Size, fit: PlanTrack['fit'], clips: readonly PlanClip[]): PlanTrack {
  return {
    index: 0,
    width,
    height,
    fit,
    masks: [],
    effects: [],
    hidden: false,
    touches: [],
    curves: NEUTRAL_CURVES,
    clips,
  };
}

/** The picture of a plan at another size or rate, with bars where its shape differs. */
export function reformatPlan(plan: Plan, format: Format): Plan {
  const shapeOf = ({ width, height, pixelAspect }: Format): number => (width * valueOfRatio(pixelAspect)) / height;
  // A shape that differs only by rounding is stretched, rather than given thin bars.
  const fit = Math.abs(shapeOf(format) / shapeOf(plan.format) - 1) < 0.03 ? 'stretch' : 'fit';
  return {
    ...plan,
    format,
    sources: [
      { path: '', stream: 0, gains: [], alpha: false, misfit: 'the size or the rate is changed', nested: plan },
    ],
    video: [plainTrack(format, fit, [{ start: ZERO, end: MAX_TIME, source: 0, sourceStart: ZERO }])],
  };
}
