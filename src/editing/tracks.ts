import { emptyTrack } from '../project/defaults.ts';
import type { Project, Track, TrackKind } from '../project/types.ts';

const TITLES = { video: 'Video', audio: 'Audio' } as const;

/** A new track goes below the others of its kind; picture stays above sound. */
export function addTrack(project: Project, kind: TrackKind, settings: Partial<Omit<Track, 'kind'>> = {}): Project {
  let number = 1;
  while (project.tracks.some((track) => track.name === `${TITLES[kind]} ${number}`)) number++;
  const place =
    kind === 'video' ? project.tracks.findLastIndex((track) => track.kind === 'video') + 1 : project.tracks.length;
  const track = { ...emptyTrack(kind, `${TITLES[kind]} ${number}`), ...settings };
  return { ...project, tracks: project.tracks.toSpliced(place, 0, track) };
}

export function changeTrack(
  project: Project,
  index: number,
  settings: Partial<Omit<Track, 'kind' | 'edits'>>,
): Project {
  return {
    ...project,
    tracks: project.tracks.map((track, place) => (place === index ? { ...track, ...settings } : track)),
  };
}
