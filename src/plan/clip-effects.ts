// Converts the effects of a clip for the engine.
import { findEffectDefinition } from '../effects/catalogue.ts';
import { newEffect } from '../effects/settings.ts';
import type { Curve } from '../project/curves.ts';
import { knotsOf } from '../project/curves.ts';
import type { EffectDefinition } from '../project/definitions.ts';
import { COLOUR_PARTS, colourCurvesOf, textKeyframeFor } from '../project/text-keyframes.ts';
import type { Effect, MediaKind, ResolvedMedia } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { earlier, flicks, later, MAX_TIME } from '../time/flicks.ts';
import type { PlanCurve, PlanEffect } from './types.ts';

export const ALL_TIME: Range = { start: flicks(-MAX_TIME), end: MAX_TIME };

export interface RunningEffect {
  readonly effect: Effect;
  readonly definition: EffectDefinition;
}

/** The effects that are switched on, and that this machine has. */
export function runningEffects(
  effects: readonly Effect[],
  kind: MediaKind,
  resolvedMedia: ResolvedMedia,
): RunningEffect[] {
  return effects.flatMap((effect) => {
    const definition = effect.on ? findEffectDefinition(resolvedMedia, kind, effect.name) : undefined;
    return definition ? [{ effect, definition }] : [];
  });
}

export function wholeCurve({ value, keys }: Curve): PlanCurve {
  return { value, keys: knotsOf(keys) };
}

/**
 * The engine's effects for one of a clip's. The engine reads a choice once, so there is one for each stretch between the
 * keyframes of choices. `used` is the source time that the clip reads, its transition included.
 */
export function planClipEffect({ effect, definition }: RunningEffect, used: Range): Omit<PlanEffect, 'serial'>[] {
  const keysOfType = (type: string) =>
    definition.parameters.flatMap(({ name, type: own }) => {
      const keys = own === type ? effect.textKeys?.[name] : undefined;
      return keys ? [[name, keys] as const] : [];
    });
  const defaults = newEffect(definition, 0, effect);
  const colours = keysOfType('colour').flatMap(([name, keys]) =>
    colourCurvesOf(keys).map((curve, part) => [`${name}.${COLOUR_PARTS[part]}`, curve] as const),
  );
  const curves = Object.fromEntries(
    [...Object.entries({ ...defaults.curves, ...effect.curves }), ...colours].map(([name, curve]) => [
      name,
      wholeCurve(curve),
    ]),
  );
  const choices = keysOfType('choice');
  const changes = [...new Set(choices.flatMap(([, keys]) => keys.slice(1).map(({ time }) => time)))].sort(
    (a, b) => a - b,
  );
  return [ALL_TIME.start, ...changes].map((start, index) => {
    const active = { start, end: changes[index] ?? ALL_TIME.end };
    const chosen = choices.map(([name, keys]) => [name, textKeyframeFor(keys, start)?.text ?? '']);
    const range = { start: earlier(effect.start, used.start), end: effect.end };
    // A sound effect acts only in its own range, so that range takes in all that the clip reads.
    const heard = { start: later(range.start, active.start), end: earlier(later(range.end, used.end), active.end) };
    return {
      name: effect.name,
      ...(definition.kind === 'video' ? { ...range, active } : { ...heard, end: later(heard.start, heard.end) }),
      curves,
      texts: { ...defaults.texts, ...effect.texts, ...Object.fromEntries(chosen) },
      files: effect.files,
      sharers: [],
      isCopy: false,
    };
  });
}
