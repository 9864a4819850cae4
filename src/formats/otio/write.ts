// Exports a project as OpenTimelineIO.
import { basename, dirname, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { capitalised } from '../../base/words.ts';
import { generatorOf, playingTracks, titleOfClip } from '../../project/timeline.ts';
import type { Clip, MediaKind, Project, Track } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { earlier, minus, plus, SECOND, TIME_EPSILON, ZERO } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { valueOfRatio } from '../../time/rate.ts';
import { placeOfStream } from '../assumed.ts';
import type { ConstantSpeedClip } from '../events.ts';
import { constantSpeedClipsOf, noteExtras } from '../events.ts';
import type { ExportContext, Writer } from '../exchange.ts';
import { framesOfSequence } from '../sequence.ts';
import { metadataOfSettings } from './clip-settings.ts';
import { OtioValue } from './value.ts';

type Json = Readonly<Record<string, unknown>>;

const MAX_ITEMS = 1_000_000;

class OtioWriter {
  private readonly rate: Rate;
  private items = 0;

  constructor(
    project: Project,
    private readonly context: ExportContext,
  ) {
    this.rate = project.format.frameRate;
  }

  time(time: Flicks): Json {
    const value = (time * this.rate.num) / (SECOND * this.rate.den);
    return {
      OTIO_SCHEMA: 'RationalTime.1',
      rate: valueOfRatio(this.rate),
      value: Math.abs(value - Math.round(value)) < 1e-5 ? Math.round(value) : value,
    };
  }

  /** A project as a Stack, which lists the lowest video track first. */
  stack(project: Project, name: string, only?: MediaKind): Json {
    const ofKind = (kind: MediaKind): Track[] =>
      project.tracks.filter((track) => track.kind === kind && (only ?? kind) === kind);
    const markers = project.labels.map(({ time, name: title }) => ({
      OTIO_SCHEMA: 'Marker.2',
      name: title,
      metadata: {},
      color: 'YELLOW',
      marked_range: this.range(time, ZERO),
    }));
    noteExtras(project, this.context.notes);
    const children = [...ofKind('video').reverse(), ...ofKind('audio')].map((track) => this.track(track, project));
    return { ...this.item('Stack.1', name), markers: only ? [] : markers, children };
  }

  private range(start: Flicks, length: Flicks): Json {
    return { OTIO_SCHEMA: 'TimeRange.1', start_time: this.time(start), duration: this.time(length) };
  }

  private item(schema: string, name: string): Json {
    if (++this.items > MAX_ITEMS)
      throw new UserError('With its nested projects written out, this would be more than a million clips.');
    return { OTIO_SCHEMA: schema, name, metadata: {}, source_range: null, effects: [], markers: [], enabled: true };
  }

  private gap(length: Flicks): Json[] {
    return length > TIME_EPSILON ? [{ ...this.item('Gap.1', ''), source_range: this.range(ZERO, length) }] : [];
  }

  private track(track: Track, project: Project): Json {
    const clips = constantSpeedClipsOf(track, project.format, this.context.notes);
    const children = clips.flatMap((placed, index) => [
      ...this.gap(minus(placed.start, clips[index - 1]?.end ?? ZERO)),
      ...this.transition(placed.clip),
      this.clip(placed, track.kind === 'audio' ? 'audio' : 'video'),
    ]);
    const last = track.edits.at(-1);
    return {
      ...this.item('Track.1', track.name),
      metadata: track.output > 1 ? { cutty: { output: track.output } } : {},
      enabled: playingTracks(project.tracks).includes(track),
      kind: capitalised(track.kind),
      children: [...children, ...this.gap(last && !last.media ? last.length : ZERO)],
    };
  }

  private transition({ transition, length: room }: Clip): Json[] {
    if (!transition) return [];
    const { length, shape: _, ...settings } = transition;
    const isPlain = settings.name === 'dissolve' || settings.name === 'crossfade';
    if (!isPlain) this.context.notes.add('Other editors may take these transitions for dissolves', settings.name);
    const type = isPlain ? 'SMPTE_Dissolve' : 'Custom_Transition';
    return [
      {
        OTIO_SCHEMA: 'Transition.1',
        name: settings.name,
        metadata: { cutty: settings },
        transition_type: type,
        in_offset: this.time(ZERO),
        out_offset: this.time(earlier(length, room)),
      },
    ];
  }

  private clip(described: ConstantSpeedClip, kind: MediaKind): Json {
    const { clip, speed, sourceStart, muted, otherSettings } = described;
    const { media, channel } = clip;
    const kept = new OtioValue(
      parseJson(
        clip.kept?.otio ?? '{}',
        (cause) => new UserError(`What ${titleOfClip(clip)} keeps for OpenTimelineIO is damaged: ${cause}.`),
      ),
      '',
    );
    const warp = speed === 0 ? 'FreezeFrame' : 'LinearTimeWarp';
    const nested = this.context.resolvedMedia.nested.get(media.path);
    const own = { stream: placeOfStream(clip) || undefined, channel, ...metadataOfSettings(described) };
    const placed = {
      source_range: this.range(plus(sourceStart, media.timecode?.time ?? ZERO), clip.length),
      effects: [
        ...kept.get('effects').list.map(({ value }) => value),
        ...(speed === 1
          ? []
          : [{ OTIO_SCHEMA: `${warp}.1`, name: '', metadata: {}, effect_name: warp, time_scalar: speed }]),
      ],
      enabled: !muted,
    };
    const isUnfolded = nested && !this.context.resolvedMedia.offline.has(media.path);
    if (otherSettings.length > 0)
      this.context.notes.add(
        isUnfolded ? 'These settings of nested projects are left out' : 'Only cutty will read these settings of clips',
        ...otherSettings,
      );
    if (isUnfolded) return { ...this.stack(nested, titleOfClip(clip), kind), ...placed };
    const metadata = {
      ...(media.reel && { cmx_3600: { reel: media.reel } }),
      ...(kept.get('metadata').value as object),
      ...((own.stream ?? channel ?? clip.settings) !== undefined && { cutty: own }),
    };
    return {
      ...this.item('Clip.1', titleOfClip(clip)),
      ...placed,
      metadata,
      media_reference: kept.get('generator').value ?? this.reference(clip),
    };
  }

  private reference(clip: Clip): Json {
    const { media } = clip;
    const generator = generatorOf(clip)?.name;
    if (media.kind === 'none')
      return {
        OTIO_SCHEMA: 'GeneratorReference.1',
        name: '',
        metadata: {},
        available_range: null,
        generator_kind: generator === 'solid' ? 'SolidColor' : (generator ?? 'SMPTEBars'),
        parameters: {},
      };
    const common = {
      name: '',
      metadata: {},
      available_range:
        media.assumed === 'by-timecode' ? null : this.range(media.timecode?.time ?? ZERO, media.duration),
    };
    const [, prefix, digits, suffix] =
      (media.kind === 'sequence' && /^(.*)%(\d*)d(.*)$/s.exec(basename(media.path))) || [];
    if (prefix === undefined)
      return { OTIO_SCHEMA: 'ExternalReference.1', ...common, target_url: pathToFileURL(media.path).href };
    const first = framesOfSequence(media.path)[0]?.slice(prefix.length);
    return {
      OTIO_SCHEMA: 'ImageSequenceReference.1',
      ...common,
      target_url_base: `${pathToFileURL(dirname(media.path)).href}/`,
      name_prefix: prefix,
      name_suffix: suffix,
      start_frame: Number.parseInt(first ?? '1', 10),
      frame_step: 1,
      rate: valueOfRatio(media.streams.find((stream) => stream.kind === 'video')?.frameRate ?? this.rate),
      frame_zero_padding: Number(digits),
      missing_frame_policy: 'error',
    };
  }
}

export const writeOtio: Writer = ({ project }, context) => {
  const writer = new OtioWriter(project, context);
  const timeline = {
    OTIO_SCHEMA: 'Timeline.1',
    name: parse(context.file).name,
    metadata: { cutty: { format: project.format, dropFrame: project.timecode?.dropFrame || undefined } },
    global_start_time: writer.time(project.timecode?.time ?? ZERO),
    tracks: writer.stack(project, 'tracks'),
  };
  return `${JSON.stringify(timeline, undefined, 2)}\n`;
};
