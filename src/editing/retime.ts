import type { Curve } from '../project/curves.ts';
import { constantCurve } from '../project/curves.ts';
import { gridOf, sourceTimeBetween } from '../project/timeline.ts';
import type { Project, Track, TrackContent } from '../project/types.ts';
import { flicks, later, lengthOf, minus } from '../time/flicks.ts';
import { roundTo, startOfUnit } from '../time/rate.ts';
import { withEffectCurves } from './effects.ts';
import { withMarksShifted } from './follow-marks.ts';
import type { FoundClip } from './linked-clips.ts';
import { sliceContent, spliceContent } from './track-content.ts';
import { withTrack } from './tracks.ts';

/** Sets the clips to a constant speed. Their lengths change to match, and later clips on their tracks shift. */
export function retime(project: Project, clips: readonly FoundClip[], speed: number): Project {
  const grid = gridOf(project);
  const settings = { ...project.settings, keysFollow: true };
  return clips
    .toSorted((a, b) => b.start - a.start)
    .reduce((changed, clip) => {
      const track = changed.tracks[clip.track] as Track;
      const length = later(
        roundTo(flicks(sourceTimeBetween(track, clip.start, clip.end) / speed), grid),
        startOfUnit(1, grid),
      );
      const content = stretchContent(sliceContent(track, clip), length / lengthOf(clip));
      const inserted = {
        ...content,
        edits: [{ ...clip.clip, length }],
        curves: { ...content.curves, speed: constantCurve(speed) },
      };
      const retimed = withTrack(changed, clip.track, spliceContent(track, settings, clip, inserted, length));
      if (clip.track !== clips[0]?.track) return retimed;
      return withMarksShifted(retimed, clip.end, minus(length, lengthOf(clip)));
    }, project);
}

function stretchContent(content: TrackContent, factor: number): TrackContent {
  const stretch = (curve: Curve): Curve => ({
    ...curve,
    keys: curve.keys.map((key) => ({ ...key, time: flicks(key.time * factor) })),
  });
  const effects = content.effects.map((effect) => ({
    ...withEffectCurves(effect, stretch),
    start: flicks(effect.start * factor),
    end: flicks(effect.end * factor),
  }));
  return {
    ...content,
    effects,
    curves: Object.fromEntries(Object.entries(content.curves).map(([name, curve]) => [name, stretch(curve)])),
  };
}
