import { resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import type { Footage } from '../editing/insert-media.ts';
import { insertOnNewTracks } from '../editing/insert-media.ts';
import { effectWarnings } from '../effects/settings.ts';
import type { Engine, Watch } from '../engine/types.ts';
import { documentOf, EMPTY_PROJECT } from '../project/defaults.ts';
import { isProjectFile } from '../project/stored.ts';
import { durationOf, hasClips } from '../project/timeline.ts';
import type { Document, Media, MediaStream, Shelf } from '../project/types.ts';
import { ZERO } from '../time/flicks.ts';
import type { Assumptions, ProbeOptions } from './media.ts';
import { footageOf, mediaPath, probe } from './media.ts';
import { checkMedia } from './sequence.ts';
import { loadProject, shelfFor } from './shelf.ts';

export interface Opened {
  readonly document: Document;
  readonly shelf: Shelf;
  /** The project's file and its stamp; absent where media was opened. */
  readonly file?: string | undefined;
  readonly stamp?: string | undefined;
  readonly warnings: readonly string[];
}

export interface Loaded {
  readonly footage: readonly Footage[];
  readonly warnings: readonly string[];
}

export interface LoadOptions extends ProbeOptions, Assumptions {
  /** A project comes as one clip, and not as its tracks. */
  readonly nested?: boolean;
}

async function footageOfProject(path: string, nested: boolean): Promise<Footage> {
  const { project } = (await loadProject(path)).document;
  const { sampleRate, channels, ...picture } = project.format;
  const formats = {
    picture: hasClips(project, 'video') ? picture : undefined,
    sound: hasClips(project, 'audio') ? { sampleRate, channels } : undefined,
  };
  if (!nested) return { source: project, labels: project.labels, ...formats };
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

export async function loadFootage(engine: Engine, paths: readonly string[], options: LoadOptions): Promise<Loaded> {
  for (const path of paths) checkMedia(path);
  const footage: Footage[] = [];
  const warnings: string[] = [];
  for (const [index, path] of paths.entries()) {
    if (isProjectFile(path)) {
      footage.push(await footageOfProject(path, options.nested ?? false));
      continue;
    }
    const onProgress = (fraction: number): void => options.onProgress?.((index + fraction) / paths.length);
    const facts = await probe(engine, path, { ...options, onProgress });
    footage.push(footageOf(path, facts, options));
    warnings.push(...facts.warnings.map((warning) => `${shortPath(path)}: ${warning}`));
  }
  return { footage, warnings };
}

/** What is at `path` now, assuming of it what was assumed of `like`. */
export async function mediaAt(engine: Engine, path: string, like?: Media, watch: Watch = {}): Promise<Media> {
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

/** Without an engine, effects from elsewhere are not looked for, and nothing is said of them. */
export async function openProject(path: string, engine?: Engine): Promise<Opened> {
  const { document, stamp } = await loadProject(path);
  const shelf = await shelfFor(document.project, path, engine);
  return {
    document,
    shelf,
    file: resolve(path),
    stamp,
    warnings: [...shelf.offline.values(), ...(engine ? effectWarnings(document.project, shelf) : [])],
  };
}

/** One project, or any number of files, each on tracks of its own. */
export async function openFiles(engine: Engine, paths: readonly string[], options: LoadOptions): Promise<Opened> {
  const [first] = paths;
  if (first !== undefined && paths.length === 1 && isProjectFile(first)) return openProject(first, engine);
  const { footage, warnings } = await loadFootage(engine, paths, options);
  const project = footage.reduce(insertOnNewTracks, EMPTY_PROJECT);
  return { document: documentOf(project), shelf: await shelfFor(project, undefined, engine), warnings };
}
