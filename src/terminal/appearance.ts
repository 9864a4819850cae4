// Adapts the interface, which is drawn dark, in true colour and in Unicode, to what the terminal can show.

import type { Capabilities, ColourDepth } from './capabilities.ts';
import { colourDepthOf } from './capabilities.ts';
import type { Cell } from './cells.ts';
import type { Colour } from './colour.ts';
import { blend, componentsOf, nearestHueOf256, nearestOf16 } from './colour.ts';

export interface Appearance {
  readonly depth: ColourDepth;
  readonly light: boolean;
  readonly ascii: boolean;
}

const ASCII_FALLBACKS = new Map(
  Object.entries({
    '+': '╭╮╰╯├┤±',
    '-': '─–—╍',
    '=': '━▅▆',
    '|': '│┃▏▌▎▍',
    '#': '█▇▊▉▋▀■▣',
    _: '▁▂',
    o: '◇▃▄○',
    '>': '►▸→›',
    '<': '◄←‹',
    v: '▼▾↓',
    '^': '↑',
    '*': '●◆✓↻◐',
    '.': '·',
    '~': '…',
    x: '×╳',
    '/': '╱',
  }).flatMap(([plain, glyphs]) => [...glyphs].map((glyph) => [glyph, plain])),
);

/** True only if the environment explicitly rules out Unicode, since servers often set no locale at all. */
export function lacksUnicode(env: NodeJS.ProcessEnv): boolean {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || '';
  return /^(C|POSIX)$|\.(?!utf-?8)/i.test(locale) || /^(vt[12]\d\d|ansi|dumb)$/.test(env.TERM ?? '');
}

/**
 * The appearance that the user's preferences ask for. A preference of `auto` follows the terminal and the environment.
 */
export function appearanceFor(
  { theme, glyphs }: { readonly theme: string; readonly glyphs: string },
  capabilities: Capabilities,
  env: NodeJS.ProcessEnv,
): Appearance {
  return {
    depth: colourDepthOf(capabilities, env),
    light:
      theme === 'auto' ? (capabilities.lightBackground ?? /;(7|15)$/.test(env.COLORFGBG ?? '')) : theme === 'light',
    ascii: glyphs === 'auto' ? lacksUnicode(env) : glyphs === 'ascii',
  };
}

/** Inverts a colour's lightness and keeps its hue. */
function inverted(colour: Colour): Colour {
  const components = componentsOf(colour);
  const lift = 255 - Math.max(...components) - Math.min(...components);
  return components.reduce((bits, value) => (bits << 8) | (value + lift), 0);
}

/**
 * Converts a cell to the light theme. Text is also darkened, since bright colours are hard to read on a light
 * background.
 */
function onLightBackground(cell: Cell): Cell {
  const [colour, background] = [inverted(cell.colour), inverted(cell.background)];
  const isReversed = Math.min(...componentsOf(colour)) > 200;
  return isReversed
    ? { ...cell, colour: 0xffffff, background }
    : { ...cell, colour: blend(colour, 0, 0.2), background: blend(background, 0xffffff, 0.3) };
}

/** The ANSI colours on which white text is easier to read than black. */
const DARK_BACKGROUNDS = [0, 1, 4, 5, 12];
const NEUTRAL_BACKGROUNDS = [0, 7, 8, 15];

/** With only 16 colours, text on a coloured background is legible only in black or white. */
function inSixteenColours(cell: Cell): Cell {
  if (/[\u2500-\u28ff]/.test(cell.text)) return cell;
  const background = nearestOf16(cell.background);
  const isClear = NEUTRAL_BACKGROUNDS.includes(background) && nearestOf16(cell.colour) !== background;
  const plain = DARK_BACKGROUNDS.includes(background) ? 0xffffff : 0;
  const colour = isClear ? cell.colour : plain;
  // Bold would turn black to grey.
  return { ...cell, colour, bold: cell.bold && nearestOf16(colour) !== 0 };
}

function inFewerColours(cell: Cell, depth: ColourDepth): Cell {
  if (depth === 256)
    return { ...cell, colour: nearestHueOf256(cell.colour), background: nearestHueOf256(cell.background) };
  return depth === 16 ? inSixteenColours(cell) : cell;
}

/** This character, in the colour of its own background, marks a cell that shows a colour for its own sake. */
export const SWATCH = '▓';

export function adaptCell(cell: Cell, { depth, light, ascii }: Appearance): Cell {
  if (cell.text === SWATCH && cell.colour === cell.background) return { ...cell, text: ' ', picture: true };
  if (cell.picture && cell.text === '▀')
    return ascii ? { ...cell, text: ' ', background: blend(cell.colour, cell.background, 0.5) } : cell;
  const shaded = cell.picture ? cell : inFewerColours(light ? onLightBackground(cell) : cell, depth);
  if (!ascii || /^[ -~]$/.test(cell.text)) return shaded;
  const bare = /[\u2800-\u28ff]/.test(cell.text) ? '.' : cell.text.normalize('NFKD').charAt(0);
  return { ...shaded, text: ASCII_FALLBACKS.get(cell.text) ?? (/[ -~]/.test(bare) ? bare : '?') };
}
