// Moves clips into a project of their own, and puts one clip of that project in their place.
//
//     A [B C] D   →   A N N D,  where N is the project  B C
//     · [x ·] ·       · · · ·                           x ·
import { UserError } from '../base/errors.ts';
import { EMPTY_PROJECT } from '../project/defaults.ts';
import { clipAt, clipsIn, gridOf } from '../project/timeline.ts';
import type { Clip, Effect, Media, MediaKind, Project, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import {
  boundingRange,
  coincide,
  flicks,
  lengthOf,
  MAX_TIME,
  minus,
  overlapOf,
  plus,
  shifted,
  TIME_EPSILON,
  ZERO,
} from '../time/flicks.ts';
import { ceilTo, floorTo } from '../time/rate.ts';
import { sliceCurve } from './curve-splicing.ts';
import { withMediaOf } from './cut-paste.ts';
import { overwriteEdits, withTransition } from './edits.ts';
import { insertEffects, sliceEffects } from './effects.ts';
import type { FoundClip } from './linked-clips.ts';
import { coveredRanges } from './move.ts';
import { editsCutAt, sliceContent } from './track-content.ts';
import { addTrack, unusedTrackName, withTrack } from './tracks.ts';

/** The ranges of one track that go into the nested project, in order. */
export interface NestedPart {
  readonly index: number;
  readonly track: Track;
  readonly ranges: readonly Range[];
}

/** Where the nested project's picture or sound goes on the timeline. */
export interface NestPlace {
  readonly kind: MediaKind;
  readonly parts: readonly NestedPart[];
  /** The track that takes the nested clip. If there is none, a track is added above the parts. */
  readonly host: NestedPart | undefined;
  /** The transitions from the clip before and to the clip after still work, since all stay on one track. */
  readonly keepsTransitions: boolean;
}

export interface Nesting {
  readonly span: Range;
  readonly places: readonly NestPlace[];
  readonly inner: Project;
}

/** A nested project gives only its first picture and its first sound. */
export function canBeNested({ kind, output }: Track): boolean {
  return kind !== 'subtitle' && output === 1;
}

function insideOf({ start, end }: Range): Range {
  return { start: flicks(start + TIME_EPSILON), end: flicks(end - TIME_EPSILON) };
}

/** The ranges in which a track has clips or effects, cut to `range`. */
export function contentIn(track: Track, range: Range): Range[] {
  return [...clipsIn(track, insideOf(range)), ...track.effects]
    .map((each) => overlapOf(each, range))
    .filter((each) => lengthOf(each) > TIME_EPSILON);
}

function partsOf(project: Project, selection: Range | readonly FoundClip[]): NestedPart[] {
  return project.tracks.flatMap((track, index) => {
    const content = 'start' in selection && track.arm ? boundingRange(contentIn(track, selection)) : undefined;
    const ranges = 'start' in selection ? [content ?? []].flat() : coveredRanges(index, selection);
    return ranges.length > 0 && canBeNested(track) ? [{ index, track, ranges }] : [];
  });
}

/** The effects' parts in `ranges`, with times that count from `origin`. */
function effectsIn(effects: readonly Effect[], ranges: readonly Range[], origin: Flicks): readonly Effect[] {
  return effects.flatMap((effect) =>
    ranges.flatMap((range) => insertEffects([], minus(range.start, origin), sliceEffects([effect], range))),
  );
}

/** The part's track without the clips and effects that are nested. Its curves stay, since they then act on nothing. */
function emptied({ track, ranges }: NestedPart): Track {
  const rest = [ZERO, ...ranges.map(({ end }) => end)].map((start, index) => ({
    start,
    end: ranges[index]?.start ?? MAX_TIME,
  }));
  const edits = ranges.reduce(
    (left, range) => overwriteEdits(editsCutAt({ ...track, edits: left }, range.start, range.end), range, []),
    track.edits,
  );
  const isTouched = (effect: Effect): boolean => ranges.some((range) => lengthOf(overlapOf(effect, range)) > 0);
  const effects = track.effects.flatMap((effect) =>
    isTouched(effect)
      ? effectsIn(
          [effect],
          rest.filter((range) => lengthOf(range) > 0),
          ZERO,
        )
      : [effect],
  );
  return { ...track, edits, effects };
}

/** A track's controls go into the nested project, so they must not act on the nested clip a second time. */
function canHost(part: NestedPart, span: Range, solo: boolean): boolean {
  const { curves, masks, size, route, nudge, play, mute, angle } = part.track;
  const isNeutral = Object.keys(curves).length + masks.length === 0 && !size && !route && nudge === 0;
  return (
    isNeutral && play && !mute && !angle && part.track.solo === solo && contentIn(emptied(part), span).length === 0
  );
}

function isSoloed(parts: readonly NestedPart[]): boolean {
  return parts.some(({ track }) => track.solo);
}

function placeOf(kind: MediaKind, parts: readonly NestedPart[], span: Range): NestPlace {
  const host = parts.find((part) => canHost(part, span, isSoloed(parts)));
  return {
    kind,
    parts,
    host,
    keepsTransitions: host !== undefined && parts.length === 1 && host.track.effects.length === 0,
  };
}

/** The transition by which the clip before `time` gives way to a clip that starts there. */
export function transitionAt(track: Track, time: Flicks): Clip['transition'] {
  const after = clipAt(track, time);
  const hasClipBefore = clipAt(track, flicks(time - 3 * TIME_EPSILON)) !== undefined;
  return after && coincide(after.start, time) && hasClipBefore ? after.clip.transition : undefined;
}

function innerTrackOf({ track, ranges }: NestedPart, span: Range, keepsTransitions: boolean): Track {
  const edits = ranges.reduce<Track['edits']>(
    (placed, range) => overwriteEdits(placed, shifted(range, flicks(-span.start)), sliceContent(track, range).edits),
    [],
  );
  // A transition into the first clip moves to the nested clip. One after the last clip needs that clip to play on.
  const isFirstTransitionMoved = keepsTransitions && transitionAt(track, span.start) !== undefined;
  const overrun = (keepsTransitions && transitionAt(track, span.end)?.length) || ZERO;
  const { angle: _, ...settings } = track;
  return {
    ...settings,
    edits: edits.map((edit, index) => {
      const own = index === 0 && edit.media && isFirstTransitionMoved ? withTransition(edit, undefined) : edit;
      return index === edits.length - 1 ? { ...own, length: plus(own.length, overrun) } : own;
    }),
    curves: Object.fromEntries(
      Object.entries(track.curves).map(([name, curve]) => [
        name,
        curve.keys.length > 0 ? sliceCurve(curve, span) : curve,
      ]),
    ),
    effects: effectsIn(track.effects, ranges, span.start),
  };
}

/** Works out the project that some clips, or a range of the armed tracks, would become. */
export function nestingOf(project: Project, selection: Range | readonly FoundClip[]): Nesting {
  const parts = partsOf(project, selection);
  const bounds = boundingRange(parts.flatMap(({ ranges }) => ranges));
  if (!bounds)
    throw new UserError('There is no picture or sound there to nest; subtitles and further streams cannot be nested.');
  const span = { start: floorTo(bounds.start, gridOf(project)), end: ceilTo(bounds.end, gridOf(project)) };
  const places = (['video', 'audio'] as const).flatMap((kind) => {
    const own = parts.filter(({ track }) => track.kind === kind);
    return own.length > 0 ? [placeOf(kind, own, span)] : [];
  });
  const tracks = places.flatMap((place) => place.parts.map((part) => innerTrackOf(part, span, place.keepsTransitions)));
  const settings = { ...project.settings, formatChosen: true };
  return {
    span,
    places,
    inner: withMediaOf({ ...EMPTY_PROJECT, format: project.format, settings, tracks }, { tracks }),
  };
}

/** Replaces what was nested by `media`, which is the saved inner project. */
export function withNestedClip(project: Project, { span, places }: Nesting, media: Media): Project {
  const cleared = places
    .flatMap(({ parts }) => parts)
    .reduce((rest, part) => withTrack(rest, part.index, emptied(part)), project);
  // The lower place comes first, so that adding its track changes no index that is still needed.
  const lowestFirst = places.toSorted((a, b) => (b.parts[0]?.index ?? 0) - (a.parts[0]?.index ?? 0));
  const placed = lowestFirst.reduce((outer, { kind, parts, host, keepsTransitions }) => {
    const stream = media.streams.find((each) => each.kind === kind)?.index ?? 0;
    const clip = withTransition(
      { media, stream, sourceStart: ZERO, length: lengthOf(span) },
      host && keepsTransitions ? transitionAt(host.track, span.start) : undefined,
    );
    if (host) {
      const track = emptied(host);
      return withTrack(outer, host.index, { ...track, edits: overwriteEdits(track.edits, span, [clip]) });
    }
    const name = unusedTrackName(outer.tracks, kind === 'video' ? 'Nested' : 'Nested sound');
    return addTrack(
      outer,
      kind,
      { name, solo: isSoloed(parts), edits: overwriteEdits([], span, [clip]) },
      parts[0]?.index,
    );
  }, cleared);
  return withMediaOf(placed, placed);
}
