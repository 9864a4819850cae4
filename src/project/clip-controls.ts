// The settings of a clip that can have keyframes, and the range of each.
import { choiceControl, FADERS, numericControl } from './controls.ts';
import type { Curve } from './curves.ts';
import { constantCurve } from './curves.ts';
import type { Control } from './definitions.ts';
import { OVERLAY_MODES } from './modes.ts';
import type { Clip, ClipSettings, TrackKind } from './types.ts';
import { FITS } from './types.ts';

export interface ClipControl extends Control {
  readonly help: string;
}

export const CROP_SIDES = ['left', 'right', 'top', 'bottom'] as const;
/** With the first choice, the clip is fitted as its track says. */
export const CLIP_FITS = ['track', ...FITS] as const;

const POSITION = numericControl(-100_000, 100_000, 0, 10, 'px');
const SPEED = { ...numericControl(0.01, 100, 1, 0.1, '×'), help: "The clip's length changes to match." };

const CLIP_CONTROLS: Readonly<Record<TrackKind, Readonly<Record<string, ClipControl>>>> = {
  video: {
    x: { ...POSITION, help: "To the right of the output's centre." },
    y: { ...POSITION, help: "Below the output's centre." },
    scale: { ...numericControl(0.1, 10_000, 100, 5, '%'), help: 'At 100, the picture is fitted to the output.' },
    rotation: { ...numericControl(-3600, 3600, 0, 5, '°'), help: "Clockwise, about the picture's centre." },
    ...Object.fromEntries(
      CROP_SIDES.map((side) => [
        `crop-${side}`,
        { ...numericControl(0, 100_000, 0, 10, 'px'), help: `Hides the ${side} edge, in pixels at a scale of 100.` },
      ]),
    ),
    opacity: { ...FADERS.video, help: 'At 0, the clip cannot be seen.' },
    mode: { ...choiceControl(OVERLAY_MODES), help: 'How the clip is blended with the tracks below.' },
    fit: { ...choiceControl(CLIP_FITS), help: 'How footage of another shape is scaled to the output.' },
    speed: SPEED,
  },
  audio: {
    gain: { ...FADERS.audio, help: "Added to the track's fader." },
    pan: { ...numericControl(-1, 1, 0, 0.1), help: 'From -1 at the left to 1 at the right.' },
    mute: { ...choiceControl(['off', 'on']), help: 'Silences the clip.' },
    speed: SPEED,
  },
  subtitle: {},
};

export const NEUTRAL_SETTINGS: ClipSettings = { curves: {}, effects: [] };

export function clipControlsOf(kind: TrackKind): Readonly<Record<string, ClipControl>> {
  return CLIP_CONTROLS[kind];
}

export function clipControlNamed(kind: TrackKind, name: string): ClipControl | undefined {
  return Object.hasOwn(CLIP_CONTROLS[kind], name) ? CLIP_CONTROLS[kind][name] : undefined;
}

export function clipCurveOf(settings: ClipSettings | undefined, kind: TrackKind, name: string): Curve {
  return settings?.curves[name] ?? constantCurve(clipControlNamed(kind, name)?.neutral ?? 0);
}

/** Whether a clip is muted from end to end. */
export function isMuted({ settings }: Clip): boolean {
  return settings?.curves.mute?.keys.length === 0 && settings.curves.mute.value > 0;
}

/** The names of the settings that are not neutral, as the command `clip` has them, followed by the effects' names. */
export function namesOfSettings(settings: ClipSettings | undefined): string[] {
  if (!settings) return [];
  const { curves, effects, fadeIn, fadeOut, reverse, hold } = settings;
  const others = { 'fade-in': fadeIn, 'fade-out': fadeOut, reverse, hold };
  return [
    ...Object.keys(curves),
    ...Object.entries(others).flatMap(([name, value]) => (value === undefined ? [] : [name])),
    ...effects.map(({ name }) => name),
  ];
}
