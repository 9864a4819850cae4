import type { ColourDepth } from './capabilities.ts';
import type { Cell } from './cells.ts';
import { colourCode, componentsOf } from './colour.ts';

/** Writes cells with as few bytes as it can, by remembering the terminal's cursor and colours. */
export class Pen {
  private x = Number.NaN;
  private y = Number.NaN;
  private colour = '';
  private ground = '';
  private weight = '';

  constructor(private readonly depth: ColourDepth) {}

  moveTo(x: number, y: number): string {
    const ahead = y === this.y ? x - this.x : Number.NaN;
    [this.x, this.y] = [x, y];
    if (ahead === 0) return '';
    return ahead > 0 ? `\x1b[${ahead === 1 ? '' : ahead}C` : `\x1b[${y + 1};${x + 1}H`;
  }

  write(cell: Cell): string {
    // Terminals disagree about the width of rarer characters, so the next one is placed afresh.
    const code = cell.text.charCodeAt(0);
    this.x +=
      cell.text.length === 1 && (code < 0x250 || code >> 8 === 0x28 || (code >= 0x2500 && code < 0x25a0))
        ? 1
        : Number.NaN;
    if (this.depth === 'none') {
      // Without colour, what stands out by its ground is shown reversed.
      const standsOut = Math.max(...componentsOf(cell.ground)) > 100;
      return this.select(this.colour, standsOut ? '7' : '27', cell.bold) + cell.text;
    }
    const ground = colourCode(cell.ground, 'ground', this.depth);
    if (cell.text === ' ') return `${this.select(this.colour, ground, this.weight === '1')} `;
    const colour = colourCode(cell.colour, 'text', this.depth);
    if (cell.text !== '▀') return this.select(colour, ground, cell.bold) + cell.text;
    return this.writeHalves(
      colour,
      ground,
      colourCode(cell.ground, 'text', this.depth),
      colourCode(cell.colour, 'ground', this.depth),
    );
  }

  /** Half-blocks can be drawn either way up; one way often needs no new colour. */
  private writeHalves(upper: string, lowerAsGround: string, lower: string, upperAsGround: string): string {
    if (upper === lower) {
      const full = upper === this.colour && lowerAsGround !== this.ground;
      return full ? `${this.select(upper, this.ground, false)}█` : `${this.select(this.colour, lowerAsGround, false)} `;
    }
    const flipped =
      upper !== this.colour &&
      lowerAsGround !== this.ground &&
      (lower === this.colour || upperAsGround === this.ground);
    return flipped ? `${this.select(lower, upperAsGround, false)}▄` : `${this.select(upper, lowerAsGround, false)}▀`;
  }

  private select(colour: string, ground: string, bold: boolean | undefined): string {
    const weight = bold ? '1' : '22';
    let codes = '';
    if (weight !== this.weight) codes += `;${weight}`;
    if (colour !== this.colour) codes += `;${colour}`;
    if (ground !== this.ground) codes += `;${ground}`;
    [this.colour, this.ground, this.weight] = [colour, ground, weight];
    return codes === '' ? '' : `\x1b[${codes.slice(1)}m`;
  }
}
