// A request for one picture, and the pieces that come back.
import type { Point } from '../../editing/camera-projector.ts';
import type { Plan } from '../../plan/types.ts';
import type { Size } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import type { Encoding } from './encoding.ts';

export type PictureForm =
  /** The sixel data between the introducer and the terminator. */
  | { readonly kind: 'sixel'; readonly colours: number }
  /** A PNG file with a palette. */
  | { readonly kind: 'paletted'; readonly colours: number }
  /** Packed 24-bit RGB, bare or compressed with zlib. */
  | { readonly kind: 'rgb' | 'deflated-rgb' }
  /** The picture is drawn on the open external display, scaled to fit, and no bytes come back. */
  | { readonly kind: 'display' }
  /** Two 32-bit 0xRRGGBB values a cell, upper then lower. */
  | { readonly kind: 'blocks' }
  | { readonly kind: 'image'; readonly encoding: Encoding };

export type Direction = -1 | 0 | 1;

export const SCOPES = ['waveform', 'vectorscope', 'histogram', 'spectrogram'] as const;

/** A line drawn over the picture. Its points are fractions of the visible area. */
export interface Guide {
  readonly points: readonly Point[];
  readonly colour: number;
}

/** How a picture is cropped or annotated for viewing. */
export interface ViewOptions {
  /** The part that is shown, as fractions of the picture. */
  readonly window?: Readonly<Record<'left' | 'top' | 'right' | 'bottom', number>> | undefined;
  readonly guides?: readonly Guide[] | undefined;
  /** A scope to draw instead of the picture. */
  readonly scope?: (typeof SCOPES)[number] | undefined;
}

/** The loudest samples of a plan's tracks and of its channels. Above 1 is an overload. */
export interface PeakLevels {
  readonly tracks: readonly number[];
  readonly channels: readonly number[];
}

export interface PictureRequest extends ViewOptions {
  readonly plan: Plan;
  /** Set for a thumbnail, which must neither hold up the monitors nor push their frames out of the cache. */
  readonly aside?: boolean;
  readonly time: Flicks;
  /** How long the picture is shown. This sets the tolerance with which the source frame is chosen. */
  readonly span: Flicks;
  /** Which way to read ahead. */
  readonly direction: Direction;
  /** The whole picture is stretched to this size. */
  readonly width: number;
  readonly height: number;
  readonly quality: 'draft' | 'best';
  readonly form: PictureForm;
  /** Values above 1 make a draft merge colours that are further apart, which saves bytes. */
  readonly coarseness?: number | undefined;
  /** If absent, the picture comes in one piece. */
  readonly cutting?: Cutting | undefined;
}

/** How a picture is cut up, along the edges of a terminal's cells. */
export interface Cutting {
  readonly cell: Size;
  /** The most cells in one piece. */
  readonly cells: number;
  /** Identifies a screen area whose last picture the engine remembers; 0 for none. */
  readonly canvas: number;
  /** Set if the terminal still shows the remembered picture, so that only the changes are needed. */
  readonly follows: boolean;
  /** Rectangles that text covers, in pixels. No piece reaches into them. */
  readonly hidden: readonly (Point & Size)[];
}

/** An encoded rectangle of a picture. Its position and size are in pixels. */
export interface PictureTile extends Point, Size {
  readonly bytes: Uint8Array;
}
