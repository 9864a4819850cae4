// Says what loudness a render has reached, and warns where that is not what was asked for.
import type { SoundLevel, StreamReport } from '../engine/types.ts';
import { lengthOf, SECOND } from '../time/flicks.ts';
import { streamTitle } from './copy-report.ts';
import type { RenderRequest } from './render-request.ts';

/** EBU R128's limit for true peaks, in dBTP. */
export const TRUE_PEAK_LIMIT = -1;
/** EBU R128's tolerance, in LU. */
const TOLERANCE = 0.5;
const SILENCE_LUFS = -70;
const SHORTEST_MEASURABLE = 0.4 * SECOND;

/** The measured level to a tenth of a dB; undefined if the stream was not measured or is silent. */
export function levelOf({ level }: StreamReport): SoundLevel | undefined {
  if (!level || level.loudness <= SILENCE_LUFS) return undefined;
  return { loudness: Number(level.loudness.toFixed(1)), truePeak: Number(level.truePeak.toFixed(1)) };
}

export function describeLoudness(streams: readonly StreamReport[]): string[] {
  return streams.flatMap((stream) => {
    const level = levelOf(stream);
    if (!level) return [];
    const [loudness, truePeak] = [level.loudness.toFixed(1), level.truePeak.toFixed(1)];
    return [`${streamTitle(stream, streams)}: ${loudness} LUFS, with true peaks of ${truePeak} dBTP.`];
  });
}

export function loudnessNotices({ loudness, range }: RenderRequest, streams: readonly StreamReport[]): string[] {
  if (loudness === undefined) return [];
  return streams.flatMap((stream) => {
    if (!stream.level) return [];
    const [title, level] = [streamTitle(stream, streams), levelOf(stream)];
    if (!level) return [`${title} is silent (below ${SILENCE_LUFS} LUFS), so its loudness is not changed.`];
    const miss = level.loudness - loudness;
    const cause = miss < 0 ? `, since its peaks must stay under ${TRUE_PEAK_LIMIT} dBTP; ask for less` : '';
    return [
      Math.abs(miss) > TOLERANCE && `${title} misses ${loudness} LUFS by ${Math.abs(miss).toFixed(1)} LU${cause}.`,
      level.truePeak > TRUE_PEAK_LIMIT &&
        `${title} has peaks over ${TRUE_PEAK_LIMIT} dBTP that ${stream.codec} adds; try a higher bit rate.`,
      lengthOf(range) < SHORTEST_MEASURABLE &&
        `${title} is shorter than the 0.4 s that EBU R128 needs, so it was measured as a whole.`,
    ].filter((notice) => notice !== false);
  });
}
