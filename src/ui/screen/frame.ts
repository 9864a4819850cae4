// Puts Ink's cells, the hand-painted parts and the half-block pictures together into the cells of one screen.
import type { EditorState } from '../../editor/core/state.ts';
import type { Size } from '../../project/types.ts';
import { putCell } from '../../terminal/cell-text.ts';
import type { Cell } from '../../terminal/cells.ts';
import type { Picture } from '../../terminal/graphics.ts';
import { blockCells } from '../../terminal/graphics.ts';
import type { LiveData } from '../overlay/canvas.ts';
import { Canvas } from '../overlay/canvas.ts';
import type { FilmstripSupply } from '../overlay/filmstrips.ts';
import { BLANK_CELL } from '../theme.ts';
import type { PlacedRegion, Regions } from './regions.ts';

export interface LayeredPicture extends Picture {
  readonly layer: number;
}

/** What Ink has drawn once. It serves any number of updates of the terminal. */
export class Frame {
  /** Lowest first, so that a cover's index is its layer. */
  readonly covers: readonly PlacedRegion[];
  readonly pictureSlots: readonly PlacedRegion[];
  private readonly livePainters: readonly PlacedRegion[];
  private readonly base: Cell[][];

  constructor(
    private readonly inkRows: readonly (readonly Cell[])[],
    regions: Regions,
    { width, height }: Size,
    state: EditorState,
    filmstrips: FilmstripSupply | undefined,
  ) {
    const placed = regions.measure(height, (each) => each.covers ?? each.picture ?? each.paint ?? each.paintLive);
    this.covers = placed.filter(({ covers }) => covers).sort((a, b) => a.layer - b.layer);
    this.pictureSlots = placed.filter(({ picture }) => picture);
    this.livePainters = placed.filter(({ paintLive }) => paintLive);
    this.base = Array.from({ length: height }, (_, y) => inkRows[y]?.slice() ?? new Array(width).fill(BLANK_CELL));
    for (const { paint, box } of placed) paint?.(new Canvas(this.base, box), state, filmstrips);
  }

  cells(live: LiveData, pictures: readonly LayeredPicture[]): Cell[][] {
    const rows = this.base.map((row) => row.slice());
    for (const [index, cover] of [undefined, ...this.covers].entries()) {
      if (cover) this.copyCover(rows, cover);
      for (const picture of pictures) if (picture.layer === index - 1) copyBlocks(rows, picture);
      for (const { paintLive, box, layer } of this.livePainters)
        if (layer === index - 1) paintLive?.(new Canvas(rows, box), live);
    }
    return rows;
  }

  private copyCover(rows: Cell[][], { box, inkRow }: PlacedRegion): void {
    for (const [offset, row] of rows.slice(box.y, box.y + box.height).entries()) {
      const end = Math.min(row.length, box.x + box.width);
      // Only at its edges can a cover cut through a wide character.
      for (const edge of [box.x, end - 1]) putCell(row, edge, BLANK_CELL);
      for (let x = box.x; x < end; x++) row[x] = this.inkRows[inkRow + offset]?.[x] ?? BLANK_CELL;
    }
  }
}

function copyBlocks(rows: Cell[][], { protocol, image, box }: Picture): void {
  if (protocol !== 'blocks') return;
  for (const [y, cells] of image.tiles.flatMap(blockCells).entries())
    rows[box.y + y]?.splice(box.x, cells.length, ...cells);
}
