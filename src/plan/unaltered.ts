// Finds the ranges of a plan that play one source unaltered, where a render may copy packets.

import { firstIndexWhere } from '../base/numbers.ts';
import type { MediaKind } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { coincide, flicks, lengthOf, minus, plus, shifted } from '../time/flicks.ts';
import { ceilTo, floorTo } from '../time/rate.ts';
import type { Plan, PlanClip, PlanSource, PlanTrack } from './types.ts';

export interface UnalteredRanges {
  /** The plan, with the sources of nested plans added to its own. */
  readonly plan: Plan;
  readonly clips: readonly PlanClip[];
  /** The first reason found why some range cannot be copied. */
  readonly obstacle: string | undefined;
}

interface Layer {
  readonly clip: PlanClip | undefined;
  /** How the track alters the clip, if it does. */
  readonly reason: string | undefined;
}

function itemAt<T extends Range>(items: readonly T[], time: Flicks): T | undefined {
  const item = items[firstIndexWhere(items, ({ end }) => end > time)];
  return item && item.start <= time ? item : undefined;
}

function layersAt(tracks: readonly PlanTrack[], time: Flicks): Layer[] {
  return tracks.flatMap(({ clips, touches, effects, hidden }) => {
    const clip = itemAt(clips, time);
    const hasEffect = effects.some(({ start, end, name }) => start <= time && time < end && name !== 'spectrogram');
    return !hidden && (clip || hasEffect)
      ? [
          {
            clip,
            reason: hasEffect
              ? effects[0]?.name === 'subtitle'
                ? 'subtitles are burnt in'
                : 'it has an effect'
              : itemAt(touches, time)?.reason,
          },
        ]
      : [];
  });
}

function obstacleIn(source: PlanSource | undefined, kind: MediaKind, top: Layer, layers: number): string | undefined {
  return (
    source?.misfit ??
    top.reason ??
    (layers > 1 && (kind === 'audio' || source?.alpha) ? 'several tracks are mixed' : undefined)
  );
}

/** Every time at which something starts or ends. A frame belongs to the clip in which it starts. */
function boundariesIn(plan: Plan, kind: MediaKind, range: Range, exactCuts: boolean): Flicks[] {
  const inside = plan[kind]
    .flatMap(({ clips, touches, effects }) =>
      [...clips, ...touches, ...effects].flatMap(({ start, end }) => [start, end]),
    )
    .filter((time) => time > range.start && time < range.end);
  const times = [range.start, ...inside, range.end].map((time) =>
    kind === 'video' && !exactCuts ? ceilTo(time, plan.format.frameRate) : time,
  );
  return [...new Set(times)].sort((a, b) => a - b);
}

type Span = Range & ({ readonly source: PlanSource; readonly sourceStart: Flicks } | { readonly obstacle: string });

function spansOf(plan: Plan, kind: MediaKind, range: Range, exactCuts = false): Span[] {
  const boundaries = boundariesIn(plan, kind, range, exactCuts);
  return boundaries.slice(1).flatMap((end, index): Span[] => {
    const start = boundaries[index] ?? end;
    const layers = layersAt(plan[kind], start);
    const [top] = layers;
    const source = top?.clip && plan.sources[top.clip.source];
    const obstacle = top && obstacleIn(source, kind, top, layers.length);
    if (obstacle) return [{ start, end, obstacle }];
    if (!top?.clip || !source) return [];
    const offset = minus(top.clip.sourceStart, top.clip.start);
    if (!source.nested) return [{ start, end, source, sourceStart: plus(start, offset) }];
    if (kind === 'video' && !coincide(floorTo(offset, plan.format.frameRate), offset))
      return [{ start, end, obstacle: 'it lies between frames' }];
    return spansOf(source.nested, kind, shifted({ start, end }, offset)).map((inner) => ({
      ...inner,
      ...shifted(inner, flicks(-offset)),
    }));
  });
}

/** With `exactCuts`, the picture's cuts are not moved to the plan's frames. */
export function unalteredRangesIn(plan: Plan, kind: MediaKind, range: Range, exactCuts = false): UnalteredRanges {
  const sources = [...plan.sources];
  const keyOf = ({ path, stream }: PlanSource): string => `${stream}:${path}`;
  const indices = new Map(sources.map((source, index) => [keyOf(source), index]));
  const clips: PlanClip[] = [];
  let obstacle: string | undefined;
  for (const span of spansOf(plan, kind, range, exactCuts)) {
    if ('obstacle' in span) {
      obstacle ??= span.obstacle;
      continue;
    }
    const { start, end, sourceStart } = span;
    const source = indices.get(keyOf(span.source)) ?? sources.push(span.source) - 1;
    indices.set(keyOf(span.source), source);
    const last = clips.at(-1);
    const isContinuous =
      last?.end === start && last.source === source && coincide(plus(last.sourceStart, lengthOf(last)), sourceStart);
    if (isContinuous) clips[clips.length - 1] = { ...last, end };
    else clips.push({ start, end, source, sourceStart });
  }
  return { plan: { ...plan, sources }, clips, obstacle };
}
