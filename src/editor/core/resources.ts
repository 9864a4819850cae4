// The rows of the resources' tabs.

import { shortPath } from '../../base/folders.ts';
import { memoized } from '../../base/memo.ts';
import { pluralise } from '../../base/words.ts';
import { betweenLabels } from '../../editing/labels.ts';
import { clipsOfMedia, projectShowing } from '../../editing/resources.ts';
import { describeMedia } from '../../formats/describe.ts';
import { DEFAULT_FORMAT } from '../../project/defaults.ts';
import { isWithin, parentOf } from '../../project/resource-folders.ts';
import { nameOf } from '../../project/timeline.ts';
import type { Excerpt, Label, Media, Project, ResolvedMedia, Track } from '../../project/types.ts';
import { lengthOf } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import type { EditorState } from './state.ts';
import { timeText } from './state.ts';
import type { ResourceTab } from './view-state.ts';

interface ResourceRow {
  /** Unique among all resources. */
  readonly key: string;
  readonly name: string;
}

export type Resource = ResourceRow &
  (
    | { readonly media: Media }
    | { readonly excerpt: Excerpt }
    | { readonly label: Label }
    /** With `leadsUp`, the row stands for the folder above the open one. */
    | { readonly folder: string; readonly leadsUp?: true }
  );

export function resourcesIn({ media, excerpts, labels }: Project, tab: ResourceTab): Resource[] {
  if (tab === 'media') return media.map((each) => ({ key: each.path, name: nameOf(each), media: each }));
  if (tab === 'clips') return excerpts.map((excerpt) => ({ key: `clip ${excerpt.name}`, name: excerpt.name, excerpt }));
  return labels.map((label) => ({ key: `label ${label.time}`, name: label.name, label }));
}

/** The path of the folder that a resource is in. */
export function folderOf(each: Resource): string {
  if ('folder' in each) return parentOf(each.folder);
  return ('media' in each ? each.media.folder : 'excerpt' in each ? each.excerpt.folder : undefined) ?? '';
}

const pathsOnTrack = memoized((edits: Track['edits']): string[] => [
  ...new Set(edits.flatMap((edit) => (edit.media ? [edit.media.path, edit.transition?.shape?.path ?? ''] : []))),
]);

const usedPathsOf = memoized((tracks: Project['tracks']) =>
  memoized(({ nested }: ResolvedMedia) => {
    const pathsOn = (own: Project['tracks']): string[] => own.flatMap(({ edits }) => pathsOnTrack(edits));
    const used = new Set(pathsOn(tracks));
    for (const path of used) for (const inner of pathsOn(nested.get(path)?.tracks ?? [])) used.add(inner);
    return used;
  }),
);

/** Whether the resource is media that is on the timeline, or on that of a project that is nested there. */
export function isUsed({ document: { project, resolvedMedia } }: EditorState, each: Resource): boolean {
  return 'media' in each && usedPathsOf(project.tracks)(resolvedMedia).has(each.key);
}

export function footageResources(project: Project): Resource[] {
  return [...resourcesIn(project, 'media'), ...resourcesIn(project, 'clips')];
}

/** A project of just this resource, for the viewer and for thumbnails. */
export const projectOfResource = memoized((source: Media | Excerpt): Project => projectShowing(source, DEFAULT_FORMAT));

export function lengthText(state: EditorState, each: Resource): string {
  if ('folder' in each) return '';
  if ('label' in each) return timeText(state, each.label.time);
  return printClock('media' in each ? each.media.duration : each.excerpt.length, 1);
}

export function summaryOf(
  { document: { project, resolvedMedia }, view: { tab } }: EditorState,
  each: Resource,
): string {
  if ('folder' in each) {
    if (each.leadsUp) return `back to ${each.folder || 'the top folder'}`;
    const count = (tab === 'clips' ? project.excerpts : project.media).filter(({ folder }) =>
      isWithin(folder, each.folder),
    ).length;
    return count === 0 ? 'empty' : pluralise(count, tab === 'clips' ? 'clip' : 'file');
  }
  if ('media' in each) return resolvedMedia.offline.has(each.key) ? 'offline' : describeMedia(each.media);
  if ('label' in each) return '';
  return each.excerpt.note || projectOfResource(each.excerpt).media.map(nameOf).join(', ');
}

export function detailsOf(state: EditorState, each: Resource): string[] {
  const { project, resolvedMedia } = state.document;
  if ('folder' in each) return [];
  if ('label' in each) return [`${timeText(state, lengthOf(betweenLabels(project, each.label.time)))} to the next`];
  if ('excerpt' in each)
    return [
      `${timeText(state, each.excerpt.length)} on ${pluralise(each.excerpt.tracks.length, 'track')}`,
      each.excerpt.note,
    ].filter(Boolean);
  const { path, streams } = each.media;
  const sounds = streams.flatMap((stream) => (stream.kind === 'audio' ? [`${stream.sampleRate / 1000} kHz`] : []));
  const facts = [
    describeMedia(each.media),
    ...new Set(sounds),
    `in ${pluralise(clipsOfMedia(project, path).length, 'clip')}`,
  ];
  return [resolvedMedia.offline.get(path) ?? shortPath(path), facts.join(' · ')];
}
