// Keeps edits to whole frames. Footage of another rate, and sound that ends before its picture, would otherwise leave
// gaps too short to see on the timeline, and a transition at such a gap would start from black or silence.
import { gridOf, streamOf } from '../project/timeline.ts';
import type { Clip, Edit, Project, TimelineSlice, Track } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { coincide, later, minus, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import type { Rate } from '../time/rate.ts';
import { ceilTo, sameRatio, startOfUnit } from '../time/rate.ts';
import { joinEdits } from './edits.ts';

/** Moves each cut on to the next point of the grid. The footage stays where it is, so the same frames are shown. */
function editsOnGrid(edits: readonly Edit[], grid: Rate): readonly Edit[] {
  let end = ZERO;
  const moved = edits.map((edit): Edit => {
    const start = end;
    end = plus(end, edit.length);
    const delay = minus(ceilTo(start, grid), start);
    const length = minus(ceilTo(end, grid), ceilTo(start, grid));
    if (coincide(delay, ZERO) && coincide(length, edit.length)) return edit;
    return edit.media ? { ...edit, length, sourceStart: plus(edit.sourceStart, delay) } : { length };
  });
  return joinEdits(moved);
}

/** Snaps a slice's length, and the cuts of its video tracks, to the project's frames or samples. */
export function sliceOnGrid(slice: TimelineSlice, project: Project): TimelineSlice {
  const grid = gridOf(project);
  const tracks = slice.tracks.map((track) =>
    track.kind === 'video' ? { ...track, edits: editsOnGrid(track.edits, grid) } : track,
  );
  return { ...slice, length: ceilTo(slice.length, grid), tracks };
}

/** Whether the source is continuous across a gap. Such a gap is a click that someone muted, so it must stay. */
function isMutedSound(before: Edit | undefined, gap: Edit, after: Edit | undefined): boolean {
  if (gap.media || !before?.media || !after?.media || before.media.path !== after.media.path) return false;
  return coincide(plus(plus(before.sourceStart, before.length), gap.length), after.sourceStart);
}

function extendStart(clip: Clip, by: Flicks): Clip {
  const start = minus(clip.sourceStart, by);
  // A reversed clip, or a title that has been lengthened, starts at a negative clip time.
  return { ...clip, length: plus(clip.length, by), sourceStart: clip.sourceStart < 0 ? start : later(start, ZERO) };
}

/** Gives the time of each unwanted edit to a neighbour, so that nothing else on the track moves. */
function withEditsAbsorbed({ kind, edits }: Track, isUnwanted: (edit: Edit) => boolean): readonly Edit[] {
  const result: Edit[] = [];
  const waiting = [...edits];
  for (const [index, edit] of waiting.entries()) {
    const [before, after] = [result.at(-1), waiting[index + 1]];
    // A file's sound may start a little after its picture. Extending that clip backward adds only silence, whereas
    // extending the previous clip would bring back sound that was cut.
    const isLateSound =
      kind === 'audio' &&
      !edit.media &&
      after?.media &&
      after.sourceStart >= edit.length &&
      coincide(after.sourceStart, streamOf(after)?.start ?? ZERO);
    if (
      !isUnwanted(edit) ||
      (kind === 'audio' && (isMutedSound(edits[index - 1], edit, edits[index + 1]) || (!before && isLateSound)))
    )
      result.push(edit);
    else if (after && (!before || isLateSound))
      waiting[index + 1] = after.media ? extendStart(after, edit.length) : { length: plus(after.length, edit.length) };
    else if (before && after) result[result.length - 1] = { ...before, length: plus(before.length, edit.length) };
    else if (!before) result.push(edit);
  }
  return joinEdits(result);
}

/**
 * Closes the gaps under one frame that an edit has made, and drops such remnants of clips. Those that were there before
 * the edit stay, since they may have been made on purpose with the timeline aligned to samples.
 *
 *     A A A.B B   →   A A AAB B
 */
export function withWholeFrames(before: Project, after: Project): Project {
  const { frameRate } = after.format;
  const oneFrame = startOfUnit(1, frameRate) - TIME_EPSILON;
  const isShort = ({ length }: Edit): boolean => length < oneFrame;
  const oldFrame = startOfUnit(1, before.format.frameRate) - TIME_EPSILON;
  const isOnFrames = gridOf(after) === frameRate;
  const isSameRate = sameRatio(before.format.frameRate, frameRate);
  // A short clip is no remnant if it came with new footage, or if a new frame rate made it short.
  const dropsClips =
    isOnFrames && isSameRate && before.media === after.media && before.tracks.length === after.tracks.length;
  const unchanged = new Set(isSameRate ? before.tracks.map(({ edits }) => edits) : []);
  let older: Set<Edit> | undefined;
  const isUnwanted = (edit: Edit): boolean => {
    if (!isShort(edit) || (edit.media && !dropsClips)) return false;
    older ??= new Set(
      before.tracks.flatMap(({ edits }) => edits.filter(({ length }, index) => index > 0 && length < oldFrame)),
    );
    return !older.has(edit);
  };
  const tracks = after.tracks.map((track) => {
    const keepsFrames = track.kind === 'video' || (track.kind === 'audio' && isOnFrames);
    if (
      !keepsFrames ||
      unchanged.has(track.edits) ||
      !track.edits.some((edit) => edit.length < oneFrame && isUnwanted(edit))
    )
      return track;
    return { ...track, edits: withEditsAbsorbed(track, isUnwanted) };
  });
  return tracks.every((track, index) => track === after.tracks[index]) ? after : { ...after, tracks };
}
