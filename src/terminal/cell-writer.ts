// Turns cells into text and the escape sequences that position and colour it.

import type { ColourDepth } from './capabilities.ts';
import type { Cell } from './cells.ts';
import { colourCode, componentsOf } from './colour.ts';

/** Writes cells with as few bytes as it can, by remembering the terminal's cursor and colours. */
export class CellWriter {
  private x = Number.NaN;
  private y = Number.NaN;
  private colour = '';
  private background = '';
  private weight = '';

  constructor(private readonly depth: ColourDepth) {}

  moveTo(x: number, y: number): string {
    const ahead = y === this.y ? x - this.x : Number.NaN;
    [this.x, this.y] = [x, y];
    if (ahead === 0) return '';
    return ahead > 0 ? `\x1b[${ahead === 1 ? '' : ahead}C` : `\x1b[${y + 1};${x + 1}H`;
  }

  write(cell: Cell): string {
    // Terminals disagree about the width of rarer characters, so after one the cursor's column counts as unknown.
    const code = cell.text.charCodeAt(0);
    this.x +=
      cell.text.length === 1 && (code < 0x250 || code >> 8 === 0x28 || (code >= 0x2500 && code < 0x25a0))
        ? 1
        : Number.NaN;
    if (this.depth === 'none') {
      // Without colour, a cell with a bright background is shown in reverse video.
      const standsOut = Math.max(...componentsOf(cell.background)) > 100;
      return this.select(this.colour, standsOut ? '7' : '27', cell.bold) + cell.text;
    }
    const background = colourCode(cell.background, 'background', this.depth);
    if (cell.text === ' ') return `${this.select(this.colour, background, this.weight === '1')} `;
    const colour = colourCode(cell.colour, 'text', this.depth);
    if (cell.text !== '▀') return this.select(colour, background, cell.bold) + cell.text;
    return this.writeHalves(
      colour,
      background,
      colourCode(cell.background, 'text', this.depth),
      colourCode(cell.colour, 'background', this.depth),
    );
  }

  /** Half-blocks can be drawn either way up; one way often needs no new colour. */
  private writeHalves(upper: string, lowerAsBackground: string, lower: string, upperAsBackground: string): string {
    if (upper === lower) {
      const full = upper === this.colour && lowerAsBackground !== this.background;
      return full
        ? `${this.select(upper, this.background, false)}█`
        : `${this.select(this.colour, lowerAsBackground, false)} `;
    }
    const flipped =
      upper !== this.colour &&
      lowerAsBackground !== this.background &&
      (lower === this.colour || upperAsBackground === this.background);
    return flipped
      ? `${this.select(lower, upperAsBackground, false)}▄`
      : `${this.select(upper, lowerAsBackground, false)}▀`;
  }

  private select(colour: string, background: string, bold: boolean | undefined): string {
    const weight = bold ? '1' : '22';
    let codes = '';
    if (weight !== this.weight) codes += `;${weight}`;
    if (colour !== this.colour) codes += `;${colour}`;
    if (background !== this.background) codes += `;${background}`;
    [this.colour, this.background, this.weight] = [colour, background, weight];
    return codes === '' ? '' : `\x1b[${codes.slice(1)}m`;
  }
}
