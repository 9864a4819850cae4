// Finds the clips that move together. Picture and sound are linked while they come from one file, overlap and are in
// sync; the user can also group any clips.

import type { PlacedClip } from '../project/timeline.ts';
import { clipAt, clipsIn } from '../project/timeline.ts';
import type { Clip, ClipPosition, Edit, Project, TimelineSlice } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { coincide, flicks, MAX_TIME, minus, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { joinEdits } from './edits.ts';

export interface FoundClip extends PlacedClip, ClipPosition {}

export function keyOfPosition({ track, start }: ClipPosition): string {
  return `${track}:${start}`;
}

export function positionOf({ track, start }: ClipPosition): ClipPosition {
  return { track, start };
}

export function findClip(project: Project, track: number, time: Flicks): FoundClip | undefined {
  const placed = project.tracks[track] && clipAt(project.tracks[track], time);
  return placed && { ...placed, track };
}

/** The clips that still start at `places`, on armed tracks. */
export function findClips(project: Project, places: readonly ClipPosition[]): FoundClip[] {
  return places.flatMap(({ track, start }) => {
    const found = project.tracks[track]?.arm ? findClip(project, track, start) : undefined;
    return found && coincide(found.start, start) ? [found] : [];
  });
}

export function armedClipsIn(project: Project, range: Range): FoundClip[] {
  const inner = { start: flicks(range.start + TIME_EPSILON), end: flicks(range.end - TIME_EPSILON) };
  return project.tracks.flatMap((each, track) =>
    each.arm ? clipsIn(each, inner).map((placed) => ({ ...placed, track })) : [],
  );
}

export function areLinked(a: PlacedClip, b: PlacedClip): boolean {
  const sameFile =
    a.clip.media.path === b.clip.media.path && (a.clip.stream !== b.clip.stream || a.clip.channel !== b.clip.channel);
  return (
    sameFile &&
    !a.clip.unlinked &&
    !b.clip.unlinked &&
    coincide(minus(a.start, a.clip.sourceStart), minus(b.start, b.clip.sourceStart))
  );
}

/** The clips, and all on armed tracks that are linked or grouped with them. */
export function withLinkedClips(project: Project, clips: readonly FoundClip[]): FoundClip[] {
  const found = new Map(clips.map((each) => [keyOfPosition(each), each]));
  const groups = new Set<number | undefined>([undefined]);
  for (const one of found.values()) {
    const { group } = one.clip;
    const grouped = groups.has(group)
      ? []
      : armedClipsIn(project, { start: ZERO, end: MAX_TIME }).filter(({ clip }) => clip.group === group);
    groups.add(group);
    for (const other of [...grouped, ...armedClipsIn(project, one).filter((each) => areLinked(one, each))]) {
      if (!found.has(keyOfPosition(other))) found.set(keyOfPosition(other), other);
    }
  }
  return [...found.values()];
}

/** Replaces each of the clips by what `change` makes of it. */
export function withClipsChanged(project: Project, clips: readonly FoundClip[], change: (clip: Clip) => Edit): Project {
  const tracks = project.tracks.map((track, index) => {
    const starts = new Set(clips.filter((clip) => clip.track === index).map(({ start }) => start));
    if (starts.size === 0) return track;
    let end = ZERO;
    const edits = track.edits.map((edit) => {
      end = plus(end, edit.length);
      return edit.media && starts.has(minus(end, edit.length)) ? change(edit) : edit;
    });
    return { ...track, edits: joinEdits(edits) };
  });
  return { ...project, tracks };
}

function highestGroup(tracks: TimelineSlice['tracks']): number {
  return tracks.reduce(
    (highest, { edits }) => edits.reduce((most, edit) => Math.max(most, (edit.media && edit.group) || 0), highest),
    0,
  );
}

export function group(project: Project, clips: readonly FoundClip[]): Project {
  const number = highestGroup(project.tracks) + 1;
  return withClipsChanged(project, clips, (clip) => ({ ...clip, group: number }));
}

export function ungroup(project: Project, clips: readonly FoundClip[]): Project {
  return withClipsChanged(project, clips, ({ group: _, ...clip }) => clip);
}

export function setLinked(project: Project, clips: readonly FoundClip[], linked: boolean): Project {
  return withClipsChanged(project, clips, ({ unlinked: _, ...clip }) =>
    linked ? clip : { ...clip, unlinked: true as const },
  );
}

/** Renumbers the groups in `tracks`, so that a pasted copy of a group is a group of its own. */
export function withFreshGroups<T extends TimelineSlice['tracks'][number]>(
  project: Project,
  tracks: readonly T[],
): T[] {
  if (highestGroup(tracks) === 0) return [...tracks];
  const taken = highestGroup(project.tracks);
  const fresh = new Map<number, number>();
  const renumbered = (edit: Edit): Edit => {
    if (!edit.media || edit.group === undefined) return edit;
    if (!fresh.has(edit.group)) fresh.set(edit.group, taken + fresh.size + 1);
    return { ...edit, group: fresh.get(edit.group) };
  };
  return tracks.map((track) => ({ ...track, edits: track.edits.map(renumbered) }));
}
