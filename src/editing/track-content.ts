// Edits the whole content of a track at once: its clips, and the curves and effects that follow them.

import { controlsOf, curveOf } from '../project/controls.ts';
import type { Curves } from '../project/curves.ts';
import { constantCurve } from '../project/curves.ts';
import { sourceTimeBetween } from '../project/timeline.ts';
import type { Edit, Settings, Track, TrackContent } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { lengthOf } from '../time/flicks.ts';
import type { GapFill } from './curve-splicing.ts';
import { sliceCurve, spliceCurve } from './curve-splicing.ts';
import { overwriteEdits, sliceEdits, spliceEdits, splitEdits } from './edits.ts';
import { insertEffects, sliceEffects, spliceEffects } from './effects.ts';
import { withCurve } from './keyframes.ts';

export const EMPTY_CONTENT: TrackContent = { edits: [], curves: {}, effects: [] };

const NORMAL_SPEED = constantCurve(1);

/** The track's edits, split at `times`. The speed curve decides where each new clip starts in its source. */
export function editsCutAt(content: TrackContent, ...times: readonly Flicks[]): readonly Edit[] {
  return times.reduce((edits, time) => {
    const [before, after] = splitEdits(edits, time, (start) => sourceTimeBetween(content, start, time));
    return before.concat(after);
  }, content.edits);
}

function editsSplitForSpeed(content: TrackContent, range: Range): readonly Edit[] {
  return content.curves.speed ? editsCutAt(content, range.start, range.end) : content.edits;
}

/**
 * The curves that are copied with `range`. A curve without keyframes is a setting of its track and stays behind, but
 * speed always goes with the footage.
 */
function curvesIn({ curves }: TrackContent, range: Range): Curves {
  const carried = Object.entries(curves).filter(([name, { keys }]) => keys.length > 0 || name === 'speed');
  return Object.fromEntries(carried.map(([name, curve]) => [name, sliceCurve(curve, range)]));
}

export function sliceContent(content: TrackContent, range: Range): TrackContent {
  return {
    edits: sliceEdits(editsSplitForSpeed(content, range), range),
    curves: curvesIn(content, range),
    effects: sliceEffects(content.effects, range),
  };
}

/** Splices `given` into a track's curves. Without a `filling`, the curves that `given` lacks are left unchanged. */
export function withCurvesSpliced(
  track: Track,
  range: Range,
  given: Curves,
  length: Flicks,
  filling: GapFill | undefined,
): Track {
  const names = [...new Set([...Object.keys(track.curves), ...Object.keys(given)])].filter((name) =>
    controlsOf(track).has(name),
  );
  return names.reduce((changed, name) => {
    const inserted = given[name] ?? filling;
    return inserted ? withCurve(changed, name, spliceCurve(curveOf(track, name), range, inserted, length)) : changed;
  }, track);
}

/** The curves of pasted content. Its clips keep their own speed, whatever the speed of the track. */
function pastedCurves(track: Track, { edits, curves }: TrackContent): Curves {
  return edits.length > 0 && track.curves.speed ? { speed: NORMAL_SPEED, ...curves } : curves;
}

/** Adjusts a track's curves and effects after its edits in `range` have been resized to `length`. */
export function followEdits(
  track: Track,
  settings: Settings,
  range: Range,
  length: Flicks,
  filling: GapFill = 'nearer',
  inserted = EMPTY_CONTENT,
): Track {
  const keyed = settings.keysFollow
    ? withCurvesSpliced(track, range, pastedCurves(track, inserted), length, filling)
    : track;
  if (!settings.effectsFollow || track.effects.length + inserted.effects.length === 0) return keyed;
  return {
    ...keyed,
    effects: insertEffects(spliceEffects(track.effects, range, length, filling), range.start, inserted.effects),
  };
}

/** Replaces `range` by `inserted`, padded to `length`. Later content shifts by the difference. */
export function spliceContent(
  track: Track,
  settings: Settings,
  range: Range,
  inserted: TrackContent,
  length: Flicks,
): Track {
  const edits = spliceEdits(editsSplitForSpeed(track, range), range, inserted.edits, length);
  return { ...followEdits(track, settings, range, length, 'nearer', inserted), edits };
}

/** Replaces `range` by `inserted`, and shifts nothing. */
export function overwriteContent(track: Track, settings: Settings, range: Range, inserted: TrackContent): Track {
  const followed = settings.keysFollow
    ? withCurvesSpliced(track, range, pastedCurves(track, inserted), lengthOf(range), undefined)
    : track;
  const effects = settings.effectsFollow ? insertEffects(track.effects, range.start, inserted.effects) : track.effects;
  return { ...followed, effects, edits: overwriteEdits(editsSplitForSpeed(track, range), range, inserted.edits) };
}

/** Removes the keyframes and effects of clips that have moved out of `range`. */
export function clearAutomation(track: Track, settings: Settings, range: Range): Track {
  return followEdits(track, settings, range, lengthOf(range));
}
