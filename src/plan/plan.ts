import { FADERS, formatLike } from '../project/defaults.ts';
import { clipsIn, liveTracks, nameOf, streamOf } from '../project/timeline.ts';
import type { Clip, Format, MediaStream, Project, Shelf, Track, TrackKind } from '../project/types.ts';
import { coincide, type Flicks, flicks, minus, overlapOf, plus, type Range, SECOND, shifted } from '../time/flicks.ts';
import type { Rate } from '../time/rate.ts';
import { floorTo, sameRatio, startOfUnit } from '../time/rate.ts';
import { defaultPan } from './pan.ts';

export interface PlanSource {
  readonly path: string;
  readonly stream: number;
  /** Sound only: `gains[output][input]`. */
  readonly gains: readonly (readonly number[])[];
  /** Whatever lies below it shows through. */
  readonly alpha: boolean;
  /** How it differs from the plan's format, if it does. */
  readonly misfit: string | undefined;
  /** Its output stands in for a file. */
  readonly nested?: Plan | undefined;
  /** The rate at which its frames are shown, where that is not their own. */
  readonly rate?: Rate | undefined;
}

export interface PlanClip extends Range {
  /** An index into the plan's sources. */
  readonly source: number;
  readonly sourceStart: Flicks;
}

export interface PlanTrack {
  /** Opacity or gain, as a factor. */
  readonly level: number;
  readonly clips: readonly PlanClip[];
}

/** All that the engine knows of a project: plain data, with only what is seen or heard. */
export interface Plan {
  readonly format: Format;
  readonly sources: readonly PlanSource[];
  /** Top first. */
  readonly video: readonly PlanTrack[];
  readonly audio: readonly PlanTrack[];
  /** Why some clips are left out: their media is offline. */
  readonly missing: readonly string[];
}

/** What a plan covers: the clips of one kind that reach into a range. */
export interface Scope {
  readonly kind: TrackKind;
  readonly range: Range;
  readonly shelf: Shelf;
}

function levelOf(track: Track): number {
  if (track.fader <= FADERS[track.kind].lowest) return 0;
  return track.kind === 'video' ? track.fader / 100 : 10 ** (track.fader / 20);
}

function misfitOf(stream: MediaStream, format: Format): string | undefined {
  if (stream.kind === 'audio') {
    if (stream.sampleRate !== format.sampleRate) return 'has another sample rate';
    return stream.channels.join() === format.channels.join() ? undefined : 'has other channels';
  }
  if (stream.still) return 'is a still';
  if (stream.width !== format.width || stream.height !== format.height) return 'has another size';
  if (!sameRatio(stream.pixelAspect, format.pixelAspect)) return 'has another pixel aspect';
  return sameRatio(stream.frameRate, format.frameRate) ? undefined : 'has another frame rate';
}

function sourceOf(clip: Clip, format: Format, nested: Plan | undefined): PlanSource {
  const { media } = clip;
  const own = streamOf(clip);
  const stream = own && nested ? { ...own, ...nested.format } : own;
  const isSequence = media.kind === 'sequence';
  const difference = isSequence ? 'is a sequence of images' : stream && misfitOf(stream, format);
  return {
    path: media.path,
    stream: clip.stream,
    gains: stream?.kind === 'audio' ? defaultPan(stream.channels, format.channels) : [],
    alpha: stream?.kind === 'video' && stream.alpha,
    misfit: difference && `${nameOf(media)} ${difference}`,
    nested,
    rate: isSequence && stream?.kind === 'video' ? stream.frameRate : undefined,
  };
}

function planTracks(format: Format, tracks: readonly Track[], { kind, range, shelf }: Scope): Plan {
  const sources: PlanSource[] = [];
  const indices = new Map<string, number>();
  const missing = new Set<string>();
  // At a rate that does not divide a second, summed lengths miss the frames' starts by a few flicks.
  const exact =
    startOfUnit(1, format.frameRate) * format.frameRate.num === startOfUnit(format.frameRate.num, format.frameRate);
  const snap = (time: Flicks): Flicks => {
    const frame = exact ? time : floorTo(time, format.frameRate);
    return coincide(frame, time) ? frame : time;
  };
  const planClip = (placed: Range, clip: Clip): PlanClip[] => {
    const { path } = clip.media;
    const inner = shelf.nested.get(path);
    const trouble =
      shelf.offline.get(path) ??
      (clip.media.kind === 'project' && !inner ? `${nameOf(clip.media)} is not loaded.` : undefined);
    if (trouble !== undefined) {
      missing.add(trouble);
      return [];
    }
    const used = shifted(overlapOf(placed, range), minus(clip.sourceStart, placed.start));
    const nested = inner && planOf(inner, { kind, shelf, range: used });
    for (const reason of nested?.missing ?? []) missing.add(reason);
    const key = `${clip.stream}:${path}`;
    if (nested || !indices.has(key)) indices.set(key, sources.push(sourceOf(clip, format, nested)) - 1);
    return [
      {
        start: snap(placed.start),
        end: snap(placed.end),
        source: indices.get(key) ?? 0,
        sourceStart: clip.sourceStart,
      },
    ];
  };
  const planned = liveTracks(tracks)
    .filter((track) => track.kind === kind && levelOf(track) > 0)
    .map((track) => ({
      level: levelOf(track),
      clips: clipsIn(track, shifted(range, track.nudge)).flatMap((placed) =>
        planClip(shifted(placed, flicks(-track.nudge)), placed.clip),
      ),
    }));
  return { format, video: [], audio: [], [kind]: planned, sources, missing: [...missing] };
}

/** Of the first output. */
export function planOf({ format, tracks }: Project, scope: Scope): Plan {
  return planTracks(
    format,
    tracks.filter(({ output }) => output === 1),
    scope,
  );
}

/** Enough for the picture at `time` and for reading ahead, however long the timeline is. */
export function planAround(project: Project, shelf: Shelf, time: Flicks): Plan {
  return planOf(project, { kind: 'video', shelf, range: { start: minus(time, SECOND), end: plus(time, SECOND) } });
}

/** A plan for each stream of a render. Those after the first take the format of their first clip. */
export function outputPlans(project: Project, scope: Scope): Plan[] {
  const filled = project.tracks.filter((track) => track.kind === scope.kind && track.edits.length > 0);
  const outputs = new Set(filled.filter(({ output, play }) => output === 1 || play).map(({ output }) => output));
  return [...outputs]
    .sort((a, b) => a - b)
    .map((output) => {
      const tracks = project.tracks.filter((track) => track.kind === scope.kind && track.output === output);
      const first = tracks.flatMap(({ edits }) => edits).find((edit) => edit.media !== undefined);
      return planTracks(
        output === 1 ? project.format : formatLike(first && streamOf(first), project.format),
        tracks,
        scope,
      );
    });
}

/** The files that a plan reads. */
export function filesOf({ sources }: Plan): string[] {
  return sources.flatMap(({ path, nested }) => (nested ? filesOf(nested) : [path]));
}
