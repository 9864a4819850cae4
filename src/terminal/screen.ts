import type { ColourDepth } from './capabilities.ts';
import { type Cell, contains, parseLine, sameStyle } from './cells.ts';
import { imageSequence, type Picture, REMOVE_KITTY_IMAGE } from './graphics.ts';
import { Pen } from './pen.ts';

const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/** Owns what is on the terminal, and sends only the cells that change, so that pictures survive. */
export class Screen {
  private columns = 0;
  private rows = 0;
  private depth: ColourDepth = 'none';
  private lines: string[] = [];
  private layout: Cell[][] = [];
  private shown: (Cell | undefined)[][] = [];
  private image: Picture | undefined;

  /** `blank` gives the colours of whatever Ink leaves unstyled. */
  constructor(
    private readonly write: (text: string) => void,
    private readonly blank: Cell,
  ) {}

  /** Forgets what the terminal shows: the next draw paints all of it. */
  reset(columns: number, rows: number, depth: ColourDepth): void {
    [this.columns, this.rows, this.depth] = [columns, rows, depth];
    this.shown = Array.from({ length: rows }, () => []);
  }

  /** Takes a whole frame as Ink rendered it. */
  setLayout(frame: string): void {
    const lines = frame.split('\n');
    this.layout = lines.map((line, y) => (line === this.lines[y] && this.layout[y]) || parseLine(line, this.blank));
    this.lines = lines;
  }

  /** Shows the layout, with whatever `overlay` paints on it, and `image` in pixels over that. */
  draw(overlay: (rows: Cell[][]) => void, image?: Picture): void {
    const rows = Array.from({ length: this.rows }, (_, y) => {
      const row = this.layout[y]?.slice(0, this.columns) ?? [];
      while (row.length < this.columns) row.push(this.blank);
      return row;
    });
    overlay(rows);

    const pen = new Pen(this.depth);
    let output = this.retireImage(image);
    let imageDamaged = image !== this.image;
    for (const [y, row] of rows.entries()) {
      const before = this.shown[y] ?? [];
      for (let x = 0; x < row.length; x++) {
        const cell = row[x] ?? this.blank;
        const old = before[x];
        if (cell === old || cell.text === '' || (old?.text === cell.text && sameStyle(old, cell))) continue;
        output += pen.moveTo(x, y) + pen.write(cell);
        imageDamaged ||= image !== undefined && contains(image.box, x, y);
      }
    }
    if (image && imageDamaged) output += pen.moveTo(image.box.x, image.box.y) + imageSequence(image, true);
    this.shown = rows;
    this.image = image;
    if (output !== '') this.write(BEGIN_UPDATE + output + END_UPDATE);
  }

  /** Unless the next image covers it exactly, the last is taken away: kitty's by command, others by text over them. */
  private retireImage(next: Picture | undefined): string {
    const last = this.image;
    if (!last) return '';
    const footprint = ({ protocol, box, pixels }: Picture): string =>
      [protocol, box.x, box.y, pixels.width, pixels.height].join();
    if (next && footprint(next) === footprint(last)) return '';
    if (last.protocol === 'kitty') return REMOVE_KITTY_IMAGE;
    const { x, y, width, height } = last.box;
    for (const row of this.shown.slice(y, y + height)) row.fill(undefined, x, x + width);
    return '';
  }
}
