import type { Point } from '../editing/camera-projector.ts';
import type { Box, Cell } from './cells.ts';
import { contains, encloses, sameStyle } from './cells.ts';
import type { Image, Picture } from './graphics.ts';
import type { Link } from './link.ts';
import type { Look } from './look.ts';
import { adapted } from './look.ts';
import { Pen } from './pen.ts';
import { PictureFrame } from './picture-frame.ts';
import { passedThrough } from './tmux.ts';

const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

function footprintOf({ protocol, box, pixels }: Picture): string {
  return [protocol, box.x, box.y, pixels.width, pixels.height].join();
}

/** tmux holds text back for a moment, and would write it over a picture that came with it. */
const TMUX_DELAY_MS = 40;
const KITTY_GRACE_MS = 150;

/** Owns what is on the terminal, and sends only the cells that change, so that pictures survive. Text goes first, and
 * pictures as the link has room. */
export class Screen {
  private look: Look = { depth: 'none', light: false, ascii: false };
  private shown: (readonly (Cell | undefined)[])[] = [];
  /** By footprint. */
  private readonly frames = new Map<string, PictureFrame>();
  /** Text or half-blocks are waiting for the link. */
  private behind = false;
  private picturesFrom = 0;
  private removalsFrom = 0;
  private waiting: (() => void)[] = [];

  /** `redraw` is called when more could be sent. `origin` is our corner of the real terminal, where tmux lies between. */
  constructor(
    private readonly link: Link,
    private readonly redraw: () => void,
    private readonly origin: () => Point | undefined = () => undefined,
  ) {
    link.on('room', () => {
      this.notify();
      if (this.isBehind) redraw();
    });
  }

  get isPassedThrough(): boolean {
    return this.origin() !== undefined;
  }

  /** Forgets what the terminal shows: the next draw paints all of it. */
  reset(look: Look): void {
    this.look = look;
    this.shown = [];
  }

  forgetPictures(): void {
    for (const frame of this.frames.values()) frame.damage();
  }

  holds(image: Image): boolean {
    return [...this.frames.values()].some((frame) => frame.picture.image === image && frame.isWhole);
  }

  isSending(image: Image): boolean {
    return image.form.kind === 'blocks'
      ? this.behind
      : [...this.frames.values()].some((frame) => frame.picture.image === image && frame.isSending);
  }

  /** Resolves when something has been sent, or the link has room again. */
  progress(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Shows the cells, and the pictures in pixels over them. */
  draw(rows: readonly (readonly Cell[])[], pictures: readonly Picture[] = []): void {
    this.behind = this.link.isJammed;
    if (this.behind) return;
    const allowance = this.link.hasRoom ? this.link.slice : 0;
    const removals = this.hang(pictures, allowance > 0);
    const cells = this.changedCells(rows, allowance);
    const { text, besides } = this.nextPieces(allowance);
    const output = (removals && this.outward(removals)) + cells + text;
    if (output !== '') this.link.send(BEGIN_UPDATE + output + END_UPDATE, besides);
    this.notify();
  }

  private get isBehind(): boolean {
    return (
      this.behind ||
      (performance.now() >= this.picturesFrom && [...this.frames.values()].some((frame) => frame.isSending))
    );
  }

  private notify(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private outward(sequence: string): string {
    return this.isPassedThrough ? passedThrough(sequence) : sequence;
  }

  /** Has text painted over pixels that are wanted no longer. */
  private wipe(box: Box | undefined, except?: Box): void {
    if (!box) return;
    const goes = (x: number, y: number): boolean => contains(box, x, y) && !(except && contains(except, x, y));
    this.shown = this.shown.map((row, y) => row.map((cell, x) => (goes(x, y) ? undefined : cell)));
  }

  /** Gives each picture its frame, and returns what removes the others. */
  private hang(pictures: readonly Picture[], sendsNow: boolean): string {
    const wanted = new Map(pictures.map((picture) => [footprintOf(picture), picture]));
    let removals = '';
    for (const [footprint, frame] of this.frames) {
      if (wanted.has(footprint)) continue;
      this.frames.delete(footprint);
      if (frame.picture.protocol === 'kitty') removals += frame.remove();
      else this.wipe(frame.painted);
    }
    for (const [footprint, picture] of wanted) {
      const frame = this.frames.get(footprint) ?? new PictureFrame(picture);
      this.frames.set(footprint, frame);
      const wasInTheWay = frame.isInTheWay;
      const newlyHidden = picture.hidden.filter((box) => !frame.picture.hidden.some((old) => encloses(old, box)));
      frame.show(picture);
      if (picture.protocol === 'kitty') removals += this.removalFromUnderDialog(frame, wasInTheWay);
      else for (const box of newlyHidden) this.wipe(box);
      if (
        !sendsNow ||
        !frame.painted ||
        frame.painted.width * frame.painted.height <= frame.covers.width * frame.covers.height
      )
        continue;
      this.wipe(frame.painted, frame.covers);
      frame.painted = frame.covers;
    }
    return removals;
  }

  /**
   * Kitty draws pictures over text. One that hides a new dialog stays for a moment, since removing it before its clipped
   * successor has come would flicker.
   */
  private removalFromUnderDialog(frame: PictureFrame, wasInTheWay: boolean): string {
    if (!frame.isInTheWay) return '';
    if (!wasInTheWay) {
      this.removalsFrom = performance.now() + KITTY_GRACE_MS;
      setTimeout(this.redraw, KITTY_GRACE_MS + 2).unref();
    }
    if (performance.now() < this.removalsFrom) return '';
    frame.damage();
    return frame.remove();
  }

  private changedCells(rows: readonly (readonly Cell[])[], allowance: number): string {
    const pen = new Pen(this.look.depth);
    const frames = [...this.frames.values()];
    let output = '';
    let spent = 0;
    this.shown = rows.map((row, y) => {
      const before = this.shown[y] ?? [];
      let kept: (Cell | undefined)[] | undefined;
      for (let x = 0; x < row.length; x++) {
        const [cell, old] = [row[x], before[x]];
        if (!cell || cell === old || (old?.text === cell.text && old.picture === cell.picture && sameStyle(old, cell)))
          continue;
        if (cell.picture && spent >= allowance) {
          kept ??= [...row];
          kept[x] = old;
          this.behind = true;
          continue;
        }
        const fitted = adapted(cell, this.look);
        const written = fitted.text === '' ? '' : pen.moveTo(x, y) + pen.write(fitted);
        output += written;
        if (cell.picture) spent += written.length + 2;
        for (const frame of frames) {
          if (frame.hasPixelsAt(x, y)) frame.damage();
          if (this.isPassedThrough && contains(frame.picture.box, x, y)) this.delayPictures();
        }
      }
      return kept ?? row;
    });
    return output;
  }

  private delayPictures(): void {
    if (performance.now() < this.picturesFrom - TMUX_DELAY_MS / 2) return;
    this.picturesFrom = performance.now() + TMUX_DELAY_MS;
    setTimeout(this.redraw, TMUX_DELAY_MS + 2).unref();
  }

  private nextPieces(allowance: number): { text: string; besides: number } {
    const sent = { text: '', besides: 0 };
    if (performance.now() < this.picturesFrom) return sent;
    const origin = this.origin();
    // One strip fills most of the allowance, and a second would double a key's wait.
    const hasRoom = (): boolean => sent.text.length + sent.besides < allowance / 2;
    for (const frame of this.frames.values()) {
      for (let goes = hasRoom(); goes; goes = !frame.picture.image.gradual || hasRoom()) {
        const piece = frame.next();
        if (!piece) break;
        const placed =
          new Pen(this.look.depth).moveTo(piece.box.x + (origin?.x ?? 0), piece.box.y + (origin?.y ?? 0)) +
          piece.sequence;
        sent.text += origin ? passedThrough(`\x1b7${placed}\x1b8`) : placed;
        sent.besides += piece.besides;
      }
    }
    return sent;
  }
}
