// Finds the ranges in which a track alters its footage, and why. A render cannot copy packets there.

import { clamp } from '../base/numbers.ts';
import { controlsOf, curveOf, familyOf } from '../project/controls.ts';
import { keyframesIn, staysAt } from '../project/curves.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipAt, sizeOf } from '../project/timeline.ts';
import type { Format, Track } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { boundingRange, earlier, flicks, later, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import type { Alteration } from './types.ts';

const REASONS: Readonly<Record<string, string>> = {
  fade: 'its fader is moved',
  mute: 'it is muted',
  speed: 'its speed is changed',
  mode: 'it has an overlay mode',
  pan: 'it is panned',
  camera: 'its camera is moved',
  projector: 'its projector is moved',
};

function alterationsByCurve(track: Track, name: string, range: Range): Alteration[] {
  const curve = curveOf(track, name);
  const inside = keyframesIn(curve, range).map(({ time }) => clamp(time, range.start, range.end));
  const times = [...new Set([range.start, ...inside, range.end])];
  return times.slice(1).flatMap((end, index) => {
    const stretch = { start: times[index] ?? end, end };
    return staysAt(curve, controlsOf(track).get(name)?.neutral ?? 0, stretch)
      ? []
      : [{ ...stretch, reason: REASONS[familyOf(name)] ?? '' }];
  });
}

/** Extends a change of speed to the end of its clip, since the rest of the clip is out of step with the timeline. */
function extendToClipEnd(track: Track, alteration: Alteration): Alteration {
  return {
    ...alteration,
    end: later(alteration.end, clipAt(track, flicks(alteration.end - 3 * TIME_EPSILON))?.end ?? ZERO),
  };
}

/** The ranges in which the track alters `clips`, in the track's own time, before its nudge. */
export function alterationsOf(track: Track, format: Format, clips: readonly PlacedClip[]): Alteration[] {
  const range = boundingRange(clips);
  if (!range) return [];
  const { width, height } = sizeOf(track, format);
  if (track.masks.length > 0) return [{ ...range, reason: 'it has a mask' }];
  if (width !== format.width || height !== format.height) return [{ ...range, reason: 'its track has another size' }];
  const all = [
    ...Object.keys(track.curves).flatMap((name) =>
      alterationsByCurve(track, name, range).map((alteration) =>
        name === 'speed' ? extendToClipEnd(track, alteration) : alteration,
      ),
    ),
    ...clips.flatMap(({ start, end, clip: { transition } }) =>
      transition ? [{ start, end: earlier(end, plus(start, transition.length)), reason: 'it has a transition' }] : [],
    ),
  ];
  const apart: Alteration[] = [];
  for (const alteration of all.sort((a, b) => a.start - b.start)) {
    const start = later(alteration.start, apart.at(-1)?.end ?? ZERO);
    if (alteration.end > start) apart.push({ ...alteration, start });
  }
  return apart;
}
