import { memoized } from '../base/memo.ts';
import { FADERS } from '../project/defaults.ts';
import { nameOf, placeClips, streamOf } from '../project/timeline.ts';
import type { Clip, Format, MediaStream, Project, Track, TrackKind } from '../project/types.ts';
import { coincide, type Flicks, type Range } from '../time/flicks.ts';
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
}

function levelOf(track: Track): number {
  if (!track.play || track.mute || track.fader <= FADERS[track.kind].lowest) return 0;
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

function planTracks(format: Format, tracks: readonly Track[]): Plan {
  const sources: PlanSource[] = [];
  const sourceIndex = new Map<string, number>();
  const sourceOf = (clip: Clip): number => {
    const key = `${clip.stream}:${clip.media.path}`;
    const known = sourceIndex.get(key);
    if (known !== undefined) return known;
    const stream = streamOf(clip);
    const gains = stream?.kind === 'audio' ? defaultPan(stream.channels, format.channels) : [];
    sourceIndex.set(key, sources.length);
    const alpha = stream?.kind === 'video' && stream.alpha;
    const difference = stream && misfitOf(stream, format);
    const misfit = difference && `${nameOf(clip.media)} ${difference}`;
    return sources.push({ path: clip.media.path, stream: clip.stream, gains, alpha, misfit }) - 1;
  };

  // At a rate that does not divide a second, summed lengths miss the frames' starts by a few flicks.
  const exact =
    startOfUnit(1, format.frameRate) * format.frameRate.num === startOfUnit(format.frameRate.num, format.frameRate);
  const snap = (time: Flicks): Flicks => {
    const frame = exact ? time : floorTo(time, format.frameRate);
    return coincide(frame, time) ? frame : time;
  };

  const ofKind = (kind: TrackKind): PlanTrack[] =>
    tracks
      .filter((track) => track.kind === kind && levelOf(track) > 0)
      .map((track) => ({
        level: levelOf(track),
        clips: placeClips(track.edits).map(({ start, end, clip }) => ({
          start: snap(start),
          end: snap(end),
          source: sourceOf(clip),
          sourceStart: clip.sourceStart,
        })),
      }));
  return { format, video: ofKind('video'), audio: ofKind('audio'), sources };
}

const plansByFormat = memoized((format: Format) =>
  memoized((tracks: readonly Track[]) =>
    planTracks(
      format,
      tracks.filter(({ output }) => output === 1),
    ),
  ),
);

/** Of the first outputs. It is the same object while format and tracks are, so that marks cost no new picture. */
export function planOf(project: Project): Plan {
  return plansByFormat(project.format)(project.tracks);
}

function formatLike(stream: MediaStream | undefined, format: Format): Format {
  if (stream?.kind === 'audio') return { ...format, sampleRate: stream.sampleRate, channels: stream.channels };
  if (!stream || stream.still) return format;
  const { width, height, pixelAspect, frameRate } = stream;
  return { ...format, width, height, pixelAspect, frameRate };
}

/** A plan for each stream of that kind in a render. Those after the first take the format of their first clip. */
export function outputPlans(project: Project, kind: TrackKind): Plan[] {
  const filled = project.tracks.filter((track) => track.kind === kind && track.edits.length > 0);
  const outputs = new Set(filled.filter(({ output, play }) => output === 1 || play).map(({ output }) => output));
  return [...outputs]
    .sort((a, b) => a - b)
    .map((output) => {
      const tracks = filled.filter((track) => track.output === output);
      const first = tracks[0]?.edits.find((edit) => edit.media !== undefined);
      return planTracks(output === 1 ? project.format : formatLike(first && streamOf(first), project.format), tracks);
    });
}
