// Colour arithmetic, and the reduction of true colour to the 256- and 16-colour palettes.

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

/** Mixes two colours: a `fraction` of 0 gives `from`, and 1 gives `to`. */
export function blend(from: Colour, to: Colour, fraction: number): Colour {
  const target = componentsOf(to);
  return componentsOf(from).reduce(
    (bits, value, index) => (bits << 8) | Math.round(value + ((target[index] ?? 0) - value) * fraction),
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

const CUBE = CUBE_LEVELS.flatMap((red) =>
  CUBE_LEVELS.flatMap((green) => CUBE_LEVELS.map((blue) => (red << 16) | (green << 8) | blue)),
);
/** A colour whose components differ by less than this counts as grey. */
const MIN_CHROMA = 48;

/** A colour's brightness, and its distance and angle on the colour wheel. */
function toneOf(colour: Colour): { luma: number; chroma: number; hue: number } {
  const [red, green, blue] = componentsOf(colour);
  return {
    luma: 0.3 * red + 0.59 * green + 0.11 * blue,
    chroma: Math.max(red, green, blue) - Math.min(red, green, blue),
    hue: Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue),
  };
}

const CUBE_TONES = CUBE.map(toneOf);
const hueMatchCache = new Map<Colour, Colour>();

/**
 * The entry of the 256-colour palette that best keeps the hue. Matching by distance alone turns shades of one blue teal
 * and purple.
 */
export function nearestHueOf256(colour: Colour): Colour {
  const cached = hueMatchCache.get(colour);
  if (cached !== undefined) return cached;
  const own = toneOf(colour);
  if (own.chroma < MIN_CHROMA) return colour;
  const errors = CUBE_TONES.map(
    ({ luma, chroma, hue }) =>
      (luma - own.luma) ** 2 + 0.1 * (chroma - own.chroma) ** 2 + 40_000 * (chroma ? 1 - Math.cos(hue - own.hue) : 1),
  );
  const best = CUBE[errors.indexOf(Math.min(...errors))] ?? colour;
  hueMatchCache.set(colour, best);
  return best;
}

/**
 * The index of the nearest ANSI colour. The match is by hue, since by distance every muted colour would become grey.
 */
export function nearestOf16(colour: Colour): number {
  const components = componentsOf(colour);
  const [highest, lowest] = [Math.max(...components), Math.min(...components)];
  if (highest - lowest < MIN_CHROMA) return highest < 72 ? 0 : highest < 130 ? 8 : highest < 225 ? 7 : 15;
  const hue = components.reduce(
    (bits, value, index) => bits | (value > lowest + (highest - lowest) * 0.55 ? 1 << index : 0),
    0,
  );
  return hue + (highest > 200 ? 8 : 0);
}

/** The SGR parameters that select a colour as nearly as the terminal can. */
export function colourCode(colour: Colour, layer: 'text' | 'background', depth: Exclude<ColourDepth, 'none'>): string {
  const base = layer === 'text' ? 30 : 40;
  if (depth === 'true') return `${base + 8};2;${colour >> 16};${(colour >> 8) & 255};${colour & 255}`;
  if (depth === 256) return `${base + 8};5;${nearestOf256(colour)}`;
  const index = nearestOf16(colour);
  return String(index < 8 ? base + index : base + 52 + index);
}
