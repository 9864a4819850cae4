import type { Box } from './cells.ts';
import { contains, encloses } from './cells.ts';
import type { Picture } from './graphics.ts';
import { pieceSequence, removeKittyImage } from './graphics.ts';

/** Of kitty's images. They count up, since the higher of two is drawn on top. */
let lastId = (process.pid % 2000) * 1_000_000;
/** Changes pile up in kitty until a whole picture covers them. */
const MOST_LAYERS = 60;

/** One place on the screen for pictures in pixels, and how much of its image the terminal has. */
export class PictureFrame {
  /** The cells that hold pixels, from the corner of the screen. */
  painted: Box | undefined;
  private sent = 0;
  private intact = false;
  /** Of the present image's pieces. */
  private firstId = 0;
  private layers: { id: number; box: Box }[] = [];

  constructor(public picture: Picture) {}

  get isSending(): boolean {
    return !this.isInTheWay && this.sent < this.picture.image.pieces.length;
  }

  /** The image was made before a dialog opened over it, and would be drawn over the dialog. */
  get isInTheWay(): boolean {
    const { hidden, image } = this.picture;
    return hidden.some((box) => !image.hidden.some((hole) => encloses(hole, box)));
  }

  /** Whether writing text in this cell spoils the picture. */
  hasPixelsAt(x: number, y: number): boolean {
    const isInHole = this.picture.image.hidden.some((hole) => contains(hole, x, y));
    return this.painted !== undefined && contains(this.painted, x, y) && !isInHole;
  }

  /** It can be the ground for a picture that has only the changes. */
  get isWhole(): boolean {
    return this.intact && !this.isSending && this.layers.length < MOST_LAYERS;
  }

  get covers(): Box {
    return this.onScreen(this.picture.image.covers);
  }

  show(picture: Picture): void {
    if (picture.image !== this.picture.image) {
      this.intact &&= !this.isSending;
      this.sent = 0;
    }
    this.picture = picture;
  }

  /** Text has been written over it. */
  damage(): void {
    this.intact = false;
    if (this.picture.image.whole) this.sent = 0;
  }

  /** The next piece, where it goes, and what it makes needless. */
  next(): { box: Box; sequence: string; besides: number } | undefined {
    const { image, protocol } = this.picture;
    const piece = image.pieces[this.sent];
    if (!piece || this.isInTheWay) return undefined;
    if (this.sent++ === 0 && image.whole) this.intact = true;
    this.painted = this.covers;
    const box = this.onScreen(piece.box);
    if (protocol !== 'kitty') return { box, sequence: pieceSequence(this.picture, image.form, piece), besides: 0 };
    const id = ++lastId;
    if (this.sent === 1) this.firstId = id;
    const isLast = image.whole && !this.isSending;
    const drawn = pieceSequence(this.picture, image.form, piece, id);
    const removed = this.remove((layer) => (isLast ? layer.id < this.firstId : encloses(box, layer.box)));
    this.layers.push({ id, box });
    return { box, sequence: drawn + removed, besides: image.form.kind === 'rgb' ? piece.bytes.length : 0 };
  }

  /** Takes kitty's images away; others go when text is written over them. */
  remove(isNeedless: (layer: { id: number; box: Box }) => boolean = () => true): string {
    const needless = this.layers.filter(isNeedless);
    this.layers = this.layers.filter((layer) => !needless.includes(layer));
    return needless.map(({ id }) => removeKittyImage(id)).join('');
  }

  private onScreen(box: Box): Box {
    return { ...box, x: this.picture.box.x + box.x, y: this.picture.box.y + box.y };
  }
}
