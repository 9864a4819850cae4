import { basename, dirname, join } from 'node:path';
import { UsageError, UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { unusedName } from '../../../base/output-file.ts';
import { withClipSettings } from '../../../editing/clip-settings.ts';
import { withMediaOf } from '../../../editing/cut-paste.ts';
import { withEffect } from '../../../editing/effects.ts';
import { EMPTY_CONTENT, overwriteContent, sliceContent, spliceContent } from '../../../editing/track-content.ts';
import { withTrack } from '../../../editing/tracks.ts';
import { newEffect } from '../../../effects/settings.ts';
import { mediaAt } from '../../../formats/open.ts';
import { NEUTRAL_SETTINGS } from '../../../project/clip-controls.ts';
import type { Curves } from '../../../project/curves.ts';
import { EMPTY_PROJECT, emptyTrack } from '../../../project/defaults.ts';
import type { EffectDefinition } from '../../../project/definitions.ts';
import { clipsIn, gridOf, markedRegionOf, sizeOf } from '../../../project/timeline.ts';
import type { Clip, Edit, Effect, Project, Track } from '../../../project/types.ts';
import { extensionOf, PresetFolders } from '../../../render/presets/folders.ts';
import { loadPreset } from '../../../render/presets/presets.ts';
import type { Preset } from '../../../render/presets/settings.ts';
import { render } from '../../../render/render.ts';
import type { Range } from '../../../time/flicks.ts';
import { coincide, flicks, later, lengthOf, minus, ZERO } from '../../../time/flicks.ts';
import { roundTo, startOfUnit } from '../../../time/rate.ts';
import { whileLoading } from '../../core/actions.ts';
import type { EditorState } from '../../core/state.ts';
import { newEffectSetting, withSettings } from '../arguments/effect-settings.ts';
import { definitionFor, definitionName } from '../arguments/effect-targets.ts';
import { clipFor, cursorAt, trackOfKind } from '../arguments/targets.ts';
import { path, range, track } from '../arguments/values.ts';
import { command, many, option, required } from '../command.ts';
import { withAnalysis } from './analysis.ts';

/** A lossless preset for the effect's kind of media, with alpha if the effect or the clips' settings may need it. */
function presetFor({ kind, clears }: EffectDefinition, clips: readonly Clip[]): Preset {
  if (kind === 'audio')
    return { ...loadPreset('pcm16.wav', PresetFolders.shipped()), audio: { codec: 'pcm_f32le', options: [] } };
  const preset = loadPreset('lossless.mkv', PresetFolders.shipped());
  return (clears || clips.some(({ settings }) => settings)) && preset.video
    ? { ...preset, video: { ...preset.video, format: 'yuva444p10le' } }
    : preset;
}

/** The clips' blend mode. It depends on the tracks below, so it cannot be rendered and passes to the new clip. */
function sharedModeOf(clips: readonly Clip[]): Curves {
  const [mode, ...others] = clips.map(({ settings }) => settings?.curves.mode);
  if ([mode, ...others].some((each) => each?.keys.length || each?.value !== mode?.value))
    throw new UserError('The blend mode changes within that range; render each part by itself.');
  return mode ? { mode } : {};
}

function withoutMode(edit: Edit): Edit {
  if (!edit.media || !edit.settings?.curves.mode) return edit;
  const { mode: _, ...curves } = edit.settings.curves;
  return withClipSettings(edit, 'video', { ...edit.settings, curves });
}

/**
 * A project of just this range of the track, moved to time 0, with the effect on it. Transitions, speed and the
 * clips' settings are kept; the track's other effects and curves are not.
 */
function projectUnder(
  state: EditorState,
  host: Track,
  range: Range,
  definition: EffectDefinition,
  settings: readonly string[],
): Project {
  const { project } = state.document;
  const { edits, curves } = sliceContent(host, range);
  const { speed } = curves;
  const bare = {
    ...emptyTrack(host.kind, host.name),
    fit: host.fit,
    edits: edits.map(withoutMode),
    curves: speed ? { speed } : {},
  };
  const configured = withSettings(
    state,
    withEffect(bare, 0, newEffect(definition, 1, { start: ZERO, end: lengthOf(range) })),
    0,
    definition,
    settings,
    { time: ZERO },
  );
  const effect = configured.effects[0] as Effect;
  const factor =
    definition.stretch && effect.texts.mode !== 'downsample' ? (effect.curves[definition.stretch]?.value ?? 1) : 1;
  const end = later(roundTo(flicks(effect.end / factor), gridOf(project)), startOfUnit(1, gridOf(project)));
  return {
    ...EMPTY_PROJECT,
    media: project.media,
    format: { ...project.format, ...sizeOf(host, project.format) },
    tracks: [withEffect(configured, 0, { ...effect, end })],
  };
}

export const RENDER_EFFECT_COMMAND = command({
  name: 'render-effect',
  help: 'Renders the marked region of the chosen track, or its clip at the playhead, through an effect. The new file replaces that footage, and a change of speed changes its length.',
  parameters: {
    name: required(definitionName),
    settings: many(newEffectSetting),
    output: option(path),
    range: option(range),
    track: option(track),
  },
  async run(editor, { name, settings, output, range: given, track: givenTrack }) {
    const definition = await definitionFor(editor, name, givenTrack);
    const { state } = editor;
    const { project, resolvedMedia } = state.document;
    const [index, host] = trackOfKind(state, definition.kind, givenTrack);
    const { start, end } = given ?? markedRegionOf(state.document) ?? clipFor(state, { at: undefined, track: index });
    const clips = clipsIn(host, { start, end }).map(({ clip }) => clip);
    const curves = sharedModeOf(clips);
    const preset = presetFor(definition, clips);
    const extension = extensionOf(preset.name);
    const file = output ?? unusedName(join(state.document.file ? dirname(state.document.file) : '.', name), extension);
    if (extensionOf(file) !== extension)
      throw new UsageError(`The name of a rendered ${definition.kind} effect must end in .${extension}.`);
    const under = projectUnder(state, host, { start, end }, definition, settings);
    const effect = under.tracks[0]?.effects[0] as Effect;
    const analysed = definition.analysis ? await withAnalysis(editor, under, { track: 0, index: 0, effect }) : under;
    const request = {
      project: analysed,
      resolvedMedia,
      protectedFiles: [],
      range: { start: ZERO, end: effect.end },
      output: file,
      preset,
      treatment: 'convert',
      video: true,
      audio: true,
      metadata: false,
      overwrite: false,
    } as const;
    const media = await whileLoading(editor, basename(file), async (task) => {
      await render(editor.engine, request, {
        signal: task.signal,
        onProgress: (_, { fraction }) => task.onProgress?.(fraction),
      });
      return mediaAt(editor.engine, file);
    });
    const clip = { media, stream: 0, sourceStart: ZERO, length: effect.end };
    const content = { ...EMPTY_CONTENT, edits: [withClipSettings(clip, host.kind, { ...NEUTRAL_SETTINGS, curves })] };
    const pasted = coincide(effect.end, minus(end, start))
      ? overwriteContent(host, project.settings, { start, end }, content)
      : spliceContent(host, project.settings, { start, end }, content, effect.end);
    const changed = withTrack(project, index, pasted);
    editor.edit(`Rendered ${name} to ${shortPath(file)}`, withMediaOf(changed, changed), cursorAt(changed, start));
  },
});
