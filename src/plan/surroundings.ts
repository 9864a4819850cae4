// Builds a project that shows the output small, with one track's footage going on, dimmed, outside its frame.
import { withAllValues } from '../editing/keyframes.ts';
import { controlsOf, curveOf } from '../project/controls.ts';
import type { Curves } from '../project/curves.ts';
import { constantCurve } from '../project/curves.ts';
import { emptyTrack } from '../project/defaults.ts';
import { durationOf, playingTracks } from '../project/timeline.ts';
import type { Project, Track } from '../project/types.ts';
import { endlessEffect } from './tiles.ts';

/** The picture takes in this many times the output's width and height. */
export const SURROUNDINGS = 1.4;
/** In percent. */
const DIMMED_OPACITY = 35;

function shrunk(track: Track, names: readonly string[]): Curves {
  const changed = [...controlsOf(track)]
    .filter(([name]) => names.includes(name))
    .map(([name, control]) => [
      name,
      withAllValues({ name, control, curve: curveOf(track, name) }, (value) => value / SURROUNDINGS),
    ]);
  return { ...track.curves, ...Object.fromEntries(changed) };
}

function inFrame(track: Track): Track {
  return { ...track, solo: false, curves: shrunk(track, ['projector-x', 'projector-y', 'projector-zoom']) };
}

export function withSurroundings(project: Project, track: Track): Project {
  const seen = playingTracks(project.tracks).filter(({ kind, output }) => kind === 'video' && output === 1);
  // This hides the dimmed footage inside the frame, where the tracks above may be transparent.
  const backdrop = {
    ...emptyTrack('video', 'Backdrop'),
    effects: [{ ...endlessEffect('solid', 1), end: durationOf(project) }],
  };
  // The camera shrinks the footage but not its track, so what lay outside the track comes into it.
  const { mode: _, mute: _mute, ...curves } = shrunk(track, ['projector-x', 'projector-y', 'camera-zoom']);
  const { edits, size, fit, nudge } = track;
  const dimmed = {
    ...emptyTrack('video', 'Outside'),
    edits,
    size,
    fit,
    nudge,
    curves: { ...curves, fade: constantCurve(DIMMED_OPACITY) },
  };
  const withoutMasks = Object.fromEntries(Object.entries(dimmed.curves).filter(([name]) => !name.startsWith('mask')));
  return { ...project, tracks: [...[...seen, backdrop].map(inFrame), { ...dimmed, curves: withoutMasks }] };
}
