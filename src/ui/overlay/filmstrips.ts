// Chooses the frames of a clip's filmstrip, and puts them behind the clip's cells.
import { memoized } from '../../base/memo.ts';
import { clamp, firstIndexWhere } from '../../base/numbers.ts';
import type { FrameRequest } from '../../editor/background/filmstrip-frames.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { columnOf } from '../../editor/core/viewport.ts';
import { sourceTimeAt, streamKey, streamOf } from '../../project/timeline.ts';
import type { Clip, Size, Track, VideoStream } from '../../project/types.ts';
import type { Bitmap } from '../../terminal/bitmap.ts';
import type { Flicks } from '../../time/flicks.ts';
import { earlier, flicks, ZERO } from '../../time/flicks.ts';
import { startOfUnit, unitAt } from '../../time/rate.ts';
import type { ClipSpan } from '../clip-spans.ts';
import type { Canvas } from './canvas.ts';
import { fadeLevelAt, showsFades } from './clip-settings.ts';

/** Where filmstrips get their frames, and the form in which the terminal needs them. */
export interface FilmstripSupply {
  /** A cell's height over its width, on the screen. */
  readonly cellAspect: number;
  /** The pixels of a frame for each cell. */
  readonly cell: Size;
  readonly colours: number;
  lookUp(request: FrameRequest): Bitmap | undefined;
}

export function hasFilmstrips({ view: { preferences } }: EditorState, { kind, draw }: Track): boolean {
  return kind === 'video' && draw && preferences.filmstrips === 'on';
}

/** The number between two others that has the most zeros at its end in binary. */
function roundestBetween(low: number, high: number): number {
  let step = 1;
  while (step <= high && Math.ceil(low / (2 * step)) * 2 * step <= high) step *= 2;
  return Math.ceil(low / step) * step;
}

/**
 * The frame that stands for the source times between `from` and `to`. An I-frame is the quickest to decode. Otherwise a
 * round frame number is taken, since the same one is likely to serve after a zoom or a trim.
 */
function frameBetween(stream: VideoStream, iFrames: ArrayLike<number>, from: Flicks, to: Flicks): Flicks {
  if (stream.still) return ZERO;
  const { frameRate, start, end } = stream;
  const numberAt = (time: number): number => unitAt(flicks(Math.max(0, time)), frameRate);
  const half = startOfUnit(1, frameRate) / 2;
  const inStream = (time: number): number => numberAt(clamp(time, start + half, end - half));
  const [low, high] = [inStream(Math.min(from, to)), inStream(Math.max(from, to))];
  const iFrame = iFrames[firstIndexWhere(iFrames, (time) => numberAt(time + half) >= low)];
  const nearest = iFrame === undefined ? Infinity : numberAt(iFrame + half);
  return startOfUnit(nearest <= high ? nearest : roundestBetween(low, high), frameRate);
}

/** The I-frames of a clip's footage, or undefined if no frames can be chosen from that footage yet. */
function iFramesOf({ document, tasks }: EditorState, { media, stream }: Clip): ArrayLike<number> | undefined {
  if (media.kind === 'none' || document.resolvedMedia.offline.has(media.path)) return undefined;
  return media.kind === 'file' ? tasks.iFrames.get(streamKey(media.path, stream)) : [];
}

/** In half-blocks, narrower frames would make mere stripes. */
const MIN_FRAME_PIXELS = 4;
const RAMP_COLOURS = [0x000000, 0xffffff];
const MAX_RAMPS_PER_FRAME = 8;
/** The terminal is sent a bitmap again unless it is the same object, so those with ramps are kept too. */
const rampedVersionsOf = memoized((_frame: Bitmap) => new Map<string, Bitmap>());

/** Blacks out a frame above a fade's ramp, and draws the ramp in white where the frame is tall enough. */
function withRamp(frame: Bitmap, levelAt: (fraction: number) => number): Bitmap {
  const { width, height, palette } = frame;
  const tops = Array.from({ length: width }, (_, x) => Math.round(height * (1 - levelAt((x + 0.5) / width))));
  if (tops.every((top) => top === 0)) return frame;
  const versions = rampedVersionsOf(frame);
  const known = versions.get(tops.join());
  if (known) return known;
  const indices = frame.indices.map((index, pixel) => {
    const above = (tops[pixel % width] ?? 0) - Math.floor(pixel / width);
    return above <= 0 ? index : palette.length + (above === 1 && height > 10 ? 1 : 0);
  });
  const ramped = { width, height, indices, palette: [...palette, ...RAMP_COLOURS] };
  if (versions.size >= MAX_RAMPS_PER_FRAME) versions.clear();
  versions.set(tops.join(), ramped);
  return ramped;
}

/** The frames count from the clip's start, so scrolling and moving the clip need no new ones. */
export function paintFilmstrip(
  canvas: Canvas,
  state: EditorState,
  track: Track,
  { placed, first, end }: ClipSpan,
  { cell, cellAspect, colours, lookUp }: FilmstripSupply,
  tint: number,
): void {
  const { clip } = placed;
  const [stream, iFrames] = [streamOf(clip), iFramesOf(state, clip)];
  if (stream?.kind !== 'video' || !iFrames || canvas.height < 1) return;
  const { viewport } = state.view;
  const aspect = (stream.width * stream.pixelAspect.num) / (stream.height * stream.pixelAspect.den);
  const columns = clamp(
    Math.round(canvas.height * cellAspect * aspect),
    Math.max(2, MIN_FRAME_PIXELS / cell.width),
    12 * canvas.height,
  );
  const size = { width: columns * cell.width, height: canvas.height * cell.height };
  // The clip's first column shows its edge.
  const origin = columnOf(viewport, placed.start) + 1;
  const sourceAt = (offset: number): Flicks =>
    sourceTimeAt(track, placed, earlier(flicks(placed.start + offset), flicks(placed.end - viewport.perColumn / 2)));
  for (let index = Math.max(0, Math.floor((first - origin) / columns)); origin + index * columns < end; index++) {
    const [left, length] = [origin + index * columns, columns * viewport.perColumn];
    // The first frame of the strip is the one that the clip starts on.
    const from = sourceAt(index === 0 ? 0 : index * length + viewport.perColumn);
    const time = frameBetween(stream, iFrames, from, index === 0 ? from : sourceAt((index + 1) * length));
    const frame = lookUp({
      media: clip.media,
      stream,
      time,
      colours: Math.max(1, colours - RAMP_COLOURS.length),
      ...size,
    });
    if (!frame) continue;
    const bitmap = showsFades(state, clip)
      ? withRamp(frame, (fraction) => fadeLevelAt(viewport, track, placed, left + fraction * columns))
      : frame;
    canvas.shade(Math.max(left, first), Math.min(left + columns, end) - 1, (_, x, row) => ({
      backdrop: { bitmap, cell, column: x - left, row, tint },
    }));
  }
}
