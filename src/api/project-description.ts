// What `probe` says of a project. Every time is in seconds.
import type { Curves, Keyframe } from '../project/curves.ts';
import { durationOf, placeClips, titleOfClip } from '../project/timeline.ts';
import type { Clip, Effect, Format, Project, ResolvedMedia, Track, Transition } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { toSeconds } from '../time/flicks.ts';

type InSeconds<Type, Times extends keyof Type> = Omit<Type, Times> & { readonly [Name in Times]: number };

type CurveDescriptions = Readonly<
  Record<string, { readonly value: number; readonly keys: readonly InSeconds<Keyframe, 'time'>[] }>
>;

export interface ClipDescription extends Pick<Clip, 'name' | 'stream' | 'group' | 'unlinked' | 'channel'> {
  /** The path of the clip's media. A subtitle has none. */
  readonly media: string | undefined;
  /** A subtitle's words. */
  readonly text: string | undefined;
  readonly start: number;
  readonly duration: number;
  /** Where in the media the clip starts. */
  readonly sourceStart: number;
  readonly transition:
    | (Omit<InSeconds<Transition, 'length'>, 'shape'> & { readonly shape: string | undefined })
    | undefined;
}

export interface TrackDescription extends Omit<InSeconds<Track, 'nudge'>, 'edits' | 'curves' | 'effects' | 'kept'> {
  readonly effects: readonly (Omit<InSeconds<Effect, 'start' | 'end'>, 'curves'> & {
    readonly curves: CurveDescriptions;
  })[];
  readonly curves: CurveDescriptions;
  readonly clips: readonly ClipDescription[];
}

export interface ProjectDescription {
  /** The project's file; empty for an open project that has none yet. */
  readonly file: string;
  readonly duration: number;
  readonly format: Format;
  readonly tracks: readonly TrackDescription[];
  /** Only media has streams. */
  readonly streams?: undefined;
  readonly labels: readonly { readonly time: number; readonly name: string }[];
  readonly inPoint: number | null;
  readonly outPoint: number | null;
  /** The paths of the media that cannot be found or read. */
  readonly offline: readonly string[];
  readonly warnings: readonly string[];
}

function describeCurves(curves: Curves): CurveDescriptions {
  return Object.fromEntries(
    Object.entries(curves).map(([name, { value, keys }]) => [
      name,
      { value, keys: keys.map((key) => ({ ...key, time: toSeconds(key.time) })) },
    ]),
  );
}

function describeTrack({ edits, curves, effects, kept: _, ...settings }: Track): TrackDescription {
  return {
    ...settings,
    effects: effects.map((effect) => ({
      ...effect,
      start: toSeconds(effect.start),
      end: toSeconds(effect.end),
      curves: describeCurves(effect.curves),
    })),
    curves: describeCurves(curves),
    nudge: toSeconds(settings.nudge),
    clips: placeClips(edits).map(({ start, clip }) => ({
      media: clip.media.path || undefined,
      name: clip.name,
      text: clip.caption && titleOfClip(clip),
      stream: clip.stream,
      start: toSeconds(start),
      duration: toSeconds(clip.length),
      sourceStart: toSeconds(clip.sourceStart),
      group: clip.group,
      unlinked: clip.unlinked,
      channel: clip.channel,
      transition: clip.transition && {
        ...clip.transition,
        length: toSeconds(clip.transition.length),
        shape: clip.transition.shape?.path,
      },
    })),
  };
}

export function describeProject(
  file: string,
  project: Project,
  resolvedMedia: ResolvedMedia,
  warnings: readonly string[],
): ProjectDescription {
  const seconds = (time: Flicks | undefined): number | null => (time === undefined ? null : toSeconds(time));
  // This is a copy, since projects share their parts and a caller might change what it is given.
  return structuredClone({
    file,
    duration: toSeconds(durationOf(project)),
    format: project.format,
    tracks: project.tracks.map(describeTrack),
    labels: project.labels.map(({ time, name }) => ({ time: toSeconds(time), name })),
    inPoint: seconds(project.inPoint),
    outPoint: seconds(project.outPoint),
    offline: [...resolvedMedia.offline.keys()],
    warnings,
  });
}
