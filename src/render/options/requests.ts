// Turns the user's render options into render requests, one for each output.

import { UsageError } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { isPipe } from '../../base/output-file.ts';
import type { CodingMode, Engine, TaskOptions } from '../../engine/types.ts';
import { openFiles } from '../../formats/open.ts';
import { timeScaleOf } from '../../project/timeline.ts';
import type { Document, Format, Project, ResolvedMedia } from '../../project/types.ts';
import type { Range } from '../../time/flicks.ts';
import { parseTime } from '../../time/parse.ts';
import { printClock } from '../../time/print.ts';
import { startOfUnit, unitAt, unitsBefore } from '../../time/rate.ts';
import { fitToDisc, isDvdOutput, withDvdDefaults } from '../output/disc.ts';
import { outputName } from '../output/names.ts';
import { extensionOf } from '../presets/folders.ts';
import { choosePreset } from '../presets/presets.ts';
import type { Preset } from '../presets/settings.ts';
import type { RenderRequest } from '../render-request.ts';
import { applyOverrides, encodingOptionsIn } from './overrides.ts';
import { withProfile } from './profiles.ts';
import { rangeToRender } from './range.ts';
import { carriedOptionsOf } from './render-options.ts';
import type { RenderOptions } from './schema.ts';

/** The project or media that is rendered. */
export interface RenderSource {
  readonly document: Document;
  readonly resolvedMedia: ResolvedMedia;
  /** The name to show in messages. */
  readonly name: string;
  /** The path of the project or the media, if it has one. */
  readonly file: string | undefined;
}

/** Naming a preset or an encoder option asks for a re-encode, unless `--mode` says otherwise. */
function codingModeFor(options: RenderOptions, preset: Preset): CodingMode {
  const { mode } = options;
  const [encodes] = encodingOptionsIn(options);
  if (mode === 'smart' && encodes) throw new UsageError(`--mode smart copies what it can, so it takes no ${encodes}.`);
  if (preset.muxer.startsWith('image2')) return 'convert';
  if (mode === 'smart') return 'smart';
  return mode === 'encode' || options.preset !== undefined || encodes || preset.shape ? 'convert' : 'alike';
}

function rangeFor({ document, name }: RenderSource, { range, frame }: RenderOptions): Range {
  if (frame === undefined) return rangeToRender(document, range, name);
  if (range !== undefined) throw new UsageError('Give only one of --range and --frame.');
  const { project, cursor } = document;
  const { end } = rangeToRender(document, undefined, name);
  const time = frame === 'here' ? cursor.playhead : parseTime(frame, timeScaleOf(project));
  if (time > end) throw new UsageError(`There is no frame at ${frame}: ${name} is ${printClock(end)} long.`);
  const { frameRate } = project.format;
  const number = Math.min(unitAt(time, frameRate), unitsBefore(end, frameRate) - 1);
  return { start: startOfUnit(number, frameRate), end: startOfUnit(number + 1, frameRate) };
}

function splitAtLabels({ labels }: Project, range: Range): (Range & { label?: string | undefined })[] {
  const starts = [
    range.start,
    ...labels.map(({ time }) => time).filter((time) => time > range.start && time < range.end),
  ];
  return starts.map((start, index) => ({
    start,
    end: starts[index + 1] ?? range.end,
    label: labels.find(({ time }) => time === start)?.name,
  }));
}

/** The preset with the options applied. This needs no media, so it finds most mistakes at once. */
export function presetFor(output: string, given: RenderOptions, format?: Format): Preset {
  const options = isDvdOutput(output) ? withDvdDefaults(withProfile(given), format) : withProfile(given);
  if (options.split && isDvdOutput(output))
    throw new UsageError('A DVD has chapters at the labels, so it takes no --split.');
  if (options.noAudio && options.noVideo)
    throw new UsageError('With --no-audio and --no-video there is nothing left to render.');
  if (options.split && isPipe(output)) throw new UsageError('A pipe takes one file, so --split cannot be used.');
  const preset = applyOverrides(choosePreset({ ...options, output }), options);
  codingModeFor(options, preset);
  return format ? fitToDisc(preset, format) : preset;
}

export function requestsFor(source: RenderSource, output: string, given: RenderOptions): RenderRequest[] {
  const options = withProfile(given);
  const { project } = source.document;
  const preset = presetFor(output, options, project.format);
  const whole = rangeFor(source, options);
  const ranges = options.split ? splitAtLabels(project, whole) : [{ ...whole, label: undefined }];
  const requests = ranges.map(({ label, ...range }, index): RenderRequest => {
    const name = options.split
      ? outputName({ output, split: true, format: extensionOf(preset.name) }, source.file ?? 'untitled', {
          index,
          count: ranges.length,
          label,
        })
      : output;
    return {
      project,
      resolvedMedia: source.resolvedMedia,
      protectedFiles: source.file === undefined ? [] : [source.file],
      range,
      output: name,
      preset,
      treatment: codingModeFor(options, preset),
      video: !options.noVideo,
      audio: !options.noAudio,
      metadata: !options.noMetadata,
      ...carriedOptionsOf(options),
      overwrite: options.overwrite ?? false,
    };
  });
  const duplicate = requests.find(
    (request, index) => requests.findIndex((other) => other.output === request.output) < index,
  );
  if (duplicate) throw new UsageError(`Two outputs would both be ${duplicate.output}; put {n} in the name.`);
  return requests;
}

/** Opens a project or media for rendering. The warnings are about problems that may affect the render. */
export async function openRenderSource(
  engine: Engine,
  file: string,
  options: RenderOptions,
  watch: TaskOptions,
): Promise<RenderSource & { warnings: readonly string[] }> {
  const opened = await openFiles(engine, [file], { ...watch, withSound: !options.noAudio, maySpeak: true });
  // A project's missing media gets no warning: it is an error if the render needs it, and harmless if not.
  return { ...opened, name: shortPath(file), file, warnings: opened.notes ?? (opened.file ? [] : opened.warnings) };
}
