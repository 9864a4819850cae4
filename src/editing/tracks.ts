// Adds, removes, moves, gangs and renames tracks.
import { UserError } from '../base/errors.ts';
import { controlsOf, curveOf } from '../project/controls.ts';
import { valueAt } from '../project/curves.ts';
import { emptyTrack } from '../project/defaults.ts';
import { SHARED_TRACK, sharedTrackOf } from '../project/effects.ts';
import { MAX_TRACKS } from '../project/limits.ts';
import { durationOf } from '../project/timeline.ts';
import type { Project, Track, TrackContent, TrackKind, TrackSwitch } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { MAX_TIME, ZERO } from '../time/flicks.ts';
import { armedTracks, overwrite } from './cut-paste.ts';
import type { KeyframeTarget } from './keyframes.ts';
import { targetedKeyframes, withParameterChanges } from './keyframes.ts';
import { sliceContent } from './track-content.ts';

const TITLES = { video: 'Video', audio: 'Audio', subtitle: 'Subtitles' } as const;

/**
 * Adds a track at index `at`, or else below the others of its kind. Subtitles stay above picture, and picture above
 * sound.
 */
export function addTrack(
  project: Project,
  kind: TrackKind,
  settings: Partial<Omit<Track, 'kind'>> = {},
  at?: number,
): Project {
  let number = 1;
  while (project.tracks.some((track) => track.name === `${TITLES[kind]} ${number}`)) number++;
  if (project.tracks.length >= MAX_TRACKS) throw new UserError(`A project holds at most ${MAX_TRACKS} tracks.`);
  const order = ['subtitle', 'video', 'audio'];
  const place = project.tracks.findLastIndex((track) => order.indexOf(track.kind) <= order.indexOf(kind)) + 1;
  const given = { ...emptyTrack(kind, `${TITLES[kind]} ${number}`), ...settings };
  const track = {
    ...given,
    curves: Object.fromEntries(Object.entries(given.curves).filter(([name]) => controlsOf(given).has(name))),
  };
  return { ...project, tracks: project.tracks.toSpliced(at ?? place, 0, track) };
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

export function withTrack(project: Project, index: number, track: Track): Project {
  return { ...project, tracks: project.tracks.with(index, track) };
}

export function deleteTracks(project: Project, indices: readonly number[]): Project {
  return { ...project, tracks: project.tracks.filter((_, index) => !indices.includes(index)) };
}

/** Moves each track one place up (-1) or down (1) among the tracks of its kind, if it can move. */
export function moveTracks(project: Project, indices: readonly number[], direction: 1 | -1): Project {
  const tracks = [...project.tracks];
  const moving = new Set(indices.map((index) => tracks[index]));
  for (const index of indices.toSorted((a, b) => (b - a) * direction)) {
    const [track, neighbour] = [tracks[index], tracks[index + direction]];
    if (!track || neighbour?.kind !== track.kind || moving.has(neighbour)) continue;
    [tracks[index], tracks[index + direction]] = [neighbour, track];
  }
  return tracks.every((track, index) => track === project.tracks[index]) ? project : { ...project, tracks };
}

/**
 * The indices of the tracks that change with this one: itself and, if it is ganged and armed, all such tracks of its
 * kind.
 */
export function gangOf({ tracks }: Project, index: number): number[] {
  const leader = tracks[index];
  const isGanged = (track: Track | undefined): boolean =>
    track?.gang === true && track.arm && track.kind === leader?.kind;
  return tracks.flatMap((track, place) => (place === index || (isGanged(leader) && isGanged(track)) ? [place] : []));
}

/** Changes a track's fader. Ganged faders move by the same amount, so they keep their differences. */
export function setFader(
  project: Project,
  index: number,
  change: (level: number) => number,
  target: KeyframeTarget,
): Project {
  const curve = curveOf(project.tracks[index] as Track, 'fade');
  const now = target.auto ? valueAt(curve, target.time) : (targetedKeyframes(curve, target)[0] ?? curve).value;
  const along = (level: number): number => level + change(now) - now;
  return gangOf(project, index).reduce(
    (changed, place) =>
      withTrack(
        changed,
        place,
        withParameterChanges(project.tracks[place] as Track, { fade: place === index ? change : along }, target),
      ),
    project,
  );
}

export function setNudge(project: Project, index: number, nudge: Flicks): Project {
  return gangOf(project, index).reduce((changed, place) => changeTrack(changed, place, { nudge }), project);
}

/**
 * Turns a switch on for one track and off for all the others. If it is already off on all the others, turns it on for
 * all.
 */
export function switchOthers(project: Project, index: number, which: TrackSwitch): Project {
  const othersOn = project.tracks.some((track, place) => place !== index && track[which]);
  return {
    ...project,
    tracks: project.tracks.map((track, place) => ({ ...track, [which]: place === index || !othersOn })),
  };
}

/**
 * Copies the tracks that play but are not armed to the ends of the armed ones of their kind, going round as needed.
 * Each round starts at one time on all tracks, which keeps picture and sound in sync. The copied tracks stop playing.
 */
export function concatenateTracks(project: Project): Project {
  let result = project;
  const armed = armedTracks(project);
  let waiting = project.tracks.filter(
    (track) => track.play && !track.arm && track.edits.length > 0 && armed.some(({ kind }) => kind === track.kind),
  );
  const copied = new Set(waiting);
  while (waiting.length > 0) {
    const armedCount = (kind: TrackKind): number => armed.filter((track) => track.kind === kind).length;
    const round = waiting.filter(
      (track, index) =>
        waiting.slice(0, index).filter(({ kind }) => kind === track.kind).length < armedCount(track.kind),
    );
    const end = durationOf({ ...result, tracks: armedTracks(result) });
    result = overwrite(result, end, {
      length: durationOf({ ...result, tracks: round }),
      tracks: round.map((track) => ({ ...track, ...sliceContent(track, { start: ZERO, end: MAX_TIME }) })),
      labels: [],
    });
    waiting = waiting.filter((track) => !round.includes(track));
  }
  return copied.size === 0
    ? project
    : { ...result, tracks: result.tracks.map((track) => (copied.has(track) ? { ...track, play: false } : track)) };
}

/** Whether a `SHARED_TRACK` effect refers to `name`. It finds its track by name, so that name must stay unique. */
export function isSharedName(tracks: readonly TrackContent[], name: string): boolean {
  return tracks.some(({ effects }) => effects.some((each) => each.name === SHARED_TRACK && each.texts.track === name));
}

/** `name`, or where one of the tracks has that name, `name (2)` and so on. */
export function unusedTrackName(tracks: readonly Pick<Track, 'name'>[], name: string): string {
  let unused = name;
  for (let number = 2; tracks.some((track) => track.name === unused); number++) unused = `${name} (${number})`;
  return unused;
}

/** Refuses a name that would make a shared track ambiguous. `renamed` is the track that is to get the name. */
export function checkTrackName({ tracks }: Project, name: string, renamed?: Track): void {
  const isTaken = tracks.some((track) => track !== renamed && track.name === name);
  if (isTaken && [name, renamed?.name ?? name].some((each) => isSharedName(tracks, each)))
    throw new UserError(`Another track is named ${name}, and a shared track needs a name of its own; choose another.`);
}

/** Renames a track, and updates the `SHARED_TRACK` effects that refer to it. */
export function renameTrack(project: Project, index: number, name: string): Project {
  const tracks = project.tracks.map((track, place) => {
    if (track.effects.length === 0) return track;
    const effects = track.effects.map((effect, row) =>
      effect.name === SHARED_TRACK &&
      sharedTrackOf(project, { track: place, index: row, effect }) === project.tracks[index]
        ? { ...effect, texts: { track: name } }
        : effect,
    );
    return { ...track, effects };
  });
  return changeTrack({ ...project, tracks }, index, { name });
}

/** Renames the tracks of `incoming` whose names would make a shared track ambiguous once they join `project`. */
export function withSharedNamesKeptApart(incoming: Project, project: Project): Project {
  return incoming.tracks.reduce((renamed, { name }, index) => {
    const all = [...project.tracks, ...renamed.tracks];
    const collides = project.tracks.some((track) => track.name === name) && isSharedName(all, name);
    return collides ? renameTrack(renamed, index, unusedTrackName(all, name)) : renamed;
  }, incoming);
}
