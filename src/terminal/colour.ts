import type { ColourDepth } from './capabilities.ts';

/** 0xRRGGBB. */
export type Colour = number;

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

export function componentsOf(colour: Colour): [number, number, number] {
  return [colour >> 16, (colour >> 8) & 255, colour & 255];
}

export function hex(colour: Colour): string {
  return `#${colour.toString(16).padStart(6, '0')}`;
}

/** `share` of the way from one colour to the other. */
export function blend(from: Colour, to: Colour, share: number): Colour {
  const target = componentsOf(to);
  return componentsOf(from).reduce(
    (bits, value, index) => (bits << 8) | Math.round(value + ((target[index] ?? 0) - value) * share),
    0,
  );
}

function nearestOf256(colour: Colour): number {
  const components = componentsOf(colour);
  const steps = components.map((value) => (value < 48 ? 0 : value < 115 ? 1 : Math.floor((value - 35) / 40)));
  const mean = components.reduce((sum, value) => sum + value) / 3;
  const grey = Math.max(0, Math.min(23, Math.round((mean - 8) / 10)));
  const error = (levelOf: (index: number) => number): number =>
    components.reduce((sum, value, index) => sum + (value - levelOf(index)) ** 2, 0);
  const cubeError = error((index) => CUBE_LEVELS[steps[index] ?? 0] ?? 0);
  return error(() => 8 + 10 * grey) < cubeError ? 232 + grey : 16 + steps.reduce((sum, step) => sum * 6 + step);
}

/** By hue, since by distance every muted colour would be grey. */
function nearestOf16(colour: Colour): number {
  const components = componentsOf(colour);
  const [highest, lowest] = [Math.max(...components), Math.min(...components)];
  if (highest - lowest < 48) return highest < 72 ? 0 : highest < 130 ? 8 : highest < 225 ? 7 : 15;
  const hue = components.reduce(
    (bits, value, index) => bits | (value > lowest + (highest - lowest) * 0.55 ? 1 << index : 0),
    0,
  );
  return hue + (highest > 200 ? 8 : 0);
}

/** The SGR parameters that select a colour as nearly as the terminal can. */
export function colourCode(colour: Colour, layer: 'text' | 'ground', depth: Exclude<ColourDepth, 'none'>): string {
  const base = layer === 'text' ? 30 : 40;
  if (depth === 'true') return `${base + 8};2;${colour >> 16};${(colour >> 8) & 255};${colour & 255}`;
  if (depth === 256) return `${base + 8};5;${nearestOf256(colour)}`;
  const index = nearestOf16(colour);
  return String(index < 8 ? base + index : base + 52 + index);
}
