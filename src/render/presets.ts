import { readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { UsageError, UserError } from '../base/errors.ts';
import { packagePath } from '../base/folders.ts';
import { listed } from '../base/words.ts';
import type { Encoding, Option } from '../engine/types.ts';
import { readPresetFile } from './preset-file.ts';

type Part = 'video' | 'audio';

export interface Preset {
  /** Such as `h264.mp4`. */
  readonly name: string;
  readonly muxer: string;
  readonly muxerOptions: readonly Option[];
  readonly video?: Encoding | undefined;
  readonly audio?: Encoding | undefined;
}

const DEFAULT_MARK = '.dfl';
const FORMAT_OPTIONS = ['cin_pix_fmt', 'cin_sample_fmt'];

function filesIn(folder: Part | 'format'): string[] {
  return readdirSync(packagePath('presets', folder));
}

export function extensionOf(name: string): string {
  return extname(name).slice(1).toLowerCase();
}

function defaultName(part: Part, extension: string): string | undefined {
  const file = extension + DEFAULT_MARK;
  return filesIn(part).includes(file) ? readPresetFile(packagePath('presets', part, file)).heading[0] : undefined;
}

/** A preset with picture goes by its video file's name; one for sound alone by its audio file's. */
export function presetNames(extension?: string): string[] {
  const withPicture = filesIn('video').filter((name) => !name.endsWith(DEFAULT_MARK));
  const taken = new Set(withPicture.map(extensionOf));
  const soundAlone = filesIn('audio').filter((name) => !name.endsWith(DEFAULT_MARK) && !taken.has(extensionOf(name)));
  return [...withPicture, ...soundAlone]
    .filter((name) => (extension ?? extensionOf(name)) === extensionOf(name))
    .sort();
}

export function presetExtensions(): string[] {
  return [...new Set(presetNames().map(extensionOf))].sort();
}

function readPart(part: Part, name: string): { container: string; encoding: Encoding } | undefined {
  const file = filesIn(part).includes(name) ? name : defaultName(part, extensionOf(name));
  if (file === undefined) return undefined;
  const path = packagePath('presets', part, file);
  const { heading, options } = readPresetFile(path);
  const [container, codec] = heading;
  if (!container || !codec) throw new UserError(`${path}: the first line must name a format and a codec.`);
  const encoding = {
    codec,
    format: options.find((option) => FORMAT_OPTIONS.includes(option.name))?.value,
    options: options
      .filter((option) => !FORMAT_OPTIONS.includes(option.name))
      .map((option) => (option.name === 'bitrate' ? { ...option, name: 'b' } : option)),
  };
  return { container, encoding };
}

export function loadPreset(name: string): Preset {
  const [video, audio] = [readPart('video', name), readPart('audio', name)];
  const container = video?.container ?? audio?.container ?? '';
  const format = filesIn('format').includes(container)
    ? readPresetFile(packagePath('presets/format', container))
    : undefined;
  return {
    name,
    muxer: format?.heading[0] ?? container,
    muxerOptions: format?.options ?? [],
    video: video?.encoding,
    audio: audio?.encoding,
  };
}

export interface PresetWish {
  readonly output: string;
  /** With or without its extension. */
  readonly preset?: string | undefined;
  /** Stands in for the output's extension. */
  readonly format?: string | undefined;
}

export function choosePreset({ output, preset, format }: PresetWish): Preset {
  const extension = format?.toLowerCase() ?? (extensionOf(output) || extensionOf(preset ?? ''));
  const fitting = presetNames(extension);
  if (fitting.length === 0) {
    const known = listed(presetExtensions());
    if (format !== undefined) throw new UsageError(`There is no format named ${format}; use ${known}.`);
    if (output === '-')
      throw new UsageError('Standard output has no extension to go by; add --format, as in --format y4m.');
    throw new UsageError(`The name ${output} does not say which format to write; end it in one of ${known}.`);
  }
  if (preset === undefined)
    return loadPreset(defaultName('video', extension) ?? defaultName('audio', extension) ?? fitting[0] ?? '');
  const name = fitting.find((each) => each === preset || each === `${preset}.${extension}`);
  if (name === undefined)
    throw new UsageError(`There is no preset ${preset} for .${extension} files; use ${listed(fitting)}.`);
  return loadPreset(name);
}
