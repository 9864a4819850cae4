// A render divided, so that it can be resumed or shared out: the picture in segments, and the sound in one piece.

import { join } from 'node:path';
import { clamp, sumOf } from '../base/numbers.ts';
import type { MediaKind } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { lengthOf } from '../time/flicks.ts';
import { startOfUnit, unitsBefore, valueOfRatio } from '../time/rate.ts';
import type { PreparedJob } from './job.ts';
import { isBluRay } from './output/disc.ts';
import type { Preset } from './presets/settings.ts';
import type { RenderRequest } from './render-request.ts';

export interface Part extends Range {
  readonly kind: MediaKind;
  /** Among the job's streams of that kind. */
  readonly stream: number;
}

const MAX_SEGMENTS = 2000;

/** On one machine a segment is what a kill can cost. At 10 s its first keyframe takes next to no extra bytes. */
export function localSegmentSeconds(seconds: number): number {
  return seconds < 30 ? seconds : clamp(seconds / 20, 10, 60);
}

/** They shorten toward the end, so that the nodes finish together. */
export function farmSegmentSeconds(secondsLeft: number, nodes: number): number {
  return clamp(secondsLeft / (2.5 * nodes), 2, 60);
}

/** A disc's player models its buffer from start to end, which a fresh encoder at each segment would not. */
function isForDisc(preset: Preset): boolean {
  return preset.muxer === 'dvd' || isBluRay(preset);
}

/** None where it is better made in one piece. `secondsFor` is told what is left, and says how much comes next. */
export function partsOf(request: RenderRequest, job: PreparedJob['job'], secondsFor: (left: number) => number): Part[] {
  const { range, preset, segmentSeconds } = request;
  if (isForDisc(preset)) return [];
  const segments = job.video.flatMap(
    (
      {
        plan: {
          format: { frameRate },
        },
      },
      stream,
    ) => {
      const rate = valueOfRatio(frameRate);
      const [first, last] = [unitsBefore(range.start, frameRate), unitsBefore(range.end, frameRate)];
      const own: Part[] = [];
      for (let frame = first; frame < last; ) {
        const seconds = segmentSeconds ?? secondsFor((last - frame) / rate);
        const length = Math.ceil(Math.max(seconds * rate - 0.01, (last - first) / MAX_SEGMENTS, 4));
        const end = last - frame < 1.5 * length ? last : frame + length;
        own.push({ kind: 'video', stream, start: startOfUnit(frame, frameRate), end: startOfUnit(end, frameRate) });
        frame = end;
      }
      return own;
    },
  );
  if (segments.length <= job.video.length) return [];
  return [...job.audio.map((_, stream): Part => ({ kind: 'audio', stream, ...range })), ...segments];
}

/** Its share of the work, among all the parts. */
export function shareOf(part: Part, parts: readonly Part[]): number {
  const weight = (each: Part): number => lengthOf(each) * (each.kind === 'audio' ? 0.03 : 1);
  return weight(part) / sumOf(parts, weight);
}

export function partPath(folder: string, index: number): string {
  return join(folder, `${index}.packets`);
}
