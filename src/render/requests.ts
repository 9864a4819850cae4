// From a wish to the renders that fulfil it.

import { parseFileSize } from '../base/bitrate.ts';
import { UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { isPipe } from '../base/output-file.ts';
import { parseNumber } from '../base/typed-number.ts';
import { listed } from '../base/words.ts';
import type { Engine, Treatment, Watch } from '../engine/types.ts';
import { openFiles } from '../formats/open.ts';
import { timeScaleOf } from '../project/timeline.ts';
import type { Document, Format, Project, Shelf } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { parseTime } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import { startOfUnit, unitAt, unitsBefore } from '../time/rate.ts';
import { dvdWish, fittedToDisc, isDvdOutput } from './disc.ts';
import type { RenderRequest } from './job.ts';
import { outputName } from './names.ts';
import { extensionOf } from './preset-folders.ts';
import type { Preset } from './preset-settings.ts';
import { choosePreset } from './presets.ts';
import { withProfile } from './profiles.ts';
import { rangeToRender } from './range.ts';
import { SUBTITLE_WAYS } from './subtitles.ts';
import { encodingOptionsIn, tunedPreset } from './tuning.ts';
import type { RenderWish } from './wish.ts';
import { RENDER_MODES } from './wish.ts';

/** What is rendered. */
export interface Subject {
  readonly document: Document;
  readonly shelf: Shelf;
  /** For messages. */
  readonly name: string;
  /** The project's or the media's. */
  readonly file: string | undefined;
}

/** Naming a preset or a setting asks for its encoding, unless the mode says otherwise. */
function treatmentFor(wish: RenderWish, preset: Preset): Treatment {
  const { mode } = wish;
  if (mode !== undefined && !RENDER_MODES.some((each) => each === mode))
    throw new UsageError(`--mode must be ${listed(RENDER_MODES)}, not "${mode}".`);
  const [encodes] = encodingOptionsIn(wish);
  if (mode === 'smart' && encodes) throw new UsageError(`--mode smart copies what it can, so it takes no ${encodes}.`);
  if (preset.muxer.startsWith('image2')) return 'convert';
  if (mode === 'smart') return 'smart';
  return mode === 'encode' || wish.preset !== undefined || encodes || preset.shape ? 'convert' : 'alike';
}

function rangeFor({ document, name }: Subject, { range, frame }: RenderWish): Range {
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

function betweenEachLabel({ labels }: Project, range: Range): (Range & { label?: string | undefined })[] {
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

/** The preset, as the wish changes it. This needs no media, so it finds most mistakes at once. */
export function presetFor(output: string, given: RenderWish, format?: Format): Preset {
  const wish = isDvdOutput(output) ? dvdWish(withProfile(given), format) : withProfile(given);
  if (wish.split && isDvdOutput(output))
    throw new UsageError('A DVD has chapters at the labels, so it takes no --split.');
  if (wish.noAudio && wish.noVideo)
    throw new UsageError('With --no-audio and --no-video there is nothing left to render.');
  if (wish.split && isPipe(output)) throw new UsageError('A pipe takes one file, so not --split.');
  if (wish.subtitles !== undefined && !SUBTITLE_WAYS.some((way) => way === wish.subtitles))
    throw new UsageError(`--subtitles must be ${listed(SUBTITLE_WAYS)}, not "${wish.subtitles}".`);
  const preset = tunedPreset(choosePreset({ ...wish, output }), wish);
  treatmentFor(wish, preset);
  return format ? fittedToDisc(preset, format) : preset;
}

export function requestsFor(subject: Subject, output: string, given: RenderWish): RenderRequest[] {
  const wish = withProfile(given);
  const { project } = subject.document;
  const preset = presetFor(output, wish, project.format);
  const whole = rangeFor(subject, wish);
  const stretches = wish.split ? betweenEachLabel(project, whole) : [{ ...whole, label: undefined }];
  const requests = stretches.map(({ label, ...range }, index): RenderRequest => {
    const name = wish.split
      ? outputName({ output, split: true, format: extensionOf(preset.name) }, subject.file ?? 'untitled', {
          index,
          count: stretches.length,
          label,
        })
      : output;
    return {
      project,
      shelf: subject.shelf,
      protectedFiles: subject.file === undefined ? [] : [subject.file],
      range,
      output: name,
      preset,
      treatment: treatmentFor(wish, preset),
      video: !wish.noVideo,
      audio: !wish.noAudio,
      metadata: !wish.noMetadata,
      subtitles: SUBTITLE_WAYS.find((way) => way === wish.subtitles),
      overwrite: wish.overwrite ?? false,
      targetBytes: wish.targetSize === undefined ? undefined : parseFileSize(wish.targetSize),
      segmentSeconds: wish.segment === undefined ? undefined : parseNumber(wish.segment, '--segment', 0.2, 86_400),
      priority: wish.priority === undefined ? undefined : parsePriority(wish.priority),
    };
  });
  const twice = requests.find(
    (request, index) => requests.findIndex((other) => other.output === request.output) < index,
  );
  if (twice) throw new UsageError(`Two outputs would both be ${twice.output}; put {n} in the name.`);
  return requests;
}

export function parsePriority(text: string): number {
  return parseNumber(text, 'A priority', 1, 9, true);
}

/** Warnings are of what the render may suffer from. */
export async function openSubject(
  engine: Engine,
  file: string,
  wish: RenderWish,
  watch: Watch,
): Promise<Subject & { warnings: readonly string[] }> {
  const opened = await openFiles(engine, [file], { ...watch, withSound: !wish.noAudio, maySpeak: true });
  // A project's missing media is an error if the render needs it, and no matter if not.
  return { ...opened, name: shortPath(file), file, warnings: opened.notes ?? (opened.file ? [] : opened.warnings) };
}
