// Edits the whole content of a track at once: its clips, and the curves and effects that follow them.

import { controlsOf, curveOf } from '../project/controls.ts';
import type { Curves } from '../project/curves.ts';
import { steady } from '../project/curves.ts';
import { playedBetween } from '../project/timeline.ts';
import type { Edit, Lane, Settings, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { lengthOf } from '../time/flicks.ts';
import type { Filling } from './curve-splicing.ts';
import { curveExcerpt, curveSpliced } from './curve-splicing.ts';
import { divide, excerpt, overwritten, spliced } from './edits.ts';
import { effectsIn, effectsSpliced, withEffectsLaid } from './effects.ts';
import { withCurve } from './keys.ts';

export const EMPTY_LANE: Lane = { edits: [], curves: {}, effects: [] };

const NORMAL_SPEED = steady(1);

/** The track's edits, split at `times`. The speed curve decides where each new clip starts in its source. */
export function editsCutAt(lane: Lane, ...times: readonly Flicks[]): readonly Edit[] {
  return times.reduce((edits, time) => {
    const [before, after] = divide(edits, time, (start) => playedBetween(lane, start, time));
    return before.concat(after);
  }, lane.edits);
}

function editsReadyAt(lane: Lane, range: Range): readonly Edit[] {
  return lane.curves.speed ? editsCutAt(lane, range.start, range.end) : lane.edits;
}

/**
 * The curves that are copied with `range`. A curve without keyframes is a setting of its track and stays behind, but
 * speed always goes with the footage.
 */
function curvesIn({ curves }: Lane, range: Range): Curves {
  const carried = Object.entries(curves).filter(([name, { keys }]) => keys.length > 0 || name === 'speed');
  return Object.fromEntries(carried.map(([name, curve]) => [name, curveExcerpt(curve, range)]));
}

export function laneExcerpt(lane: Lane, range: Range): Lane {
  return {
    edits: excerpt(editsReadyAt(lane, range), range),
    curves: curvesIn(lane, range),
    effects: effectsIn(lane.effects, range),
  };
}

/** Splices `given` into a track's curves. Without a `filling`, the curves that `given` lacks are left unchanged. */
export function withCurvesSpliced(
  track: Track,
  range: Range,
  given: Curves,
  length: Flicks,
  filling: Filling | undefined,
): Track {
  const names = [...new Set([...Object.keys(track.curves), ...Object.keys(given)])].filter((name) =>
    controlsOf(track).has(name),
  );
  return names.reduce((changed, name) => {
    const inserted = given[name] ?? filling;
    return inserted ? withCurve(changed, name, curveSpliced(curveOf(track, name), range, inserted, length)) : changed;
  }, track);
}

/** The curves of pasted content. Its clips keep their own speed, whatever the speed of the track. */
function arriving(track: Track, { edits, curves }: Lane): Curves {
  return edits.length > 0 && track.curves.speed ? { speed: NORMAL_SPEED, ...curves } : curves;
}

/** Adjusts a track's curves and effects after its edits in `range` have been resized to `length`. */
export function laneFollowing(
  track: Track,
  settings: Settings,
  range: Range,
  length: Flicks,
  filling: Filling = 'nearer',
  share = EMPTY_LANE,
): Track {
  const keyed = settings.keysFollow ? withCurvesSpliced(track, range, arriving(track, share), length, filling) : track;
  if (!settings.effectsFollow || track.effects.length + share.effects.length === 0) return keyed;
  return {
    ...keyed,
    effects: withEffectsLaid(effectsSpliced(track.effects, range, length, filling), range.start, share.effects),
  };
}

/** Replaces `range` by `inserted`, padded to `length`. Later content shifts by the difference. */
export function laneSpliced(track: Track, settings: Settings, range: Range, share: Lane, length: Flicks): Track {
  const edits = spliced(editsReadyAt(track, range), range, share.edits, length);
  return { ...laneFollowing(track, settings, range, length, 'nearer', share), edits };
}

/** Replaces `range` by `inserted`, and shifts nothing. */
export function laneOverwritten(track: Track, settings: Settings, range: Range, share: Lane): Track {
  const followed = settings.keysFollow
    ? withCurvesSpliced(track, range, arriving(track, share), lengthOf(range), undefined)
    : track;
  const effects = settings.effectsFollow ? withEffectsLaid(track.effects, range.start, share.effects) : track.effects;
  return { ...followed, effects, edits: overwritten(editsReadyAt(track, range), range, share.edits) };
}

/** Removes the keyframes and effects of clips that have moved out of `range`. */
export function vacated(track: Track, settings: Settings, range: Range): Track {
  return laneFollowing(track, settings, range, lengthOf(range));
}
