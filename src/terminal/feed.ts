import { isDeepStrictEqual } from 'node:util';
import { clamp } from '../base/numbers.ts';
import type { PictureForm, PictureRequest, PictureTile } from '../engine/types.ts';
import { IMAGE_ENCODINGS } from '../render/output/images.ts';
import { optionsOf } from '../render/presets/ffmpeg-options.ts';
import type { Image, Placement } from './graphics.ts';
import { canBeTiled } from './graphics.ts';
import type { Link } from './link.ts';
import type { QualityLevel } from './quality-controller.ts';
import { QualityController } from './quality-controller.ts';
import type { Screen } from './screen.ts';

/** What the engine is asked for, and how its answer becomes an image. */
export interface PendingImage {
  readonly request: Pick<PictureRequest, 'width' | 'height' | 'form' | 'coarseness' | 'cutting'>;
  fulfil(tiles: readonly PictureTile[]): Image;
}

/** About what a pixel at full quality takes on the link, in bytes. */
const BYTES_PER_PIXEL = { sixel: 1.3, kitty: 2, iterm: 0.7, blocks: 0 } as const;
/** About what half a cell of a moving picture takes. */
const BYTES_PER_HALF_BLOCK = 4;
/** A smaller piece would be mostly palette. */
const MIN_TILE_CELLS = 24;
/** A noisy picture can take this many times the usual bytes. */
const WORST_CASE_FACTOR = 3;

function formFor({ protocol, form }: Placement, level: QualityLevel | undefined): PictureForm {
  if (form.kind === 'sixel') return { ...form, colours: Math.min(form.colours, level?.colours ?? Infinity) };
  if (protocol === 'kitty')
    return level ? { kind: 'paletted', colours: level.colours } : { kind: 'image', encoding: IMAGE_ENCODINGS.png };
  if (protocol !== 'iterm' || !level) return form;
  const step = Math.round(4 + 2 * level.coarseness);
  const options = optionsOf({ qmin: step, qmax: step });
  return { kind: 'image', encoding: { codec: 'mjpeg', format: 'yuvj420p', options } };
}

/** A terminal that stretches pictures gets fewer pixels to each cell; any other gets fewer cells. */
function scaleLayout(
  { box, cell, pixels, stretches }: Placement,
  scale: number,
): Pick<Placement, 'box' | 'cell' | 'pixels'> {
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

/** The images for one place on the screen, each as good as the link allows. */
export class Feed {
  private readonly canvas = ++lastCanvasId;
  private readonly qualityController = new QualityController();
  /** The last that the engine made; absent while it is making another. */
  private last: Image | undefined;
  /** The engine has kept a copy of it. */
  private engineHasLast = false;

  constructor(
    private readonly screen: Screen,
    private readonly link: Link,
  ) {}

  isBandwidthLimited({ form }: Placement): boolean {
    return this.link.isSlow && form.kind !== 'rgb';
  }

  /** The link is known to be slow, so a small picture should go ahead of the full one. */
  needsDraft(layout: Placement): boolean {
    return this.isBandwidthLimited(layout) && !this.link.awaitsMeasurement;
  }

  /** A picture made now would be sent at once, and not go stale in a queue. */
  get isReady(): boolean {
    // Strips that are still to go would leave it no room, and it takes their place.
    return this.last && this.screen.isSending(this.last)
      ? this.last.isProgressive && this.last.pieces.length > 1
      : this.link.hasRoom;
  }

  async ready(): Promise<void> {
    while (!this.isReady) await this.screen.progress();
  }

  /** `moving` pictures share the link between them. */
  order(layout: Placement, quality: PictureRequest['quality'], movingCount: number): PendingImage {
    const { protocol, stretches, box, hidden } = layout;
    const isLimited = this.isBandwidthLimited(layout);
    const budget = this.link.slice / movingCount;
    const area = layout.pixels.width * layout.pixels.height;
    const resizes = protocol === 'sixel' || stretches;
    const level = isLimited && quality === 'draft' && resizes ? this.qualityController.choose(area, budget) : undefined;
    const isTiled = canBeTiled(layout);
    const maxBytes = layout.largestPiece / WORST_CASE_FACTOR;
    // A picture that cannot be cut into pieces must be small enough to go as one.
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
      fulfil: (encoded) => {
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
          pieces: tiles,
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
