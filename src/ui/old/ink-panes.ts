import chalk from 'chalk';
import { renderToString } from 'ink';
import { createElement } from 'react';
import { parseLine, putCell, sameStyle } from '../../terminal/cells.ts';
import { PaneView } from './PaneView.tsx';
import type { Pane } from './pane.ts';
import type { Row } from './rows.ts';
import { BLANK } from './theme.ts';

function sameRows(a: readonly Row[], b: readonly Row[]): boolean {
  const sameRow = (row: Row, other: Row = []): boolean =>
    row.length === other.length &&
    row.every((cell, x) => cell === other[x] || (cell.text === other[x]?.text && sameStyle(cell, other[x])));
  return a.length === b.length && a.every((row, y) => sameRow(row, b[y]));
}

function looksTheSame(a: Pane, b: Pane): boolean {
  return (
    a.box.width === b.box.width &&
    a.box.height === b.box.height &&
    sameRows([a.border?.top ?? [], ...a.rows], [b.border?.top ?? [], ...b.rows])
  );
}

/**
 * Ink, rendering each pane into cells. Left to write to the terminal it would erase the pictures, and its cost grows
 * with the cells that it draws.
 */
export class InkPanes {
  private readonly drawn = new Map<string, { pane: Pane; cells: Row[] }>();

  constructor() {
    // The screen reduces colours to what the terminal has.
    chalk.level = 3;
  }

  paint(rows: Row[], panes: readonly Pane[]): void {
    for (const pane of panes) {
      const { x, y, width, height } = pane.box;
      for (const [offset, cells] of this.cellsOf(pane).slice(0, height).entries()) {
        const row = rows[y + offset] ?? [];
        // Only at its edges can a pane cut through a wide character.
        for (const edge of [x, x + width - 1]) putCell(row, edge, BLANK);
        for (let column = 0; column < width && x + column < row.length; column++)
          row[x + column] = cells[column] ?? BLANK;
      }
    }
  }

  private cellsOf(pane: Pane): Row[] {
    const known = this.drawn.get(pane.id);
    const unchanged = known && (known.pane === pane || looksTheSame(known.pane, pane));
    const lines = (): string[] =>
      renderToString(createElement(PaneView, pane), { columns: pane.box.width }).split('\n');
    const cells = unchanged ? known.cells : lines().map((line) => parseLine(line, BLANK));
    this.drawn.set(pane.id, { pane, cells });
    return cells;
  }
}
