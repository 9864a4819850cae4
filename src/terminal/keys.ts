// Names for keys, from the codes of xterm, the Linux console, rxvt and the kitty keyboard protocol.

export interface Key {
  /** Modifiers in the order ctrl, alt, shift, then the key: `x`, `X`, `ctrl+left`, `pad3`. */
  readonly name: string;
  /** The name used in text entry and dialogs, where the number pad gives digits or arrows according to NumLock. */
  readonly plain: string;
  /** The text that the key types, if any. */
  readonly text?: string | undefined;
}

const SHIFT = 1;
const ALT = 2;
const CTRL = 4;
const SUPER = 8;
const CAPS_LOCK = 64;

const BY_FINAL: Readonly<Record<string, string>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
};
const BY_NUMBER: Readonly<Record<number, string>> = {
  1: 'home',
  2: 'insert',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
  11: 'f1',
  12: 'f2',
  13: 'f3',
  14: 'f4',
  15: 'f5',
  17: 'f6',
  18: 'f7',
  19: 'f8',
  20: 'f9',
  21: 'f10',
  23: 'f11',
  24: 'f12',
};
const BY_CODE: Readonly<Record<number, string>> = {
  8: 'backspace',
  9: 'tab',
  10: 'enter',
  13: 'enter',
  27: 'escape',
  32: 'space',
  127: 'backspace',
};

/** Application-keypad finals from `j` to `y`. */
const APPLICATION_PAD = '*+,-./0123456789';
const KITTY_PAD_START = 57399;
const KITTY_PAD = [...'0123456789./*-+', 'enter', '=', ','];
/** The codes that follow `KITTY_PAD`, sent with NumLock off: each key's legend and its meaning. */
const KITTY_PAD_UNLOCKED = [
  ['4', 'left'],
  ['6', 'right'],
  ['8', 'up'],
  ['2', 'down'],
  ['9', 'pageup'],
  ['3', 'pagedown'],
  ['7', 'home'],
  ['1', 'end'],
  ['0', 'insert'],
  ['.', 'delete'],
  ['5', 'begin'],
] as const;

const NAMED = new Set([...Object.values(BY_NUMBER), ...Object.values(BY_FINAL), ...Object.values(BY_CODE)]);
const MODIFIED = /^((?:ctrl\+)?(?:alt\+)?(?:shift\+)?)(.+)$/su;

export function isKeyName(name: string): boolean {
  const base = MODIFIED.exec(name)?.[2] ?? '';
  return [...base].length === 1 || NAMED.has(base) || (base.startsWith('pad') && KITTY_PAD.includes(base.slice(3)));
}

/** `ctrl+pad3` becomes `ctrl+3`. */
export function withoutPad(name: string): string {
  return name.replace(/pad(?=.)/, '');
}

function prefixOf(modifiers: number): string {
  return (modifiers & CTRL ? 'ctrl+' : '') + (modifiers & ALT ? 'alt+' : '') + (modifiers & SHIFT ? 'shift+' : '');
}

function named(base: string, modifiers: number): Key {
  const name = prefixOf(modifiers) + base;
  const types = !(modifiers & (CTRL | ALT)) && (base === 'space' || [...base].length === 1);
  return { name, plain: name, text: types ? base.replace('space', ' ') : undefined };
}

function padKey(legend: string, modifiers: number, meaning = legend): Key {
  // Some layouts have a comma where others have the point.
  return { ...named(meaning, modifiers), name: `${prefixOf(modifiers)}pad${legend === ',' ? '.' : legend}` };
}

export function keyOfCharacter(character: string, alt: boolean): Key {
  const code = character.codePointAt(0) ?? 0;
  const modifiers = alt ? ALT : 0;
  if (BY_CODE[code]) return named(BY_CODE[code], modifiers);
  if (code >= 32) return named(character, modifiers);
  return named(code === 0 ? 'space' : String.fromCharCode(code + 64).toLowerCase(), modifiers | CTRL);
}

function keyOfCode(code: number, modifiers: number): Key | undefined {
  const legend = KITTY_PAD[code - KITTY_PAD_START];
  if (legend) return padKey(legend, modifiers);
  const unlocked = KITTY_PAD_UNLOCKED[code - KITTY_PAD_START - KITTY_PAD.length];
  if (unlocked) return padKey(unlocked[0], modifiers, unlocked[1]);
  if (BY_CODE[code]) return named(BY_CODE[code], modifiers);
  // The private-use area holds the modifier and media keys.
  if (!(code > 32 && code <= 0x10ffff) || (code >= 0xd800 && code <= 0xf8ff)) return undefined;
  const character = String.fromCodePoint(code);
  const capital = character.toUpperCase();
  if (capital === character) return named(character, modifiers);
  const upper = Boolean(modifiers & SHIFT) !== Boolean(modifiers & CAPS_LOCK && !(modifiers & CTRL));
  return named(upper ? capital : character, modifiers & ~SHIFT);
}

/** `introducer` is `[` or `O`. Returns undefined for key releases and for keys that have no name. */
export function keyOfSequence(introducer: string, parameters: string, final: string): Key | undefined {
  const fields = parameters.split(';').map((field) => field.split(':').map(Number));
  const [number = 0, shifted] = fields[0] ?? [];
  const [state = 1, event = 1] = (introducer === 'O' ? fields.at(-1) : fields[1]) ?? [];
  const modifiers = Math.max(0, state - 1);
  if (event === 3 || modifiers & SUPER) return undefined;

  if (final === 'E' || (final === 'G' && parameters === '')) return padKey('5', modifiers, 'begin');
  if (BY_FINAL[final]) return named(BY_FINAL[final], modifiers);
  if (introducer === 'O') {
    const legend =
      final === 'M' ? 'enter' : final === 'X' ? '=' : APPLICATION_PAD[final.charCodeAt(0) - 'j'.charCodeAt(0)];
    return legend ? padKey(legend, modifiers) : undefined;
  }
  if (final === 'Z') return named('tab', modifiers | SHIFT);
  if (final === 'u')
    return shifted && modifiers & SHIFT ? keyOfCode(shifted, modifiers & ~SHIFT) : keyOfCode(number, modifiers);
  if (final !== '~') return undefined;
  if (number === 27) return keyOfCode(fields[2]?.[0] ?? 0, modifiers);
  return BY_NUMBER[number]
    ? named(BY_NUMBER[number], modifiers)
    : keyOfCode(number >= KITTY_PAD_START ? number : 0, modifiers);
}
