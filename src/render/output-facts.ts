// What is known of a written output, with times in seconds. The library returns this, and a farm stores it.
import { toSeconds } from '../time/flicks.ts';
import { copiedLength } from './copy-report.ts';
import { levelOf } from './loudness-report.ts';
import type { DryRunReport, RenderOutcome } from './render-run.ts';

export interface WrittenStream {
  readonly kind: 'video' | 'audio' | 'subtitle' | 'other';
  readonly codec: string;
  /** How much of the stream was copied without encoding. */
  readonly copiedSeconds: number;
  /** The ranges of the output that were copied. */
  readonly copied: readonly { readonly start: number; readonly end: number }[];
  /** Set if the stream was encoded again to exactly the same samples. */
  readonly lossless: boolean;
  /** Why nothing was copied, where that is known. */
  readonly reason?: string | undefined;
  /** With the option `loudness`, the integrated loudness that the sound has reached, in LUFS. Silence has none. */
  readonly loudness?: number | undefined;
  /** The highest true peak in dBTP, wherever there is a `loudness`. */
  readonly truePeak?: number | undefined;
}

export interface OutputFacts {
  /** The number of frames written. A dry run does not report it. */
  readonly frames?: number | undefined;
  /** The size of the output. A dry run does not report it. */
  readonly bytes?: number | undefined;
  /** The likely size of the output. Only a dry run reports it. */
  readonly estimatedBytes?: number | undefined;
  readonly streams: readonly WrittenStream[];
  /** Sentences about anything that was left out or changed. */
  readonly notices: readonly string[];
}

export function outputFactsOf(result: DryRunReport & Partial<RenderOutcome>): OutputFacts {
  return {
    frames: result.frames,
    bytes: result.bytes,
    ...(result.bytes === undefined && { estimatedBytes: result.estimatedBytes }),
    streams: result.streams.map((stream) => ({
      kind: stream.kind,
      codec: stream.codec,
      copiedSeconds: toSeconds(copiedLength(stream)),
      copied: stream.copied.map(({ start, end }) => ({ start: toSeconds(start), end: toSeconds(end) })),
      lossless: stream.lossless,
      reason: stream.reencodeReason || undefined,
      ...levelOf(stream),
    })),
    notices: result.notices,
  };
}
