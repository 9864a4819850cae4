// Decides the size, encoding and tiling of each preview picture, to suit the terminal and the link's bandwidth.

import { isDeepStrictEqual } from 'node:util';
import { clamp } from '../base/numbers.ts';
import type { PictureForm, PictureRequest, PictureTile } from '../engine/types.ts';
import { IMAGE_ENCODINGS } from '../render/output/images.ts';
import { optionsOf } from '../render/presets/ffmpeg-options.ts';
import type { Image, PictureLayout } from './graphics.ts';
import { canBeTiled } from './graphics.ts';
import type { Link } from './link.ts';
import type { QualityLevel } from './quality-controller.ts';
import { QualityController } from './quality-controller.ts';
import type { Screen } from './screen.ts';

/** A request for the engine, with the function that turns the engine's tiles into an image. */
export interface PendingImage {
  readonly request: Pick<PictureRequest, 'width' | 'height' | 'form' | 'coarseness' | 'cutting'>;
  toImage(tiles: readonly PictureTile[]): Image;
}

/** The typical bytes sent per pixel at full quality. */
const BYTES_PER_PIXEL = { sixel: 1.3, kitty: 2, iterm: 0.7, blocks: 0 } as const;
/** The typical bytes sent per half-block during playback. */
const BYTES_PER_HALF_BLOCK = 4;
/** A smaller tile would spend most of its bytes on the palette. */
const MIN_TILE_CELLS = 24;
/** A noisy picture can take this many times the usual bytes. */
const WORST_CASE_FACTOR = 3;

function formFor({ protocol, form }: PictureLayout, level: QualityLevel | undefined): PictureForm {
  if (form.kind === 'sixel') return { ...form, colours: Math.min(form.colours, level?.colours ?? Infinity) };
  if (protocol === 'kitty')
    return level ? { kind: 'paletted', colours: level.colours } : { kind: 'image', encoding: IMAGE_ENCODINGS.png };
  if (protocol !== 'iterm' || !level) return form;
  const step = Math.round(4 + 2 * level.coarseness);
  const options = optionsOf({ qmin: step, qmax: step });
  return { kind: 'image', encoding: { codec: 'mjpeg', format: 'yuvj420p', options } };
}

/**
 * Scales a picture down. If the terminal stretches pictures, each cell gets fewer pixels; otherwise the picture covers
 * fewer cells.
 */
function scaleLayout(
  { box, cell, pixels, stretches }: PictureLayout,
  scale: number,
): Pick<PictureLayout, 'box' | 'cell' | 'pixels'> {
  const all = { ...box, x: 0, y: 0 };
  if (scale === 1) return { box: all, cell, pixels };
  if (stretches) {
    const [width = 1, height = 1] = [cell.width, cell.height].map((side) => Math.max(1, Math.round(side * scale)));
    return { box: all, cell: { width, height }, pixels: { width: width * box.width, height: height * box.height } };
  }
  const height = Math.min(pixels.height, 6 * Math.max(1, Math.round((pixels.height * scale) / 6)));
  const width = Math.max(1, Math.round((pixels.width * height) / pixels.height));
  const [columns, rows] = [Math.ceil(width / cell.width), Math.ceil(height / cell.height)];
  return {
    box: { x: (box.width - columns) >> 1, y: (box.height - rows) >> 1, width: columns, height: rows },
    cell,
    pixels: { width, height },
  };
}

let lastCanvasId = 0;

/** Prepares the successive images for one place on the screen, each at the best quality that the link allows. */
export class PictureStream {
  private readonly canvas = ++lastCanvasId;
  private readonly qualityController = new QualityController();
  /** The latest image from the engine. Unset while the engine is making the next one. */
  private last: Image | undefined;
  /** The engine has kept a copy of the latest image, so it can encode only what changes. */
  private engineHasLast = false;

  constructor(
    private readonly screen: Screen,
    private readonly link: Link,
  ) {}

  isBandwidthLimited({ form }: PictureLayout): boolean {
    return this.link.isSlow && form.kind !== 'rgb';
  }

  /** Whether the link is known to be slow, so that a small draft should be sent before the full picture. */
  needsDraft(layout: PictureLayout): boolean {
    return this.isBandwidthLimited(layout) && !this.link.awaitsMeasurement;
  }

  /** Whether a picture made now would be sent at once, rather than go stale in a queue. */
  get isReady(): boolean {
    // A progressive image fills the link until its last tile is sent, so a new picture replaces the unsent tiles.
    return this.last && this.screen.isSending(this.last)
      ? this.last.isProgressive && this.last.tiles.length > 1
      : this.link.hasRoom;
  }

  async ready(): Promise<void> {
    while (!this.isReady) await this.screen.progress();
  }

  /** `movingCount` is the number of playing pictures that share the link's bandwidth. */
  prepareRequest(layout: PictureLayout, quality: PictureRequest['quality'], movingCount: number): PendingImage {
    const { protocol, stretches, box, hidden } = layout;
    const isLimited = this.isBandwidthLimited(layout);
    const budget = this.link.byteBudget / movingCount;
    const area = layout.pixels.width * layout.pixels.height;
    const resizes = protocol === 'sixel' || stretches;
    const level = isLimited && quality === 'draft' && resizes ? this.qualityController.choose(area, budget) : undefined;
    const isTiled = canBeTiled(layout);
    const maxBytes = layout.maxTileBytes / WORST_CASE_FACTOR;
    // A picture that cannot be tiled must be small enough to fit in one escape sequence.
    const maxScale = isTiled || protocol === 'blocks' ? 1 : Math.sqrt(maxBytes / (area * BYTES_PER_PIXEL[protocol]));
    const { box: covers, cell, pixels } = scaleLayout(layout, Math.min(level?.scale ?? 1, maxScale));
    const form = isLimited && resizes ? formFor(layout, level) : layout.form;
    const tileBytes = Math.min(isLimited && quality === 'best' ? budget : Infinity, maxBytes);
    const cellsInBudget = Math.floor(tileBytes / (cell.width * cell.height * BYTES_PER_PIXEL[protocol]));
    const cells = Math.min(Math.max(cellsInBudget, MIN_TILE_CELLS), covers.width * covers.height);
    const follows =
      isTiled &&
      level !== undefined &&
      this.engineHasLast &&
      this.last !== undefined &&
      this.screen.acceptsDeltaOn(this.last) &&
      isDeepStrictEqual([this.last.covers, this.last.hidden], [covers, hidden]);
    const coarseness = protocol === 'blocks' ? clamp((area * BYTES_PER_HALF_BLOCK) / budget, 1, 8) : level?.coarseness;
    const holes = hidden.map(({ x, y, width, height }) => ({
      x: (x - box.x - covers.x) * cell.width,
      y: (y - box.y - covers.y) * cell.height,
      width: width * cell.width,
      height: height * cell.height,
    }));
    this.last = undefined;
    return {
      request: {
        ...pixels,
        form,
        coarseness,
        cutting: isTiled ? { cell, cells, canvas: isLimited ? this.canvas : 0, follows, hidden: holes } : undefined,
      },
      toImage: (encoded) => {
        const sentPixels = encoded.reduce((sum, { width, height }) => sum + width * height, 0);
        const bytes = encoded.reduce((sum, each) => sum + each.bytes.length, 0) * (protocol === 'sixel' ? 1 : 4 / 3);
        const changedFraction = sentPixels / (pixels.width * pixels.height);
        if (level) this.qualityController.record(level, bytes, sentPixels, follows ? changedFraction : undefined);
        const tiles = encoded.map(({ x, y, width, height, bytes }) => ({
          box: {
            x: covers.x + x / cell.width,
            y: covers.y + y / cell.height,
            width: Math.ceil(width / cell.width),
            height: Math.ceil(height / cell.height),
          },
          pixels: { width, height },
          bytes,
        }));
        this.last = {
          form,
          covers,
          tiles: tiles,
          hidden,
          isComplete: !follows || changedFraction === 1,
          isProgressive: quality === 'best',
        };
        this.engineHasLast = isLimited;
        return this.last;
      },
    };
  }
}
