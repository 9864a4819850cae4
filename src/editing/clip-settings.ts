// Changes a clip's own settings, and keeps its fades and effects at its edges when those move.
import { clipControlNamed, NEUTRAL_SETTINGS } from '../project/clip-controls.ts';
import { toClipTime, toSourceRange, toSourceTime } from '../project/clip-time.ts';
import type { Curve } from '../project/curves.ts';
import { clipRangeOf, generatorOf } from '../project/timeline.ts';
import type { Clip, ClipSettings, Effect, Track, TrackKind } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import {
  coincide,
  earlier,
  flicks,
  lengthOf,
  minus,
  overlapOf,
  plus,
  shifted,
  TIME_EPSILON,
  ZERO,
} from '../time/flicks.ts';
import { withEffectCurves } from './effects.ts';
import type { FoundClip } from './linked-clips.ts';

export function settingsOf({ settings }: Clip): ClipSettings {
  return settings ?? NEUTRAL_SETTINGS;
}

/** Neutral settings are not stored, so a clip that has been reset is just like one that was never set. */
export function withClipSettings({ settings: _, ...clip }: Clip, kind: TrackKind, settings: ClipSettings): Clip {
  const { curves: all, effects, ...options } = settings;
  const curves = Object.entries(all).filter(
    ([name, { keys, value }]) => keys.length > 0 || value !== clipControlNamed(kind, name)?.neutral,
  );
  const others = Object.entries(options).filter(([, value]) => value !== undefined);
  if (curves.length + effects.length + others.length === 0) return clip;
  return { ...clip, settings: { curves: Object.fromEntries(curves), effects, ...Object.fromEntries(others) } };
}

export function haveSameSettings(one: Clip, other: Clip): boolean {
  return one.settings === other.settings || JSON.stringify(one.settings) === JSON.stringify(other.settings);
}

/** How long a clip that plays `played` fades in and out. A fade that a split has cut counts for the part that is left. */
export function fadeLengthsOf({ fadeIn, fadeOut }: ClipSettings, played: Range): { in: Flicks; out: Flicks } {
  const left = (fade: Range | undefined): Flicks => flicks(Math.max(0, fade ? lengthOf(overlapOf(fade, played)) : 0));
  return { in: left(fadeIn), out: left(fadeOut) };
}

/** Puts a fade at one edge of a clip that plays `played`. A length of 0 removes the fade. */
export function withFadeLength(settings: ClipSettings, way: 'in' | 'out', wanted: Flicks, played: Range): ClipSettings {
  const length = earlier(wanted, lengthOf(played));
  const isWanted = length > TIME_EPSILON;
  return way === 'in'
    ? { ...settings, fadeIn: isWanted ? { start: played.start, end: plus(played.start, length) } : undefined }
    : { ...settings, fadeOut: isWanted ? { start: minus(played.end, length), end: played.end } : undefined };
}

/** A fade at an edge that moves goes along. One that lay wholly outside the clip is dropped, or it might reappear. */
function movedFade(fade: Range | undefined, edge: keyof Range, before: Range, after: Range): Range | undefined {
  if (!fade || lengthOf(overlapOf(fade, before)) <= TIME_EPSILON) return undefined;
  const isOvertaken = edge === 'start' ? after.start < fade.start : after.end > fade.end;
  const by = coincide(fade[edge], before[edge]) || isOvertaken ? minus(after[edge], fade[edge]) : ZERO;
  return { start: plus(fade.start, by), end: plus(fade.end, by) };
}

/** Adjusts a clip's fades, and the ranges of its effects, after a trim has changed the clip time that it plays. */
export function withEdgesMoved(clip: Clip, kind: TrackKind, before: Range, after: Range): Clip {
  const { settings } = clip;
  if (!settings) return clip;
  const [was, is] = [toSourceRange(settings, before), toSourceRange(settings, after)];
  const movedEffect = (effect: Effect): Effect => ({
    ...effect,
    start: coincide(effect.start, was.start) || is.start < effect.start ? is.start : effect.start,
    end: coincide(effect.end, was.end) || is.end > effect.end ? is.end : effect.end,
  });
  return withClipSettings(clip, kind, {
    ...settings,
    fadeIn: movedFade(settings.fadeIn, 'start', before, after),
    fadeOut: movedFade(settings.fadeOut, 'end', before, after),
    effects: settings.effects.map(movedEffect),
  });
}

/** The source time that a clip's keyframes and effects are placed in. A hold does not stop that time. */
export function keyframeRangeOf(track: Track, found: FoundClip): Range {
  return toSourceRange(found.clip.settings, clipRangeOf(track, found));
}

/** Settings that have been copied from a clip. Their times count from that clip's start. */
export interface CopiedSettings {
  readonly settings: ClipSettings;
  readonly fades: { readonly in: Flicks; readonly out: Flicks };
  /** Set if the first effect is what made the clip's picture. */
  readonly hasGenerator: boolean;
}

function withKeyframesShifted(settings: ClipSettings, by: Flicks): ClipSettings {
  const shiftKeys = <Key extends { readonly time: Flicks }>(keys: readonly Key[]): Key[] =>
    keys.map((key) => ({ ...key, time: plus(key.time, by) }));
  const shiftCurve = (curve: Curve): Curve => ({ ...curve, keys: shiftKeys(curve.keys) });
  const shiftEffect = ({ textKeys, ...effect }: Effect): Effect => ({
    ...withEffectCurves(effect, shiftCurve),
    ...(textKeys && {
      textKeys: Object.fromEntries(Object.entries(textKeys).map(([name, keys]) => [name, shiftKeys(keys)])),
    }),
  });
  return {
    ...settings,
    curves: Object.fromEntries(Object.entries(settings.curves).map(([name, curve]) => [name, shiftCurve(curve)])),
    effects: settings.effects.map(shiftEffect),
  };
}

/** The clip as it must be to play the same when its footage is found `by` later in the source. */
export function withSourceShifted(clip: Clip, by: Flicks): Clip {
  const { settings: old } = clip;
  if (!old || by === 0) return { ...clip, sourceStart: plus(clip.sourceStart, by) };
  const keyed = withKeyframesShifted(old, by);
  const sourceStart = toClipTime(keyed, plus(toSourceTime(old, clip.sourceStart), by));
  const inClipTime = minus(sourceStart, clip.sourceStart);
  const settings = {
    ...keyed,
    effects: keyed.effects.map((effect) => ({ ...effect, ...shifted(effect, by) })),
    ...(old.fadeIn && { fadeIn: shifted(old.fadeIn, inClipTime) }),
    ...(old.fadeOut && { fadeOut: shifted(old.fadeOut, inClipTime) }),
    ...(old.hold !== undefined && { hold: plus(old.hold, by) }),
  };
  return { ...clip, sourceStart, settings };
}

export function copySettings(track: Track, found: FoundClip): CopiedSettings {
  const settings = settingsOf(found.clip);
  return {
    settings: withKeyframesShifted(settings, flicks(-keyframeRangeOf(track, found).start)),
    fades: fadeLengthsOf(settings, clipRangeOf(track, found)),
    hasGenerator: generatorOf(found.clip) !== undefined,
  };
}

/** The settings that a clip gets from a copy. It keeps its held frame, and a title keeps its text. */
export function pastedSettings(track: Track, found: FoundClip, copied: CopiedSettings): ClipSettings {
  const source = keyframeRangeOf(track, found);
  const played = clipRangeOf(track, found);
  const moved = withKeyframesShifted(copied.settings, source.start);
  const pasted = moved.effects.map((effect) => ({ ...effect, ...source }));
  const [theirs, own] = [copied.hasGenerator ? pasted[0] : undefined, generatorOf(found.clip)];
  const ownText = own?.texts.text === undefined ? {} : { text: own.texts.text };
  const generator = own && theirs?.name === own.name ? { ...theirs, texts: { ...theirs.texts, ...ownText } } : own;
  const effects = [...(generator ? [generator] : []), ...pasted.slice(theirs ? 1 : 0)];
  const settings = { ...moved, effects, hold: found.clip.settings?.hold };
  return withFadeLength(withFadeLength(settings, 'in', copied.fades.in, played), 'out', copied.fades.out, played);
}

/** Neutral settings, but for the effect that makes a title or a solid. */
export function resetSettings(clip: Clip): ClipSettings {
  const generator = generatorOf(clip);
  return generator ? { ...NEUTRAL_SETTINGS, effects: [generator] } : NEUTRAL_SETTINGS;
}
