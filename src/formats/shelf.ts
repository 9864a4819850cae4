// Finds which of a project's media is there, and loads the projects nested in it.

import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { isSameFile } from '../base/output-file.ts';
import { loadDocument } from '../project/file.ts';
import type { Project, Shelf } from '../project/types.ts';
import { checkMedia } from './sequence.ts';

const DEEPEST_NESTING = 16;

/** `file` is the project's own, which nothing in it may lead back to. */
export async function shelfFor(project: Project, file: string | undefined): Promise<Shelf> {
  const nested = new Map<string, Project>();
  const offline = new Map<string, string>();
  const visit = async ({ media }: Project, outer: readonly string[]): Promise<void> => {
    for (const { kind, path } of media) {
      try {
        checkMedia(path);
        if (kind !== 'project') continue;
        if (outer.some((each) => isSameFile(each, path)))
          throw new UserError(`${shortPath(path)} would contain itself.`);
        if (outer.length > DEEPEST_NESTING)
          throw new UserError(`${shortPath(path)} is nested more than ${DEEPEST_NESTING} deep.`);
        if (nested.has(path)) continue;
        const inner = (await loadDocument(path)).document.project;
        nested.set(path, inner);
        await visit(inner, [...outer, path]);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        offline.set(path, error.message);
      }
    }
  };
  await visit(project, file === undefined ? [] : [file]);
  return { nested, offline };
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
  return [...new Set([project, ...shelf.nested.values()].flatMap(({ media }) => media.map(({ path }) => path)))];
}
