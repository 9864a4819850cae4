import { Cancelled, errorCodeOf, UsageError } from '../base/errors.ts';
import { EditorClient } from '../editor/remote/client.ts';
import { STREAM_EXAMPLE } from '../editor/remote/protocol.ts';
import { LocalEngine } from '../engine/local.ts';
import type { RequestOf, TransportState } from '../engine/types.ts';
import type { Format } from '../project/types.ts';
import { displaySizeOf } from '../render/output/images.ts';
import { optionsOf } from '../render/presets/ffmpeg-options.ts';
import { perSecond, reduceRatio, valueOfRatio } from '../time/rate.ts';
import { withStatus } from './console.ts';

interface StreamOptions {
  readonly bandwidth: number;
  readonly height: string;
  readonly pid?: string;
}

const SOUND_BITRATE = 96_000;
const FASTEST_RATE = 30;

function broadcastFor(format: Format, tallest: number, bandwidth: number): RequestOf<'broadcast'> {
  const size = displaySizeOf(format);
  const scale = Math.min(1, tallest / Math.min(size.height, size.width));
  const even = (side: number): number => Math.max(16, 2 * Math.round((side * scale) / 2));
  const { frameRate } = format;
  const perFrame = valueOfRatio(frameRate) / FASTEST_RATE;
  const sound = Math.round(Math.min(SOUND_BITRATE, bandwidth / 3));
  const picture = Math.round(bandwidth - sound);
  return {
    width: even(size.width),
    height: even(size.height),
    // The transport is sampled once a frame, so a slow rate is raised to keep the stream responsive.
    frameRate:
      perFrame < 0.5 ? perSecond(FASTEST_RATE) : reduceRatio(frameRate.num, frameRate.den * Math.ceil(perFrame - 0.01)),
    destination: {
      path: '-',
      name: 'standard output',
      muxer: 'matroska',
      options: optionsOf({ live: 1, cluster_time_limit: 0, flush_packets: 1, write_crc32: 0 }),
    },
    video: {
      codec: 'libx264',
      format: 'yuv420p',
      options: optionsOf({
        preset: 'superfast',
        tune: 'zerolatency',
        crf: 22,
        g: 600,
        maxrate: picture,
        bufsize: picture >> 2,
      }),
    },
    audio: { codec: 'libopus', options: optionsOf({ b: sound, application: 'lowdelay' }) },
  };
}

export function stream({ bandwidth, height, pid }: StreamOptions): Promise<void> {
  if (process.stdout.isTTY)
    throw new UsageError(`Standard output is a terminal; pipe it into a player, as in: ${STREAM_EXAMPLE}`);
  if (!/^\d+$/.test(height) || Number(height) < 16)
    throw new UsageError(`--height must be a whole number from 16 up, not "${height}".`);
  if (bandwidth < 50_000) throw new UsageError('The stream needs a --bandwidth of 50k or more.');
  return withStatus(async (status) => {
    const client = await EditorClient.connect(pid);
    const engine = new LocalEngine();
    const ended = new AbortController();
    const end = (): void => client.close();
    let sending: Promise<unknown> | undefined;
    status.signal.addEventListener('abort', end);
    try {
      for await (const { data } of client.events(['transport'])) {
        const cue = data as TransportState;
        await engine.run('steer', cue);
        sending ??= engine
          .run('broadcast', broadcastFor(cue.sound.format, Number(height), bandwidth), { signal: ended.signal })
          .catch((error: unknown) => error)
          .finally(end);
      }
    } finally {
      ended.abort();
      end();
    }
    const error = await sending;
    // A player that has been closed is no error.
    if (error instanceof Error && !(error instanceof Cancelled) && errorCodeOf(error) !== 'broken-pipe') throw error;
  });
}
