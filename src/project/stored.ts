// Writes the `.cutty` file; docs/reference/project-format.md describes it and schema.ts reads it.

import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { memoized } from '../base/memo.ts';
import { withClipFilesChanged, withFilesChanged } from './effects.ts';
import type { Clip, Document, Edit, Media, Project, TrackContent } from './types.ts';

export const PROJECT_VERSION = 2;
export const PROJECT_EXTENSION = '.cutty';

export function isOwnProject(path: string): boolean {
  return path.toLowerCase().endsWith(PROJECT_EXTENSION);
}

/** The folder that a project's media paths are relative to: the file's real folder, with links resolved. */
export function folderOfProject(path: string): string {
  if (existsSync(path)) return dirname(realpathSync(path));
  return existsSync(dirname(path)) ? realpathSync(dirname(path)) : dirname(resolve(path));
}

const ONE_LINE_ITEMS = new Set(['edits', 'labels', 'streams', 'picked', 'keys', 'masks', 'route']);

/** Whether a value fits on one line: an empty object, a ratio, or a curve without keyframes. */
function isSmall(value: object): boolean {
  return Object.keys(value).length === 0 || 'num' in value || ('keys' in value && String(value.keys) === '');
}

/** JSON with one edit, label or stream to a line, so that a cut shows as a few changed lines. */
function layOut(value: unknown, indent: string, key = ''): string {
  const inner = `${indent}  `;
  if (Array.isArray(value) && value.some((item) => typeof item === 'object')) {
    const items = value.map((item) => (ONE_LINE_ITEMS.has(key) ? JSON.stringify(item) : layOut(item, inner)));
    return `[\n${inner}${items.join(`,\n${inner}`)}\n${indent}]`;
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value) || isSmall(value))
    return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => `${inner}${JSON.stringify(name)}: ${layOut(member, inner, name)}`);
  return `{\n${members.join(',\n')}\n${indent}}`;
}

/** A project as its file holds it, ready for JSON. Only schema.ts knows its fields. */
export type StoredProject = Readonly<Record<string, unknown>>;

function storedTransition({ transition }: Clip, ids: ReadonlyMap<string, number>): object | undefined {
  return transition && { ...transition, shape: transition.shape && ids.get(transition.shape.path) };
}

function storedEdit(edit: Edit, ids: ReadonlyMap<string, number>, folder: string): object {
  if (!edit.media) return { gap: edit.length };
  const settings = edit.settings && withClipFilesChanged(edit.settings, (path) => relative(folder, path));
  if (edit.media.kind === 'none' && settings)
    return { ...edit, media: undefined, stream: undefined, transition: storedTransition(edit, ids), settings };
  if (edit.media.kind === 'none')
    return {
      sourceStart: (edit.kept?.ass && edit.sourceStart) || undefined,
      length: edit.length,
      group: edit.group,
      name: edit.name ?? (edit.caption ? undefined : ''),
      caption: edit.caption,
      kept: edit.kept,
    };
  return { ...edit, media: ids.get(edit.media.path), transition: storedTransition(edit, ids), settings };
}

/** Returns the function that stores projects with this list of media. With `remember`, it converts each part once. */
function storerFor(
  listed: readonly Media[],
  folder: string,
  remember: typeof memoized,
): (project: Project) => StoredProject {
  const ids = new Map(listed.map((media, index) => [media.path, index + 1]));
  const media = listed.map((each) => ({ id: ids.get(each.path), ...each, path: relative(folder, each.path) }));
  const storeEdit = remember((edit: Edit) => storedEdit(edit, ids, folder));
  const storeTrack = remember(({ edits, effects, ...settings }: TrackContent) => ({
    ...settings,
    effects: effects.map((effect) => withFilesChanged(effect, (path) => relative(folder, path))),
    edits: edits.map(storeEdit),
  }));
  return (project) => ({
    cutty: PROJECT_VERSION,
    format: project.format,
    settings: project.settings,
    media,
    excerpts: project.excerpts.map((excerpt) => ({ ...excerpt, tracks: excerpt.tracks.map(storeTrack) })),
    folders: project.folders,
    tracks: project.tracks.map(storeTrack),
    labels: project.labels,
    inPoint: project.inPoint,
    outPoint: project.outPoint,
    timecode: project.timecode,
  });
}

const journalStorerFor = memoized((media: readonly Media[]) => storerFor(media, '/', memoized));

/** The stored form with paths from the root. What an edit leaves alone stays the same object, so patches are quick. */
export const storedProjectOf = memoized((project: Project): StoredProject => journalStorerFor(project.media)(project));

export function printDocument({ project, cursor }: Document, folder: string): string {
  const stored = storerFor(project.media, folder, (convert) => convert)(project);
  return `${layOut({ ...stored, cursor }, '')}\n`;
}
