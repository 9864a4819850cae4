// Updates the terminal's screen, sending only the cells and picture tiles that have changed.

import type { Point } from '../editing/camera-projector.ts';
import type { Appearance } from './appearance.ts';
import { adaptCell } from './appearance.ts';
import { CellWriter } from './cell-writer.ts';
import type { Box, Cell } from './cells.ts';
import { contains, encloses, sameStyle } from './cells.ts';
import type { Image, Picture } from './graphics.ts';
import type { Link } from './link.ts';
import { PictureSurface } from './picture-surface.ts';
import { wrapPassthrough } from './tmux.ts';

const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

function surfaceKeyOf({ protocol, box, pixels }: Picture): string {
  return [protocol, box.x, box.y, pixels.width, pixels.height].join();
}

/** tmux delays text briefly, and would write that text over a picture that was sent at the same time. */
const TMUX_DELAY_MS = 40;
const KITTY_GRACE_MS = 150;

/**
 * Remembers what the terminal shows. Unchanged cells are never rewritten, since that would erase the pictures over
 * them. Text is sent first, and pictures when the link has room.
 */
export class Screen {
  private appearance: Appearance = { depth: 'none', light: false, ascii: false };
  private shown: (readonly (Cell | undefined)[])[] = [];
  /** Keyed by `surfaceKeyOf`. */
  private readonly surfaces = new Map<string, PictureSurface>();
  /** Text or half-blocks are waiting for the link. */
  private hasUnsentCells = false;
  private picturesFrom = 0;
  private removalsFrom = 0;
  private waiting: (() => void)[] = [];

  /**
   * `redraw` is called when more output can be sent. `origin` gives the tmux pane's position in the outer terminal, if
   * pictures are passed through tmux.
   */
  constructor(
    private readonly link: Link,
    private readonly redraw: () => void,
    private readonly origin: () => Point | undefined = () => undefined,
  ) {
    link.on('room', () => {
      this.notify();
      if (this.hasUnsentOutput) redraw();
    });
  }

  get isPassedThrough(): boolean {
    return this.origin() !== undefined;
  }

  /** Forgets what the terminal shows, so the next draw rewrites every cell. */
  reset(appearance: Appearance): void {
    this.appearance = appearance;
    this.shown = [];
  }

  invalidatePictures(): void {
    for (const surface of this.surfaces.values()) surface.damage();
  }

  acceptsDeltaOn(image: Image): boolean {
    return [...this.surfaces.values()].some((surface) => surface.picture.image === image && surface.acceptsDelta);
  }

  isSending(image: Image): boolean {
    return image.form.kind === 'blocks'
      ? this.hasUnsentCells
      : [...this.surfaces.values()].some((surface) => surface.picture.image === image && surface.isSending);
  }

  /** Resolves when something has been sent, or the link has room again. */
  progress(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Draws the cells, and then the pixel pictures over them. */
  draw(rows: readonly (readonly Cell[])[], pictures: readonly Picture[] = []): void {
    this.hasUnsentCells = this.link.isCongested;
    if (this.hasUnsentCells) return;
    const budget = this.link.hasRoom ? this.link.byteBudget : 0;
    const removals = this.updateSurfaces(pictures, budget > 0);
    const cells = this.changedCells(rows, budget);
    const { text, outOfBandBytes } = this.nextTiles(budget);
    const output = (removals && this.wrapForTmux(removals)) + cells + text;
    if (output !== '') this.link.send(BEGIN_UPDATE + output + END_UPDATE, outOfBandBytes);
    this.notify();
  }

  private get hasUnsentOutput(): boolean {
    return (
      this.hasUnsentCells ||
      (performance.now() >= this.picturesFrom && [...this.surfaces.values()].some((surface) => surface.isSending))
    );
  }

  private notify(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private wrapForTmux(sequence: string): string {
    return this.isPassedThrough ? wrapPassthrough(sequence) : sequence;
  }

  /** Marks the cells of `box` to be rewritten, which erases any pixels over them. */
  private invalidate(box: Box | undefined, except?: Box): void {
    if (!box) return;
    const isInvalid = (x: number, y: number): boolean => contains(box, x, y) && !(except && contains(except, x, y));
    this.shown = this.shown.map((row, y) => row.map((cell, x) => (isInvalid(x, y) ? undefined : cell)));
  }

  /**
   * Gives each picture a surface and drops unused surfaces. Returns the sequences that remove obsolete kitty images.
   */
  private updateSurfaces(pictures: readonly Picture[], sendsNow: boolean): string {
    const wanted = new Map(pictures.map((picture) => [surfaceKeyOf(picture), picture]));
    let removals = '';
    for (const [key, surface] of this.surfaces) {
      if (wanted.has(key)) continue;
      this.surfaces.delete(key);
      if (surface.picture.protocol === 'kitty') removals += surface.remove();
      else this.invalidate(surface.drawnBox);
    }
    for (const [key, picture] of wanted) {
      const surface = this.surfaces.get(key) ?? new PictureSurface(picture);
      this.surfaces.set(key, surface);
      const overlappedDialog = surface.overlapsDialog;
      const newlyHidden = picture.hidden.filter((box) => !surface.picture.hidden.some((old) => encloses(old, box)));
      surface.show(picture);
      if (picture.protocol === 'kitty') removals += this.removalFromUnderDialog(surface, overlappedDialog);
      else for (const box of newlyHidden) this.invalidate(box);
      if (
        !sendsNow ||
        !surface.drawnBox ||
        surface.drawnBox.width * surface.drawnBox.height <= surface.covers.width * surface.covers.height
      )
        continue;
      this.invalidate(surface.drawnBox, surface.covers);
      surface.drawnBox = surface.covers;
    }
    return removals;
  }

  /**
   * Kitty draws pictures over text, so a picture that hides a new dialog must be removed. Removal waits a moment for
   * the clipped replacement, to avoid flicker.
   */
  private removalFromUnderDialog(surface: PictureSurface, overlappedDialog: boolean): string {
    if (!surface.overlapsDialog) return '';
    if (!overlappedDialog) {
      this.removalsFrom = performance.now() + KITTY_GRACE_MS;
      setTimeout(this.redraw, KITTY_GRACE_MS + 2).unref();
    }
    if (performance.now() < this.removalsFrom) return '';
    surface.damage();
    return surface.remove();
  }

  private changedCells(rows: readonly (readonly Cell[])[], budget: number): string {
    const writer = new CellWriter(this.appearance.depth);
    const surfaces = [...this.surfaces.values()];
    let output = '';
    let spent = 0;
    this.shown = rows.map((row, y) => {
      const before = this.shown[y] ?? [];
      let kept: (Cell | undefined)[] | undefined;
      for (let x = 0; x < row.length; x++) {
        const [cell, old] = [row[x], before[x]];
        if (!cell || cell === old || (old?.text === cell.text && old.picture === cell.picture && sameStyle(old, cell)))
          continue;
        if (cell.picture && spent >= budget) {
          kept ??= [...row];
          kept[x] = old;
          this.hasUnsentCells = true;
          continue;
        }
        const adapted = adaptCell(cell, this.appearance);
        const written = adapted.text === '' ? '' : writer.moveTo(x, y) + writer.write(adapted);
        output += written;
        if (cell.picture) spent += written.length + 2;
        for (const surface of surfaces) {
          if (surface.hasPixelsAt(x, y)) surface.damage();
          if (this.isPassedThrough && contains(surface.picture.box, x, y)) this.delayPictures();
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

  private nextTiles(budget: number): { text: string; outOfBandBytes: number } {
    const sent = { text: '', outOfBandBytes: 0 };
    if (performance.now() < this.picturesFrom) return sent;
    const origin = this.origin();
    // One tile fills most of the budget, and a second would double the delay in responding to a key.
    const hasRoom = (): boolean => sent.text.length + sent.outOfBandBytes < budget / 2;
    for (const surface of this.surfaces.values()) {
      for (let canSend = hasRoom(); canSend; canSend = !surface.picture.image.isProgressive || hasRoom()) {
        const tile = surface.next();
        if (!tile) break;
        const placed =
          new CellWriter(this.appearance.depth).moveTo(tile.box.x + (origin?.x ?? 0), tile.box.y + (origin?.y ?? 0)) +
          tile.sequence;
        sent.text += origin ? wrapPassthrough(`\x1b7${placed}\x1b8`) : placed;
        sent.outOfBandBytes += tile.outOfBandBytes;
      }
    }
    return sent;
  }
}
