// Loads presets by name, and chooses the one that suits an output.
import { basename, dirname, resolve } from 'node:path';
import { UsageError, UserError } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { joinWords } from '../../base/words.ts';
import type { MediaKind } from '../../project/types.ts';
import type { PresetFile, PresetOption } from './file.ts';
import { canonicalExtensionOf, fallbackPreset } from './file-types.ts';
import { extensionOf, PresetFolders } from './folders.ts';
import type { Preset, PresetEncoding } from './settings.ts';
import { applyOption } from './settings.ts';

/** A preset's file for picture or for sound. */
interface StreamPreset extends PresetFile {
  readonly kind: MediaKind;
  readonly name: string;
  readonly muxer: string;
  readonly muxerOptions: readonly PresetOption[];
  readonly coding: PresetEncoding;
}

function readStreamPreset(folders: PresetFolders, kind: MediaKind, name: string | undefined): StreamPreset | undefined {
  const file = name === undefined ? undefined : folders.read(kind, name);
  if (name === undefined || !file) return undefined;
  const [, container, codec, filter] = /^(\S+)\s+([^\s|]+)\s*(?:\|\s*(\S.*))?$/.exec(file.heading) ?? [];
  if (!container || !codec)
    throw new UserError(
      `${shortPath(folders.pathOf(kind, name) ?? name)}: the first line must name a format and a codec, as in: mp4 libx264`,
    );
  const format = folders.read('format', container);
  const bitstreamFilter = filter?.replace(/^(\w+)\s+/, '$1=').replace(/\s+/g, ':');
  return {
    ...file,
    kind,
    name,
    muxer: format?.heading ?? container,
    muxerOptions: format?.settings ?? [],
    coding: { codec, options: [], bitstreamFilter },
  };
}

function namesOfType(folders: PresetFolders, kind: MediaKind, type: string): string[] {
  return folders.names(kind).filter((name) => extensionOf(name) === type);
}

/**
 * The audio preset for a video preset: the first with the same muxer among the one that `audio_preset` names, the one
 * with the same name, the default, and the rest.
 */
function audioPresetFor(folders: PresetFolders, video: StreamPreset): StreamPreset | undefined {
  const type = extensionOf(video.name);
  const named = video.settings.findLast(({ name }) => name === 'audio_preset')?.value;
  const firstWithSameMuxer = (names: readonly (string | undefined)[]): StreamPreset | undefined =>
    names
      .map((name) => readStreamPreset(folders, 'audio', name))
      .find((streamPreset) => streamPreset?.muxer === video.muxer);
  return (
    firstWithSameMuxer([named, video.name, folders.defaultOf('audio', type)]) ??
    firstWithSameMuxer(namesOfType(folders, 'audio', type))
  );
}

/** Lists the presets. One with a picture is named after its video file, and one without after its audio file. */
export function presetNames(type?: string, folders = PresetFolders.all()): string[] {
  const withPicture = folders.names('video');
  const taken = new Set(withPicture.map(extensionOf));
  const soundAlone = folders.names('audio').filter((name) => !taken.has(extensionOf(name)));
  return [...withPicture, ...soundAlone].filter((name) => (type ?? extensionOf(name)) === extensionOf(name)).sort();
}

function defaultOf(folders: PresetFolders, type: string): string | undefined {
  return (
    folders.defaultOf('video', type) ??
    namesOfType(folders, 'video', type)[0] ??
    folders.defaultOf('audio', type) ??
    namesOfType(folders, 'audio', type)[0]
  );
}

export function loadPreset(name: string, folders = PresetFolders.all(), soundName?: string): Preset {
  const own = readStreamPreset(folders, 'video', name);
  const chosenSound = readStreamPreset(folders, 'audio', soundName ?? (own ? undefined : name));
  const byDefault = own ?? readStreamPreset(folders, 'video', folders.defaultOf('video', extensionOf(name)));
  const video = own ?? (byDefault?.muxer === chosenSound?.muxer ? byDefault : undefined);
  const audio = chosenSound ?? (video && audioPresetFor(folders, video));
  const main = video ?? audio;
  if (!main) throw new UsageError(`There is no preset ${name}; cutty presets lists them.`);
  const streamPresets = [audio, video].filter((streamPreset) => streamPreset !== undefined);
  let preset: Preset = {
    name,
    muxer: main.muxer,
    muxerOptions: main.muxerOptions,
    video: video?.coding,
    audio: audio?.coding,
  };
  for (const { kind, name: file, settings } of streamPresets) {
    for (const setting of [...folders.baseOptions(kind, extensionOf(file)), ...settings])
      preset = applyOption(preset, kind, setting);
  }
  return preset;
}

export interface PresetChoice {
  readonly output: string;
  /** A preset's name, with or without its extension, or the path of its file. */
  readonly preset?: string | undefined;
  /** An audio preset to use, whichever format it names. */
  readonly audioPreset?: string | undefined;
  /** A file type to use instead of the output's extension. */
  readonly format?: string | undefined;
}

/** The names that match `wanted`, with those of the given file type first. */
function matchingNames(names: readonly string[], wanted: string, type: string): string[] {
  const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
  return names
    .filter((name) => same(name, wanted) || same(name.replace(/\.\w+$/, ''), wanted))
    .sort((a, b) => Number(extensionOf(b) === type) - Number(extensionOf(a) === type));
}

function throwUnknownFormat({ output, format }: PresetChoice, folders: PresetFolders): never {
  const known = joinWords([...new Set(presetNames(undefined, folders).map(extensionOf))].sort());
  if (format !== undefined)
    throw new UsageError(`There is no format named ${format}; use ${known}, or another of FFmpeg's.`);
  if (output === '-')
    throw new UsageError('Standard output has no extension to show the format; add --format, as in --format y4m.');
  throw new UsageError(
    `The name ${output} does not say which format to write; end it in one of ${known}, or another that FFmpeg writes.`,
  );
}

export function choosePreset(choice: PresetChoice): Preset {
  const { output, preset, audioPreset, format } = choice;
  const isPath = preset?.includes('/') ?? false;
  if (preset && isPath && !/^(video|audio)$/.test(basename(dirname(resolve(preset)))))
    throw new UsageError(`A preset's file must lie in a folder named video or audio, and ${preset} does not.`);
  const folders = PresetFolders.all(...(preset && isPath ? [resolve(preset, '../..')] : []));
  const extension = format?.toLowerCase() ?? (extensionOf(output) || extensionOf(preset ?? ''));
  const type = defaultOf(folders, extension) ? extension : canonicalExtensionOf(extension);
  const byDefault = defaultOf(folders, type);
  const [sound] = audioPreset === undefined ? [] : matchingNames(folders.names('audio'), audioPreset, type);
  if (audioPreset !== undefined && !sound)
    throw new UsageError(
      `There is no sound preset ${audioPreset}; use ${joinWords(namesOfType(folders, 'audio', type)) || 'one of those in cutty presets'}.`,
    );
  if (preset === undefined && byDefault !== undefined) return loadPreset(byDefault, folders, sound);
  if (preset === undefined) {
    const fallback = fallbackPreset(type) ?? throwUnknownFormat(choice, folders);
    return sound === undefined ? fallback : { ...fallback, audio: loadPreset(sound, folders, sound).audio };
  }

  const names = [...folders.names('video'), ...folders.names('audio')];
  // Some of Cinelerra's types, such as pro and youtube, are not extensions, so the muxers are compared too.
  const suits = (name: string): boolean =>
    extensionOf(name) === type ||
    byDefault === undefined ||
    loadPreset(name, folders).muxer === loadPreset(byDefault, folders).muxer;
  const name = matchingNames(names, basename(preset), type).find(suits);
  const fallback = byDefault === undefined ? fallbackPreset(type) : undefined;
  if (name !== undefined) {
    const named = loadPreset(name, folders, sound);
    if (!fallback || extensionOf(name) === type || fallback.muxer === named.muxer) return named;
    // The preset's encoders go into the format that the output's name asks for.
    return { ...named, ...fallback, video: fallback.video && named.video, audio: fallback.audio && named.audio };
  }
  if (fallback) throw new UsageError(`There is no preset ${preset}; cutty presets lists them.`);
  if (byDefault === undefined) throwUnknownFormat(choice, folders);
  throw new UsageError(
    `There is no preset ${preset} for .${type} files; use ${joinWords(presetNames(type, folders))}.`,
  );
}
