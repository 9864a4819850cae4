// Gives clips on the timeline new settings. A clip whose speed changes still plays the same footage, so its length changes.
import { timePointsOf, toClipRange, toSourceRange } from '../project/clip-time.ts';
import { clipRangeOf, gridOf } from '../project/timeline.ts';
import type { Clip, ClipPosition, ClipSettings, Project, Track } from '../project/types.ts';
import { earlier, flicks, later, lengthOf, minus, plus, ZERO } from '../time/flicks.ts';
import { roundTo, startOfUnit } from '../time/rate.ts';
import { fadeLengthsOf, settingsOf, withClipSettings, withFadeLength } from './clip-settings.ts';
import { withMarksShifted } from './follow-marks.ts';
import type { FoundClip } from './linked-clips.ts';
import { withClipsChanged } from './linked-clips.ts';
import { followEdits } from './track-content.ts';
import { withTrack } from './tracks.ts';

export interface ClipChange {
  readonly found: FoundClip;
  /** Any fades in these are placed in the clip time of the clip's present settings. */
  readonly settings: ClipSettings;
}

function changedClip(project: Project, { found, settings: wanted }: ClipChange): Clip {
  const track = project.tracks[found.track] as Track;
  const old = settingsOf(found.clip);
  const changed = withClipSettings(found.clip, track.kind, wanted);
  const settings = settingsOf(changed);
  if (JSON.stringify(timePointsOf(old)) === JSON.stringify(timePointsOf(settings))) return changed;

  const grid = gridOf(project);
  const before = clipRangeOf(track, found);
  const exact = toClipRange(settings, toSourceRange(old, before));
  // On a track that stands still, a clip plays no time at all.
  const stretch = lengthOf(before) > 0 ? lengthOf(exact) / lengthOf(before) : 1;
  const length = later(roundTo(flicks(found.clip.length * stretch), grid), startOfUnit(1, grid));
  const after = { start: exact.start, end: flicks(exact.start + (lengthOf(before) * length) / found.clip.length) };
  const fades = fadeLengthsOf(settings, before);
  const faded = withFadeLength(withFadeLength(settings, 'in', fades.in, after), 'out', fades.out, after);
  return withClipSettings({ ...found.clip, sourceStart: exact.start, length }, track.kind, faded);
}

/** Applies the changes. When a clip's length changes, the later clips of its track shift, as in a ripple trim. */
export function setClips(project: Project, changes: readonly ClipChange[]): Project {
  const labelledTrack = changes[0]?.found.track;
  return changes
    .toSorted((a, b) => b.found.start - a.found.start)
    .reduce((current, change) => {
      const { found } = change;
      const clip = changedClip(current, change);
      const changed = withClipsChanged(current, [found], () => clip);
      const growth = minus(clip.length, found.clip.length);
      if (growth === 0) return changed;
      const closed = { start: earlier(found.end, plus(found.end, growth)), end: found.end };
      const track = followEdits(
        changed.tracks[found.track] as Track,
        project.settings,
        closed,
        later(growth, ZERO),
        'before',
      );
      const rippled = withTrack(changed, found.track, track);
      return found.track === labelledTrack ? withMarksShifted(rippled, found.end, growth) : rippled;
    }, project);
}

/** Where the changed clips start after `setClips`, in the order of the changes. */
export function positionsAfter(project: Project, changes: readonly ClipChange[]): ClipPosition[] {
  const growths = changes.map((change) => changedClip(project, change).length - change.found.clip.length);
  return changes.map(({ found: { track, start } }) => {
    const shift = changes.reduce(
      (sum, { found }, index) => sum + (found.track === track && found.start < start ? (growths[index] ?? 0) : 0),
      0,
    );
    return { track, start: flicks(start + shift) };
  });
}
