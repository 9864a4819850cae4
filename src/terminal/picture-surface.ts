// Tracks which tiles of a picture the terminal has been sent, and which kitty images to remove.

import type { Box } from './cells.ts';
import { contains, encloses } from './cells.ts';
import type { Picture } from './graphics.ts';
import { newKittyId, removeKittyImage, tileSequence } from './graphics.ts';

/** Tiles of changes pile up in kitty until a complete image replaces them. This limit forces a complete image. */
const MAX_LAYERS = 60;

/** One place on the screen that shows sixel, kitty or iTerm2 pictures. */
export class PictureSurface {
  /** The cells that currently show pixels, in screen coordinates. */
  drawnBox: Box | undefined;
  private tilesSent = 0;
  private intact = false;
  /** The kitty id of the current image's first tile. */
  private firstId = 0;
  private layers: { id: number; box: Box }[] = [];

  constructor(public picture: Picture) {}

  get isSending(): boolean {
    return !this.overlapsDialog && this.tilesSent < this.picture.image.tiles.length;
  }

  /** The image was made before a dialog opened over it, and would be drawn over the dialog. */
  get overlapsDialog(): boolean {
    const { hidden, image } = this.picture;
    return hidden.some((box) => !image.hidden.some((hole) => encloses(hole, box)));
  }

  /** Whether writing text in this cell spoils the picture. */
  hasPixelsAt(x: number, y: number): boolean {
    const isInHole = this.picture.image.hidden.some((hole) => contains(hole, x, y));
    return this.drawnBox !== undefined && contains(this.drawnBox, x, y) && !isInHole;
  }

  /** Whether the terminal shows the whole image undamaged, so that the next image need hold only the changes. */
  get acceptsDelta(): boolean {
    return this.intact && !this.isSending && this.layers.length < MAX_LAYERS;
  }

  get covers(): Box {
    return this.onScreen(this.picture.image.covers);
  }

  show(picture: Picture): void {
    if (picture.image !== this.picture.image) {
      this.intact &&= !this.isSending;
      this.tilesSent = 0;
    }
    this.picture = picture;
  }

  /** Records that text has overwritten part of the picture. A complete image is then sent again. */
  damage(): void {
    this.intact = false;
    if (this.picture.image.isComplete) this.tilesSent = 0;
  }

  /**
   * The next tile's position and sequence. For kitty, the sequence also removes the tiles that the new one replaces.
   */
  next(): { box: Box; sequence: string; outOfBandBytes: number } | undefined {
    const { image, protocol } = this.picture;
    const tile = image.tiles[this.tilesSent];
    if (!tile || this.overlapsDialog) return undefined;
    if (this.tilesSent++ === 0 && image.isComplete) this.intact = true;
    this.drawnBox = this.covers;
    const box = this.onScreen(tile.box);
    if (protocol !== 'kitty') return { box, sequence: tileSequence(this.picture, image.form, tile), outOfBandBytes: 0 };
    const id = newKittyId();
    if (this.tilesSent === 1) this.firstId = id;
    const isLast = image.isComplete && !this.isSending;
    const drawn = tileSequence(this.picture, image.form, tile, id);
    const removed = this.remove((layer) => (isLast ? layer.id < this.firstId : encloses(box, layer.box)));
    this.layers.push({ id, box });
    return { box, sequence: drawn + removed, outOfBandBytes: image.form.kind === 'rgb' ? tile.bytes.length : 0 };
  }

  /** The sequence that removes kitty images. In other protocols, writing text over a picture erases it. */
  remove(isObsolete: (layer: { id: number; box: Box }) => boolean = () => true): string {
    const obsolete = this.layers.filter(isObsolete);
    this.layers = this.layers.filter((layer) => !obsolete.includes(layer));
    return obsolete.map(({ id }) => removeKittyImage(id)).join('');
  }

  private onScreen(box: Box): Box {
    return { ...box, x: this.picture.box.x + box.x, y: this.picture.box.y + box.y };
  }
}
