// Where a clip's picture is seen on the output, after its own settings and its track's camera and projector.
import { CLIP_FITS, clipCurveOf } from '../project/clip-controls.ts';
import { fittedSizeOf } from '../project/clip-geometry.ts';
import { valueAt } from '../project/curves.ts';
import { streamOf } from '../project/timeline.ts';
import type { Clip, Format, Track } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { valueOfRatio } from '../time/rate.ts';
import type { Justification, Point } from './camera-projector.ts';
import { JUSTIFICATIONS, settingOf } from './camera-projector.ts';

/** In the output's pixels. */
export interface ClipOutline {
  /** The point that the clip is scaled and turned about. */
  readonly centre: Point;
  /** The corners of what the crop leaves, clockwise from the one that is at the top left before any rotation. */
  readonly corners: readonly [Point, Point, Point, Point];
  /** How many of the output's pixels the clip moves for one of its own x or y. */
  readonly zoom: number;
}

/** `time` is on the timeline, and `sourceTime` is the clip's own time there. */
export function outlineOf(format: Format, track: Track, clip: Clip, time: Flicks, sourceTime: Flicks): ClipOutline {
  const at = (name: string): number => valueAt(clipCurveOf(clip.settings, 'video', name), sourceTime);
  const fitted = fittedSizeOf(format, track, clip, CLIP_FITS[at('fit')] ?? 'track');
  const stream = streamOf(clip);
  const footage = stream?.kind === 'video' ? stream : fitted;
  const [camera, projector] = [settingOf(track, 'camera', time), settingOf(track, 'projector', time)];
  const zoom = camera.zoom * projector.zoom;
  const centre = {
    x: format.width / 2 + projector.x + (at('x') - (camera.x * fitted.width) / footage.width) * zoom,
    y: format.height / 2 + projector.y + (at('y') - (camera.y * fitted.height) / footage.height) * zoom,
  };
  const [angle, aspect] = [(at('rotation') * Math.PI) / 180, valueOfRatio(format.pixelAspect)];
  const scale = (zoom * at('scale')) / 100;
  const corner = (across: number, down: number): Point => ({
    x: centre.x + scale * (across * Math.cos(angle) - (down * Math.sin(angle)) / aspect),
    y: centre.y + scale * (across * Math.sin(angle) * aspect + down * Math.cos(angle)),
  });
  const [left, right] = [at('crop-left') - fitted.width / 2, fitted.width / 2 - at('crop-right')];
  const [top, bottom] = [at('crop-top') - fitted.height / 2, fitted.height / 2 - at('crop-bottom')];
  return {
    centre,
    zoom,
    corners: [corner(left, top), corner(right, top), corner(right, bottom), corner(left, bottom)],
  };
}

/** How far to move an outline so that it lies at the edges named by `where`, `margin` pixels inside them. */
export function distanceToPlace(format: Format, { corners }: ClipOutline, where: Justification, margin: number): Point {
  const index = JUSTIFICATIONS.indexOf(where);
  const along = (places: readonly number[], size: number, side: number): number => {
    const [low, high] = [Math.min(...places), Math.max(...places)];
    return [margin - low, (size - low - high) / 2, size - margin - high][side] ?? 0;
  };
  return {
    x: along(
      corners.map(({ x }) => x),
      format.width,
      index % 3,
    ),
    y: along(
      corners.map(({ y }) => y),
      format.height,
      Math.floor(index / 3),
    ),
  };
}
