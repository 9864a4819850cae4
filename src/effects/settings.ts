// An effect's settings, checked against its declaration.

import { UserError } from '../base/errors.ts';
import { joinWords } from '../base/words.ts';
import type { Parameter } from '../editing/keyframes.ts';
import { curveProblem } from '../project/controls.ts';
import type { Curve } from '../project/curves.ts';
import { constantCurve } from '../project/curves.ts';
import { NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import type { EffectDefinition, NumberParameter, TextParameter } from '../project/definitions.ts';
import type { FoundEffect } from '../project/effects.ts';
import {
  clipEffectsOf,
  effectLabel,
  effectsOf,
  everyEffectOf,
  originalOf,
  SHARED_TRACK,
  sharedTrackOf,
} from '../project/effects.ts';
import { colourAt, textKeyframeFor } from '../project/text-keyframes.ts';
import type { Effect, Project, ResolvedMedia, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { findEffectDefinition } from './catalogue.ts';
import { foreignFamilyOf } from './foreign.ts';
import { loudnessWarnings } from './loudness.ts';

/**
 * A new effect with default settings. A built-in effect stores them all, so that later changes of the defaults leave
 * projects alone.
 */
export function newEffect({ name, parameters }: EffectDefinition, id: number, { start, end }: Range): Effect {
  const own = foreignFamilyOf(name) ? [] : parameters;
  return {
    id,
    name,
    start,
    end,
    on: true,
    curves: Object.fromEntries(
      own.flatMap((each) => (each.type === 'level' ? [[each.name, constantCurve(each.control.neutral)]] : [])),
    ),
    texts: Object.fromEntries(
      own.flatMap((each) => (each.type === 'level' || each.type === 'file' ? [] : [[each.name, each.initial]])),
    ),
    files: {},
  };
}

export function curveIn(effect: Effect, { name, control }: NumberParameter): Curve {
  return effect.curves[name] ?? constantCurve(control.neutral);
}

/** With `time`, the keyframes of a colour or a choice are followed. */
export function textIn(effect: Effect, { name, type, initial }: TextParameter, time?: Flicks): string {
  const keys = effect.textKeys?.[name];
  if (keys && time !== undefined)
    return type === 'colour' ? colourAt(keys, time) : (textKeyframeFor(keys, time)?.text ?? initial);
  return (type === 'file' ? effect.files : effect.texts)[name] ?? initial;
}

/** Describes why `text` is invalid for a parameter, or returns undefined if it is valid. */
export function textProblem({ type, choices }: TextParameter, text: string): string | undefined {
  if (type === 'choice') return choices.includes(text) ? undefined : `must be ${joinWords(choices)}`;
  if (type === 'colour')
    return /^#([0-9a-f]{2}){3,4}$/.test(text) ? undefined : 'must be a colour, as in #ff8000 or white';
  if (type === 'sizes')
    return /^[1-9]\d{0,2}( [1-9]\d{0,2})*$/.test(text)
      ? undefined
      : 'must be whole numbers from 1 to 999, as in "100 60"';
  if (type !== 'points') return text.includes('\0') ? 'must not hold a null character' : undefined;
  const points = text.split(' ').filter(Boolean);
  const isNext = (point: string, index: number): boolean =>
    /^-?\d{1,3}(\.\d+)?,-?\d{1,3}(\.\d+)?$/.test(point) &&
    Number.parseFloat(point) > Number.parseFloat(points[index - 1] ?? '-Infinity');
  return points.length !== 1 && points.every(isNext)
    ? undefined
    : 'must be two or more points in rising order, as in "0,0 50,60 100,100"';
}

/**
 * Throws if a built-in effect has an invalid setting. The ranges of plugins differ between machines, so the engine
 * clamps those itself.
 */
export function checkEffects({ tracks }: Project, file: string): void {
  for (const { track, effect } of everyEffectOf(tracks)) {
    const { name, kind } = tracks[track] as Track;
    for (const parameter of findEffectDefinition(NO_RESOLVED_MEDIA, kind, effect.name)?.parameters ?? []) {
      const problem =
        parameter.type === 'level'
          ? curveProblem(curveIn(effect, parameter), parameter.control)
          : [textIn(effect, parameter), ...(effect.textKeys?.[parameter.name] ?? []).map(({ text }) => text)]
              .map((text) => textProblem(parameter, text))
              .find(Boolean);
      if (problem)
        throw new UserError(
          `${file} is a damaged project (on ${name}, the ${parameter.name} of ${effect.name} ${problem}); repair it in a text editor.`,
        );
    }
  }
}

/** Why an effect that is switched on cannot run, or undefined if it can. */
export function bypassReason(project: Project, resolvedMedia: ResolvedMedia, found: FoundEffect): string | undefined {
  const { effect } = found;
  if (effect.name === SHARED_TRACK)
    return sharedTrackOf(project, found) ? undefined : `there is no track ${effect.texts.track} to share`;
  if (!findEffectDefinition(resolvedMedia, (project.tracks[found.track] as Track).kind, effect.name))
    return 'there is no such effect here';
  return originalOf(project, found) ? undefined : 'its original is gone';
}

/** A sentence for each effect that is kept but cannot run, or cannot do all that it is set to. */
export function effectWarnings(project: Project, resolvedMedia: ResolvedMedia): string[] {
  const sentences = [project, ...resolvedMedia.nested.values()].flatMap((each) =>
    [...effectsOf(each.tracks), ...clipEffectsOf(each.tracks).map((found) => ({ ...found, index: -1 }))].flatMap(
      (found) => {
        const reason = found.effect.on && bypassReason(each, resolvedMedia, found);
        return reason ? [`${found.effect.name} on ${each.tracks[found.track]?.name} is bypassed: ${reason}.`] : [];
      },
    ),
  );
  return [...new Set([...sentences, ...[project, ...resolvedMedia.nested.values()].flatMap(loudnessWarnings)])];
}

/** The parameters of a track's effects that can have keyframes, named as in `blur.radius`. */
export function effectParameters(track: Track, resolvedMedia: ResolvedMedia): Parameter[] {
  return track.effects.flatMap((effect, index) => {
    const parameters = effect.shared
      ? []
      : (findEffectDefinition(resolvedMedia, track.kind, effect.name)?.parameters ?? []);
    const label = effectLabel(track, index);
    return parameters.flatMap((parameter): Parameter[] => {
      if (parameter.type !== 'level' || parameter.use === 'fixed') return [];
      const alone = parameter.use === 'found' || !effect.curves[parameter.name];
      return [
        {
          name: `${label}.${parameter.name}`,
          control: parameter.control,
          curve: curveIn(effect, parameter),
          of: { effect: index, parameter: parameter.name },
          isIndependent: alone,
        },
      ];
    });
  });
}
