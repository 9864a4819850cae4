// What `probe` says of a project. Every time is in seconds.
import { fadeLengthsOf } from '../editing/clip-settings.ts';
import type { Curves, Keyframe } from '../project/curves.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipRangeOf, durationOf, generatorOf, placeClips, sourceStartOf, titleOfClip } from '../project/timeline.ts';
import type {
  Clip,
  ClipSettings,
  Effect,
  Format,
  Project,
  ResolvedMedia,
  TextKeyframe,
  Track,
  Transition,
} from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { toSeconds } from '../time/flicks.ts';

type InSeconds<Type, Times extends keyof Type> = Omit<Type, Times> & { readonly [Name in Times]: number };

type CurveDescriptions = Readonly<
  Record<string, { readonly value: number; readonly keys: readonly InSeconds<Keyframe, 'time'>[] }>
>;

export interface EffectDescription extends Omit<InSeconds<Effect, 'start' | 'end'>, 'curves' | 'textKeys'> {
  readonly curves: CurveDescriptions;
  /** The keyframes of colours and choices. */
  readonly textKeys?: Readonly<Record<string, readonly InSeconds<TextKeyframe, 'time'>[]>>;
}

/** A clip's own settings. The times of its keyframes are those of its source. */
export interface ClipSettingsDescription {
  /** The settings that are not neutral, by the names that the command `clip` takes. */
  readonly curves: CurveDescriptions;
  readonly effects: readonly EffectDescription[];
  readonly fadeIn: number;
  readonly fadeOut: number;
  readonly reverse: boolean;
  /** Set if the frame at `sourceStart` is shown all through the clip. */
  readonly hold: boolean;
  readonly changesPitch: boolean;
}

export interface ClipDescription extends Pick<Clip, 'name' | 'stream' | 'group' | 'unlinked' | 'channel'> {
  /** The path of the clip's media. A subtitle has none. */
  readonly media: string | undefined;
  /** The words of a subtitle or a title. */
  readonly text: string | undefined;
  readonly start: number;
  readonly duration: number;
  /** Where in the media the clip starts. */
  readonly sourceStart: number;
  /** Absent if all the settings are neutral. */
  readonly settings: ClipSettingsDescription | undefined;
  readonly transition:
    | (Omit<InSeconds<Transition, 'length'>, 'shape'> & { readonly shape: string | undefined })
    | undefined;
}

export interface TrackDescription extends Omit<InSeconds<Track, 'nudge'>, 'edits' | 'curves' | 'effects' | 'kept'> {
  readonly effects: readonly EffectDescription[];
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

function describeEffect({ textKeys, ...effect }: Effect): EffectDescription {
  const inSeconds = ([name, keys]: [string, readonly TextKeyframe[]]) =>
    [name, keys.map((key) => ({ ...key, time: toSeconds(key.time) }))] as const;
  return {
    ...effect,
    start: toSeconds(effect.start),
    end: toSeconds(effect.end),
    curves: describeCurves(effect.curves),
    ...(textKeys && { textKeys: Object.fromEntries(Object.entries(textKeys).map(inSeconds)) }),
  };
}

function describeSettings(settings: ClipSettings, played: Range): ClipSettingsDescription {
  const fades = fadeLengthsOf(settings, played);
  return {
    curves: describeCurves(settings.curves),
    effects: settings.effects.map(describeEffect),
    fadeIn: toSeconds(fades.in),
    fadeOut: toSeconds(fades.out),
    reverse: settings.reverse === true,
    hold: settings.hold !== undefined,
    changesPitch: settings.changesPitch === true,
  };
}

function describeTrack(track: Track): TrackDescription {
  const { edits, curves, effects, kept: _, ...settings } = track;
  return {
    ...settings,
    effects: effects.map(describeEffect),
    curves: describeCurves(curves),
    nudge: toSeconds(settings.nudge),
    clips: placeClips(edits).map((placed) => describeClip(track, placed)),
  };
}

function describeClip(track: Track, placed: PlacedClip): ClipDescription {
  const { start, clip } = placed;
  return {
    media: clip.media.path || undefined,
    name: clip.name,
    text: clip.caption || generatorOf(clip) ? titleOfClip(clip) : undefined,
    stream: clip.stream,
    start: toSeconds(start),
    duration: toSeconds(clip.length),
    sourceStart: toSeconds(sourceStartOf(clip)),
    settings: clip.settings && describeSettings(clip.settings, clipRangeOf(track, placed)),
    group: clip.group,
    unlinked: clip.unlinked,
    channel: clip.channel,
    transition: clip.transition && {
      ...clip.transition,
      length: toSeconds(clip.transition.length),
      shape: clip.transition.shape?.path,
    },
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
