// Says how much of a render is copied, or why nothing is.

import { pluralise } from '../base/words.ts';
import type { StreamReport } from '../engine/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { flicks, lengthOf, plus, SECOND, toSeconds, ZERO } from '../time/flicks.ts';
import { startOfUnit } from '../time/rate.ts';
import type { Workload } from './progress.ts';

const TITLES = { video: 'Picture', audio: 'Sound', subtitle: 'Subtitles', other: 'Data' } as const;

export function copiedLength({ copied }: StreamReport): Flicks {
  return copied.reduce((total, range) => plus(total, lengthOf(range)), ZERO);
}

/** "Picture", or "Sound 2" among several. */
export function streamTitle(stream: StreamReport, streams: readonly StreamReport[]): string {
  const alike = streams.filter(({ kind }) => kind === stream.kind);
  return TITLES[stream.kind] + (alike.length > 1 ? ` ${alike.indexOf(stream) + 1}` : '');
}

export function describeCopying(stream: StreamReport, { range, frameRate }: Workload): string {
  if (stream.kind === 'subtitle') return stream.copied.length > 0 ? 'retimed' : 'from the subtitle tracks';
  if (stream.lossless) return 'cut to the sample, without loss';
  const copied = copiedLength(stream);
  if (copied === 0) return stream.reencodeReason ? `re-encoded, since ${stream.reencodeReason}` : 're-encoded';
  const rest = flicks(Math.max(0, lengthOf(range) - copied));
  if (rest < SECOND / 1000) return 'all copied';
  const share = `${Math.min(99.9, Number(((100 * copied) / lengthOf(range)).toFixed(1)))}% copied`;
  if (stream.kind === 'audio' || !frameRate) return `${share}, ${toSeconds(rest).toFixed(2)} s re-encoded`;
  return `${share}, ${pluralise(Math.max(1, Math.round(rest / startOfUnit(1, frameRate))), 'frame')} re-encoded`;
}

export function describeStreams(streams: readonly StreamReport[], workload: Workload): string[] {
  return streams.map(
    (stream) => `${streamTitle(stream, streams)} (${stream.codec}): ${describeCopying(stream, workload)}.`,
  );
}
