// Turns a range of a project into a plan: the plain data from which the engine makes picture or sound.
import { memoized } from '../base/memo.ts';
import { sumOf } from '../base/numbers.ts';
import { controlsOf, curveOf, FADERS, POINT_PARTS, pointCurveName } from '../project/controls.ts';
import { formatLike } from '../project/defaults.ts';
import { MAX_EDITS } from '../project/limits.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipRangeOf, clipsIn, hasContent, playingTracks, sizeOf, streamOf } from '../project/timeline.ts';
import { DEFAULT_TRANSITION } from '../project/transitions.ts';
import type { Format, Project, ResolvedMedia, Track, Transition } from '../project/types.ts';
import {
  coincide,
  earlier,
  type Flicks,
  flicks,
  MAX_TIME,
  minus,
  momentAt,
  overlapOf,
  plus,
  type Range,
  SECOND,
  shifted,
  TIME_EPSILON,
  ZERO,
} from '../time/flicks.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';
import { alterationsOf } from './alterations.ts';
import { planClipWithSettings } from './clip-settings.ts';
import { chainsOf, effectsNeeded, planCurveIn, planEffect } from './effect-chains.ts';
import { PlanSources } from './sources.ts';
import { subtitleLayer } from './subtitles.ts';
import type { Plan, PlanClip, PlanCurve, PlanEffect, PlanScope, PlanTrack, PlanTransition } from './types.ts';

/**
 * Returns a function that snaps nearly whole frames. At a rate that does not divide a second, summed lengths miss the
 * frames' starts by a few flicks.
 */
function snapperFor({ frameRate }: Format): (time: Flicks) => Flicks {
  if (startOfUnit(1, frameRate) * frameRate.num === startOfUnit(frameRate.num, frameRate)) return (time) => time;
  return (time) => (coincide(floorTo(time, frameRate), time) ? floorTo(time, frameRate) : time);
}

/** The clips in `range`, and the clip before them if a transition still shows it. */
function clipsNeeded(track: Track, range: Range): readonly PlacedClip[] {
  const clips = clipsIn(track, range);
  const [first] = clips;
  const crossing = first && first.start + (first.clip.transition?.length ?? -Infinity) > range.start;
  return crossing
    ? [...clipsIn(track, { start: flicks(first.start - 2 * TIME_EPSILON), end: first.start }), ...clips]
    : clips;
}

function planTrack(
  project: Project,
  track: Track,
  sources: PlanSources,
  wanted: Range,
): Omit<PlanTrack, 'effects' | 'hidden'> {
  const snap = snapperFor(project.format);
  const played = (time: Flicks): Flicks => snap(minus(time, track.nudge));
  const range = shifted(wanted, track.nudge);
  const needed = clipsNeeded(track, range);
  const planCurve = (name: string): PlanCurve => {
    // The source position is the integral of the speed since the clip's start, so that curve is needed from there.
    const shaping = name === 'speed' ? { ...range, start: earlier(range.start, needed[0]?.start ?? MAX_TIME) } : range;
    return planCurveIn(curveOf(track, name), shaping, played);
  };
  const planTransition = ({ shape, ...transition }: Transition): PlanTransition | undefined => {
    const stream = shape?.streams.find(({ kind }) => kind === 'video')?.index ?? 0;
    const source = shape && sources.indexOf({ media: shape, stream }, {}, () => momentAt(ZERO));
    return shape && source === undefined ? undefined : { ...DEFAULT_TRANSITION, ...transition, source };
  };
  const clips = needed.flatMap((placed, index): PlanClip[] => {
    const { start, end, clip } = placed;
    const until = plus(end, needed[index + 1]?.clip.transition?.length ?? ZERO);
    const wanted = overlapOf({ start, end: until }, range);
    const planPlain = (): Pick<PlanClip, 'source'> | undefined => {
      const used = (): Range => {
        const { start: first, end: last } = clipRangeOf(track, placed, wanted);
        return { start: first, end: flicks(last + 1) };
      };
      const source = sources.indexOf(clip, track, used);
      return source === undefined ? undefined : { source };
    };
    const own = clip.settings
      ? planClipWithSettings(project, track, placed, sources, { whole: { start, end: until }, wanted })
      : planPlain();
    if (!own) return [];
    return [
      {
        start: played(start),
        end: played(end),
        ...own,
        sourceStart: clip.sourceStart,
        transition: clip.transition && planTransition(clip.transition),
      },
    ];
  });
  const names = [...controlsOf(track)].filter(
    ([name, { neutral }]) => !name.startsWith('mask') && (neutral !== 0 || name in track.curves),
  );
  return {
    index: project.tracks.indexOf(track),
    ...sizeOf(track, project.format),
    fit: track.fit,
    curves: Object.fromEntries(names.map(([name]) => [name, planCurve(name)])),
    // An outline that is still being drawn hides nothing yet.
    masks: track.masks
      .filter(({ points }) => points.length > 2)
      .map(({ number, subtracts, points }) => ({
        subtracts,
        value: planCurve(`mask${number}-value`),
        feather: planCurve(`mask${number}-feather`),
        points: points.map((point) => POINT_PARTS.map((part) => planCurve(pointCurveName(number, point, part)))),
      })),
    clips,
    touches: alterationsOf(track, project.format, needed).map(({ start, end, reason }) => ({
      start: played(start),
      end: played(end),
      reason,
    })),
  };
}

/** Whether a track is faded out completely and has no blend mode, so that it cannot affect the output. */
function isFadedOut({ kind, curves: { fade, mode } }: Track): boolean {
  return kind !== 'subtitle' && !mode && fade?.keys.length === 0 && fade.value <= FADERS[kind].lowest;
}

let stamps = 0;
const stampOfTimeline = memoized((_tracks: object) =>
  memoized((_format: object) => memoized((_resolvedMedia: object) => ++stamps)),
);

/** A nested track takes as much memory as this many clips. */
const TRACK_COST = 10;

/** Plans the tracks of one output. `budget` is how many more clips nested projects may expand into. */
function planOutput(project: Project, output: number, scope: PlanScope, budget = { left: 2 * MAX_EDITS }): Plan {
  const { kind, range, resolvedMedia } = scope;
  const stamp = stampOfTimeline(project.tracks)(project.format)(resolvedMedia);
  const sources = new PlanSources(project.format, resolvedMedia, stamp, (inner, used) => {
    budget.left -=
      budget.left > 0
        ? sumOf(inner.tracks, (track) => (track.kind === kind ? TRACK_COST + clipsIn(track, used).length : 1))
        : 0;
    return budget.left > 0 ? planOutput(inner, 1, { ...scope, range: used }, budget) : undefined;
  });
  const playing = playingTracks(project.tracks).filter(
    (track) => track.kind === kind && track.output === output && !isFadedOut(track),
  );
  const chains = chainsOf(project, resolvedMedia);
  const { items: needed, involved, reached } = effectsNeeded(chains, playing, range);
  const tracks = project.tracks.filter((track) => playing.includes(track) || involved.has(track));
  const used = tracks.map((track) => chains.get(track)?.filter((item) => needed.has(item)) ?? []);
  const planned = tracks.map((track, place): PlanTrack => {
    const own = planTrack(project, track, sources, involved.has(track) ? reached : range);
    const effects = (used[place] ?? []).map((item) => planEffect(item, used, reached, snapperFor(project.format)));
    const hidden = !playing.includes(track);
    return { ...own, effects, hidden, curves: hidden ? { ...own.curves, mute: { value: 1, keys: [] } } : own.curves };
  });
  // The subtitles become the top track. Shared effects refer to tracks by index, so those indices grow by one.
  const subtitles = kind === 'video' && output === 1 && !scope.withoutSubtitles ? subtitleLayer(project, range) : [];
  const shiftSharers = (effect: PlanEffect): PlanEffect => ({
    ...effect,
    sharers: effect.sharers.map((tap) => ({ ...tap, track: tap.track + 1 })),
  });
  const layers =
    subtitles.length > 0
      ? [...subtitles, ...planned.map((track) => ({ ...track, effects: track.effects.map(shiftSharers) }))]
      : planned;
  const lost = [...needed].flatMap(({ settings }) =>
    Object.values(settings.files).flatMap((path) => resolvedMedia.offline.get(path) ?? []),
  );
  return {
    format: project.format,
    video: [],
    audio: [],
    [kind]: layers,
    sources: sources.list,
    missing: [...sources.missing, ...lost],
    stamp,
    reach: reached,
  };
}

/** The plan of the project's first output. */
export function planOf(project: Project, scope: PlanScope): Plan {
  return planOutput(project, 1, scope);
}

/** A plan with enough for the picture at `time` and for reading ahead, however long the timeline is. */
export function planAround(project: Project, resolvedMedia: ResolvedMedia, time: Flicks): Plan {
  return planOf(project, {
    kind: 'video',
    resolvedMedia,
    range: { start: minus(time, SECOND), end: plus(time, SECOND) },
  });
}

/** A plan for each stream of a render. Each stream after the first takes the format of its first clip. */
export function outputPlans(project: Project, scope: PlanScope): Plan[] {
  const filled = project.tracks.filter((track) => track.kind === scope.kind && hasContent(track));
  const outputs = new Set(filled.filter(({ output, play }) => output === 1 || play).map(({ output }) => output));
  return [...outputs]
    .sort((a, b) => a - b)
    .map((output) => {
      const tracks = project.tracks.filter((track) => track.kind === scope.kind && track.output === output);
      const first = tracks.flatMap(({ edits }) => edits).find((edit) => edit.media !== undefined);
      const format = output === 1 ? project.format : formatLike(first && streamOf(first), project.format);
      return planOutput({ ...project, format }, output, scope);
    });
}

/** The files that a plan reads. */
export function filesOf({ sources }: Plan): string[] {
  return sources.flatMap(({ path, nested }) => (nested ? filesOf(nested) : [path]));
}

/** The files that a plan's effects read. */
export function effectFilesIn({ video, audio, sources }: Plan): string[] {
  const own = [...video, ...audio].flatMap(({ effects }) => effects.flatMap(({ files }) => Object.values(files)));
  return [...own, ...sources.flatMap(({ nested }) => (nested ? effectFilesIn(nested) : []))];
}
