// Widens ranges to where copying can start and stop.

import type { NamedRange } from '../editing/keep.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipsIn, placeClips } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { earlier, later, lengthOf, minus, plus, shifted, TIME_EPSILON } from '../time/flicks.ts';
import { roundTo, startOfUnit } from '../time/rate.ts';

interface Part extends NamedRange {
  readonly placed: PlacedClip;
}

/** Widens each range to I-frames, and merges those that then touch. Without a picture, the ranges are unchanged. */
export async function snapToKeyframes(
  engine: Engine,
  project: Project,
  ranges: readonly NamedRange[],
  exactCuts: boolean,
  watch: TaskOptions,
): Promise<NamedRange[]> {
  const track = project.tracks.find(({ kind }) => kind === 'video');
  if (!track) return [...ranges];
  const parts: Part[] = ranges.flatMap((range) =>
    clipsIn(track, range).map((placed, index) => ({
      placed,
      start: later(range.start, placed.start),
      end: earlier(range.end, placed.end),
      name: index === 0 ? range.name : undefined,
    })),
  );
  const widened = new Map<Part, Range>();
  for (const placed of placeClips(track.edits)) {
    const { media, stream, sourceStart } = placed.clip;
    const own = parts.filter((part) => part.placed === placed);
    const request = {
      path: media.path,
      stream,
      ranges: own.map((part) => shifted(part, minus(sourceStart, placed.start))),
    };
    for (const [index, range] of (await engine.run('copyableAround', request, watch)).entries()) {
      if (own[index]) widened.set(own[index], shifted(range, minus(placed.start, sourceStart)));
    }
  }
  const merged: NamedRange[] = [];
  for (const part of parts) {
    const { start, end } = widened.get(part) ?? part;
    const last = merged.at(-1);
    if (last && start >= last.start && start <= last.end + TIME_EPSILON)
      merged[merged.length - 1] = { ...last, end: later(last.end, end) };
    else merged.push({ start, end, name: part.name });
  }
  if (exactCuts) return merged;
  // At a variable rate, I-frames can lie anywhere, but the timeline still counts whole frames.
  const { frameRate } = project.format;
  return merged.map((range) => ({
    ...range,
    end: plus(range.start, later(roundTo(lengthOf(range), frameRate), startOfUnit(1, frameRate))),
  }));
}
