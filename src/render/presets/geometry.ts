import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '../../base/errors.ts';
import { MAX_PICTURE_SIDE } from '../../project/limits.ts';
import type { Colour, Format, Size } from '../../project/types.ts';
import type { Rate, Ratio } from '../../time/rate.ts';
import { reduceRatio, sameRatio, valueOfRatio } from '../../time/rate.ts';
import { displaySizeOf } from '../output/images.ts';

/** How an output's picture differs from the project's. */
export interface OutputGeometry {
  readonly isForDisc?: boolean | undefined;
  /**
   * `1280x720` exactly, or keeping the picture's shape: `1280x`, `x720`, `720p` for its shorter side, or `50%`. With
   * `max-` in front, a picture that is within that size keeps its own.
   */
  readonly size?: string | undefined;
  readonly rate?: Rate | undefined;
  /** The display aspect ratio. */
  readonly aspect?: Ratio | undefined;
}

/** The pixel aspect ratio that gives a picture of this size the display aspect ratio `shape`. */
export function pixelAspectFor(shape: Ratio | 'auto', { width, height }: Size): Ratio {
  const exact = shape === 'auto' ? { num: 1, den: 1 } : reduceRatio(shape.num * height, shape.den * width);
  if (valueOfRatio(exact) < 0.1 || valueOfRatio(exact) > 10)
    throw new UsageError(`That aspect ratio differs more than tenfold from ${width}×${height}.`);
  return Math.max(exact.num, exact.den) < 65_536 ? exact : reduceRatio(Math.round(valueOfRatio(exact) * 6000), 6000);
}

function sizeFor(text: string, from: Size): Size {
  const [, limit] = /^\s*max-(.*)$/i.exec(text) ?? [];
  if (limit === undefined) return scaledSize(text, from);
  const size = scaledSize(limit, from);
  return size.width >= from.width && size.height >= from.height ? from : size;
}

function scaledSize(text: string, from: Size): Size {
  const [, width, height, amount, unit] = /^(?:(\d+)?[x×*](\d+)?|(\d+)([p%]))$/.exec(text.trim().toLowerCase()) ?? [];
  const scale = width
    ? Number(width) / from.width
    : height
      ? Number(height) / from.height
      : Number(amount) / (unit === '%' ? 100 : Math.min(from.width, from.height));
  const even = (side: number): number => Math.max(2, 2 * Math.round((side * scale) / 2));
  const size = { width: Number(width ?? even(from.width)), height: Number(height ?? even(from.height)) };
  if (scale > 0 && [size.width, size.height].every((side) => side >= 2 && side <= MAX_PICTURE_SIDE)) return size;
  throw new UsageError(
    `"${text}" is not a size with sides from 2 to ${MAX_PICTURE_SIDE}; write it as in 1280x720, 1280x, 720p or 50%.`,
  );
}

export function checkedSize(text: string): string {
  sizeFor(text, { width: 1000, height: 1000 });
  return text;
}

/** The colour space for a disc. Players infer it from the height, whatever the stream says. */
function discColourOf(height: number): Colour {
  const system = height > 576 ? 'bt709' : height > 480 ? 'bt470bg' : 'smpte170m';
  return { matrix: system, primaries: system, transfer: height > 576 ? 'bt709' : 'smpte170m', range: 'limited' };
}

/** The output's format. Returns `format` itself if the geometry changes nothing. */
export function applyGeometry(format: Format, { size, rate, aspect, isForDisc }: OutputGeometry = {}): Format {
  const { width, height } = size === undefined ? format : sizeFor(size, displaySizeOf(format));
  const pixelAspect =
    size === undefined && !aspect ? format.pixelAspect : pixelAspectFor(aspect ?? 'auto', { width, height });
  const frameRate = rate ?? format.frameRate;
  const keepsFields = height === format.height && sameRatio(frameRate, format.frameRate);
  const colour = isForDisc ? discColourOf(height) : format.colour;
  if (
    keepsFields &&
    width === format.width &&
    sameRatio(pixelAspect, format.pixelAspect) &&
    isDeepStrictEqual(colour, format.colour)
  )
    return format;
  return { ...format, width, height, pixelAspect, frameRate, colour, scan: keepsFields ? format.scan : 'progressive' };
}
