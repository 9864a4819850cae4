// Sets the values and keyframes of a track's parameters.

import { clamp } from '../base/numbers.ts';
import { controlsOf, curveOf, FADERS, familyOf } from '../project/controls.ts';
import type { Curve, Keyframe, KeyframeShape } from '../project/curves.ts';
import { constantCurve, indexAfter, keyframeAt, keyframesIn, valueAt } from '../project/curves.ts';
import type { Control } from '../project/definitions.ts';
import type { Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { lengthOf, plus, ZERO } from '../time/flicks.ts';
import { spliceCurve } from './curve-splicing.ts';
import { withEffect } from './effects.ts';

/** Sets one of a track's curves. A curve that is constant at its neutral value is removed instead. */
export function withCurve(track: Track, name: string, curve: Curve): Track {
  if (curve === track.curves[name]) return track;
  const { [name]: _, ...others } = track.curves;
  const isNeutral = curve.keys.length === 0 && curve.value === controlsOf(track).get(name)?.neutral;
  return { ...track, curves: isNeutral ? others : { ...track.curves, [name]: curve } };
}

export function clampToControl({ lowest, highest, choices }: Control, value: number): number {
  return clamp(Number(value.toFixed(choices ? 0 : 6)), lowest, highest) + 0;
}

/** Sets a keyframe's value, shortening any handle that would lead out of the control's range. */
export function withValue(keyframe: Keyframe, control: Control, wanted: number): Keyframe {
  const value = clampToControl(control, wanted);
  const handle = (offset: number): number => clamp(offset, control.lowest - value, control.highest - value);
  return {
    ...keyframe,
    value,
    ...(keyframe.in !== undefined && { in: handle(keyframe.in) }),
    ...(keyframe.out !== undefined && { out: handle(keyframe.out) }),
  };
}

/** Adds a keyframe, replacing the last one at the same time. */
export function withKeyframe(curve: Curve, keyframe: Keyframe): Curve {
  const next = indexAfter(curve.keys, keyframe.time);
  const replaced = keyframeAt(curve, keyframe.time) ? 1 : 0;
  return { ...curve, keys: curve.keys.toSpliced(next - replaced, replaced, keyframe) };
}

/** Adds a keyframe with the curve's value at `time`, unless there is one already. */
export function ensureKeyframe(curve: Curve, control: Control, time: Flicks, shape: KeyframeShape): Curve {
  if (keyframeAt(curve, time)) return curve;
  return withKeyframe(curve, {
    time,
    value: clampToControl(control, valueAt(curve, time)),
    shape: control.choices ? 'step' : shape,
  });
}

/** Removes the keyframes in `range`, including those at both of its ends. */
export function withoutKeyframes(curve: Curve, range: Range): Curve {
  const removed = new Set(keyframesIn(curve, range));
  return removed.size === 0 ? curve : { ...curve, keys: curve.keys.filter((keyframe) => !removed.has(keyframe)) };
}

export function withKeyframesChanged(
  curve: Curve,
  keys: readonly Keyframe[],
  change: (keyframe: Keyframe) => Keyframe,
): Curve {
  const chosen = new Set(keys);
  return { ...curve, keys: curve.keys.map((keyframe) => (chosen.has(keyframe) ? change(keyframe) : keyframe)) };
}

/** Decides which keyframes a change to a parameter applies to. */
export interface KeyframeTarget {
  readonly time: Flicks;
  /** If this range holds any keyframes, the change applies to all of them. */
  readonly span?: Range | undefined;
  /** If set, a keyframe of this shape is created at `time`. */
  readonly auto?: KeyframeShape | undefined;
}

/** The keyframes that a change applies to. If there are none, it applies to the curve's default value. */
export function targetedKeyframes(curve: Curve, { time, span }: KeyframeTarget): readonly Keyframe[] {
  const spanned = span ? keyframesIn(curve, span) : [];
  const before = Math.max(0, indexAfter(curve.keys, time) - 1);
  return spanned.length > 0 ? spanned : curve.keys.slice(before, before + 1);
}

export type ParameterChanges = Readonly<Record<string, (value: number) => number>>;

/** Something on a track that can be animated: its name, its range and its curve. */
export interface Parameter {
  readonly name: string;
  readonly control: Control;
  readonly curve: Curve;
  /** Set if the parameter belongs to one of the track's effects. */
  readonly of?: { readonly effect: number; readonly parameter: string };
  /** Set if the parameter gets no keyframe merely because another of its family does. */
  readonly isIndependent?: boolean;
}

/** Applies `changes` to a family of parameters. If one of them gets a new keyframe, they all do. */
export function applyChanges(
  family: readonly Parameter[],
  changes: ParameterChanges,
  target: KeyframeTarget,
): Parameter[] {
  const { time, span, auto } = target;
  const spans = span !== undefined && family.some(({ curve }) => keyframesIn(curve, span).length > 0);
  return family.map((parameter) => {
    const { name, control } = parameter;
    const change = Object.hasOwn(changes, name) ? changes[name] : undefined;
    const curve =
      auto && !spans && (change || !parameter.isIndependent)
        ? ensureKeyframe(parameter.curve, control, time, auto)
        : parameter.curve;
    if (!change) return { ...parameter, curve };
    if (curve.keys.length === 0)
      return { ...parameter, curve: constantCurve(clampToControl(control, change(curve.value))) };
    const reached = targetedKeyframes(curve, spans ? target : { time });
    return {
      ...parameter,
      curve: withKeyframesChanged(curve, reached, (keyframe) => withValue(keyframe, control, change(keyframe.value))),
    };
  });
}

export function trackParameters(track: Track): Parameter[] {
  return [...controlsOf(track)].map(([name, control]) => ({ name, control, curve: curveOf(track, name) }));
}

function withParameter(track: Track, { name, control, curve, of }: Parameter): Track {
  const effect = of && track.effects[of.effect];
  if (!of || !effect) return withCurve(track, name, curve);
  const isUnset = !effect.curves[of.parameter] && curve.keys.length === 0 && curve.value === control.neutral;
  return isUnset
    ? track
    : withEffect(track, of.effect, { ...effect, curves: { ...effect.curves, [of.parameter]: curve } });
}

export function withParameters(track: Track, parameters: readonly Parameter[]): Track {
  return parameters.reduce(withParameter, track);
}

export function withParameterChanges(
  track: Track,
  changes: ParameterChanges,
  target: KeyframeTarget,
  parameters: readonly Parameter[] = trackParameters(track),
): Track {
  const families = [...new Set(Object.keys(changes).map(familyOf))];
  return withParameters(
    track,
    families.flatMap((family) =>
      applyChanges(
        parameters.filter(({ name }) => familyOf(name) === family),
        changes,
        target,
      ),
    ),
  );
}

/** Applies `change` to the curve's default value and to every keyframe. */
export function withAllValues({ control, curve }: Parameter, change: (value: number) => number): Curve {
  return {
    value: clampToControl(control, change(curve.value)),
    keys: curve.keys.map((keyframe) => withValue(keyframe, control, change(keyframe.value))),
  };
}

/** Replaces the keyframes in `range` by `inserted`, whose times count from `range.start`. */
export function withKeyframesPasted({ control, curve }: Parameter, range: Range, inserted: readonly Keyframe[]): Curve {
  const own = inserted.map((keyframe) =>
    withValue({ ...keyframe, time: plus(keyframe.time, range.start) }, control, keyframe.value),
  );
  return { ...curve, keys: [...withoutKeyframes(curve, range).keys, ...own].sort((a, b) => a.time - b.time) };
}

/** Fades `range` in or out, and leaves the level on both sides of it unchanged. */
export function withFade(track: Track, range: Range, way: 'in' | 'out'): Track {
  if (track.kind === 'subtitle') return track;
  const { lowest } = FADERS[track.kind];
  const curve = curveOf(track, 'fade');
  const full = valueAt(curve, way === 'in' ? range.end : range.start);
  // A straight line in dB is silent for most of its length, so sound leaves silence steeply.
  const handle = track.kind === 'audio' ? full - lowest : undefined;
  const [first, last] = way === 'in' ? [lowest, full] : [full, lowest];
  const shape = track.kind === 'audio' ? 'bezier' : 'linear';
  const keys: Keyframe[] = [
    { time: ZERO, value: first, shape, ...(handle && way === 'in' ? { out: handle } : {}) },
    { time: lengthOf(range), value: last, shape, ...(handle && way === 'out' ? { in: handle } : {}) },
  ];
  return withCurve(track, 'fade', spliceCurve(curve, range, { value: full, keys }, lengthOf(range)));
}
