// Reads and writes Cinelerra's automation. Its handles are half as long as ours, and its first keyframe is the default.

import { clamp } from '../../base/numbers.ts';
import { clampToControl, withCurve, withValue } from '../../editing/keyframes.ts';
import { choiceControl, controlsOf, curveOf, FADERS } from '../../project/controls.ts';
import type { Curve, Keyframe, Knot } from '../../project/curves.ts';
import { knotsOf, valueAt } from '../../project/curves.ts';
import type { Control } from '../../project/definitions.ts';
import { routeOf } from '../../project/speakers.ts';
import { streamOf } from '../../project/timeline.ts';
import type { Format, MediaKind, Track } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { later, ZERO } from '../../time/flicks.ts';
import type { Notes } from '../notes.ts';
import { printTag, type Tag } from './tags.ts';
import { Units } from './units.ts';

const SHARED = { fade: 'FADEAUTOS', mute: 'MUTEAUTOS', speed: 'SPEEDAUTOS' };
const CONTAINERS: Readonly<Record<MediaKind, Readonly<Record<string, string>>>> = {
  audio: SHARED,
  video: {
    ...SHARED,
    mode: 'MODEAUTOS',
    'camera-x': 'CAMERA_X',
    'camera-y': 'CAMERA_Y',
    'camera-zoom': 'CAMERA_Z',
    'projector-x': 'PROJECTOR_X',
    'projector-y': 'PROJECTOR_Y',
    'projector-zoom': 'PROJECTOR_Z',
  },
};
/** In Cinelerra-HV, a fader is silent at this level in dB and below. */
const HV_SILENCE = -40;

export interface Dialect {
  /** Set for Cinelerra-HV, the original, as opposed to the CV and GG forks. */
  readonly isHv: boolean;
  /** Set for HV before version 5, where a segment is straight only if both of its keyframes are linear. */
  readonly isEarly: boolean;
}

/** The default keyframe, and the others in order. */
export function keyframesOf(
  tags: readonly Tag[],
  units: Units,
): { fallback: Tag | undefined; keyed: { time: Flicks; tag: Tag }[] } {
  const [fallback, ...others] = tags;
  return {
    fallback,
    keyed: others.map((tag) => ({ time: later(ZERO, units.of(tag, 'POSITION')), tag })).sort((a, b) => a.time - b.time),
  };
}

/** Reads one curve. `axis` picks one of the three curves that early files keep in one container. */
function readCurve(container: Tag, control: Control, units: Units, { isEarly }: Dialect, axis?: string): Curve {
  const { fallback, keyed } = keyframesOf(container.all('AUTO'), units);
  const valueIn = (tag: Tag | undefined): number =>
    tag?.number(axis ? `CENTER_${axis}` : 'VALUE', control.neutral) ?? control.neutral;
  const isStraight = (tag: Tag): boolean => tag.number('TANGENT_MODE', tag.number('MODE', 0)) === 1;
  const keyframes = keyed.flatMap(({ time, tag }, index): Keyframe[] => {
    const value = valueIn(tag);
    if (control.choices || tag.number('MODE', 0) === 4) return [{ time, value, shape: 'step' }];
    const handles = (['in', 'out'] as const).flatMap((side) => {
      const neighbour = keyed[side === 'in' ? index - 1 : index + 1]?.tag;
      const offset = 2 * tag.number(`CONTROL_${side.toUpperCase()}_${axis ?? 'VALUE'}`, 0);
      const bends = isStraight(tag) ? isEarly && neighbour !== undefined && !isStraight(neighbour) : offset !== 0;
      return bends ? [[side, offset] as const] : [];
    });
    const isSmooth = tag.number('TANGENT_MODE', 3) === 0 && handles.length === 0;
    const key: Keyframe = {
      time,
      value,
      shape: isStraight(tag) ? 'linear' : isSmooth ? 'smooth' : 'bezier',
      ...Object.fromEntries(handles),
    };
    return tag.number('TANGENT_MODE', 3) === 4 ? [{ ...key, value: tag.number('VALUE1', value) }, key] : [key];
  });
  return {
    value: clampToControl(control, valueIn(fallback)),
    keys: keyframes.map((key) => withValue(key, control, key.value)),
  };
}

/** Makes a fade jump to our silence wherever it rests at Cinelerra-HV's. Elsewhere the curve keeps its shape. */
function withHvSilence({ value, keys: keyframes }: Curve): Curve {
  const { lowest } = FADERS.audio;
  const isSilent = (key: Keyframe | undefined): boolean => (key?.value ?? lowest) <= HV_SILENCE;
  return {
    value: value <= HV_SILENCE ? lowest : value,
    keys: keyframes.flatMap((key, index) => {
      const rest: Keyframe = { time: key.time, value: lowest, shape: 'linear' };
      const [before, after] = [isSilent(keyframes[index - 1]), isSilent(keyframes[index + 1])];
      return !isSilent(key)
        ? [key]
        : before && after
          ? [rest]
          : [...(before ? [rest] : []), key, ...(after ? [rest] : [])];
    }),
  };
}

/** Reads the pan. For two speakers its keyframes become a balance curve; for more, only the first keyframe is used. */
function withPan(track: Track, container: Tag, { channels }: Format, units: Units, notes: Notes): Track {
  const { fallback, keyed } = keyframesOf(container.all('AUTO'), units);
  const gainsIn = (tag: Tag): number[] => channels.map((_, output) => clamp(tag.number(`VALUE${output}`, 0), -16, 16));
  const first = keyed[0]?.tag ?? fallback;
  const clip = track.edits.find((edit) => edit.media !== undefined);
  const stream = clip && streamOf(clip);
  if (!first)
    return stream?.kind === 'audio' && stream.channels.length > 1
      ? { ...track, route: channels.map((_, output) => [Number(output === (clip?.channel ?? 0) % channels.length)]) }
      : track;
  const moves = keyed.some(({ tag }) => String(gainsIn(tag)) !== String(gainsIn(first)));
  if (moves && channels.length !== 2)
    notes.add('With more than two speakers, the pan stays at its first keyframe on', track.name);
  if (!moves || channels.length !== 2) return { ...track, route: gainsIn(first).map((gain) => [gain]) };
  // One channel of a stereo pair never reaches the other speaker, so panning away only turns it down.
  const route = channels.map((_, output) => Number(keyed.some(({ tag }) => gainsIn(tag)[output] !== 0)));
  const keyframes = keyed.map(({ time, tag }): Keyframe => {
    const [left = 0, right = 0] = gainsIn(tag).map((gain, output) => (route[output] ? Math.abs(gain) : 1));
    return {
      time,
      value:
        (Math.sign(right - left) * Math.acos(Math.min(left, right) / (Math.max(left, right) || 1))) / (Math.PI / 2),
      shape: 'linear',
    };
  });
  return withCurve({ ...track, route: route.map((gain) => [gain]) }, 'pan', { value: 0, keys: keyframes });
}

export function withAutomation(bare: Track, tag: Tag, format: Format, dialect: Dialect, notes: Notes): Track {
  if (bare.kind === 'subtitle') return bare;
  const units = new Units(bare.kind, format);
  let track = bare;
  for (const [name, container] of Object.entries(CONTAINERS[bare.kind])) {
    const control = controlsOf(bare).get(name) as Control;
    const [, device = '', axis] = /^(CAMERA|PROJECTOR)_(.)$/.exec(container) ?? [];
    const earlyZoom = `${device.charAt(0)}ZOOMAUTOS`;
    const curve =
      !axis || tag.has(container)
        ? readCurve(tag.child(container), control, units, dialect)
        : axis === 'Z' && tag.has(earlyZoom)
          ? readCurve(tag.child(earlyZoom), control, units, dialect)
          : readCurve(tag.child(`${device}AUTOS`), control, units, dialect, axis);
    track = withCurve(
      track,
      name,
      name === 'fade' && bare.kind === 'audio' && dialect.isHv ? withHvSilence(curve) : curve,
    );
  }
  const plays = readCurve(tag.child('PLAYAUTOS'), choiceControl(['off', 'on'], 1), units, dialect);
  if (plays.keys.length === 0) track = { ...track, play: track.play && plays.value === 1 };
  else {
    const mutes = curveOf(track, 'mute');
    const times = [...new Set([...plays.keys, ...mutes.keys].map(({ time }) => time))].sort((a, b) => a - b);
    track = withCurve(track, 'mute', {
      value: 0,
      keys: times.map((time) => ({
        time,
        value: Math.max(valueAt(mutes, time), 1 - valueAt(plays, time)),
        shape: 'step',
      })),
    });
  }
  return bare.kind === 'audio' ? withPan(track, tag.child('PANAUTOS'), format, units, notes) : track;
}

/**
 * Writes every segment as a free Bézier curve. A jump takes one frame or sample, which every Cinelerra fork can read.
 */
function printCurve(curve: Curve, control: Control, units: Units): string[] {
  const knots = knotsOf(curve.keys);
  const byPosition = new Map<number, Omit<Knot, 'time' | 'holds'>>();
  for (const [index, knot] of knots.entries()) {
    const [position, before, { value }] = [units.count(knot.time), knots[index - 1], knot];
    const jumps = !control.choices && before !== undefined && (before.holds || before.time === knot.time);
    const arriving = byPosition.get(position) ?? (before && { value: before.value, arrive: before.value });
    // A choice that changes at its first keyframe needs an earlier one for the value that it had.
    if (control.choices && index === 1 && before?.time === knot.time && arriving)
      byPosition.set(0, { ...arriving, leave: arriving.value });
    if (jumps && arriving && position > 0 && !byPosition.has(position - 1))
      byPosition.set(position - 1, { ...arriving, leave: arriving.value });
    byPosition.set(position, { value, arrive: jumps ? value : knot.arrive, leave: knot.holds ? value : knot.leave });
  }
  const fallback = { value: curve.value, arrive: curve.value, leave: curve.value };
  return [[0, fallback] as const, ...[...byPosition].sort(([a], [b]) => a - b)].map(
    ([POSITION, { value, arrive, leave }]) =>
      printTag('AUTO', {
        POSITION,
        VALUE: value,
        ...(!control.choices && {
          CONTROL_IN_VALUE: (arrive - value) / 2,
          CONTROL_OUT_VALUE: (leave - value) / 2,
          TANGENT_MODE: 3,
        }),
      }),
  );
}

function printPan(track: Track, { channels }: Format, units: Units): string {
  const pan = curveOf(track, 'pan');
  const route = routeOf(track, ['FC'], channels);
  const autos = [{ time: ZERO, value: pan.value }, ...pan.keys].map(({ time, value }, index) => {
    // Cinelerra keeps one keyframe for each position, so a jump takes one sample.
    const jumps = time > 0 && pan.keys[index]?.time === time;
    const gains = channels.map(
      (speaker, output) =>
        (route[output]?.[0] ?? 0) * (speaker.endsWith(value > 0 ? 'L' : 'R') ? Math.cos((value * Math.PI) / 2) : 1),
    );
    const [left = 1, right = left] = gains;
    return printTag('AUTO', {
      POSITION: units.count(time) - Number(jumps),
      HANDLE_X: Math.round(50 + 50 * (right - left)),
      HANDLE_Y: 50,
      ...Object.fromEntries(gains.map((gain, output) => [`VALUE${output}`, Number(gain.toFixed(6))])),
    });
  });
  return printTag('PANAUTOS', {}, autos);
}

export function printAutomation(track: Track, format: Format): string[] {
  if (track.kind === 'subtitle') return [];
  const units = new Units(track.kind, format);
  const own = Object.entries(CONTAINERS[track.kind]).map(([name, container]) =>
    printTag(container, {}, printCurve(curveOf(track, name), controlsOf(track).get(name) as Control, units)),
  );
  return track.kind === 'audio' ? [...own, printPan(track, format, units)] : own;
}
