// Plans that use proxies and background renders in place of the real footage while editing. Renders never use these.
import { clamp, firstIndexWhere } from '../base/numbers.ts';
import { streamKey } from '../project/timeline.ts';
import type { Project, ResolvedMedia } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, lengthOf, momentAt, overlapOf, ZERO } from '../time/flicks.ts';
import { plainTrack } from './reformat.ts';
import type { Plan, PlanSource } from './types.ts';

export interface ProxyFile {
  readonly path: string;
  readonly height: number;
  readonly original: NonNullable<PlanSource['original']>;
}

export interface Segment extends Range {
  /** The segment's file, once it has been rendered. */
  readonly path?: string | undefined;
}

/** The segments of one version of the timeline that are rendered in the background, in order. */
export interface Prerendered extends Pick<Project, 'tracks' | 'format'> {
  readonly resolvedMedia: ResolvedMedia;
  readonly segments: readonly Segment[];
}

export interface Proxies {
  /** The proxy files, by `streamKey`. */
  readonly files: ReadonlyMap<string, ProxyFile>;
  readonly prerendered?: Prerendered | undefined;
}

/** Replaces a plan's sources by their proxies, where those are at least `height` pixels high. */
export function withProxies(plan: Plan, proxies: Proxies['files'], height: number): Plan {
  const sources = plan.sources.map((source) => {
    const nested = source.nested && withProxies(source.nested, proxies, height);
    if (nested !== source.nested) return { ...source, nested };
    const proxy = proxies.get(streamKey(source.path, source.stream));
    return proxy && proxy.height >= height
      ? { ...source, path: proxy.path, stream: 0, original: proxy.original }
      : source;
  });
  // Effects cache their results by stamp, and results from a proxy must not be reused for the real footage.
  return sources.some((source, index) => source !== plan.sources[index])
    ? { ...plan, sources, stamp: -plan.stamp }
    : plan;
}

/** A plan that plays the rendered segments around `time`, or undefined if `time` is not in a rendered segment. */
export function prerenderedPlan(
  project: Project,
  resolvedMedia: ResolvedMedia,
  { prerendered }: Proxies,
  time: Flicks,
): Plan | undefined {
  if (
    prerendered?.tracks !== project.tracks ||
    prerendered.format !== project.format ||
    prerendered.resolvedMedia !== resolvedMedia
  )
    return undefined;
  const { segments, format } = prerendered;
  const index = firstIndexWhere(segments, ({ end }) => end > time);
  if (!segments[index]?.path || segments[index].start > time) return undefined;
  const near = segments
    .slice(Math.max(0, index - 1), index + 2)
    .flatMap(({ path, ...range }) => (path ? [{ path, range }] : []));
  const track = plainTrack(
    format,
    'stretch',
    near.map(({ range }, source) => ({ ...range, source, sourceStart: ZERO })),
  );
  const sources = near.map(({ path }) => ({ path, stream: 0, gains: [], alpha: false, misfit: undefined }));
  return {
    format: { ...format, model: 'auto' },
    sources,
    video: [track],
    audio: [],
    missing: [],
    stamp: 0,
    reach: momentAt(time),
  };
}

/** Whether `range` does more than show one plain clip at a time, and so is worth rendering in the background. */
export function isWorthPrerendering({ video, sources }: Plan, range: Range): boolean {
  const meets = (other: Range): boolean => lengthOf(overlapOf(other, range)) > 0;
  const used = video.filter(({ clips, effects }) => clips.length + effects.length > 0);
  return (
    used.length > 1 ||
    sources.some(({ nested }) => nested) ||
    used.some(({ touches, effects }) => [...touches, ...effects].some(meets))
  );
}

/**
 * Everything that decides a plan's pictures, for use as a cache key. Edits elsewhere on the timeline do not change it.
 */
export function pictureKeyOf({ format, sources, video, reach }: Plan): unknown {
  const shares = video.some(({ effects }) => effects.some(({ sharers }) => sharers.length > 0));
  const tracks = video
    .filter(({ clips, effects }) => shares || clips.length + effects.length > 0)
    .map(({ width, height, fit, curves, masks, clips, effects }) => {
      const isSteady = curves.speed?.value === 1 && curves.speed.keys.length === 0;
      const bare = clips.map(({ start, end, sourceStart, source, transition, settings }) => {
        const crosses = transition !== undefined && start + transition.length > reach.start;
        const from = isSteady && !crosses ? clamp(reach.start, start, end) : start;
        return [
          from,
          earlier(end, reach.end),
          sourceStart + from - start,
          source,
          crosses && transition,
          ...(settings ? [settings] : []),
        ];
      });
      return [width, height, fit, curves, masks, bare, effects.map(({ serial: _, ...effect }) => effect)];
    });
  const { sampleRate: _rate, channels: _channels, ...picture } = format;
  return [
    picture,
    sources.map(({ path, stream, rate, nested }) => [path, stream, rate, nested && pictureKeyOf(nested)]),
    tracks,
  ];
}
