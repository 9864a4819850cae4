// Picture geometry, as in Cinelerra: the camera places the source on the track, and the projector places the track on
// the output.

import { fittedSizeOf } from '../project/clip-geometry.ts';
import { controlValueAt } from '../project/controls.ts';
import { clipAt, sizeOf, streamOf } from '../project/timeline.ts';
import type { Format, Project, Size, Track } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { setFormat } from './format.ts';
import { trackParameters, withAllValues, withParameters } from './keyframes.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rectangle extends Point, Size {}

export const DEVICES = ['camera', 'projector'] as const;
export type Device = (typeof DEVICES)[number];

export const JUSTIFICATIONS = [
  'top-left',
  'top',
  'top-right',
  'left',
  'centre',
  'right',
  'bottom-left',
  'bottom',
  'bottom-right',
] as const;
export type Justification = (typeof JUSTIFICATIONS)[number];

export function settingOf(track: Track, device: Device, time: Flicks): Point & { readonly zoom: number } {
  const [x = 0, y = 0, zoom = 1] = ['x', 'y', 'zoom'].map((part) => controlValueAt(track, `${device}-${part}`, time));
  return { x, y, zoom };
}

/** The rectangle that the track covers, in the output's pixels. */
export function projectedBox(track: Track, format: Format, time: Flicks): Rectangle {
  const { x, y, zoom } = settingOf(track, 'projector', time);
  const [width, height] = [sizeOf(track, format).width * zoom, sizeOf(track, format).height * zoom];
  return { x: x + (format.width - width) / 2, y: y + (format.height - height) / 2, width, height };
}

/**
 * The size of the footage at `time`, and its size on the track before the camera zooms. The engine rounds the same way.
 */
export function fittedSizeAt(track: Track, format: Format, time: Flicks): { source: Size; fitted: Size } {
  const own = sizeOf(track, format);
  const placed = clipAt(track, time);
  const source = placed && streamOf(placed.clip);
  if (!placed || source?.kind !== 'video') return { source: own, fitted: own };
  return { source, fitted: fittedSizeOf(format, track, placed.clip, 'track') };
}

/** The x and y at which the camera's or the projector's picture touches the edges named by `where`, at that zoom. */
export function justifiedPosition(
  track: Track,
  format: Format,
  time: Flicks,
  device: Device,
  where: Justification,
  zoom: number,
): Point {
  const index = JUSTIFICATIONS.indexOf(where);
  const { source, fitted } = fittedSizeAt(track, format, time);
  const own = sizeOf(track, format);
  const offset = (side: keyof Size, way: number): number =>
    (way / 2) *
    (device === 'projector' ? format[side] - own[side] * zoom : source[side] * (1 - own[side] / (fitted[side] * zoom)));
  return { x: offset('width', (index % 3) - 1), y: offset('height', Math.floor(index / 3) - 1) };
}

/**
 * Crops the output to a rectangle. Every track keeps its size, and its projector moves so that the picture stays put.
 */
export function crop(project: Project, { x, y, width, height }: Rectangle): Project {
  const { format } = project;
  const shifts: Readonly<Record<string, number>> = {
    'projector-x': (format.width - width) / 2 - x,
    'projector-y': (format.height - height) / 2 - y,
  };
  const tracks = project.tracks.map((track) => {
    if (track.kind !== 'video') return track;
    const parameters = trackParameters(track).filter(({ name }) => name in shifts);
    const moved = parameters.map((parameter) => ({
      ...parameter,
      curve: withAllValues(parameter, (value) => value + (shifts[parameter.name] ?? 0)),
    }));
    return { ...withParameters(track, moved), size: sizeOf(track, format) };
  });
  return setFormat({ ...project, tracks }, { ...format, width, height });
}
