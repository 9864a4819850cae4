// Finds the ranges in which a track alters its footage, and why. A render cannot copy packets there.

import { clamp } from '../base/numbers.ts';
import { clipControlNamed } from '../project/clip-controls.ts';
import { isRetimedOrHeld } from '../project/clip-time.ts';
import { controlsOf, curveOf, familyOf } from '../project/controls.ts';
import type { Curve } from '../project/curves.ts';
import { keyframesIn, staysAt } from '../project/curves.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipAt, clipRangeOf, sizeOf, timelineTimeOf } from '../project/timeline.ts';
import type { Format, Track } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { boundingRange, earlier, flicks, later, overlapOf, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';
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

/** The parts of `range` in which a curve is not at its neutral value. */
function stretchesOffNeutral(curve: Curve, neutral: number, range: Range): Range[] {
  const inside = keyframesIn(curve, range).map(({ time }) => clamp(time, range.start, range.end));
  const times = [...new Set([range.start, ...inside, range.end])];
  return times
    .slice(1)
    .map((end, index) => ({ start: times[index] ?? end, end }))
    .filter((stretch) => !staysAt(curve, neutral, stretch));
}

function alterationsByCurve(track: Track, name: string, range: Range): Alteration[] {
  const stretches = stretchesOffNeutral(curveOf(track, name), controlsOf(track).get(name)?.neutral ?? 0, range);
  return stretches.map((stretch) => ({ ...stretch, reason: REASONS[familyOf(name)] ?? '' }));
}

function alterationsBySettings(track: Track, placed: PlacedClip): Alteration[] {
  const { start, end, clip } = placed;
  const { settings } = clip;
  if (!settings) return [];
  if (clip.media.kind === 'none') return [{ start, end, reason: 'it has a title or a solid' }];
  if (settings.effects.some(({ on }) => on)) return [{ start, end, reason: 'a clip has an effect' }];
  if (isRetimedOrHeld(settings)) return [{ start, end, reason: "a clip's speed or direction is changed" }];
  const played = clipRangeOf(track, placed);
  const onTimeline = (range: Range, reason: string): Alteration => {
    const { start: first, end: last } = overlapOf(range, played);
    return { start: timelineTimeOf(track, placed, first), end: timelineTimeOf(track, placed, last), reason };
  };
  return [
    ...[settings.fadeIn, settings.fadeOut].flatMap((fade) => (fade ? [onTimeline(fade, 'a clip fades')] : [])),
    ...Object.entries(settings.curves).flatMap(([name, curve]) =>
      stretchesOffNeutral(curve, clipControlNamed(track.kind, name)?.neutral ?? 0, played).map((stretch) =>
        onTimeline(stretch, `a clip's ${name} is set`),
      ),
    ),
  ];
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
    ...clips.flatMap((placed) => alterationsBySettings(track, placed)),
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
