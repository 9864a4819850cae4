// Finds which of a project's media is there, and loads the projects nested in it.

import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable } from '../base/input-file.ts';
import { isSameFile } from '../base/output-file.ts';
import { foreignFamilyOf } from '../effects/foreign.ts';
import { checkEffects } from '../effects/settings.ts';
import type { Engine, Watch } from '../engine/types.ts';
import { effectFilesOf, effectsOf } from '../project/effects.ts';
import { loadDocument } from '../project/file.ts';
import type { Document, Project, Shelf } from '../project/types.ts';
import { discFilesBeside } from './disc.ts';
import { foreignEffects } from './foreign-effects.ts';
import { readerOf } from './project-files.ts';
import { checkMedia } from './sequence.ts';

const DEEPEST_NESTING = 16;

/** With its effects' settings checked too. */
export async function loadProject(
  path: string,
  engine?: Engine,
  watch?: Watch,
): Promise<{ document: Document; stamp?: string; notes?: readonly string[] }> {
  const loaded = readerOf(path)
    ? await (await import('./import.ts')).importProject(path, engine, watch)
    : await loadDocument(path);
  checkEffects(loaded.document.project, shortPath(path));
  return loaded;
}

/** Of a job, which reads no project's file. */
interface Snapshot {
  readonly nested: Shelf['nested'];
  /** It throws for a file that is to count as offline. */
  readonly admit: (path: string) => unknown;
}

/** `file` is the project's own, which nothing in it may lead back to. */
export async function shelfFor(
  project: Project,
  file: string | undefined,
  engine?: Engine,
  snapshot?: Snapshot,
): Promise<Shelf> {
  const nested = new Map<string, Project>();
  const offline = new Map<string, string>();
  const visit = async (own: Project, outer: readonly string[]): Promise<void> => {
    for (const { kind, path } of [...own.media, ...effectFilesOf(own).map((each) => ({ kind: 'table', path: each }))]) {
      try {
        if (!snapshot?.nested.has(path)) {
          snapshot?.admit(path);
          (kind === 'table' ? checkReadable : checkMedia)(path);
        }
        if (kind !== 'project') continue;
        if (outer.some((each) => each === path || isSameFile(each, path)))
          throw new UserError(`${shortPath(path)} would contain itself.`);
        if (outer.length > DEEPEST_NESTING)
          throw new UserError(`${shortPath(path)} is nested more than ${DEEPEST_NESTING} deep.`);
        if (nested.has(path)) continue;
        const inner = snapshot?.nested.get(path) ?? (await loadProject(path, engine)).document.project;
        nested.set(path, inner);
        await visit(inner, [...outer, path]);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        offline.set(path, error.message);
      }
    }
  };
  await visit(project, file === undefined ? [] : [file]);
  const names = [project, ...nested.values()].flatMap(({ tracks }) =>
    effectsOf(tracks).map(({ effect }) => effect.name),
  );
  return { nested, offline, foreign: await foreignEffects(engine, names.map(foreignFamilyOf)) };
}

/** Throws if `file` is nested in the project, however deep. */
export async function refuseCycle(project: Project, file: string | undefined): Promise<void> {
  if (file === undefined || !project.media.some(({ kind }) => kind === 'project')) return;
  const { nested } = await shelfFor(project, undefined);
  if ([...nested.keys()].some((path) => isSameFile(path, file)))
    throw new UserError(`${shortPath(file)} would contain itself; a project cannot be nested in its own timeline.`);
}

/** Of the project and of those nested in it. */
export function mediaPathsOf(project: Project, shelf: Shelf): string[] {
  return [
    ...new Set(
      [project, ...shelf.nested.values()].flatMap((each) => [
        ...each.media.flatMap(({ path }) => [path, ...discFilesBeside(path)]),
        ...effectFilesOf(each),
      ]),
    ),
  ];
}
