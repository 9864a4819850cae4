// The model that OpenTimelineIO and EDLs share: tracks of events, each with its own time and a constant speed.

import { joinEdits, padEdits } from '../editing/edits.ts';
import { withCurve, withFade } from '../editing/keyframes.ts';
import { sliceContent } from '../editing/track-content.ts';
import { findEffectDefinition } from '../effects/catalogue.ts';
import { newEffect } from '../effects/settings.ts';
import { namesOfSettings } from '../project/clip-controls.ts';
import { curveOf, familyOf } from '../project/controls.ts';
import type { Curve, Keyframe } from '../project/curves.ts';
import { staysAt, valueAt } from '../project/curves.ts';
import { EMPTY_PROJECT, emptyTrack, NO_MEDIA, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipRangeOf, durationOf, placeClips, sourceTimeAt, titleOfClip } from '../project/timeline.ts';
import type { Clip, Edit, Effect, Format, Media, MediaKind, Project, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, flicks, later, lengthOf, MAX_TIME, minus, shifted, ZERO } from '../time/flicks.ts';
import { startOfUnit } from '../time/rate.ts';
import type { Description } from './assumed.ts';
import { assumedMedia, assumedStream } from './assumed.ts';
import type { Notes } from './notes.ts';

export type MediaReference = Omit<Description, 'video' | 'audio' | 'duration'> & {
  readonly duration?: Flicks | undefined;
};

export interface TrackEvent extends Range, Pick<Clip, 'name' | 'kept' | 'channel' | 'transition'> {
  /** The event's media, or the name of the effect that generates its picture. */
  readonly source: MediaReference | 'bars' | 'solid';
  /** The stream's index among the file's streams of its kind. */
  readonly stream?: number | undefined;
  /** The source time of the first frame shown, even if the speed is negative. */
  readonly sourceStart: Flicks;
  readonly speed: number;
  readonly muted?: boolean | undefined;
  /** The length of a fade-out at the event's end. */
  readonly fadeOut?: Flicks | undefined;
  /** The clip's own settings and its start in clip time. With these, `speed` is only the track's share. */
  readonly own?: Pick<Clip, 'settings' | 'sourceStart'> | undefined;
}

export interface EventTrack extends Partial<Pick<Track, 'play' | 'output' | 'kept'>> {
  readonly kind: MediaKind;
  readonly name: string;
  /** The events, sorted and never overlapping. */
  readonly events: readonly TrackEvent[];
}

export const MAX_SPEED = 100;

function earliestOf({ sourceStart, speed, ...range }: TrackEvent, frame: Flicks): Flicks {
  return speed < 0 ? flicks(sourceStart + frame + speed * lengthOf(range)) : sourceStart;
}

function mediaOf(tracks: readonly EventTrack[], format: Format): Map<string, Media> {
  const described = new Map<string, Description>();
  for (const { kind, events } of tracks) {
    for (const event of events) {
      const { source, stream = 0, channel = 0 } = event;
      if (typeof source === 'string') continue;
      const known = described.get(source.path) ?? { ...source, duration: source.duration ?? ZERO, video: 0, audio: 0 };
      const duration = source.duration ?? flicks(event.sourceStart + Math.max(1, event.speed * lengthOf(event)));
      described.set(source.path, {
        ...known,
        duration: later(known.duration, duration),
        [kind]: Math.max(known[kind], stream + 1),
        channels: Math.max(known.channels ?? 2, channel + 1),
      });
    }
  }
  return new Map([...described].map(([path, each]) => [path, assumedMedia(each, format)]));
}

function stepsOf(events: readonly TrackEvent[], neutral: number, levelIn: (event: TrackEvent) => number): Curve {
  const keys: Keyframe[] = [];
  for (const [index, event] of events.entries()) {
    const next = events[index + 1]?.start ?? MAX_TIME;
    for (const [time, value] of [
      [event.start, levelIn(event)],
      ...(next > event.end ? [[event.end, neutral] as const] : []),
    ] as const)
      if (value !== (keys.at(-1)?.value ?? neutral)) keys.push({ time, value, shape: 'step' });
  }
  return { value: neutral, keys: keys[0]?.time ? [{ time: ZERO, value: neutral, shape: 'step' }, ...keys] : keys };
}

/** Builds a project from tracks of events. `length` is the length of the timeline, which may end in a gap. */
export function projectOfEvents(tracks: readonly EventTrack[], format: Format, length: Flicks): Project {
  const media = mediaOf(tracks, format);
  const frame = startOfUnit(1, format.frameRate);
  let effects = 0;
  const trackOf = ({ kind, name, events, ...settings }: EventTrack): Track => {
    const edits = events.flatMap((event, index): Edit[] => {
      const { source, stream = 0, name: title, kept, channel, transition } = event;
      const own = typeof source === 'string' ? undefined : media.get(source.path);
      const taken = own
        ? {
            media: own,
            stream: assumedStream(kind, stream),
            sourceStart: earliestOf(event, kind === 'video' ? frame : ZERO),
            ...(transition && { transition }),
            ...(channel !== undefined && { channel }),
          }
        : { media: NO_MEDIA, stream: 0, sourceStart: ZERO, ...(event.own && transition && { transition }) };
      const clip: Clip = {
        ...taken,
        length: lengthOf(event),
        ...(event.own && { sourceStart: event.own.sourceStart }),
        ...(event.own?.settings && { settings: event.own.settings }),
      };
      return [
        { length: minus(event.start, events[index - 1]?.end ?? ZERO) },
        {
          ...clip,
          ...(title && title !== titleOfClip(clip) && { name: title }),
          ...(kept && { kept }),
        },
      ];
    });
    const rows = events.flatMap((event) => {
      const effect = findEffectDefinition(
        NO_RESOLVED_MEDIA,
        kind,
        typeof event.source === 'string' && !event.own ? event.source : event.speed < 0 ? 'reverse' : '',
      );
      return effect ? [newEffect(effect, ++effects, event)] : [];
    });
    const bare = { ...emptyTrack(kind, name), ...settings, edits: joinEdits(edits), effects: rows };
    const timed = withCurve(
      bare,
      'speed',
      stepsOf(events, 1, ({ speed }) => Math.abs(speed)),
    );
    return events.reduce(
      (track, { end, fadeOut }) => (fadeOut ? withFade(track, { start: minus(end, fadeOut), end }, 'out') : track),
      withCurve(
        timed,
        'mute',
        stepsOf(events, 0, ({ muted }) => Number(Boolean(muted))),
      ),
    );
  };
  const project = { ...EMPTY_PROJECT, format, media: [...media.values()], tracks: tracks.map(trackOf) };
  const [first, ...others] = project.tracks;
  return first && length > durationOf(project)
    ? { ...project, tracks: [{ ...first, edits: padEdits(first.edits, length) }, ...others] }
    : project;
}

/** A clip as these formats describe it, with one constant speed. */
export interface ConstantSpeedClip extends PlacedClip {
  readonly speed: number;
  /** The source time of the first frame shown. */
  readonly sourceStart: Flicks;
  readonly muted: boolean;
  /** The clip time that the clip plays. */
  readonly played: Range;
  /** The share of `speed` that comes from the track. */
  readonly trackSpeed: number;
  /** The names of the clip's settings that the other fields do not express. */
  readonly otherSettings: readonly string[];
}

/** A track's clips for export, with its nudge applied. Adds a note for whatever neither format can hold. */
export function constantSpeedClipsOf(given: Track, { frameRate }: Format, notes: Notes): ConstantSpeedClip[] {
  const track = given.nudge > 0 ? { ...given, ...sliceContent(given, { start: given.nudge, end: MAX_TIME }) } : given;
  const carried = new Set<Effect>();
  const clips = placeClips(track.edits).map((placed): ConstantSpeedClip => {
    const { start, end, clip } = placed;
    const [first, last] = [sourceTimeAt(track, placed, start), sourceTimeAt(track, placed, end)];
    const speed = Number((Math.abs(last - first) / clip.length).toFixed(9));
    const own = track.effects.find(
      (effect) =>
        effect.on &&
        effect.start === start &&
        effect.end === end &&
        (effect.name === 'reverse' || (clip.media.kind === 'none' && !clip.settings)),
    );
    if (own) carried.add(own);
    const isReversed = (own?.name === 'reverse') !== last < first;
    const [speeds, mutes] = [curveOf(track, 'speed'), curveOf(track, 'mute')];
    const isClipMuted = clip.settings?.curves.mute?.keys.length === 0;
    const otherSettings = namesOfSettings(clip.settings).filter(
      (name) => !['speed', 'reverse', 'hold', isClipMuted && 'mute'].includes(name),
    );
    if (clip.settings?.curves.speed?.keys.length) otherSettings.push('keyframes of speed');
    if (track.kind === 'audio' && clip.settings?.curves.speed && !clip.settings.changesPitch)
      otherSettings.push('the kept pitch');
    const played = clipRangeOf(track, placed);
    if (!staysAt(speeds, valueAt(speeds, start), placed))
      notes.add('Speeds that change within a clip are averaged on', track.name);
    if (!staysAt(mutes, valueAt(mutes, start), placed)) notes.add('Left out', 'muting within a clip');
    return {
      ...shifted(placed, later(ZERO, flicks(-given.nudge))),
      clip,
      speed: isReversed ? -speed : speed,
      sourceStart: isReversed
        ? flicks(Math.max(first, last) - (track.kind === 'video' ? startOfUnit(1, frameRate) : 0))
        : earlier(first, last),
      muted: isClipMuted || staysAt(mutes, 1, placed),
      played,
      trackSpeed: Number((((own?.name === 'reverse' ? -1 : 1) * lengthOf(played)) / clip.length).toFixed(9)),
      otherSettings,
    };
  });
  const lost = [
    ...Object.keys(track.curves)
      .map(familyOf)
      .filter((name) => !/^(speed|mute|mask\d)$/.test(name)),
    ...(track.masks.length > 0 ? ['masks'] : []),
    ...(track.route ? ['routing'] : []),
    ...(track.size ? ['track sizes'] : []),
  ];
  if (lost.length > 0) notes.add('Left out', ...lost);
  for (const effect of track.effects) if (!carried.has(effect)) notes.add('These effects are left out', effect.name);
  return clips;
}

export function noteExtras({ tracks, excerpts }: Project, notes: Notes): void {
  if (tracks.some(({ kind }) => kind === 'subtitle'))
    notes.add('Subtitles are left out; export them as .srt, .vtt or .ass');
  if (excerpts.length > 0) notes.add('Left out', "the resources' clips");
}
