// What the commands on effects do when they are given --clip.
import { UsageError, UserError } from '../../../base/errors.ts';
import { keyframeRangeOf } from '../../../editing/clip-settings.ts';
import type { ClipChange } from '../../../editing/set-clips.ts';
import { findEffectDefinition } from '../../../effects/catalogue.ts';
import { newEffect } from '../../../effects/settings.ts';
import { fittedSizeOf } from '../../../project/clip-geometry.ts';
import { emptyTrack } from '../../../project/defaults.ts';
import type { EffectDefinition } from '../../../project/definitions.ts';
import { effectLabel } from '../../../project/effects.ts';
import { MAX_CLIP_EFFECTS } from '../../../project/limits.ts';
import { generatorOf } from '../../../project/timeline.ts';
import type { Effect } from '../../../project/types.ts';
import { later, ZERO } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { openTool, setTools } from '../../tools/tool.ts';
import { withEffectSettings } from '../arguments/clip-effect-fields.ts';
import type { ClipTarget } from '../arguments/clip-targets.ts';
import { applyClipChanges, clipTargetsFor, nameOfTargets } from '../arguments/clip-targets.ts';
import { changeFields } from '../arguments/clip-words.ts';
import type { ClipPlace } from '../arguments/targets.ts';
import { withAnalysis } from './analysis.ts';

/** These work only with a track: one shows a device, and the other feeds a scope. */
const ONLY_FOR_TRACKS = ['live', 'spectrogram'];

interface EffectOfClip extends ClipTarget {
  readonly index: number;
  readonly effect: Effect;
}

/** Analyses the effect at `index` on a track that holds the clip's footage at its own times. */
async function analysedOnClip(
  editor: Editor,
  target: ClipTarget,
  effects: readonly Effect[],
  index: number,
): Promise<Effect> {
  const { project } = editor.state.document;
  const { track, kind, found } = target;
  const { media, stream, channel } = found.clip;
  const effect = effects[index] as Effect;
  const range = { start: later(effect.start, ZERO), end: effect.end };
  const { width, height } = fittedSizeOf(project.format, track, found.clip, 'track');
  const alone = {
    ...emptyTrack(kind, track.name),
    route: track.route,
    size: { width: Math.round(width), height: Math.round(height) },
    edits: [{ media, stream, channel, sourceStart: ZERO, length: range.end }],
    effects: effects.slice(0, index + 1).map((each) => ({ ...each, ...range })),
  };
  const place = { track: 0, index, effect: alone.effects[index] as Effect };
  const analysed = await withAnalysis(editor, { ...project, tracks: [alone] }, place);
  return { ...effect, curves: analysed.tracks[0]?.effects[index]?.curves ?? effect.curves };
}

/** `settings` holds lists of NAME=VALUE words, which are applied one list after another. */
export async function attachToClips(
  editor: Editor,
  definition: EffectDefinition,
  settings: readonly (readonly string[])[],
  place: ClipPlace,
): Promise<void> {
  const { state } = editor;
  const { name, kind, analysis } = definition;
  if (ONLY_FOR_TRACKS.includes(name)) throw new UsageError(`${name} works only on a track; leave out --clip.`);
  const all = clipTargetsFor(state, place);
  const targets = all.filter((target) => target.kind === kind);
  if (targets.length === 0)
    throw new UserError(
      `${name} is for ${kind === 'video' ? 'picture' : 'sound'}, and ${nameOfTargets(all)} has none here.`,
    );
  const changes: ClipChange[] = [];
  for (const target of targets) {
    const { track, found, time, settings: own } = target;
    if (own.effects.length >= MAX_CLIP_EFFECTS)
      throw new UserError(`A clip holds at most ${MAX_CLIP_EFFECTS} effects.`);
    const id = Math.max(0, ...own.effects.map((effect) => effect.id)) + 1;
    const configured = settings.reduce(
      (effect, words) => withEffectSettings(state, kind, effect, definition, words, { time }),
      newEffect(definition, id, keyframeRangeOf(track, found)),
    );
    const effect =
      analysis === 'at once'
        ? await analysedOnClip(editor, target, [...own.effects, configured], own.effects.length)
        : configured;
    changes.push({ found, settings: { ...own, effects: [...own.effects, effect] } });
  }
  const advice = analysis === 'on demand' ? '; place it, then analyse --clip' : '';
  applyClipChanges(editor, `Attached ${name} to ${nameOfTargets(targets)}${advice}`, changes);
  const stack = changes[0]?.settings;
  if (!editor.session || !stack) return;
  const label = effectLabel(stack, stack.effects.length - 1);
  const [first] = definition.parameters;
  setTools(editor, { inspected: 'clip', row: first ? `${label}.${first.name}` : `effect ${label}` });
  openTool(editor, 'inspector');
}

/** The effect with that label on each of the clips that has one. Without a label, the first clip's last effect. */
function effectsOfClips(
  state: EditorState,
  label: string | undefined,
  place: ClipPlace,
): [EffectOfClip, ...EffectOfClip[]] {
  const targets = clipTargetsFor(state, place);
  const labelsOf = ({ settings }: ClipTarget): string[] =>
    settings.effects.map((_, index) => effectLabel(settings, index));
  const wanted = label ?? targets.map((target) => labelsOf(target).at(-1)).find(Boolean);
  const [first, ...others] = targets.flatMap((target) => {
    const index = labelsOf(target).indexOf(wanted ?? '');
    return index < 0 ? [] : [{ ...target, index, effect: target.settings.effects[index] as Effect }];
  });
  if (first) return [first, ...others];
  const known = [...new Set(targets.flatMap(labelsOf))];
  const name = nameOfTargets(targets);
  throw new UserError(
    known.length > 0
      ? `There is no effect ${label} on ${name}, only ${known.join(', ')}.`
      : `There are no effects on ${name}; add one with attach --clip.`,
  );
}

/** Replaces the stack of effects on each clip that has the effect. `describe` gets the first of those effects. */
function changeStacks(
  editor: Editor,
  found: readonly [EffectOfClip, ...EffectOfClip[]],
  describe: (effect: Effect) => string,
  change: (each: EffectOfClip) => readonly Effect[],
): void {
  const changes = found.map((each) => ({ found: each.found, settings: { ...each.settings, effects: change(each) } }));
  applyClipChanges(editor, `${nameOfTargets(found)}: ${describe(found[0].effect)}`, changes);
}

/** How many effects at the top of a clip's stack must stay there: the one that makes a title or a solid. */
function fixedCountOf({ found }: ClipTarget): number {
  return generatorOf(found.clip) ? 1 : 0;
}

export function setOnClips(
  editor: Editor,
  label: string | undefined,
  settings: readonly string[],
  place: ClipPlace,
): void {
  if (settings.length === 0) throw new UsageError('Give the settings as NAME=VALUE; the command clip shows them.');
  const found = effectsOfClips(editor.state, label, place);
  const prefix = effectLabel(found[0].settings, found[0].index);
  changeFields(
    editor,
    found,
    'set',
    settings.map((setting) => `${prefix}.${setting}`),
  );
}

export function detachFromClips(editor: Editor, label: string | undefined, place: ClipPlace): void {
  changeStacks(
    editor,
    effectsOfClips(editor.state, label, place),
    ({ name }) => `detached ${name}`,
    (each) => {
      if (each.index < fixedCountOf(each))
        throw new UserError(`The ${each.effect.name} is all of this clip's picture; cut the clip instead.`);
      return each.settings.effects.toSpliced(each.index, 1);
    },
  );
}

export function bypassOnClips(editor: Editor, label: string | undefined, place: ClipPlace): void {
  const found = effectsOfClips(editor.state, label, place);
  const on = !found[0].effect.on;
  changeStacks(
    editor,
    found,
    ({ name }) => `${name} is ${on ? 'on' : 'bypassed'}`,
    ({ settings, index, effect }) => settings.effects.with(index, { ...effect, on }),
  );
}

export function moveOnClips(editor: Editor, label: string | undefined, way: 'up' | 'down', place: ClipPlace): void {
  changeStacks(
    editor,
    effectsOfClips(editor.state, label, place),
    ({ name }) => `moved ${name} ${way}`,
    (each) => {
      const { settings, index, effect } = each;
      const to = index + (way === 'up' ? -1 : 1);
      if (Math.min(index, to) < fixedCountOf(each) || to >= settings.effects.length)
        throw new UserError(`${effect.name} cannot go further ${way}.`);
      return settings.effects.toSpliced(index, 1).toSpliced(to, 0, effect);
    },
  );
}

export async function analyseOnClips(editor: Editor, label: string | undefined, place: ClipPlace): Promise<void> {
  const found = effectsOfClips(editor.state, label, place);
  const { kind, effect } = found[0];
  if (!findEffectDefinition(editor.state.document.resolvedMedia, kind, effect.name)?.analysis)
    throw new UserError(`${effect.name} needs no analysis.`);
  const analysed = new Map<EffectOfClip, Effect>();
  for (const each of found) analysed.set(each, await analysedOnClip(editor, each, each.settings.effects, each.index));
  changeStacks(
    editor,
    found,
    ({ name }) => `analysed for ${name}`,
    (each) => each.settings.effects.with(each.index, analysed.get(each) ?? each.effect),
  );
}
