// Updates the terminal's screen, sending only the cells and picture tiles that have changed.

import type { Point } from '../editing/camera-projector.ts';
import type { Appearance } from './appearance.ts';
import { adaptCell } from './appearance.ts';
import { asHalfBlock, Backdrops } from './backdrops.ts';
import { CellWriter } from './cell-writer.ts';
import type { Box, Cell } from './cells.ts';
import { contains, encloses, sameStyle } from './cells.ts';
import type { Image, Picture, Protocol } from './graphics.ts';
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
 * How long the backdrops of one update may occupy the link, and how many times that long the link is then left to
 * others. While they yield on a slow link, a piece that would take longer is not sent at all.
 */
const BACKDROP_PACE = { free: { ms: 12, rest: 1.5 }, yielding: { ms: 1, rest: 50 } };
/** Encoding more than this at once would keep a key waiting. */
const MAX_BACKDROP_BYTES = 24_000;

export interface BackdropOptions {
  readonly protocol: Protocol;
  /** The user is at work or a picture is playing, so backdrops must leave a slow link free. */
  readonly mustYield: boolean;
}

/**
 * Remembers what the terminal shows. Unchanged cells are never rewritten, since that would erase the pictures over
 * them. Text is sent first, pictures when the link has room, and backdrops when it has nothing else to send.
 */
export class Screen {
  private appearance: Appearance = { depth: 'none', light: false, ascii: false };
  private shown: (readonly (Cell | undefined)[])[] = [];
  /** Keyed by `surfaceKeyOf`. */
  private readonly surfaces = new Map<string, PictureSurface>();
  /** Text or half-blocks are waiting for the link. */
  private hasUnsentCells = false;
  private readonly backdrops = new Backdrops();
  /** Backdrops are waiting for the link to have room. */
  private hasUnsentBackdrops = false;
  private backdropsFrom = 0;
  private backdropTimer: NodeJS.Timeout | undefined;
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
    this.backdrops.damageAll();
  }

  invalidatePictures(): void {
    for (const surface of this.surfaces.values()) surface.damage();
    this.backdrops.damageAll();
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
  draw(
    rows: readonly (readonly Cell[])[],
    pictures: readonly Picture[] = [],
    { protocol, mustYield }: BackdropOptions = { protocol: 'blocks', mustYield: false },
  ): void {
    this.hasUnsentCells = this.link.isCongested;
    if (this.hasUnsentCells) return;
    const budget = this.link.hasRoom ? this.link.byteBudget : 0;
    const removals = this.updateSurfaces(pictures, budget > 0) + this.dropObsoleteBackdrops(rows, protocol);
    const cells = this.changedCells(rows, budget, protocol);
    const { text, outOfBandBytes } = this.nextTiles(budget);
    const output = (removals && this.wrapForTmux(removals)) + cells + text;
    const isLinkFree =
      budget > 0 && !this.hasUnsentCells && ![...this.surfaces.values()].some((each) => each.isSending);
    this.sendUpdate(output, rows, outOfBandBytes);
    // Backdrops take time to encode, so the answer to a key is sent before that starts.
    this.sendUpdate(this.nextBackdrops(rows, isLinkFree, mustYield && this.link.isSlow), rows);
    this.notify();
  }

  /** Sends `output` as one update, with the backdrops placed around the text that `rows` has. */
  private sendUpdate(output: string, rows: readonly (readonly Cell[])[], outOfBandBytes = 0): void {
    const placements = this.backdrops.placeAroundText(rows).map(({ at, sequence }) => this.placed(at, sequence));
    const update = output + placements.join('');
    if (update !== '') this.link.send(BEGIN_UPDATE + update + END_UPDATE, outOfBandBytes);
  }

  private get hasUnsentOutput(): boolean {
    return (
      this.hasUnsentCells ||
      this.hasUnsentBackdrops ||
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

  private changedCells(rows: readonly (readonly Cell[])[], budget: number, protocol: Protocol): string {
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
        // Where the playhead has passed over a backdrop, a half-block stands in until the pixels are sent again.
        const isUncovered = protocol !== 'kitty' && old?.backdrop !== undefined && old.text !== ' ';
        const adapted = adaptCell(isUncovered ? asHalfBlock(cell, this.appearance) : cell, this.appearance);
        this.backdrops.damage(x, y);
        if (this.isPassedThrough && cell.backdrop && protocol !== 'blocks')
          this.backdropsFrom = Math.max(this.backdropsFrom, performance.now() + TMUX_DELAY_MS);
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
    // One tile fills most of the budget, and a second would double the delay in responding to a key.
    const hasRoom = (): boolean => sent.text.length + sent.outOfBandBytes < budget / 2;
    for (const surface of this.surfaces.values()) {
      for (let canSend = hasRoom(); canSend; canSend = !surface.picture.image.isProgressive || hasRoom()) {
        const tile = surface.next();
        if (!tile) break;
        sent.text += this.placed(tile.box, tile.sequence);
        sent.outOfBandBytes += tile.outOfBandBytes;
      }
    }
    return sent;
  }

  private placed({ x, y }: Point, sequence: string): string {
    const origin = this.origin();
    const placed = new CellWriter(this.appearance.depth).moveTo(x + (origin?.x ?? 0), y + (origin?.y ?? 0)) + sequence;
    return origin ? wrapPassthrough(`\x1b7${placed}\x1b8`) : placed;
  }

  private dropObsoleteBackdrops(rows: readonly (readonly Cell[])[], protocol: Protocol): string {
    const changed = new Map<number, (Cell | undefined)[]>();
    const removals = this.backdrops.dropObsolete(rows, protocol, (x, y) => {
      const row = changed.get(y) ?? [...(this.shown[y] ?? [])];
      row[x] = undefined;
      changed.set(y, row);
    });
    this.shown = this.shown.map((row, y) => changed.get(y) ?? row);
    return removals;
  }

  private nextBackdrops(rows: readonly (readonly Cell[])[], isLinkFree: boolean, yields: boolean): string {
    const { ms, rest } = BACKDROP_PACE[yields ? 'yielding' : 'free'];
    const bytesPerMs = this.link.bitrate / 8000;
    const budget = Math.min(ms * bytesPerMs, MAX_BACKDROP_BYTES);
    const isDue = isLinkFree && performance.now() >= this.backdropsFrom;
    let output = '';
    let piece = this.backdrops.next(rows, budget);
    const isWorthSending = piece !== undefined && (piece.fits || !yields);
    while (isDue && isWorthSending && piece && (piece.fits || output === '')) {
      const sequence = this.backdrops.send(piece, this.appearance);
      output += sequence === undefined ? this.halfBlocksIn(rows, piece.box) : this.placed(piece.box, sequence);
      piece = this.backdrops.next(rows, budget - output.length);
    }
    if (output !== '') this.backdropsFrom = performance.now() + (rest * output.length) / bytesPerMs;
    this.hasUnsentBackdrops = isWorthSending && !isLinkFree && !yields;
    clearTimeout(this.backdropTimer);
    if (piece && isWorthSending && isLinkFree)
      this.backdropTimer = setTimeout(this.redraw, Math.max(1, this.backdropsFrom - performance.now() + 1)).unref();
    return output;
  }

  private halfBlocksIn(rows: readonly (readonly Cell[])[], { x, y, width, height }: Box): string {
    const writer = new CellWriter(this.appearance.depth);
    let output = '';
    for (const [down, row] of rows.slice(y, y + height).entries())
      for (const [right, cell] of row.slice(x, x + width).entries())
        output +=
          writer.moveTo(x + right, y + down) +
          writer.write(adaptCell(asHalfBlock(cell, this.appearance), this.appearance));
    return output;
  }
}
