// What DVDs and Blu-ray discs allow.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError, UserError, withSystemErrors } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { fileOf } from '../../base/media-name.ts';
import type { OutputRules } from '../../base/output-file.ts';
import { Draft, isSameFile, OutputExists } from '../../base/output-file.ts';
import { requireProgram } from '../../base/programs.ts';
import { hasClips } from '../../project/timeline.ts';
import type { Format } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { fromSeconds, lengthOf, minus, ZERO } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { perSecond, valueOfRatio } from '../../time/rate.ts';
import type { RenderOptions } from '../options/schema.ts';
import { optionsOf } from '../presets/ffmpeg-options.ts';
import { applyGeometry } from '../presets/geometry.ts';
import type { Preset } from '../presets/settings.ts';
import type { RenderRequest } from '../render-request.ts';
import { displaySizeOf } from './images.ts';

const MAX_CHAPTERS = 99;
/** A DVD's smallest unit lasts 0.4 s. */
const MIN_CHAPTER_LENGTH = fromSeconds(0.5);
const SINGLE_LAYER_BYTES = 4_700_372_992;
const BLU_RAY_RATES = [{ num: 24_000, den: 1001 }, perSecond(24), perSecond(25), { num: 30_000, den: 1001 }];

/** Whether the output is an ISO image or a folder named VIDEO_TS. */
export function isDvdOutput(output: string): boolean {
  return /(\.iso|(^|\/)VIDEO_TS\/?)$/i.test(output);
}

export function isBluRay({ video }: Preset): boolean {
  return video?.options.some(({ name, value }) => name === 'bluray-compat' && value !== '0') ?? false;
}

/** Sets the format to VOB and, unless a preset is named, picks PAL or NTSC to suit the project. */
export function withDvdDefaults(options: RenderOptions, format?: Format): RenderOptions {
  const isPal = format && valueOfRatio(format.frameRate) % 25 === 0;
  return { ...options, format: 'vob', preset: options.preset ?? (isPal ? 'dvd-pal' : 'dvd-ntsc') };
}

/** Changes the preset to the nearest aspect ratio and frame rate that the disc allows. */
export function fitToDisc(preset: Preset, format: Format): Preset {
  const { width, height } = displaySizeOf(format);
  if (preset.muxer === 'dvd' && preset.shape)
    return {
      ...preset,
      shape: { ...preset.shape, isForDisc: true, ...(width / height < 1.55 && { aspect: { num: 4, den: 3 } }) },
    };
  if (!isBluRay(preset) || !preset.video) return preset;
  const own = valueOfRatio(format.frameRate);
  const rateError = (rate: Rate): number =>
    Math.min(...[0.5, 1, 2, 4].map((times) => Math.abs((times * valueOfRatio(rate)) / own - 1)));
  const rate = preset.shape?.rate ?? (BLU_RAY_RATES.toSorted((a, b) => rateError(a) - rateError(b))[0] as Rate);
  const shape = { ...preset.shape, rate, isForDisc: true };
  const { scan, height: rows } = applyGeometry(format, shape);
  // At 25 and 29.97 fps, Blu-ray allows only interlaced 1080, so progressive frames are flagged as interlaced.
  const flags =
    valueOfRatio(rate) > 24.5 && rows === 1080 && scan === 'progressive'
      ? optionsOf({ 'x264-params': 'fake-interlaced=1:pic-struct=1' })
      : [];
  return { ...preset, shape, video: { ...preset.video, options: [...flags, ...preset.video.options] } };
}

/** The times at which chapters start, from the start of the output. Each label starts a chapter. */
export function discChapters({ project, range }: RenderRequest): Flicks[] {
  const starts = [ZERO];
  for (const time of project.labels.map((label) => minus(label.time, range.start)))
    if (time >= (starts.at(-1) ?? ZERO) + MIN_CHAPTER_LENGTH && time <= lengthOf(range) - MIN_CHAPTER_LENGTH)
      starts.push(time);
  if (starts.length > MAX_CHAPTERS)
    throw new UserError(`A DVD has at most ${MAX_CHAPTERS} chapters, and there are labels for ${starts.length}.`);
  return starts;
}

export function checkDvd(request: RenderRequest, rules: OutputRules): void {
  const { output, preset, overwrite } = request;
  if (preset.muxer !== 'dvd' || !preset.video || !hasClips(request.project, 'video'))
    throw new UsageError('A DVD needs a picture, and the preset dvd-pal or dvd-ntsc.');
  discChapters(request);
  requireProgram('dvdauthor');
  if (/\.iso$/i.test(output)) return void (requireProgram('genisoimage') && new Draft(output, rules).discard());
  if (!existsSync(output))
    return void withSystemErrors(`Cannot write ${shortPath(output)}`, () =>
      statSync(dirname(dirname(resolve(output)))),
    );
  if (!overwrite) throw new OutputExists(shortPath(output));
  const existingNames = withSystemErrors(`Cannot write ${shortPath(output)}`, () => readdirSync(output));
  if (
    existingNames.some(
      (name) =>
        !/\.(ifo|bup|vob)$/i.test(name) || rules.inputs.some((input) => isSameFile(fileOf(input), join(output, name))),
    )
  )
    throw new UserError(
      `${shortPath(output)} holds inputs, or files that are not part of a DVD, so it is not replaced; choose another place.`,
    );
}

export function discNotices(output: string, bytes: number): string[] {
  return isDvdOutput(output) && bytes > SINGLE_LAYER_BYTES
    ? ['It needs a disc of two layers; --target-size 4.5G makes it fit on one.']
    : [];
}
