// Divides a render into parts that can be resumed or shared out: segments of picture, and the sound in one piece.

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
  /** The index among the job's streams of this kind. */
  readonly stream: number;
}

const MAX_SEGMENTS = 2000;

/**
 * The segment length on one machine, which is the most work that an interruption can lose. From 10 s up, the extra
 * I-frame of each segment costs almost nothing.
 */
export function localSegmentSeconds(seconds: number): number {
  return seconds < 30 ? seconds : clamp(seconds / 20, 10, 60);
}

/** The segment length on a farm. Segments get shorter toward the end, so that the nodes finish together. */
export function farmSegmentSeconds(secondsLeft: number, nodes: number): number {
  return clamp(secondsLeft / (2.5 * nodes), 2, 60);
}

/** A disc's stream must obey one buffer model from start to end, so it cannot be encoded in segments. */
function isForDisc(preset: Preset): boolean {
  return preset.muxer === 'dvd' || isBluRay(preset);
}

/**
 * Divides a job into parts, or returns none if it is better rendered whole. `secondsFor` takes the seconds that are
 * left, and returns the length of the next segment.
 */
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

/** The part's estimated fraction of the whole render's work. */
export function shareOf(part: Part, parts: readonly Part[]): number {
  const weight = (each: Part): number => lengthOf(each) * (each.kind === 'audio' ? 0.03 : 1);
  return weight(part) / sumOf(parts, weight);
}

export function partPath(folder: string, index: number): string {
  return join(folder, `${index}.packets`);
}
