// Painting by hand, for what Ink cannot draw or what changes with every frame of video.
import { printable } from '../../base/words.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { Meters } from '../../editor/playback/meters.ts';
import type { Preview } from '../../editor/playback/preview.ts';
import type { Graphics } from '../../terminal/capabilities.ts';
import { putText, truncate } from '../../terminal/cell-text.ts';
import type { Box, Cell } from '../../terminal/cells.ts';
import type { Link } from '../../terminal/link.ts';
import { rgbOf } from '../theme.ts';

/** What a live painter reads. It is always current, unlike the state that components see. */
export interface LiveData {
  readonly state: EditorState;
  /** Absent while the meters are off, or there is no sound. */
  readonly meters: Pick<Meters, 'channels' | 'tracks'> | undefined;
  readonly link: Pick<Link, 'source' | 'isSlow' | 'bitrate'>;
  readonly graphics: Graphics;
  previewOf(id: string): Preview | undefined;
}

/** Whatever is left out stays as it is in the cell. */
export interface Paint {
  readonly colour?: string;
  readonly background?: string;
  readonly bold?: boolean;
}

/** The cells of one box. Coordinates count from its corner, and nothing is painted outside it. */
export class Canvas {
  readonly width: number;
  readonly height: number;

  constructor(
    private readonly rows: Cell[][],
    private readonly box: Box,
  ) {
    this.width = box.width;
    this.height = box.height;
  }

  /** The rows from `top` on, at most `height` of them. */
  part(top: number, height = this.height - top): Canvas {
    return new Canvas(this.rows, { ...this.box, y: this.box.y + top, height: Math.min(height, this.height - top) });
  }

  cellAt(x: number, y: number): Cell | undefined {
    const isInside = x >= 0 && x < this.width && y >= 0 && y < this.height;
    return isInside ? this.rows[this.box.y + y]?.[this.box.x + x] : undefined;
  }

  /** Returns the column after the text. */
  write(x: number, y: number, text: string, { colour, background, bold }: Paint = {}): number {
    const row = this.rows[this.box.y + y];
    if (!row || !this.cellAt(x, y)) return x;
    const style = {
      ...(colour && { colour: rgbOf(colour) }),
      ...(background && { background: rgbOf(background) }),
      ...(bold !== undefined && { bold }),
    };
    return putText(row, this.box.x + x, truncate(printable(text), this.width - x), style) - this.box.x;
  }

  /** Changes the colours of every cell in the columns from `first` to `last`. */
  shade(first: number, last: number, change: (cell: Cell, x: number, y: number) => Partial<Cell>): void {
    for (const [y, row] of this.rows.slice(this.box.y, this.box.y + this.height).entries()) {
      for (let x = Math.max(0, first); x <= Math.min(last, this.width - 1); x++) {
        const cell = row[this.box.x + x];
        if (cell) row[this.box.x + x] = { ...cell, ...change(cell, x, y) };
      }
    }
  }
}

/** What `shade` must change for a cell's background colour to show through its backdrop, at least by `tint`. */
export function tintedBackdrop({ backdrop }: Cell, tint: number): Partial<Cell> {
  return backdrop && backdrop.tint < tint ? { backdrop: { ...backdrop, tint } } : {};
}

/** A block that fills that many eighths of a cell from the bottom. */
export function barOfEighths(eighths: number): string {
  return ' ▁▂▃▄▅▆▇█'.charAt(Math.max(0, Math.min(eighths, 8)));
}
