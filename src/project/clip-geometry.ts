// Where a clip's picture lies on its track. native/compositor/placement.cpp places it in the same way.
import { valueOfRatio } from '../time/rate.ts';
import type { CLIP_FITS } from './clip-controls.ts';
import { sizeOf, streamOf } from './timeline.ts';
import type { Clip, Format, Size, Track } from './types.ts';

/** The size of a clip's picture on its track at a scale of 100. A clip with no footage fills the track. */
export function fittedSizeOf(format: Format, track: Track, clip: Clip, own: (typeof CLIP_FITS)[number]): Size {
  const { width, height } = sizeOf(track, format);
  const stream = streamOf(clip);
  const fit = own === 'track' ? track.fit : own;
  if (stream?.kind !== 'video' || fit === 'stretch') return { width, height };
  if (fit === 'none') return { width: stream.width, height: stream.height };
  const pixelAspect = valueOfRatio(stream.pixelAspect) / valueOfRatio(format.pixelAspect);
  const relative = (pixelAspect * stream.width) / stream.height / (width / height);
  // Bars end on even pixels, so that they are sharp.
  const side = (whole: number, share: number): number => {
    if ((fit === 'fill') === share < 1) return whole;
    const quarter = (whole * (1 - share)) / 4;
    return whole - 4 * Math.min(Math.sign(quarter) * Math.round(Math.abs(quarter)), Math.floor((whole - 1) / 4));
  };
  return { width: side(width, relative), height: side(height, 1 / relative) };
}
