// The rows of the resources' tabs.

import { UserError } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { memoized } from '../../base/memo.ts';
import { clamp } from '../../base/numbers.ts';
import { pluralise } from '../../base/words.ts';
import { betweenLabels } from '../../editing/labels.ts';
import { clipsOfMedia, projectShowing } from '../../editing/resources.ts';
import { describeMedia } from '../../formats/describe.ts';
import { DEFAULT_FORMAT } from '../../project/defaults.ts';
import { nameOf } from '../../project/timeline.ts';
import type { Excerpt, Label, Media, Project } from '../../project/types.ts';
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
  ({ readonly media: Media } | { readonly excerpt: Excerpt } | { readonly label: Label });

export function resourcesIn({ media, excerpts, labels }: Project, tab: ResourceTab): Resource[] {
  if (tab === 'media') return media.map((each) => ({ key: each.path, name: nameOf(each), media: each }));
  if (tab === 'clips') return excerpts.map((excerpt) => ({ key: `clip ${excerpt.name}`, name: excerpt.name, excerpt }));
  return labels.map((label) => ({ key: `label ${label.time}`, name: label.name, label }));
}

export function chosenIndex({ document: { project }, view: { tab, resource } }: EditorState): number {
  return clamp(resource, 0, resourcesIn(project, tab).length - 1);
}

export function chosenResource(state: EditorState, given?: Resource): Resource {
  const chosen = given ?? resourcesIn(state.document.project, state.view.tab)[chosenIndex(state)];
  if (chosen) return chosen;
  throw new UserError(`There are no ${state.view.tab} yet.`);
}

export function footageResources(project: Project): Resource[] {
  return [...resourcesIn(project, 'media'), ...resourcesIn(project, 'clips')];
}

/** A project of just this resource, for the viewer and for thumbnails. */
export const projectOfResource = memoized((source: Media | Excerpt): Project => projectShowing(source, DEFAULT_FORMAT));

export function lengthText(state: EditorState, each: Resource): string {
  if ('label' in each) return timeText(state, each.label.time);
  return printClock('media' in each ? each.media.duration : each.excerpt.length, 1);
}

export function summaryOf({ document: { resolvedMedia } }: EditorState, each: Resource): string {
  if ('media' in each) return resolvedMedia.offline.has(each.key) ? 'offline' : describeMedia(each.media);
  if ('label' in each) return '';
  return each.excerpt.note || projectOfResource(each.excerpt).media.map(nameOf).join(', ');
}

export function detailsOf(state: EditorState, each: Resource): string[] {
  const { project, resolvedMedia } = state.document;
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
