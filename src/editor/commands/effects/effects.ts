// Commands that attach effects, change their settings, list them and run their analysis.
import { UsageError, UserError } from '../../../base/errors.ts';
import { nextEffectId, withEffect } from '../../../editing/effects.ts';
import { addTrack, withTrack } from '../../../editing/tracks.ts';
import { allEffects } from '../../../effects/catalogue.ts';
import { loudnessWarnings } from '../../../effects/loudness.ts';
import { newEffect } from '../../../effects/settings.ts';
import { printValue } from '../../../project/controls.ts';
import type { EffectDefinition, EffectParameter } from '../../../project/definitions.ts';
import type { FoundEffect } from '../../../project/effects.ts';
import { effectLabel } from '../../../project/effects.ts';
import type { Effect, MediaKind, Project, Track, TrackKind } from '../../../project/types.ts';
import { lengthOf } from '../../../time/flicks.ts';
import { openDialog, warn } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { loadEffects } from '../../core/outside-media.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText, withProject } from '../../core/state.ts';
import { lineOf } from '../../core/text-field.ts';
import { presetSettings } from '../../persistence/effect-presets.ts';
import { openTool } from '../../tools/tool.ts';
import { clipTargetsFor } from '../arguments/clip-targets.ts';
import {
  describeRange,
  newEffectSetting,
  parameterNamed,
  printSetting,
  quoteSetting,
  settingOfEffect,
  settingsOf,
  withSettings,
} from '../arguments/effect-settings.ts';
import {
  checkOnClip,
  configurableEffect,
  definitionFor,
  definitionName,
  effectFor,
  effectName,
  effectRange,
  ON_CLIP,
  openRange,
} from '../arguments/effect-targets.ts';
import { describeValues, keyframeTargetOf } from '../arguments/parameters.ts';
import { CLIP_PLACE, trackOfKind } from '../arguments/targets.ts';
import { text, track } from '../arguments/values.ts';
import { command, flag, many, option, optional } from '../command.ts';
import { withAnalysis } from './analysis.ts';
import { analyseOnClips, attachToClips, setOnClips } from './clip-effects.ts';

function describeDefinition({ name, help, parameters }: EffectDefinition): string[] {
  const initial = (each: EffectParameter): string =>
    each.type === 'level' ? printValue(each.control, each.control.neutral) : each.initial;
  return [
    `${name}: ${help}`,
    ...parameters.map((each) => `  ${each.name}=${initial(each)}  (${describeRange(each)})  ${each.help}`),
  ];
}

async function browse(editor: Editor, forClip = false): Promise<void> {
  await loadEffects(editor, 'ff', 'ladspa');
  const { resolvedMedia, project } = editor.state.document;
  const { track } = editor.state.view;
  const kinds: readonly (TrackKind | undefined)[] = forClip
    ? clipTargetsFor(editor.state, { at: undefined, track: undefined }).map(({ kind }) => kind)
    : [project.tracks[track]?.kind];
  const definitions = allEffects(resolvedMedia).filter(({ kind }) => kinds.some((each) => kind === (each ?? kind)));
  const entries = definitions.map(({ name, help, group }) => ({
    title: name,
    about: help,
    line: `attach ${name}${forClip ? ' --clip' : ''}`,
    note: group,
  }));
  const host = forClip ? 'the clip' : project.tracks[track]?.name;
  const title = host ? `Attach to ${host}` : 'Attach an effect';
  openDialog(editor, { kind: 'palette', field: lineOf(''), chosen: 0, list: { title, entries } });
}

/** Finds the track for a new effect. If the project has no track of that kind, one is added. */
function hostFor(state: EditorState, kind: MediaKind, given: number | undefined): [project: Project, index: number] {
  if (state.document.project.tracks.some((each) => each.kind === kind))
    return [state.document.project, trackOfKind(state, kind, given)[0]];
  const project = addTrack(state.document.project, kind);
  return [project, project.tracks.findIndex((each) => each.kind === kind)];
}

function chooseEffect(
  editor: Editor,
  { track, index }: Omit<FoundEffect, 'effect'>,
  scope = editor.state.view.tools.scope,
): void {
  editor.update({ view: { track, tools: { ...editor.state.view.tools, effect: index, scope } } });
}

function attachedDefinition(state: EditorState, [first]: readonly string[]): EffectDefinition | undefined {
  return configurableEffect(state, effectFor(state, first?.includes('=') ? undefined : first, undefined)).definition;
}

function warnOfLoudness(editor: Editor, changed: EffectDefinition): void {
  if (changed.name === 'normalize') warn(editor, loudnessWarnings(editor.state.document.project));
}

const attachedEffectSetting = settingOfEffect(attachedDefinition);

export const EFFECT_COMMANDS = [
  command({
    name: 'attach',
    help: 'Adds an effect to the chosen track, over the range, the marked region, the picked clips or the whole track. With --armed, the other armed tracks share the effect. With --clip, it belongs to the picked clips or the clip at the playhead. With no NAME, opens the browser.',
    parameters: {
      name: optional(definitionName),
      settings: many(newEffectSetting),
      range: option(openRange),
      preset: option(text('PRESET')),
      armed: flag,
      ...ON_CLIP,
      track: option(track),
    },
    async run(editor, { name, settings, range: given, preset, armed, clip, at, track: givenTrack }) {
      if (checkOnClip({ clip, at }) && (given || armed))
        throw new UsageError("A clip's effect covers just that clip, so --clip takes no --range or --armed.");
      if (name === undefined && !editor.session)
        throw new UsageError('Name the effect; the "effects" command lists them.');
      if (name === undefined) return browse(editor, clip);
      const definition = await definitionFor(editor, name, givenTrack);
      const wordLists = [preset === undefined ? [] : presetSettings(definition, preset), settings];
      if (clip) {
        await attachToClips(editor, definition, wordLists, { at, track: givenTrack });
        return warnOfLoudness(editor, definition);
      }
      const { state } = editor;
      const [withHost, index] = hostFor(state, definition.kind, givenTrack);
      const host = withHost.tracks[index] as Track;
      const range = given ?? effectRange(withProject(state, withHost), host);
      const place = { track: index, index: host.effects.length };
      const set = (track: Track, words: readonly string[]): Track =>
        withSettings(state, track, place.index, definition, words, { time: range.start });
      const fresh = newEffect(definition, nextEffectId(withHost), range);
      const configured = wordLists.reduce(set, withEffect(host, place.index, fresh));
      const copy: Effect = { ...fresh, shared: true, curves: {}, texts: {} };
      const tracks = withHost.tracks.map((each) =>
        each === host
          ? configured
          : armed && each.arm && each.kind === host.kind
            ? withEffect(each, each.effects.length, copy)
            : each,
      );
      const attached = { ...withHost, tracks };
      const project =
        definition.analysis === 'at once'
          ? await withAnalysis(editor, attached, { ...place, effect: configured.effects[place.index] as Effect })
          : attached;
      editor.edit(
        `Attached ${name} to ${host.name}${definition.analysis === 'on demand' ? '; place it, then analyse' : ''}`,
        project,
      );
      chooseEffect(editor, place, name === 'spectrogram' ? name : editor.state.view.tools.scope);
      if (editor.session) openTool(editor, 'effect', index);
      warnOfLoudness(editor, definition);
    },
  }),
  command({
    name: 'effect',
    help: "Changes an effect's settings, with keyframes as for any control. The first word may name the effect. With no settings, opens the effect's form, or prints its settings in a script.",
    parameters: {
      words: many({
        ...attachedEffectSetting,
        label: '[EFFECT] NAME=VALUE',
        complete: (prefix, state, earlier = []) => [
          ...(earlier.length === 0 ? (effectName.complete?.(prefix, state) ?? []) : []),
          ...(attachedEffectSetting.complete?.(prefix, state, earlier) ?? []),
        ],
      }),
      clip: flag,
      ...CLIP_PLACE,
    },
    run(editor, { words, clip, at, track: given }) {
      const { state } = editor;
      const { project } = state.document;
      const named = words[0] !== undefined && !words[0].includes('=');
      const settings = words.slice(named ? 1 : 0);
      if (clip) return setOnClips(editor, named ? words[0] : undefined, settings, { at, track: given });
      const found = effectFor(state, named ? words[0] : undefined, given);
      chooseEffect(editor, found);
      if (settings.length === 0 && editor.session) return openTool(editor, 'effect', found.track);
      const { track: owner, index, effect, definition } = configurableEffect(state, found);
      const target = keyframeTargetOf(state, at);
      if (settings.length === 0)
        return editor.print(
          definition.parameters.flatMap((each) => settingsOf(effect, each, target.time)).map(quoteSetting),
        );
      const changed = withSettings(state, project.tracks[owner] as Track, index, definition, settings, target);
      const parameters = [...new Set(settings.map((each) => parameterNamed(definition, each.replace(/=.*/s, ''))))];
      const isAnimatable = parameters.every((each) => each.type === 'level' && each.use !== 'fixed');
      const name = isAnimatable
        ? describeValues(
            state,
            changed,
            parameters.map((each) => `${effectLabel(changed, index)}.${each.name}`),
            target,
          )
        : `${changed.name}: ${parameters.map((each) => `${definition.name}.${each.name} ${printSetting(changed.effects[index] as Effect, each, target.time)}`).join(', ')}`;
      editor.edit(name, withTrack(project, owner, changed));
      warnOfLoudness(editor, definition);
    },
  }),
  command({
    name: 'effects',
    help: "Lists every effect, or one effect's parameters. The editor shows the browser.",
    parameters: { name: optional(definitionName) },
    async run(editor, { name }) {
      if (editor.session)
        return name === undefined
          ? browse(editor)
          : editor.say(describeDefinition(await definitionFor(editor, name, undefined)).join(' '));
      if (name !== undefined) return editor.print(describeDefinition(await definitionFor(editor, name, undefined)));
      await loadEffects(editor, 'ff', 'ladspa');
      editor.print(
        allEffects(editor.state.document.resolvedMedia).map(
          (each) => `${each.kind}  ${each.name.padEnd(24)}  ${each.help}`,
        ),
      );
    },
  }),
  command({
    name: 'analyse',
    help: 'Analyses the footage for an effect such as motion or normalize, and stores the result in the project.',
    parameters: { name: optional(effectName), ...ON_CLIP, track: option(track) },
    async run(editor, { name, clip, at, track: given }) {
      if (checkOnClip({ clip, at })) return analyseOnClips(editor, name, { at, track: given });
      const found = configurableEffect(editor.state, effectFor(editor.state, name, given));
      if (!found.definition.analysis) throw new UserError(`${found.definition.name} needs no analysis.`);
      editor.edit(
        `Analysed ${timeText(editor.state, lengthOf(found.effect))} for ${found.definition.name}`,
        await withAnalysis(editor, editor.state.document.project, found),
      );
      warnOfLoudness(editor, found.definition);
    },
  }),
];
