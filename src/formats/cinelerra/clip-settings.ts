// Cinelerra's clips have no settings, so these become the track's own controls and effects over each clip's range.
import { clamp } from '../../base/numbers.ts';
import { spliceCurve } from '../../editing/curve-splicing.ts';
import { withCurve } from '../../editing/keyframes.ts';
import { findEffectDefinition } from '../../effects/catalogue.ts';
import { newEffect } from '../../effects/settings.ts';
import { CLIP_FITS, CROP_SIDES, clipCurveOf } from '../../project/clip-controls.ts';
import { fittedSizeOf } from '../../project/clip-geometry.ts';
import { isRetimed, toClipTime, toSourceRange, toSourceTime } from '../../project/clip-time.ts';
import { controlsOf, controlValueAt, curveOf } from '../../project/controls.ts';
import type { Curve } from '../../project/curves.ts';
import { keyframesIn, staysAt, valueAt } from '../../project/curves.ts';
import { NO_RESOLVED_MEDIA } from '../../project/defaults.ts';
import type { Control } from '../../project/definitions.ts';
import { colourAt, textKeyframeFor } from '../../project/text-keyframes.ts';
import type { PlacedClip } from '../../project/timeline.ts';
import {
  clipRangeOf,
  clipTimeAt,
  placeClips,
  sizeOf,
  streamOf,
  timelineTimeOf,
  titleOfClip,
} from '../../project/timeline.ts';
import type { Clip, ClipSettings, Edit, Effect, Format, Size, Track } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { coincide, flicks, later, lengthOf, minus, overlapOf, plus, SECOND, ZERO } from '../../time/flicks.ts';
import { perSecond, startOfUnit } from '../../time/rate.ts';
import type { Notes } from '../notes.ts';
import { sampledCurve, sampleTimes } from './sampled-curve.ts';

/** A value at each time of the timeline. */
type Level = (time: Flicks) => number;

const SOUND_STEP = SECOND / 200;
/** An error in speed adds up along a clip, so speed is followed more closely than the other controls. */
const SPEED_TOLERANCE = 1e-5;
const AXES = [
  ['x', 'width'],
  ['y', 'height'],
] as const;

/** Expresses the settings of one clip. */
class ClipConverter {
  /** The track's curves over the clip's range, with times that count from its start. */
  readonly curves = new Map<string, Curve>();
  readonly effects: Effect[] = [];
  private readonly times: readonly Flicks[];
  private readonly unit: Flicks;
  private readonly isReversed: boolean;

  constructor(
    private readonly track: Track,
    private readonly placed: PlacedClip,
    private readonly settings: ClipSettings,
    private readonly format: Format,
    private readonly notes: Notes,
  ) {
    const isVideo = track.kind === 'video';
    this.unit = startOfUnit(1, isVideo ? format.frameRate : perSecond(format.sampleRate));
    const curves = [settings, track, ...settings.effects].flatMap((each) => Object.values(each.curves));
    const changes = settings.fadeIn || settings.fadeOut || curves.some(({ keys }) => keys.length > 0);
    const last = later(ZERO, minus(lengthOf(placed), this.unit));
    this.times = changes ? sampleTimes(last, isVideo ? this.unit : SOUND_STEP) : [ZERO];
    this.isReversed = settings.reverse === true && settings.hold === undefined && placed.clip.media.kind !== 'none';
  }

  /** Fills `curves` and `effects`, and returns the clip without its settings. */
  convert(): Clip {
    const { settings: _, transition, ...clip } = this.placed.clip;
    this.convertTiming();
    for (const effect of this.settings.effects) this.effects.push(this.onTimeline(effect));
    if (this.track.kind === 'video') this.convertPicture();
    else this.convertSound();
    const dropsTransition = this.isReversed || clip.media.kind === 'none';
    if (transition && dropsTransition) this.note('Transitions into titles, solids and reversed clips are left out');
    const sourceStart = this.settings.hold ?? this.sourceRange().start;
    return { ...clip, sourceStart, ...(transition && !dropsTransition && { transition }) };
  }

  private note(topic: string): void {
    this.notes.add(topic, titleOfClip(this.placed.clip));
  }

  private sourceRange(): Range {
    return toSourceRange(this.settings, clipRangeOf(this.track, this.placed));
  }

  private sourceTime(time: Flicks): Flicks {
    // In reverse, a frame shows the source, and the settings, of the moment at which it ends.
    const shown = this.settings.reverse && this.track.kind === 'video' ? plus(time, this.unit) : time;
    return toSourceTime(this.settings, clipTimeAt(this.track, this.placed, shown));
  }

  private has(...names: string[]): boolean {
    return names.some((name) => name in this.settings.curves);
  }

  private own(name: string, time: Flicks): number {
    return valueAt(clipCurveOf(this.settings, this.track.kind, name), this.sourceTime(time));
  }

  private trackUses(...names: string[]): boolean {
    const controls = controlsOf(this.track);
    return names.some((name) => !staysAt(curveOf(this.track, name), controls.get(name)?.neutral ?? 0, this.placed));
  }

  private hasTrackEffects(): boolean {
    return this.track.effects.some((effect) => effect.on && lengthOf(overlapOf(effect, this.placed)) > 0);
  }

  private fadeLevel(time: Flicks): number {
    const { fadeIn, fadeOut } = this.settings;
    const progress = (fade: Range): number =>
      clamp((clipTimeAt(this.track, this.placed, time) - fade.start) / lengthOf(fade), 0, 1);
    return (fadeIn ? progress(fadeIn) : 1) * (fadeOut ? 1 - progress(fadeOut) : 1);
  }

  private sampled(level: Level, control: Control, tolerance?: number): Curve {
    return sampledCurve(this.times, (time) => level(plus(this.placed.start, time)), control, tolerance);
  }

  private set(name: string, level: Level): void {
    // The speed and the camera act before the effect that reverses the clip, so their curves must run backward.
    const end = this.placed.start + this.placed.end - this.unit;
    const isMirrored = this.isReversed && /^(speed|camera)/.test(name);
    const control = controlsOf(this.track).get(name) as Control;
    const tolerance = name === 'speed' ? SPEED_TOLERANCE : undefined;
    this.curves.set(name, this.sampled(isMirrored ? (time) => level(flicks(end - time)) : level, control, tolerance));
  }

  private effectCurve(level: Level, control: Control): Curve {
    const { value, keys } = this.sampled(level, control);
    return { value, keys: keys.map((key) => ({ ...key, time: plus(key.time, this.placed.start) })) };
  }

  private addEffect(name: string, levels: Readonly<Record<string, Level>> = {}): void {
    const definition = findEffectDefinition(NO_RESOLVED_MEDIA, this.track.kind, name);
    if (!definition) throw new Error(`There is no effect ${name}.`);
    const effect = newEffect(definition, 0, this.placed);
    const curves = definition.parameters.flatMap((parameter) => {
      const level = levels[parameter.name];
      return level && parameter.type === 'level' ? [[parameter.name, this.effectCurve(level, parameter.control)]] : [];
    });
    this.effects.push({ ...effect, curves: { ...effect.curves, ...Object.fromEntries(curves) } });
  }

  private convertTiming(): void {
    const { track, settings } = this;
    if (this.placed.clip.media.kind === 'none') return;
    if (settings.hold !== undefined) {
      if (track.kind === 'video') this.set('speed', () => 0);
      return;
    }
    if (this.has('speed') || (this.isReversed && this.trackUses('speed')))
      this.set('speed', (time) => this.own('speed', time) * controlValueAt(track, 'speed', time));
    if (this.isReversed) this.addEffect('reverse');
    if (track.kind === 'audio' && this.has('speed') && !settings.changesPitch)
      this.note('In Cinelerra, the pitch changes with the speed of');
  }

  /** One of the clip's effects as an effect of the track. */
  private onTimeline({ textKeys = {}, ...effect }: Effect): Effect {
    const { track, placed, settings } = this;
    const definition = findEffectDefinition(NO_RESOLVED_MEDIA, track.kind, effect.name);
    const [source, readsOtherTimes] = [this.sourceRange(), (definition?.reach ?? 0) > 0];
    const [curves, texts] = [{ ...effect.curves }, { ...effect.texts }];
    for (const parameter of definition?.parameters ?? []) {
      const { name } = parameter;
      const [curve, words] = [curves[name], textKeys[name]];
      if (words) {
        const first = this.sourceTime(placed.start);
        texts[name] =
          parameter.type === 'colour' ? colourAt(words, first) : (textKeyframeFor(words, first)?.text ?? '');
        if (words.length > 1)
          this.notes.add('These colours and choices stay as at the start of their clip', `${effect.name}.${name}`);
      }
      if (parameter.type !== 'level' || !curve?.keys.length) continue;
      // In an effect that reads other times, a keyframe starts a region, so none may be added or dropped.
      curves[name] = readsOtherTimes
        ? {
            value: valueAt(curve, source.start),
            keys: keyframesIn(curve, source)
              .map((key) => ({ ...key, time: timelineTimeOf(track, placed, toClipTime(settings, key.time)) }))
              .sort((a, b) => a.time - b.time),
          }
        : this.effectCurve((time) => valueAt(curve, this.sourceTime(time)), parameter.control);
    }
    const isTimed =
      readsOtherTimes || (texts.scroll ?? 'none') !== 'none' || curves['fade-in']?.value || curves['fade-out']?.value;
    const isOnTime = !isRetimed(settings) && coincide(effect.start, source.start) && coincide(effect.end, source.end);
    if (isTimed && !isOnTime)
      this.notes.add("These effects start anew with each clip, and run at the timeline's pace", effect.name);
    return { ...effect, id: 0, start: placed.start, end: placed.end, curves, texts };
  }

  private convertFade(name: string, level: (fader: number, own: number, fade: number) => number): void {
    if (!this.has(name) && !this.settings.fadeIn && !this.settings.fadeOut) return;
    this.set('fade', (time) =>
      level(controlValueAt(this.track, 'fade', time), this.own(name, time), this.fadeLevel(time)),
    );
    if (this.hasTrackEffects()) this.note(`The ${name} and fades of these clips act after their track's effects`);
  }

  private convertSound(): void {
    const ofTrack = (name: string, time: Flicks): number => controlValueAt(this.track, name, time);
    const { lowest } = controlsOf(this.track).get('fade') as Control;
    this.convertFade('gain', (fader, gain, fade) =>
      Math.min(fader, gain) <= lowest ? lowest : Math.max(lowest, fader + gain + 20 * Math.log10(fade)),
    );
    if (this.settings.hold !== undefined) this.set('mute', () => 1);
    else if (this.has('mute')) this.set('mute', (time) => Math.max(ofTrack('mute', time), this.own('mute', time)));
    if (!this.has('pan')) return;
    this.set('pan', (time) => ofTrack('pan', time) + this.own('pan', time));
    if (this.trackUses('pan')) this.note("The pan of these clips is added to their track's, which sounds different");
  }

  private convertPicture(): void {
    this.convertFade('opacity', (fader, opacity, fade) => (fader * opacity * fade) / 100);
    if (this.has('mode'))
      this.set('mode', (time) => this.own('mode', time) || controlValueAt(this.track, 'mode', time));
    this.convertPlacement();
  }

  private fitted(time: Flicks): Size {
    return fittedSizeOf(this.format, this.track, this.placed.clip, CLIP_FITS[this.own('fit', time)] ?? 'track');
  }

  private everTrue(test: (time: Flicks) => boolean): boolean {
    return this.times.some((time) => test(plus(this.placed.start, time)));
  }

  /**
   * The camera places the picture, since like a clip's settings it comes before the track's effects. The projector does so
   * if the clip's own effects must come first, or if the camera would cut off what a rotation brings into view.
   */
  private convertPlacement(): void {
    const { track, placed, format, settings } = this;
    const ofTrack = (name: string, time: Flicks): number => controlValueAt(track, name, time);
    const scale: Level = (time) => this.own('scale', time) / 100;
    const [size, stream] = [sizeOf(track, format), streamOf(placed.clip)];
    const source = stream?.kind === 'video' ? stream : size;
    const moves = this.has('x', 'y', 'scale');
    const hasEffects = settings.effects.some(({ on }) => on);
    const projects = moves && (hasEffects || (this.has('rotation') && this.everTrue((time) => scale(time) > 1)));
    const cameraScale: Level = projects ? () => 1 : scale;
    const cameraShift = (axis: string, time: Flicks): number => (projects ? 0 : this.own(axis, time));
    const fitFactor: Level = (time) => this.fitted(time).height / source.height;
    // The track's camera already includes the track's own fit.
    const trackFit = fittedSizeOf(format, track, placed.clip, 'track').height / source.height;
    const zoom: Level = (time) => ofTrack('camera-zoom', time) / trackFit;

    if (
      this.has('fit') ||
      (moves && !projects) ||
      (this.isReversed && this.trackUses('camera-x', 'camera-y', 'camera-zoom'))
    ) {
      this.set('camera-zoom', (time) => zoom(time) * fitFactor(time) * cameraScale(time));
      for (const [axis] of AXES)
        this.set(
          `camera-${axis}`,
          (time) => (ofTrack(`camera-${axis}`, time) - cameraShift(axis, time) / fitFactor(time)) / cameraScale(time),
        );
    }
    if (
      this.has('fit') &&
      this.everTrue((time) => Math.abs(this.fitted(time).width / source.width / fitFactor(time) - 1) > 0.02)
    )
      this.notes.add('Footage that is stretched keeps its own shape on', track.name);
    if (projects) {
      this.set('projector-zoom', (time) => ofTrack('projector-zoom', time) * scale(time));
      for (const [axis] of AXES)
        this.set(
          `projector-${axis}`,
          (time) => ofTrack(`projector-${axis}`, time) + this.own(axis, time) * ofTrack('projector-zoom', time),
        );
    }

    // Where the camera leaves the picture on the track.
    const centre = (axis: string, side: keyof Size, time: Flicks): number =>
      size[side] / 2 + (cameraShift(axis, time) - ofTrack(`camera-${axis}`, time) * fitFactor(time)) * zoom(time);
    const margin = (edge: (typeof CROP_SIDES)[number], time: Flicks): number => {
      const [axis, side] = AXES[edge === 'left' || edge === 'right' ? 0 : 1];
      const room = edge === 'left' || edge === 'top' ? centre(axis, side, time) : size[side] - centre(axis, side, time);
      return room + (this.own(`crop-${edge}`, time) - this.fitted(time)[side] / 2) * cameraScale(time) * zoom(time);
    };
    const cropped = CROP_SIDES.filter((edge) => this.has(`crop-${edge}`));
    if (cropped.length > 0)
      this.addEffect('crop', Object.fromEntries(cropped.map((edge) => [edge, (time: Flicks) => margin(edge, time)])));
    if (this.has('rotation'))
      this.addEffect('rotate', {
        angle: (time) => this.own('rotation', time),
        x: (time) => (100 * centre('x', 'width', time)) / size.width,
        y: (time) => (100 * centre('y', 'height', time)) / size.height,
      });

    const overhangs = (time: Flicks): boolean => CROP_SIDES.some((edge) => margin(edge, time) < -0.5);
    const showsEdges = (time: Flicks): boolean =>
      AXES.some(([axis, side]) => 2 * Math.abs(this.own(axis, time)) > size[side] * (scale(time) - 1) + 1);
    const isCut = this.has('rotation')
      ? this.everTrue((time) => overhangs(time) || (projects && showsEdges(time)))
      : projects && this.everTrue((time) => overhangs(time) && showsEdges(time));
    if (isCut) this.note('These clips lose what lies outside their track before they are rotated or placed');
    const hasCamera =
      this.trackUses('camera-x', 'camera-y') || this.everTrue((time) => Math.abs(zoom(time) - 1) > 1e-3);
    if (projects && (hasCamera || track.masks.length > 0 || this.hasTrackEffects()))
      this.note("These clips are placed after their track's camera, effects and masks, not before");
    const { width, height } = this.fitted(placed.start);
    if (hasEffects && (hasCamera || width !== size.width || height !== size.height))
      this.note("The effects of these clips act on the track's whole frame, after its camera");
  }
}

/** Whether the outgoing clip of a transition looks or sounds different when it takes the incoming clip's settings. */
function differInTransition(outgoing: Edit | undefined, incoming: Clip): boolean {
  if (!outgoing?.media) return false;
  const lasting = ({ settings }: Clip): string =>
    JSON.stringify([settings?.curves ?? {}, settings?.effects ?? [], settings?.reverse, settings?.hold]);
  return Boolean(outgoing.settings?.fadeOut ?? incoming.settings?.fadeIn) || lasting(outgoing) !== lasting(incoming);
}

/** A track that plays as `track` does, but whose clips have no settings. Its camera must already include its fit. */
export function withClipSettingsOnTrack(track: Track, format: Format, notes: Notes): Track {
  const places = placeClips(track.edits).values();
  const effects: Effect[] = [];
  let result = track;
  const edits = track.edits.map((edit, index) => {
    if (!edit.media) return edit;
    const placed = places.next().value as PlacedClip;
    if (edit.transition && differInTransition(track.edits[index - 1], edit))
      notes.add('During the transition, the outgoing clip takes the settings of', titleOfClip(edit));
    if (!edit.settings) return edit;
    const converter = new ClipConverter(track, placed, edit.settings, format, notes);
    const clip = converter.convert();
    effects.push(...converter.effects);
    for (const [name, curve] of converter.curves)
      result = withCurve(result, name, spliceCurve(curveOf(result, name), placed, curve, edit.length));
    return clip;
  });
  return { ...result, edits, effects: [...effects, ...track.effects] };
}
