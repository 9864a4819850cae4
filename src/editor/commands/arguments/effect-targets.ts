// Which effect a command means, and where a new one goes.

import { UsageError, UserError } from '../../../base/errors.ts';
import { nearestWord } from '../../../base/words.ts';
import { allEffects, findEffectDefinition } from '../../../effects/catalogue.ts';
import { foreignFamilyOf } from '../../../effects/foreign.ts';
import { bypassReason } from '../../../effects/settings.ts';
import type { EffectDefinition } from '../../../project/definitions.ts';
import type { FoundEffect } from '../../../project/effects.ts';
import { effectLabel, originalOf } from '../../../project/effects.ts';
import { gridOf, markedRegionOf, placeClips, timeScaleOf } from '../../../project/timeline.ts';
import type { Effect, Track } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { boundingRange, fromSeconds, MAX_TIME, plus } from '../../../time/flicks.ts';
import { parseRange } from '../../../time/parse.ts';
import { roundTo } from '../../../time/rate.ts';
import type { Editor } from '../../core/editor.ts';
import { loadEffects } from '../../core/outside-media.ts';
import type { EditorState } from '../../core/state.ts';
import { flag, option } from '../command.ts';
import { chosenTrack, pickedClips } from './targets.ts';
import type { ValueType } from './values.ts';
import { byNameOrNumber, text, time } from './values.ts';

export const effectName: ValueType<string> = text(
  'EFFECT',
  ({ document: { project }, view: { track } }) =>
    project.tracks[track]?.effects.map((_, index) => effectLabel(project.tracks[track] as Track, index)) ?? [],
);

/** Finds an effect by its label or its number from the top. Without `word`, finds the effect last chosen. */
export function effectFor(state: EditorState, word: string | undefined, given: number | undefined): FoundEffect {
  const [track, chosen] = chosenTrack(state, given);
  if (chosen.effects.length === 0) throw new UserError(`${chosen.name} has no effects; attach one first.`);
  const labels = chosen.effects.map((_, index) => ({ name: effectLabel(chosen, index) }));
  const index =
    word === undefined
      ? Math.min(state.view.tools.effect, labels.length - 1)
      : byNameOrNumber(labels, word, `effect on ${chosen.name} called`).index;
  return { track, index, effect: chosen.effects[index] as Effect };
}

/** The effect that holds the settings, which for a shared copy is the original, together with its definition. */
export function configurableEffect(
  state: EditorState,
  found: FoundEffect,
): FoundEffect & { readonly definition: EffectDefinition } {
  const { project, resolvedMedia } = state.document;
  const original = originalOf(project, found);
  const definition = findEffectDefinition(
    resolvedMedia,
    (project.tracks[found.track] as Track).kind,
    found.effect.name,
  );
  if (original && definition) return { ...original, definition };
  throw new UserError(
    `${found.effect.name} has no settings: ${bypassReason(project, resolvedMedia, found) ?? 'they are those of the track that it shares'}.`,
  );
}

export const definitionName: ValueType<string> = text('NAME', ({ document: { resolvedMedia } }) => [
  ...new Set(allEffects(resolvedMedia).map(({ name }) => name)),
]);

/** Finds an effect's definition by name. An effect that suits the given or chosen track's kind is preferred. */
export async function definitionFor(
  editor: Editor,
  name: string,
  given: number | undefined,
): Promise<EffectDefinition> {
  await loadEffects(editor, foreignFamilyOf(name));
  const { resolvedMedia, project } = editor.state.document;
  const { track } = editor.state.view;
  const first = project.tracks[given ?? track]?.kind ?? 'video';
  const definition =
    findEffectDefinition(resolvedMedia, first, name) ??
    findEffectDefinition(resolvedMedia, first === 'video' ? 'audio' : 'video', name);
  if (definition) return definition;
  const near = nearestWord(
    name,
    allEffects(resolvedMedia).map((each) => each.name),
  );
  throw new UsageError(
    `There is no effect "${name}"; ${near ? `did you mean ${near}?` : 'the command effects lists them.'}`,
  );
}

/**
 * The range for a new effect: the marked region, else the picked clips, else all of the track. On an empty track, it
 * starts at the playhead and is as long as a still.
 */
export function effectRange(state: EditorState, track: Track): Range {
  const { project, cursor } = state.document;
  const { preferences } = state.view;
  const end = roundTo(plus(cursor.playhead, fromSeconds(preferences['still-length'])), gridOf(project));
  return (
    markedRegionOf(state.document) ??
    boundingRange(pickedClips(state.document)) ??
    boundingRange(placeClips(track.edits)) ?? { start: cursor.playhead, end }
  );
}

/** A range that may reach past the end of the timeline, since an effect can make the timeline longer. */
export const openRange: ValueType<Range> = {
  label: 'A-B',
  parse(word, state) {
    const scale = timeScaleOf(state.document.project, state.view.preferences['frames-per-foot']);
    return parseRange(word, /(^|-)end$/i.test(word) ? scale : { ...scale, duration: MAX_TIME }, 'the timeline');
  },
};

/** The parameters by which a command names the effects of clips, instead of those of a track. */
export const ON_CLIP = { clip: flag, at: option(time) };

/** --at alone would be ignored, since a track's effect is not named by a time. */
export function checkOnClip({ clip, at }: { readonly clip: boolean; readonly at: Flicks | undefined }): boolean {
  if (at !== undefined && !clip) throw new UsageError('--at names a clip here, so it needs --clip.');
  return clip;
}
