// Reads and changes every clip of a project, on its timeline and in its excerpts.

import type { Clip, Edit, Media, Project } from '../project/types.ts';
import { joinEdits, withTransition } from './edits.ts';

export function withEveryClip(project: Project, change: (clip: Clip) => Edit): Project {
  const changed = <T extends { edits: readonly Edit[] }>(track: T): T => ({
    ...track,
    edits: [
      ...joinEdits(track.edits.map((edit) => (edit.media ? change(edit) : edit))),
      ...track.edits.slice(-1).filter(({ media }) => !media),
    ],
  });
  return {
    ...project,
    tracks: project.tracks.map(changed),
    excerpts: project.excerpts.map((each) => ({ ...each, tracks: each.tracks.map(changed) })),
  };
}

/** Replaces the shape of a clip's shape wipe if its file is `path`. A wipe that loses its shape becomes a cut. */
export function withShapeReplaced(clip: Clip, path: string, shape: Media | undefined): Clip {
  const { transition } = clip;
  if (transition?.shape?.path !== path) return clip;
  return withTransition(
    clip,
    shape?.streams.some(({ kind }) => kind === 'video') ? { ...transition, shape } : undefined,
  );
}

export function everyClip(project: Project): Clip[] {
  const tracks = [...project.tracks, ...project.excerpts.flatMap((each) => each.tracks)];
  return tracks.flatMap(({ edits }) => edits.filter((edit) => edit.media !== undefined));
}
