// Finds which of a project's media is available, and loads the projects that are nested in it.

import { codeOf, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable } from '../base/input-file.ts';
import { memoized } from '../base/memo.ts';
import { isSameFile } from '../base/output-file.ts';
import { foreignFamilyOf } from '../effects/foreign.ts';
import { checkEffects } from '../effects/settings.ts';
import type { Engine } from '../engine/types.ts';
import { effectFilesOf, everyEffectOf } from '../project/effects.ts';
import { loadDocument } from '../project/file.ts';
import { hasTooManyEdits, limitOnEdits, MAX_ACTIVE_TRACKS, MAX_NESTING_DEPTH } from '../project/limits.ts';
import type { Document, Project, ResolvedMedia, TrackKind } from '../project/types.ts';
import { discFilesBeside } from './disc.ts';
import type { OpenOptions } from './exchange.ts';
import { foreignEffects } from './foreign-effects.ts';
import { readerOf } from './project-files.ts';
import { checkMedia, framesOfSequence, isSequence } from './sequence.ts';

/** Loads a `.cutty` project or imports another editor's, and checks its size and its effects' settings. */
export async function loadProject(
  path: string,
  engine?: Engine,
  options?: OpenOptions,
): Promise<{ document: Document; stamp?: string; notes?: readonly string[] }> {
  const loaded = readerOf(path)
    ? await (await import('./import.ts')).importProject(path, engine, options)
    : await loadDocument(path);
  if (hasTooManyEdits(loaded.document.project))
    throw new UserError(`${shortPath(path)} is too large: ${limitOnEdits()}.`);
  checkEffects(loaded.document.project, shortPath(path));
  return loaded;
}

/** The nested projects that a job carries with it, since a job reads no project files. */
interface Snapshot {
  readonly nested: ResolvedMedia['nested'];
  /** Throws for a file that must count as offline. */
  readonly admit: (path: string) => unknown;
}

/** How many tracks of each kind may be active at one moment, and how deeply projects are nested. */
type Load = Record<TrackKind | 'depth', number>;

/**
 * Names the limit on nesting that a project exceeds, if any. Small files that each nest the next several times would
 * otherwise multiply without end.
 */
function nestingLimitExceeded(
  project: Project,
  { nested, offline }: Pick<ResolvedMedia, 'nested' | 'offline'>,
): string | undefined {
  const innerOf = (path: string): Project | undefined => (offline.has(path) ? undefined : nested.get(path));
  const loadOf: (own: Project) => Load = memoized((own: Project) => {
    const load = { video: 0, audio: 0, subtitle: 0, depth: 0 };
    for (const { kind, edits } of own.tracks) {
      const inners = [...new Set(edits.flatMap(({ media }) => (media && innerOf(media.path)) ?? []))].map(loadOf);
      // A track plays only the nested tracks of its own kind.
      load[kind] += inners.reduce((most, inner) => Math.max(most, inner[kind]), 1);
      load.depth = inners.reduce((deepest, inner) => Math.max(deepest, inner.depth + 1), load.depth);
    }
    return load;
  });
  if (nested.size === 0) return undefined;
  const { video, audio, subtitle, depth } = loadOf(project);
  const layers = video + audio + subtitle;
  if (depth > MAX_NESTING_DEPTH) return `projects nest at most ${MAX_NESTING_DEPTH} deep`;
  return layers > MAX_ACTIVE_TRACKS
    ? `a timeline has at most ${MAX_ACTIVE_TRACKS} tracks with those nested in it`
    : undefined;
}

/** Whether a file is absent rather than unreadable. Relinking helps only with an absent file. */
function isMissing(path: string, error: UserError): boolean {
  return (
    codeOf(error.cause) === 'ENOENT' ||
    (isSequence(path) && error.cause === undefined && framesOfSequence(path).length === 0)
  );
}

function missingMediaMessage(path: string): string {
  return `Cannot open ${shortPath(path)}: there is no such file. If it has moved, the editor's command "relink FOLDER" finds it.`;
}

/** Checks a project's media and loads its nested projects. `file` is the project's own file, which none may nest. */
export async function resolveMedia(
  project: Project,
  file: string | undefined,
  engine?: Engine,
  snapshot?: Snapshot,
): Promise<ResolvedMedia> {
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
        if (outer.length > MAX_NESTING_DEPTH)
          throw new UserError(`${shortPath(path)} is nested more than ${MAX_NESTING_DEPTH} deep.`);
        if (nested.has(path)) continue;
        const inner = snapshot?.nested.get(path) ?? (await loadProject(path, engine)).document.project;
        nested.set(path, inner);
        await visit(inner, [...outer, path]);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        offline.set(
          path,
          kind !== 'table' && !snapshot && isMissing(path, error) ? missingMediaMessage(path) : error.message,
        );
      }
    }
  };
  await visit(project, file === undefined ? [] : [file]);
  const overload = nestingLimitExceeded(project, { nested, offline });
  for (const { path } of overload ? project.media.filter((each) => nested.has(each.path)) : [])
    offline.set(path, `${shortPath(path)} is left out: ${overload}.`);
  const names = [project, ...nested.values()].flatMap(({ tracks }) =>
    everyEffectOf(tracks).map(({ effect }) => effect.name),
  );
  return { nested, offline, foreign: await foreignEffects(engine, names.map(foreignFamilyOf)) };
}

/** Throws if `file` is nested in the project, however deep. */
export async function refuseCycle(project: Project, file: string | undefined): Promise<void> {
  if (file === undefined || !project.media.some(({ kind }) => kind === 'project')) return;
  const { nested } = await resolveMedia(project, undefined);
  if ([...nested.keys()].some((path) => isSameFile(path, file)))
    throw new UserError(`${shortPath(file)} would contain itself; a project cannot be nested in its own timeline.`);
}

/** Every file that the project and its nested projects read. */
export function mediaPathsOf(project: Project, resolvedMedia: ResolvedMedia): string[] {
  return [
    ...new Set(
      [project, ...resolvedMedia.nested.values()].flatMap((each) => [
        ...each.media.flatMap(({ path }) => [path, ...discFilesBeside(path)]),
        ...effectFilesOf(each),
      ]),
    ),
  ];
}
