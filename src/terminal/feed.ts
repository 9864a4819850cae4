import { isDeepStrictEqual } from 'node:util';
import { clamp } from '../base/numbers.ts';
import type { PictureForm, PictureRequest, PictureTile } from '../engine/types.ts';
import { IMAGE_ENCODINGS } from '../render/output/images.ts';
import { optionsOf } from '../render/presets/ffmpeg-options.ts';
import type { Image, Placement } from './graphics.ts';
import { canBeCut } from './graphics.ts';
import type { Link } from './link.ts';
import type { Screen } from './screen.ts';
import type { Economy } from './thrift.ts';
import { Thrift } from './thrift.ts';

/** What the engine is asked for, and how its answer becomes an image. */
export interface Order {
  readonly request: Pick<PictureRequest, 'width' | 'height' | 'form' | 'coarseness' | 'cutting'>;
  fulfil(pieces: readonly PictureTile[]): Image;
}

/** About what a pixel at full quality takes on the link, in bytes. */
const BEST_COSTS = { sixel: 1.3, kitty: 2, iterm: 0.7, blocks: 0 } as const;
/** About what half a cell of a moving picture takes. */
const BLOCK_COST = 4;
/** A smaller piece would be mostly palette. */
const FEWEST_CELLS = 24;
/** A noisy picture can take this many times the usual bytes. */
const WORST_CASE = 3;

function formFor({ protocol, form }: Placement, economy: Economy | undefined): PictureForm {
  if (form.kind === 'sixel') return { ...form, colours: Math.min(form.colours, economy?.colours ?? Infinity) };
  if (protocol === 'kitty')
    return economy ? { kind: 'paletted', colours: economy.colours } : { kind: 'image', encoding: IMAGE_ENCODINGS.png };
  if (protocol !== 'iterm' || !economy) return form;
  const step = Math.round(4 + 2 * economy.coarseness);
  const options = optionsOf({ qmin: step, qmax: step });
  return { kind: 'image', encoding: { codec: 'mjpeg', format: 'yuvj420p', options } };
}

/** A terminal that stretches pictures gets fewer pixels to each cell; any other gets fewer cells. */
function shrunk(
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

let canvases = 0;

/** The images for one place on the screen, each as good as the link allows. */
export class Feed {
  private readonly canvas = ++canvases;
  private readonly thrift = new Thrift();
  /** The last that the engine made; absent while it is making another. */
  private last: Image | undefined;
  /** The engine has kept a copy of it. */
  private remembered = false;

  constructor(
    private readonly screen: Screen,
    private readonly link: Link,
  ) {}

  isSparing({ form }: Placement): boolean {
    return this.link.isSlow && form.kind !== 'rgb';
  }

  /** The link is known to be slow, so a small picture should go ahead of the full one. */
  needsDraft(placement: Placement): boolean {
    return this.isSparing(placement) && !this.link.isUntried;
  }

  /** A picture made now would be sent at once, and not go stale in a queue. */
  get isReady(): boolean {
    // Strips that are still to go would leave it no room, and it takes their place.
    return this.last && this.screen.isSending(this.last)
      ? this.last.gradual && this.last.pieces.length > 1
      : this.link.hasRoom;
  }

  async ready(): Promise<void> {
    while (!this.isReady) await this.screen.progress();
  }

  /** `moving` pictures share the link between them. */
  order(placement: Placement, quality: PictureRequest['quality'], moving: number): Order {
    const { protocol, stretches, box, hidden } = placement;
    const sparing = this.isSparing(placement);
    const slice = this.link.slice / moving;
    const area = placement.pixels.width * placement.pixels.height;
    const resizes = protocol === 'sixel' || stretches;
    const economy = sparing && quality === 'draft' && resizes ? this.thrift.choose(area, slice) : undefined;
    const cuts = canBeCut(placement);
    const largest = placement.largestPiece / WORST_CASE;
    // A picture that cannot be cut into pieces must be small enough to go as one.
    const fitting = cuts || protocol === 'blocks' ? 1 : Math.sqrt(largest / (area * BEST_COSTS[protocol]));
    const { box: covers, cell, pixels } = shrunk(placement, Math.min(economy?.scale ?? 1, fitting));
    const form = sparing && resizes ? formFor(placement, economy) : placement.form;
    const piece = Math.min(sparing && quality === 'best' ? slice : Infinity, largest);
    const affordable = Math.floor(piece / (cell.width * cell.height * BEST_COSTS[protocol]));
    const cells = Math.min(Math.max(affordable, FEWEST_CELLS), covers.width * covers.height);
    const follows =
      cuts &&
      economy !== undefined &&
      this.remembered &&
      this.last !== undefined &&
      this.screen.holds(this.last) &&
      isDeepStrictEqual([this.last.covers, this.last.hidden], [covers, hidden]);
    const coarseness = protocol === 'blocks' ? clamp((area * BLOCK_COST) / slice, 1, 8) : economy?.coarseness;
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
        cutting: cuts ? { cell, cells, canvas: sparing ? this.canvas : 0, follows, hidden: holes } : undefined,
      },
      fulfil: (made) => {
        const sent = made.reduce((sum, { width, height }) => sum + width * height, 0);
        const bytes = made.reduce((sum, each) => sum + each.bytes.length, 0) * (protocol === 'sixel' ? 1 : 4 / 3);
        const share = sent / (pixels.width * pixels.height);
        if (economy) this.thrift.learn(economy, bytes, sent, follows ? share : undefined);
        const pieces = made.map(({ x, y, width, height, bytes }) => ({
          box: {
            x: covers.x + x / cell.width,
            y: covers.y + y / cell.height,
            width: Math.ceil(width / cell.width),
            height: Math.ceil(height / cell.height),
          },
          pixels: { width, height },
          bytes,
        }));
        this.last = { form, covers, pieces, hidden, whole: !follows || share === 1, gradual: quality === 'best' };
        this.remembered = sparing;
        return this.last;
      },
    };
  }
}
