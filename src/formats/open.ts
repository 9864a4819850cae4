// Opens the files that a user names, whether they are media, cutty projects or other editors' files.
import { basename, resolve } from 'node:path';
import { messageOf, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { headOf, readText } from '../base/input-file.ts';
import { fileOf, splitName } from '../base/media-name.ts';
import { joinWordsBriefly } from '../base/words.ts';
import type { Footage } from '../editing/insert-media.ts';
import { insertOnNewTracks, isSubtitles } from '../editing/insert-media.ts';
import { effectWarnings } from '../effects/settings.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { overrunWarnings } from '../plan/overruns.ts';
import { documentOf, EMPTY_PROJECT } from '../project/defaults.ts';
import { durationOf, hasClips, timeScaleOf } from '../project/timeline.ts';
import type { Document, Label, Media, MediaStream, Project, ResolvedMedia } from '../project/types.ts';
import { ZERO } from '../time/flicks.ts';
import { parseRatioOf } from '../time/rate.ts';
import { discFileOf } from './disc.ts';
import type { OpenOptions } from './exchange.ts';
import type { Assumptions, ProbeOptions } from './media.ts';
import { footageOf, labelsFileOf, mediaPath, probe } from './media.ts';
import { isProjectFile } from './project-files.ts';
import { loadProject, resolveMedia } from './resolve-media.ts';
import { checkMedia, isSequence } from './sequence.ts';
import { LIST_LIMITS } from './text-limits.ts';

export interface OpenedProject {
  readonly document: Document;
  readonly resolvedMedia: ResolvedMedia;
  /** The project's file and its stamp. Both are absent unless the file is a `.cutty` project. */
  readonly file?: string | undefined;
  readonly stamp?: string | undefined;
  /** The other editor's file that the project was imported from, and notes on what was lost. */
  readonly imported?: string | undefined;
  readonly notes?: readonly string[] | undefined;
  readonly warnings: readonly string[];
}

export interface LoadedFootage {
  readonly footage: readonly Footage[];
  readonly warnings: readonly string[];
}

export interface LoadOptions extends ProbeOptions, Assumptions, OpenOptions {
  /** Set to load a project as one nested clip, rather than as its tracks. */
  readonly nested?: boolean;
}

function footageOfProject(path: string, project: Project, nested: boolean): Footage {
  const { sampleRate, channels, ...picture } = project.format;
  const formats = {
    picture: hasClips(project, 'video') ? picture : undefined,
    sound: hasClips(project, 'audio') ? { sampleRate, channels } : undefined,
  };
  if (!nested || isSubtitles({ source: project })) return { source: project, labels: project.labels, ...formats };
  if (!hasClips(project)) throw new UserError(`${shortPath(path)} has no clips to nest.`);
  const { width, height, pixelAspect, frameRate, scan, colour } = picture;
  const common = { codec: 'project', start: ZERO, end: durationOf(project) };
  const streams: MediaStream[] = [
    {
      kind: 'video',
      index: 0,
      ...common,
      width,
      height,
      pixelAspect,
      frameRate,
      scan,
      colour,
      still: false,
      alpha: false,
    },
    { kind: 'audio', index: 1, ...common, sampleRate, channels },
  ];
  const source = {
    kind: 'project',
    path: mediaPath(path),
    duration: common.end,
    streams: streams.filter(({ kind }) => hasClips(project, kind)),
  } as const;
  return { source, labels: [], ...formats };
}

async function labelsBeside(path: string, warnings: string[]): Promise<Label[]> {
  const file = labelsFileOf(path);
  if (headOf(file, 1) === '') return [];
  try {
    return (await import('./chapters.ts')).parseChapters(readText(file, LIST_LIMITS), shortPath(file), {
      ...timeScaleOf(EMPTY_PROJECT),
      grid: undefined,
    });
  } catch (error) {
    warnings.push(messageOf(error));
    return [];
  }
}

export async function loadFootage(
  engine: Engine,
  names: readonly string[],
  options: LoadOptions,
): Promise<LoadedFootage> {
  const paths = names.map((name) => (isSequence(fileOf(name)) ? fileOf(name) : discFileOf(name)));
  for (const path of paths) checkMedia(path);
  const footage: Footage[] = [];
  const warnings: string[] = [];
  for (const [index, path] of paths.entries()) {
    if (isProjectFile(path)) {
      const { document, notes = [] } = await loadProject(path, engine, options);
      footage.push(footageOfProject(path, document.project, options.nested ?? false));
      warnings.push(...notes);
      continue;
    }
    const onProgress = (fraction: number): void => options.onProgress?.((index + fraction) / paths.length);
    const facts = await probe(engine, path, { ...options, onProgress });
    const { rate } = splitName(names[index] ?? path).reading;
    const own = footageOf(
      path,
      facts,
      rate === undefined ? options : { ...options, rate: parseRatioOf(rate, '--rate', 0.01, 1000) },
    );
    footage.push({ ...own, labels: [...own.labels, ...(await labelsBeside(path, warnings))] });
    warnings.push(...facts.warnings.map((warning) => `${shortPath(path)}: ${warning}`));
  }
  return { footage, warnings };
}

/** Opens the media that is at `path` now, with the frame rate and still length that were assumed for `like`. */
export async function mediaAt(engine: Engine, path: string, like?: Media, watch: TaskOptions = {}): Promise<Media> {
  const rate = like?.streams.find((stream) => stream.kind === 'video')?.frameRate;
  const { footage } = await loadFootage(engine, [path], {
    ...watch,
    withSound: false,
    nested: true,
    rate,
    stillLength: like?.duration,
  });
  return footage[0]?.source as Media;
}

/** Warnings for offline media: one for each file with its cause, or a summary if there are many. */
function offlineWarnings({ offline }: ResolvedMedia): string[] {
  if (offline.size <= 3) return [...offline.values()];
  return [
    `${offline.size} files are offline: ${joinWordsBriefly([...offline.keys()].map((path) => basename(path)))}. The editor's "relink" command looks for them.`,
  ];
}

export async function openProject(path: string, engine: Engine, options: OpenOptions = {}): Promise<OpenedProject> {
  const { document, stamp, notes } = await loadProject(path, engine, options);
  const resolvedMedia = await resolveMedia(document.project, path, engine);
  const warnings = [
    ...(notes ?? []),
    ...offlineWarnings(resolvedMedia),
    ...effectWarnings(document.project, resolvedMedia),
    ...overrunWarnings(document.project),
  ];
  return {
    document,
    resolvedMedia,
    warnings,
    ...(notes ? { imported: resolve(path), notes } : { file: resolve(path), stamp }),
  };
}

/** Opens one project, or any number of files, each on tracks of its own. */
export async function openFiles(
  engine: Engine,
  paths: readonly string[],
  options: LoadOptions,
): Promise<OpenedProject> {
  const [first] = paths;
  if (first !== undefined && paths.length === 1 && isProjectFile(first)) return openProject(first, engine, options);
  const { footage, warnings } = await loadFootage(engine, paths, options);
  const project = footage.reduce(insertOnNewTracks, EMPTY_PROJECT);
  return { document: documentOf(project), resolvedMedia: await resolveMedia(project, undefined, engine), warnings };
}
