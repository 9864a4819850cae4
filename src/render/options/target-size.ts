// Computes the bitrate at which an output just fits a target size.
import { UsageError } from '../../base/errors.ts';
import { sumOf } from '../../base/numbers.ts';
import { printBytes } from '../../base/words.ts';
import type { StreamReport } from '../../engine/types.ts';
import type { MediaKind } from '../../project/types.ts';
import { lengthOf, toSeconds } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import type { Preset } from '../presets/settings.ts';
import type { RenderRequest } from '../render-request.ts';
import type { DryRunReport } from '../render-run.ts';
import { atBitrate } from './overrides.ts';

const MIN_BITRATE = 8000;

/** The container's overhead, as a fraction of the size plus bytes a second. */
function overheadOf({ muxer }: Preset): { share: number; bytesPerSecond: number } {
  return muxer === 'mpegts' ? { share: 0.08, bytesPerSecond: 8000 } : { share: 0.02, bytesPerSecond: 900 };
}

/** Sets the bitrate that fits `bytes`. The dry run's report gives the bitrate of the sound. */
export function fitToTargetSize(request: RenderRequest, bytes: number, { streams }: DryRunReport): RenderRequest {
  const { preset, range, project } = request;
  const { share, bytesPerSecond } = overheadOf(preset);
  const seconds = toSeconds(lengthOf(range));
  const available = 8 * (((1 - share) * bytes - 2000) / seconds - bytesPerSecond);
  const count = (kind: MediaKind): number => streams.filter((stream) => stream.kind === kind).length;
  const mainKind = count('video') > 0 ? 'video' : 'audio';
  const audioBitrateOf = ({ codec, bitrate }: StreamReport): number =>
    project.format.channels.length * (codec === 'flac' ? project.format.sampleRate * 16 : 0) ||
    bitrate ||
    64_000 * project.format.channels.length;
  const sound =
    mainKind === 'video'
      ? sumOf(
          streams.filter(({ kind }) => kind === 'audio'),
          audioBitrateOf,
        )
      : 0;
  const bitrate = (available - sound) / count(mainKind);
  const coding = preset[mainKind];
  if (!coding || bitrate < MIN_BITRATE) {
    const cause =
      sound > 0 ? `, since the sound alone takes ${printBytes((sound * seconds) / 8)}; lower --audio-bitrate` : '';
    throw new UsageError(`${printBytes(bytes)} is too little for ${printClock(lengthOf(range))}${cause}.`);
  }
  return { ...request, preset: { ...preset, [mainKind]: atBitrate(coding, bitrate), twoPass: mainKind === 'video' } };
}
