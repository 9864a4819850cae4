import type { Cell } from '../terminal/cells.ts';
import { blend, hex } from '../terminal/colour.ts';

/** The interface is drawn on a dark background of its own. terminal/appearance.ts adapts it to light terminals. */
export const THEME = {
  background: '#14161c',
  bar: '#222631',
  raised: '#323848',
  border: '#4b5368',
  faint: '#7c8498',
  text: '#c6cbd8',
  bright: '#f4f6fb',
  accent: '#6cb6ff',
  playhead: '#ff5f6d',
  label: '#f2c14e',
  marked: '#c08cff',
  success: '#6fdc8c',
  warning: '#f2c14e',
  error: '#ff7b84',
  /** Neighbouring clips alternate between the two shades. */
  video: ['#2a5599', '#3769b3'],
  audio: ['#145c3a', '#1b6e49'],
  subtitle: ['#5b3f8c', '#6c4ca3'],
  /** Titles and solids. */
  generated: ['#8c3f73', '#a34c87'],
  silenced: ['#4a4d55', '#585c66'],
  offline: ['#7a2b34', '#8f343f'],
  effect: '#8a4f1f',
  waveform: '#7fe8b0',
} as const;

/** Turns `#rrggbb` into the number that cells and the engine use. */
export function rgbOf(colour: string): number {
  return Number.parseInt(colour.slice(1, 7), 16);
}

/** The colour that lies `share` of the way from one colour to the other. */
export function mixed(from: string, to: string, share: number): string {
  return hex(blend(rgbOf(from), rgbOf(to), share));
}

/** A cell in which Ink has set no colour. */
export const BLANK_CELL: Cell = { text: ' ', colour: rgbOf(THEME.text), background: rgbOf(THEME.background) };
