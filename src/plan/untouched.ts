// Marks the stretches of a plan that are one source as it is, which a render may copy.

import { firstIndexWhere } from '../base/numbers.ts';
import type { TrackKind } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { coincide, lengthOf, minus, plus } from '../time/flicks.ts';
import { ceilTo } from '../time/rate.ts';
import type { Plan, PlanClip, PlanTrack } from './plan.ts';

export interface Untouched {
  readonly clips: readonly PlanClip[];
  /** What first stood in the way. */
  readonly obstacle: string | undefined;
}

interface Layer {
  readonly level: number;
  readonly clip: PlanClip;
}

function layersAt(tracks: readonly PlanTrack[], time: Flicks): Layer[] {
  return tracks.flatMap(({ level, clips }) => {
    const clip = clips[firstIndexWhere(clips, ({ end }) => end > time)];
    return clip && clip.start <= time ? [{ level, clip }] : [];
  });
}

function obstacleIn(plan: Plan, kind: TrackKind, top: Layer, layers: number): string | undefined {
  const source = plan.sources[top.clip.source];
  if (source?.misfit) return source.misfit;
  if (top.level !== 1) return 'its fader is moved';
  return layers > 1 && (kind === 'audio' || source?.alpha) ? 'several tracks are mixed' : undefined;
}

/** Every time at which something starts or ends. A frame belongs to the clip in which it starts. */
function boundariesIn(plan: Plan, kind: TrackKind, range: Range): Flicks[] {
  const inside = plan[kind]
    .flatMap(({ clips }) => clips.flatMap(({ start, end }) => [start, end]))
    .filter((time) => time > range.start && time < range.end);
  const times = [range.start, ...inside, range.end].map((time) =>
    kind === 'video' ? ceilTo(time, plan.format.frameRate) : time,
  );
  return [...new Set(times)].sort((a, b) => a - b);
}

export function untouchedIn(plan: Plan, kind: TrackKind, range: Range): Untouched {
  const clips: PlanClip[] = [];
  let firstObstacle: string | undefined;
  const boundaries = boundariesIn(plan, kind, range);
  for (const [index, end] of boundaries.slice(1).entries()) {
    const start = boundaries[index] ?? end;
    const layers = layersAt(plan[kind], start);
    const [top] = layers;
    const obstacle = top && obstacleIn(plan, kind, top, layers.length);
    firstObstacle ??= obstacle;
    if (!top || obstacle) continue;
    const { source } = top.clip;
    const sourceStart = plus(top.clip.sourceStart, minus(start, top.clip.start));
    const last = clips.at(-1);
    const runsOn =
      last?.end === start && last.source === source && coincide(plus(last.sourceStart, lengthOf(last)), sourceStart);
    if (runsOn) clips[clips.length - 1] = { ...last, end };
    else clips.push({ start, end, source, sourceStart });
  }
  return { clips, obstacle: firstObstacle };
}
