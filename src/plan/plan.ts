import { memoized } from '../base/memo.ts';
import { FADERS } from '../project/defaults.ts';
import { placeClips, streamOf } from '../project/timeline.ts';
import type { Clip, Format, Project, Track, TrackKind } from '../project/types.ts';
import { coincide, type Flicks, type Range } from '../time/flicks.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';
import { defaultPan } from './pan.ts';

export interface PlanSource {
  readonly path: string;
  readonly stream: number;
  /** Sound only: `gains[output][input]`. */
  readonly gains: readonly (readonly number[])[];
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
    return sources.push({ path: clip.media.path, stream: clip.stream, gains }) - 1;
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

const plansByFormat = memoized((format: Format) => memoized((tracks: readonly Track[]) => planTracks(format, tracks)));

/** The same object for as long as the format and tracks are the same, so that marks and labels cost no new picture. */
export function planOf(project: Project): Plan {
  return plansByFormat(project.format)(project.tracks);
}
