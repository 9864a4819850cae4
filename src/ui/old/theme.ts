import type { Cell } from '../../terminal/cells.ts';

/** The interface paints its own ground, so it looks the same on dark and light terminals. */
export const THEME = {
  ground: 0x14161c,
  bar: 0x222631,
  raised: 0x323848,
  border: 0x4b5368,
  faint: 0x7c8498,
  text: 0xc6cbd8,
  bright: 0xf4f6fb,
  accent: 0x6cb6ff,
  playhead: 0xff5f6d,
  label: 0xf2c14e,
  marked: 0xc08cff,
  success: 0x6fdc8c,
  warning: 0xf2c14e,
  error: 0xff7b84,
  /** Neighbouring clips take turns. */
  video: [0x2a5599, 0x3769b3],
  audio: [0x145c3a, 0x1b6e49],
  subtitle: [0x5b3f8c, 0x6c4ca3],
  silenced: [0x4a4d55, 0x585c66],
  offline: [0x7a2b34, 0x8f343f],
  effect: 0x8a4f1f,
  waveform: 0x7fe8b0,
} as const;

export const BLANK: Cell = { text: ' ', colour: THEME.text, ground: THEME.ground };

export const FAINT = { colour: THEME.faint };
export const STRONG = { colour: THEME.bright, bold: true };
