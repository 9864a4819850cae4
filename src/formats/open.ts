import { resolve } from 'node:path';
import { messageOf, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable } from '../base/input-file.ts';
import { type Footage, insertOnNewTracks } from '../editing/insert-media.ts';
import type { Engine } from '../engine/types.ts';
import { documentOf, EMPTY_PROJECT } from '../project/defaults.ts';
import { loadDocument } from '../project/file.ts';
import { isProjectFile } from '../project/stored.ts';
import type { Document, Project } from '../project/types.ts';
import { footageOf, type ProbeOptions, probe } from './media.ts';

export interface Opened {
  readonly document: Document;
  /** The project's file; absent where media was opened. */
  readonly file?: string | undefined;
  readonly warnings: readonly string[];
}

export interface Loaded {
  readonly footage: readonly Footage[];
  readonly warnings: readonly string[];
}

function missingMedia(project: Project): string[] {
  return project.media.flatMap(({ path }) => {
    try {
      checkReadable(path);
      return [];
    } catch (error) {
      return [messageOf(error)];
    }
  });
}

export async function loadFootage(engine: Engine, paths: readonly string[], options: ProbeOptions): Promise<Loaded> {
  const project = paths.find(isProjectFile);
  if (project) throw new UsageError(`${shortPath(project)} is a project; open it by itself.`);
  for (const path of paths) checkReadable(path);
  const footage: Footage[] = [];
  const warnings: string[] = [];
  for (const [index, path] of paths.entries()) {
    const onProgress = (fraction: number): void => options.onProgress?.((index + fraction) / paths.length);
    const facts = await probe(engine, path, { ...options, onProgress });
    footage.push(footageOf(path, facts));
    warnings.push(...facts.warnings.map((warning) => `${shortPath(path)}: ${warning}`));
  }
  return { footage, warnings };
}

export async function openProject(path: string): Promise<Opened> {
  const document = await loadDocument(path);
  return { document, file: resolve(path), warnings: missingMedia(document.project) };
}

/** One project, or any number of media files, each on tracks of its own. */
export async function openFiles(engine: Engine, paths: readonly string[], options: ProbeOptions): Promise<Opened> {
  const [first] = paths;
  if (first !== undefined && paths.length === 1 && isProjectFile(first)) return openProject(first);
  const { footage, warnings } = await loadFootage(engine, paths, options);
  return { document: documentOf(footage.reduce(insertOnNewTracks, EMPTY_PROJECT)), warnings };
}
