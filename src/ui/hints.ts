import type { MouseTarget } from './mouse/types.ts';
import { legendOf, widthOf } from './text.ts';

/** A key and what it does, as the footer and the dialogs show it. */
export interface Hint {
  readonly keys: string;
  readonly meaning: string;
  /** A click on the hint does the same as the key. */
  readonly mouse?: MouseTarget;
}

export function keyHint(keyName: string, meaning: string): Hint {
  return { keys: legendOf(keyName), meaning, mouse: { keyName } };
}

export const CANCEL_HINT = keyHint('escape', 'cancel');

export function widthOfHints(hints: readonly Hint[]): number {
  return hints.reduce((sum, { keys, meaning }) => sum + widthOf(` ${keys} ${meaning} `), 0);
}

/** A hint that is too long is skipped, and a shorter one after it may still fit. */
export function hintsThatFit(hints: readonly Hint[], room: number): Hint[] {
  const fitting: Hint[] = [];
  let free = room;
  for (const hint of hints) {
    if (widthOfHints([hint]) > free) continue;
    free -= widthOfHints([hint]);
    fitting.push(hint);
  }
  return fitting;
}
