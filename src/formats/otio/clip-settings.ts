// Carries a clip's settings in its `metadata.cutty`, and fits them to whatever another editor has since done to the clip.
import * as z from 'zod';
import { clamp } from '../../base/numbers.ts';
import { fadeLengthsOf, withClipSettings, withEdgesMoved, withFadeLength } from '../../editing/clip-settings.ts';
import { toClipTime } from '../../project/clip-time.ts';
import { constantCurve } from '../../project/curves.ts';
import { NO_MEDIA } from '../../project/defaults.ts';
import { DamagedData, linkSettings, mediaTime, storedClipSettings, validate } from '../../project/schema.ts';
import type { Clip, ClipSettings, MediaKind } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { coincide, flicks, lengthOf, plus, ZERO } from '../../time/flicks.ts';
import type { ConstantSpeedClip, TrackEvent } from '../events.ts';
import { MAX_SPEED } from '../events.ts';
import type { ImportContext } from '../exchange.ts';
import type { OtioValue } from './value.ts';

const SLOWEST = 0.01;

const storedMetadata = z.object({
  settings: storedClipSettings,
  /** The clip time that the clip played. */
  played: z.object({ start: mediaTime, end: mediaTime }),
  /** The track's share of the clip's speed. */
  trackSpeed: z.number().min(-MAX_SPEED).max(MAX_SPEED),
  /** The clip as other editors saw it, by which their changes are recognised. */
  exported: z.object({ sourceStart: mediaTime, speed: z.number() }),
});
type Metadata = Omit<z.output<typeof storedMetadata>, 'settings'> & { readonly settings: ClipSettings };

export function metadataOfSettings({ clip, played, trackSpeed, sourceStart, speed }: ConstantSpeedClip) {
  return clip.settings && { settings: clip.settings, played, trackSpeed, exported: { sourceStart, speed } };
}

function readMetadata(own: OtioValue, kind: MediaKind, { finder }: ImportContext): Metadata {
  try {
    const stored = validate(storedMetadata, own.value);
    return { ...stored, settings: linkSettings(stored.settings, kind, 'its clip', (path) => finder.find(path)) };
  } catch (error) {
    throw error instanceof DamagedData ? own.error(`is not valid (${error.message})`) : error;
  }
}

function withSpeed({ curves, reverse: _, hold: __, ...settings }: ClipSettings, speed: number): ClipSettings {
  const pace = constantCurve(speed === 0 ? 1 : clamp(Math.abs(speed), SLOWEST, MAX_SPEED));
  return { ...settings, curves: { ...curves, speed: pace }, ...(speed < 0 && { reverse: true }) };
}

function withFadesOf(settings: ClipSettings, before: Range, after: Range): ClipSettings {
  const fades = fadeLengthsOf(settings, before);
  return withFadeLength(withFadeLength(settings, 'in', fades.in, after), 'out', fades.out, after);
}

/**
 * Gives an event the settings in `own`, its `metadata.cutty`. The event's range, speed and muting prevail over what is
 * stored. `frame` is the length of a frame, or 0 for sound.
 */
export function withStoredSettings(
  event: TrackEvent,
  own: OtioValue,
  kind: MediaKind,
  frame: Flicks,
  context: ImportContext,
): TrackEvent {
  const stored = readMetadata(own, kind, context);
  const { played, exported } = stored;
  const hasSameStart = coincide(event.sourceStart, exported.sourceStart);
  // A track that reverses the clip does so over the clip's range, so that holds only while the range does.
  const hasSameSpeed =
    Math.abs(event.speed - exported.speed) < 1e-6 &&
    (stored.trackSpeed >= 0 ||
      (hasSameStart && coincide(flicks(-stored.trackSpeed * lengthOf(event)), lengthOf(played))));
  if (!hasSameSpeed && stored.settings.curves.speed?.keys.length)
    context.notes.add('These clips have a new speed, which replaces their keyframes of speed', event.name ?? '');

  const trackSpeed = hasSameSpeed ? stored.trackSpeed : 1;
  const timed = hasSameSpeed ? stored.settings : withSpeed(stored.settings, event.speed);
  const isHeld = event.speed === 0 && trackSpeed !== 0;
  const start =
    isHeld || (hasSameSpeed && hasSameStart)
      ? played.start
      : toClipTime(timed, plus(event.sourceStart, event.speed < 0 ? frame : ZERO));
  const after = { start, end: flicks(start + Math.abs(trackSpeed) * lengthOf(event)) };

  const { mute, ...unmuted } = timed.curves;
  const wasMuted = mute?.keys.length === 0;
  const settings = {
    ...timed,
    curves: wasMuted && !event.muted ? unmuted : timed.curves,
    hold: isHeld ? event.sourceStart : timed.hold,
  };
  const bare: Clip = { media: NO_MEDIA, stream: 0, sourceStart: start, length: lengthOf(event) };
  const isUntrimmed = start === played.start && coincide(after.end, played.end);
  const clip = hasSameSpeed
    ? withClipSettings(bare, kind, settings)
    : withClipSettings(bare, kind, withFadesOf(settings, played, after));
  return {
    ...event,
    speed: trackSpeed,
    muted: event.muted && !wasMuted,
    own: hasSameSpeed && !isUntrimmed ? withEdgesMoved(clip, kind, played, after) : clip,
  };
}
