// The sources of a plan, each listed once.

import { routeOf } from '../project/speakers.ts';
import { nameOf, streamOf } from '../project/timeline.ts';
import type {
  AudioStream,
  Clip,
  Colour,
  Format,
  MediaStream,
  Project,
  ResolvedMedia,
  Track,
  VideoStream,
} from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { sameRatio } from '../time/rate.ts';
import type { Plan, PlanSource } from './types.ts';

function sameColour(a: Colour, b: Colour): boolean {
  return (['matrix', 'range', 'primaries', 'transfer'] as const).every(
    (part) => a[part] === b[part] || [a[part], b[part]].includes('unknown'),
  );
}

function formatMismatch(stream: MediaStream, format: Format): string | undefined {
  if (stream.kind === 'audio') {
    if (stream.sampleRate !== format.sampleRate) return 'has another sample rate';
    return stream.channels.join() === format.channels.join() ? undefined : 'has other channels';
  }
  if (stream.still) return 'is a still';
  if (stream.width !== format.width || stream.height !== format.height) return 'has another size';
  if (!sameRatio(stream.pixelAspect, format.pixelAspect)) return 'has another pixel aspect';
  if (stream.scan !== format.scan && stream.scan !== 'progressive') return 'is interlaced';
  if (!sameColour(stream.colour, format.colour)) return 'has other colours';
  return sameRatio(stream.frameRate, format.frameRate) ? undefined : 'has another frame rate';
}

type StreamChoice = Pick<Clip, 'media' | 'stream' | 'channel'>;

function gainsOf(
  stream: AudioStream,
  { channel }: StreamChoice,
  track: Pick<Track, 'route'>,
  outputs: readonly string[],
): PlanSource['gains'] {
  if (channel === undefined) return routeOf(track, stream.channels, outputs);
  return routeOf(track, ['FC'], outputs).map(([gain = 0]) =>
    stream.channels.map((_, input) => (input === channel ? gain : 0)),
  );
}

export class PlanSources {
  readonly list: PlanSource[] = [];
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly format: Format,
    readonly resolvedMedia: ResolvedMedia,
    /** The stamp of the plan that lists the sources. */
    readonly stamp: number,
    /** Plans a nested project, or returns undefined if nested projects have expanded into too many clips already. */
    private readonly planNested: (project: Project, used: Range) => Plan | undefined,
    readonly missing = new Set<string>(),
  ) {}

  /** An empty list for the nested plan of a clip's effects. What is missing there is missing here too. */
  forChain(): PlanSources {
    return new PlanSources(this.format, this.resolvedMedia, this.stamp, this.planNested, this.missing);
  }

  noteIfOffline(path: string): void {
    const reason = this.resolvedMedia.offline.get(path);
    if (reason !== undefined) this.missing.add(reason);
  }

  /** The size of a clip's footage. A nested project may have changed its size since it was listed. */
  sizeOf({ media }: StreamChoice, stream: VideoStream): NonNullable<PlanSource['original']> {
    const { width, height, pixelAspect } = this.resolvedMedia.nested.get(media.path)?.format ?? stream;
    return { width, height, pixelAspect };
  }

  /**
   * Lists a source and returns its index, or undefined if its media is offline. `used` is the range read, in source
   * time.
   */
  indexOf(wanted: StreamChoice, track: Pick<Track, 'route'>, used: () => Range): number | undefined {
    const { media, stream, channel } = wanted;
    if (media.kind === 'none') return undefined;
    const inner = this.resolvedMedia.nested.get(media.path);
    const offlineReason =
      this.resolvedMedia.offline.get(media.path) ??
      (media.kind === 'project' && !inner ? `${nameOf(media)} is not loaded.` : undefined);
    if (offlineReason !== undefined) return void this.missing.add(offlineReason);
    const nested = inner && this.planNested(inner, used());
    if (inner && !nested)
      return void this.missing.add(
        `Nested projects unfold into too many clips here; render ${nameOf(media)} to a file, and use that.`,
      );
    for (const reason of nested?.missing ?? []) this.missing.add(reason);
    const key = `${stream}:${channel}:${track.route}:${media.path}`;
    if (nested || !this.indices.has(key))
      this.indices.set(key, this.list.push(this.describe(wanted, track, nested)) - 1);
    return this.indices.get(key);
  }

  private describe(wanted: StreamChoice, track: Pick<Track, 'route'>, nested: Plan | undefined): PlanSource {
    const { media } = wanted;
    const own = streamOf(wanted);
    const stream = own && nested ? { ...own, ...nested.format } : own;
    const gains = stream?.kind === 'audio' ? gainsOf(stream, wanted, track, this.format.channels) : [];
    const isSequence = media.kind === 'sequence';
    const rerouted = gains.some((row, output) => row.some((gain, input) => gain !== Number(input === output)));
    const difference = isSequence
      ? 'is a sequence of images'
      : stream && (formatMismatch(stream, this.format) ?? (rerouted ? 'goes to other speakers' : undefined));
    return {
      path: media.path,
      stream: wanted.stream,
      gains,
      alpha: stream?.kind === 'video' && stream.alpha,
      misfit: difference && `${nameOf(media)} ${difference}`,
      nested,
      rate: isSequence && stream?.kind === 'video' ? stream.frameRate : undefined,
    };
  }
}
