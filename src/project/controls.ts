// A track's built-in controls (fade, speed, pan, camera, masks and so on) and the range of each.

import { memoized } from '../base/memo.ts';
import type { Flicks } from '../time/flicks.ts';
import type { Curve } from './curves.ts';
import { constantCurve, valueAt } from './curves.ts';
import type { Control } from './definitions.ts';
import { OVERLAY_MODES } from './modes.ts';
import type { Mask, Track, TrackKind } from './types.ts';

export function numericControl(lowest: number, highest: number, neutral: number, step: number, unit = ''): Control {
  return { lowest, highest, neutral, step, unit };
}

export function choiceControl(choices: readonly string[], neutral = 0): Control {
  return { ...numericControl(0, choices.length - 1, neutral, 1), choices };
}

export const MAX_MASKS = 8;
export const MAX_MASK_POINTS = 256;
/** The coordinates of a mask point: its position, then the offsets of its two Bézier handles. */
export const POINT_PARTS = ['x', 'y', 'in-x', 'in-y', 'out-x', 'out-y'] as const;

const POSITION = numericControl(-100_000, 100_000, 0, 10, 'px');
const ZOOM = numericControl(0.001, 1000, 1, 0.05, '×');
const BALANCE = numericControl(-1, 1, 0, 0.1);
const COMMON = { mute: choiceControl(['off', 'on']), speed: numericControl(0, 100, 1, 0.1, '×') };

export const FADERS = { video: numericControl(0, 100, 100, 5, '%'), audio: numericControl(-96, 24, 0, 1, 'dB') };

const TRACK_CONTROLS: Readonly<Record<TrackKind, Readonly<Record<string, Control>>>> = {
  video: {
    fade: FADERS.video,
    ...COMMON,
    mode: choiceControl(OVERLAY_MODES),
    'camera-x': POSITION,
    'camera-y': POSITION,
    'camera-zoom': ZOOM,
    'projector-x': POSITION,
    'projector-y': POSITION,
    'projector-zoom': ZOOM,
  },
  audio: { fade: FADERS.audio, ...COMMON, pan: BALANCE, 'pan-depth': BALANCE },
  subtitle: {},
};

export function pointCurveName(mask: number, point: number, part: (typeof POINT_PARTS)[number]): string {
  return `mask${mask}-p${point}-${part}`;
}

const maskControlsOf = memoized(({ number, points }: Mask): (readonly [string, Control])[] => [
  [`mask${number}-value`, numericControl(0, 100, 100, 5, '%')],
  [`mask${number}-feather`, numericControl(0, 2000, 0, 2, 'px')],
  ...points.flatMap((point) => POINT_PARTS.map((part) => [pointCurveName(number, point, part), POSITION] as const)),
]);

export const controlsOf = memoized(
  ({ kind, masks }: Pick<Track, 'kind' | 'masks'>): ReadonlyMap<string, Control> =>
    new Map([...Object.entries(TRACK_CONTROLS[kind]), ...masks.flatMap(maskControlsOf)]),
);

/** The family of a control, such as `camera` or `mask2`. The controls of one family get their keyframes together. */
export function familyOf(name: string): string {
  return name.replace(name.includes('.') ? /\..*/ : /-.*/, '');
}

export function curveOf(track: Pick<Track, 'kind' | 'masks' | 'curves'>, name: string): Curve {
  return track.curves[name] ?? constantCurve(controlsOf(track).get(name)?.neutral ?? 0);
}

export function controlValueAt(track: Track, name: string, time: Flicks): number {
  return valueAt(curveOf(track, name), time);
}

/** Formats a value as a user would type it, without its unit. */
export function printValue({ choices }: Control, value: number): string {
  return choices?.[Math.round(value)] ?? String(Number(value.toFixed(Math.abs(value) < 10 ? 3 : 1)));
}

export function printValueWithUnit(control: Control, value: number): string {
  return printValue(control, value) + control.unit.replace(/^(?=[a-z])/i, ' ');
}

/** Describes why a curve is invalid for `control`, or returns undefined if it is valid. */
export function curveProblem({ value, keys }: Curve, { lowest, highest, choices }: Control): string | undefined {
  const slack = (highest - lowest) * 1e-9;
  const values = [value, ...keys.flatMap((key) => [key.value, key.value + (key.in ?? 0), key.value + (key.out ?? 0)])];
  if (!values.every((each) => each >= lowest - slack && each <= highest + slack))
    return `must be from ${lowest} to ${highest}`;
  if (choices && !values.every(Number.isInteger)) return 'must be whole numbers';
  return keys.some((key, index) => key.time < (keys[index - 1]?.time ?? 0))
    ? 'must have its keyframes in order'
    : undefined;
}
