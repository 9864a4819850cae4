// Flattens OpenTimelineIO's nested stacks and tracks onto further tracks, so that their clips can still be edited.

import { clamp, firstIndexWhere } from '../../base/numbers.ts';
import { storedTransition } from '../../project/schema.ts';
import { kindOfTransition } from '../../project/transitions.ts';
import type { Format, Label, MediaKind, Transition } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import {
  between,
  earlier,
  flicks,
  later,
  lengthOf,
  MAX_TIME,
  minus,
  overlapOf,
  plus,
  ZERO,
} from '../../time/flicks.ts';
import { perSecond, rateNear, roundTo, startOfUnit } from '../../time/rate.ts';
import type { TrackEvent } from '../events.ts';
import { MAX_SPEED } from '../events.ts';
import type { ImportContext } from '../exchange.ts';
import { unescaped } from '../media-finder.ts';
import { withStoredSettings } from './clip-settings.ts';
import type { OtioValue } from './value.ts';

/** Maps an item's own time to the timeline. */
interface TimeMapping {
  /** The part of the timeline in which the item is visible. */
  readonly window: Range;
  /** The item's time `from` lies at the timeline's time `at`. */
  readonly at: Flicks;
  readonly from: Flicks;
  readonly speed: number;
  readonly muted: boolean;
}

/** Tracks of events, the lowest first. */
type Layers = TrackEvent[][];

const TIME_WARPS = ['LinearTimeWarp', 'FreezeFrame'];

function isTrack(item: OtioValue): boolean {
  return item.schema === 'Track' || item.schema === 'Sequence';
}

export function kindOfItem(item: OtioValue): MediaKind | undefined {
  return isTrack(item) ? (/^audio$/i.test(item.get('kind').text) ? 'audio' : 'video') : undefined;
}

export function referenceIn(clip: OtioValue): OtioValue {
  const several = clip.get('media_references');
  return several.present
    ? several.get(clip.get('active_media_reference_key').text || 'DEFAULT_MEDIA')
    : clip.get('media_reference');
}

function contentOf(item: OtioValue): Range {
  if (item.schema === 'Transition') return { start: ZERO, end: ZERO };
  if (!isTrack(item) && item.schema !== 'Stack') {
    const available = referenceIn(item).get('available_range').range;
    if (!available) throw item.error('has no length: neither a source_range nor media with an available_range');
    return available;
  }
  const lengths = item.get('children').list.map((child) => lengthOf(rangeOfItem(child)));
  return { start: ZERO, end: lengths.reduce(isTrack(item) ? plus : later, ZERO) };
}

export function rangeOfItem(item: OtioValue): Range {
  return item.get('source_range').range ?? contentOf(item);
}

function speedOf(item: OtioValue): number {
  const warps = item
    .get('effects')
    .list.filter((effect) => TIME_WARPS.includes(effect.schema) && effect.get('enabled').value !== false);
  return warps.reduce(
    (speed, warp) =>
      speed * warp.get('time_scalar').number(-MAX_SPEED, MAX_SPEED, Number(warp.schema !== 'FreezeFrame')),
    1,
  );
}

export class Flattener {
  readonly labels: Label[] = [];
  /** The timecode of time 0, if a track states it, as those converted from EDLs do. */
  recordStart: Flicks | undefined;
  private kind: MediaKind = 'video';

  constructor(
    private readonly context: ImportContext,
    private readonly format: Format,
  ) {}

  flatten(track: OtioValue, top: TimeMapping, kind: MediaKind): Layers {
    this.kind = kind;
    return this.layersInStack(track, top);
  }

  private layersInStack(child: OtioValue, stack: TimeMapping): Layers {
    return this.layersOf(child, this.enter(child, { start: ZERO, end: lengthOf(rangeOfItem(child)) }, stack));
  }

  /**
   * Maps a child item to the timeline, or returns undefined if it is not visible. `range` is its place in its parent's
   * time.
   */
  private enter(item: OtioValue, range: Range, parent: TimeMapping): TimeMapping | undefined {
    const { at, from, speed } = parent;
    const onTimeline = (time: Flicks): Flicks =>
      speed === 0 ? flicks(time <= from ? -MAX_TIME : MAX_TIME) : flicks(at + (time - from) / speed);
    const lying = between(onTimeline(range.start), onTimeline(range.end));
    const window = overlapOf(parent.window, { start: this.onGrid(lying.start), end: this.onGrid(lying.end) });
    if (window.end <= window.start) return undefined;
    const own = speedOf(item);
    if (Math.abs(speed * own) > MAX_SPEED) throw item.error(`is more than ${MAX_SPEED} times as fast as its source`);
    const elapsed =
      speed > 0 && window.start === this.onGrid(lying.start) ? 0 : from + (window.start - at) * speed - range.start;
    const mapping = {
      window,
      at: window.start,
      from: flicks(this.startOf(item) + elapsed * own),
      speed: speed * own,
      muted: parent.muted || (item.get('enabled').value === false && !isTrack(item)),
    };
    this.takeMarkers(item, mapping);
    return mapping;
  }

  private layersOf(item: OtioValue, mapping: TimeMapping | undefined): Layers {
    const { kind } = this;
    if (!mapping || (kindOfItem(item) ?? kind) !== kind || item.schema === 'Gap' || item.schema === 'Filler') return [];
    const effects = item.get('effects').list.filter((effect) => !TIME_WARPS.includes(effect.schema));
    for (const effect of effects) {
      const name =
        effect.get('metadata').get('Resolve_OTIO').get('Effect Name').text ||
        effect.get('effect_name').text ||
        effect.schema;
      this.context.notes.add(
        item.schema === 'Clip'
          ? 'These effects are not applied, but are kept for OpenTimelineIO'
          : 'These effects of whole tracks are left out',
        name,
      );
    }
    if (item.schema === 'Clip') return [[this.eventOf(item, mapping, effects)]];
    if (isTrack(item)) return this.layersOfTrack(item, mapping);
    if (item.schema !== 'Stack') {
      this.context.notes.add('These kinds of item become gaps', item.schema);
      return [];
    }
    return item.get('children').list.flatMap((child) => this.layersInStack(child, mapping));
  }

  takeMarkers(item: OtioValue, { window, at, from, speed }: TimeMapping): void {
    for (const marker of item.get('markers').list) {
      const marked = (marker.get('marked_range').range ?? marker.get('range').range)?.start ?? ZERO;
      const own = speed === 0 ? at : flicks(at + (marked - from) / speed);
      const time = [own, minus(marked, this.recordStart ?? MAX_TIME)].find(
        (each) => each >= window.start && each <= window.end,
      );
      if (time === undefined) this.context.notes.add('Markers outside their clips are left out');
      else this.labels.push({ time: this.onGrid(time), name: marker.get('name').text || marker.get('comment').text });
    }
  }

  private onGrid(time: Flicks): Flicks {
    return roundTo(
      clamp(time, flicks(-MAX_TIME), MAX_TIME),
      this.kind === 'video' ? this.format.frameRate : perSecond(this.format.sampleRate),
    );
  }

  private startOf(item: OtioValue): Flicks {
    const { start, end } = rangeOfItem(item);
    if (!isTrack(item) || end > 0) return start;
    this.recordStart ??= flicks(-start);
    return ZERO;
  }

  private layersOfTrack(track: OtioValue, mapping: TimeMapping): Layers {
    const layers: Layers = [[]];
    const transitions: { cut: Flicks; item: OtioValue }[] = [];
    let reached = ZERO;
    for (const child of track.get('children').list) {
      const range = { start: reached, end: plus(reached, lengthOf(rangeOfItem(child))) };
      reached = range.end;
      if (reached > MAX_TIME) throw track.error('is longer than 100 days');
      if (child.schema === 'Transition') {
        if (mapping.speed > 0)
          transitions.push({
            cut: this.onGrid(flicks(mapping.at + (reached - mapping.from) / mapping.speed)),
            item: child,
          });
        continue;
      }
      if (child.schema === 'Stack' || isTrack(child))
        this.context.notes.add(
          'These nested items are unfolded onto the tracks',
          child.get('name').text || child.schema,
        );
      for (const [index, events] of this.layersOf(child, this.enter(child, range, mapping)).entries()) {
        layers[index] ??= [];
        for (const event of events) layers[index].push(event);
      }
    }
    for (const events of layers) {
      events.sort((a, b) => a.start - b.start);
      for (const { cut, item } of transitions) this.applyTransition(events, cut, item, mapping);
    }
    return layers;
  }

  /** Applies a transition. Ours start at the cut, so the cut moves to where OpenTimelineIO's transition starts. */
  private applyTransition(events: TrackEvent[], cut: Flicks, item: OtioValue, { speed, window }: TimeMapping): void {
    const index = firstIndexWhere(events, ({ start }) => start >= cut);
    const [outgoing, incoming] = [events[index - 1], events[index]];
    const [leaves, arrives] = [
      outgoing?.end === cut ? outgoing : undefined,
      incoming?.start === cut ? incoming : undefined,
    ];
    const [before = ZERO, after = ZERO] = ['in_offset', 'out_offset'].map((key) =>
      this.onGrid(flicks(Math.max(0, item.get(key).time) / speed)),
    );
    const earliest = leaves
      ? plus(leaves.start, this.onGrid(startOfUnit(1, this.format.frameRate)))
      : (outgoing?.end ?? window.start);
    const start = earlier(cut, later(minus(cut, before), earliest));
    const end = earlier(plus(cut, after), arrives?.end ?? incoming?.start ?? window.end);
    if (end <= start) return;
    if (leaves)
      events[index - 1] = arrives ? { ...leaves, end: start } : { ...leaves, end, fadeOut: minus(end, start) };
    if (arrives)
      events[index] = {
        ...arrives,
        start,
        sourceStart: flicks(arrives.sourceStart - arrives.speed * (cut - start)),
        own: arrives.own && {
          ...arrives.own,
          sourceStart: flicks(arrives.own.sourceStart - Math.abs(arrives.speed) * (cut - start)),
        },
        transition: this.transitionOf(item, minus(end, start)),
      };
  }

  private transitionOf(item: OtioValue, length: Flicks): Transition {
    const own = storedTransition.safeParse({ ...(item.get('metadata').get('cutty').value as object), length }).data;
    if (own && kindOfTransition(own.name) === this.kind && own.name !== 'shape-wipe')
      return { ...own, shape: undefined };
    if (item.get('transition_type').text !== 'SMPTE_Dissolve')
      this.context.notes.add(
        'These transitions become dissolves',
        item.get('name').text || item.get('transition_type').text,
      );
    return { name: this.kind === 'video' ? 'dissolve' : 'crossfade', length };
  }

  private eventOf(
    clip: OtioValue,
    { window, from, speed, muted }: TimeMapping,
    effects: readonly OtioValue[],
  ): TrackEvent {
    const reference = referenceIn(clip);
    const own = clip.get('metadata').get('cutty');
    const hasSettings = own.get('settings').present;
    const isOwnGenerator = hasSettings && reference.schema === 'GeneratorReference';
    const source = isOwnGenerator ? 'solid' : this.sourceOf(clip, reference);
    const extras = {
      effects: effects.map(({ value }) => value),
      metadata: { ...(clip.get('metadata').value as object), cutty: undefined },
      generator: typeof source === 'string' && !isOwnGenerator ? reference.value : undefined,
    };
    const otio = JSON.stringify(extras);
    const origin = typeof source !== 'string' ? source.timecode?.time : isOwnGenerator ? ZERO : from;
    const event = {
      ...window,
      source,
      sourceStart: minus(from, origin ?? ZERO),
      speed,
      muted,
      stream: Math.round(own.get('stream').number(0, 63, 0)),
      channel: own.get('channel').present ? Math.round(own.get('channel').number(0, 63)) : undefined,
      name: clip.get('name').text,
      kept: otio === '{"effects":[],"metadata":{}}' ? undefined : { otio },
    };
    const frame = this.kind === 'video' ? startOfUnit(1, this.format.frameRate) : ZERO;
    return hasSettings ? withStoredSettings(event, own, this.kind, frame, this.context) : event;
  }

  private sourceOf(clip: OtioValue, reference: OtioValue): TrackEvent['source'] {
    const { finder, notes } = this.context;
    if (reference.schema === 'GeneratorReference') {
      const made = reference.get('generator_kind').text;
      if (!/bars|black|slug/i.test(made)) notes.add('These generators make black', made);
      return /bars/i.test(made) ? 'bars' : 'solid';
    }
    const available = reference.get('available_range').range;
    const reel = clip.get('metadata').get('cmx_3600').get('reel').text;
    const isNumbered = reference.schema === 'ImageSequenceReference';
    const digits = isNumbered ? Math.round(reference.get('frame_zero_padding').number(0, 99, 0)) : 0;
    const url = isNumbered
      ? `${reference.get('target_url_base').text.replace(/(?<=[^/])$/, '/')}${reference.get('name_prefix').text}%${digits > 1 ? `0${digits}` : ''}d${reference.get('name_suffix').text}`
      : reference.get('target_url').text;
    const names = url
      ? [url, ...(/%[\da-f]{2}/i.test(url) && !url.includes('://') ? [unescaped(url)] : [])]
      : [reference.get('name').text, clip.get('name').text, reel];
    return {
      path: finder.find(...names.filter(Boolean)),
      ...(isNumbered && {
        kind: 'sequence',
        picture: { frameRate: rateNear(reference.get('rate').number(0.001, 1000, 24)) },
      }),
      ...(available
        ? { duration: lengthOf(available), timecode: { time: available.start, dropFrame: false } }
        : { assumed: 'by-timecode' }),
      ...(reel && { reel }),
    };
  }
}
