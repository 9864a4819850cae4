import type { Cell } from './cells.ts';
import { contains, sameStyle } from './cells.ts';
import type { Picture } from './graphics.ts';
import { imageSequence, removeKittyImage } from './graphics.ts';
import type { Look } from './look.ts';
import { adapted } from './look.ts';
import { Pen } from './pen.ts';

const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

function footprintOf({ protocol, box, pixels }: Picture): string {
  return [protocol, box.x, box.y, pixels.width, pixels.height].join();
}

/** Owns what is on the terminal, and sends only the cells that change, so that pictures survive. */
export class Screen {
  private look: Look = { depth: 'none', light: false, ascii: false };
  private shown: (readonly (Cell | undefined)[])[] = [];
  /** By footprint. */
  private images = new Map<string, { picture: Picture; slot: number }>();

  constructor(private readonly write: (text: string) => void) {}

  /** Forgets what the terminal shows: the next draw paints all of it. */
  reset(look: Look): void {
    this.look = look;
    this.shown = [];
  }

  /** Shows the cells, and the pictures in pixels over them. */
  draw(rows: readonly (readonly Cell[])[], pictures: readonly Picture[] = []): void {
    const pen = new Pen(this.look.depth);
    let output = this.retireImages(new Set(pictures.map(footprintOf)));
    const stale = new Set(
      pictures.filter((picture) => this.images.get(footprintOf(picture))?.picture.bytes !== picture.bytes),
    );
    for (const [y, row] of rows.entries()) {
      const before = this.shown[y] ?? [];
      for (let x = 0; x < row.length; x++) {
        const [cell, old] = [row[x], before[x]];
        if (!cell || cell === old || (old?.text === cell.text && old.picture === cell.picture && sameStyle(old, cell)))
          continue;
        const fitted = adapted(cell, this.look);
        if (fitted.text !== '') output += pen.moveTo(x, y) + pen.write(fitted);
        for (const picture of pictures) if (contains(picture.box, x, y)) stale.add(picture);
      }
    }
    for (const picture of stale) {
      const slot = this.images.get(footprintOf(picture))?.slot ?? this.freeSlot();
      this.images.set(footprintOf(picture), { picture, slot });
      output += new Pen(this.look.depth).moveTo(picture.box.x, picture.box.y) + imageSequence(picture, slot);
    }
    this.shown = [...rows];
    if (output !== '') this.write(BEGIN_UPDATE + output + END_UPDATE);
  }

  private freeSlot(): number {
    const taken = new Set([...this.images.values()].map(({ slot }) => slot));
    let slot = 0;
    while (taken.has(slot)) slot++;
    return slot;
  }

  /** An image that no new one covers exactly is taken away: kitty's by command, others by text over them. */
  private retireImages(staying: ReadonlySet<string>): string {
    let output = '';
    for (const [footprint, { picture, slot }] of this.images) {
      if (staying.has(footprint)) continue;
      this.images.delete(footprint);
      if (picture.protocol === 'kitty') output += removeKittyImage(slot);
      else
        this.shown = this.shown.map((row, y) => row.map((cell, x) => (contains(picture.box, x, y) ? undefined : cell)));
    }
    return output;
  }
}
