// Manages a project's resources: its media and its excerpts.

import { UserError } from '../base/errors.ts';
import { EMPTY_PROJECT, formatLike } from '../project/defaults.ts';
import { nameOf, streamOf } from '../project/timeline.ts';
import type { Clip, Format, Media, Project, TimelineSlice } from '../project/types.ts';
import { conform } from './conform.ts';
import { withMediaOf } from './cut-paste.ts';
import { everyClip, withEveryClip, withShapeReplaced } from './every-clip.ts';
import { sliceOfMedia, withTracksOf } from './insert-media.ts';

export function clipsOfMedia(project: Project, path: string): Clip[] {
  return everyClip(project).filter(({ media }) => media.path === path);
}

/** Replaces the media at `path` by `found`. A clip of the nth video or audio stream gets the new file's nth. */
export function replaceMedia(project: Project, path: string, found: Media): Project {
  const old = project.media.find((each) => each.path === path);
  if (old?.assumed) return conform(project, new Map([[path, found]])).project;
  const kept = old && nameOf(old) === nameOf(found) ? old : old?.folder && { folder: old.folder };
  const media = kept ? { ...kept, ...found } : found;
  const replaced = withEveryClip(project, (each) => {
    const clip = withShapeReplaced(each, path, media);
    if (clip.media.path !== path) return clip;
    const kind = streamOf(clip)?.kind;
    const ofKind = ({ streams }: Media): number[] =>
      streams.filter((stream) => stream.kind === kind).map(({ index }) => index);
    const stream = ofKind(media)[ofKind(clip.media).indexOf(clip.stream)];
    if (stream === undefined)
      throw new UserError(
        `${nameOf(media)} lacks the ${kind === 'video' ? 'picture' : 'sound'} that the project uses.`,
      );
    return { ...clip, media, stream };
  });
  const listed = project.media.map((each) => (each.path === path || each.path === media.path ? media : each));
  return { ...replaced, media: [...new Set(listed)] };
}

/** Removes media from the project. Its clips become gaps. */
export function removeMedia(project: Project, path: string): Project {
  const emptied = withEveryClip(project, (clip) =>
    clip.media.path === path ? { length: clip.length } : withShapeReplaced(clip, path, undefined),
  );
  return { ...emptied, media: project.media.filter((media) => media.path !== path) };
}

/** Saves a slice among the resources. Without a name, it is named after its first footage and numbered. */
export function addExcerpt(project: Project, slice: TimelineSlice, name: string, note: string): Project {
  const first = slice.tracks.flatMap(({ edits }) => edits).find(({ media }) => media?.path)?.media;
  const stem = name || (first ? nameOf(first).replace(/\.\w+$/, '') : 'Clip');
  let free = name || `${stem} 1`;
  for (let number = 2; project.excerpts.some((each) => each.name === free); number++) free = `${stem} ${number}`;
  return { ...withMediaOf(project, slice), excerpts: [...project.excerpts, { name: free, note, ...slice }] };
}

/** A project that shows the resource alone, in the format of its own footage. */
export function projectShowing(resource: Media | TimelineSlice, around: Format): Project {
  const streams =
    'streams' in resource
      ? resource.streams
      : resource.tracks.flatMap(({ edits }) => edits.flatMap((edit) => (edit.media && streamOf(edit)) || []));
  const format = ['video', 'audio'].reduce(
    (own, kind) =>
      formatLike(
        streams.find((stream) => stream.kind === kind),
        own,
      ),
    around,
  );
  return withTracksOf({ ...EMPTY_PROJECT, format }, 'streams' in resource ? sliceOfMedia(resource, format) : resource);
}
