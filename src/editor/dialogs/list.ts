// Moves the choice in lists and forms by the keyboard.
import { clamp } from '../../base/numbers.ts';
import type { Key } from '../../terminal/keys.ts';

const MOVES: Readonly<Record<string, number>> = {
  up: -1,
  down: 1,
  pageup: -10,
  pagedown: 10,
  home: -Infinity,
  end: Infinity,
};

/** The index that is chosen after a key press in a list of `count` items. Undefined for a key that moves nothing. */
export function movedInList(chosen: number, count: number, key: Key): number | undefined {
  const move = MOVES[key.plain];
  return move === undefined ? undefined : clamp(chosen + move, 0, count - 1);
}

/** Like `movedInList` for a form's fields, except that the choice wraps round and Home and End are left to the text. */
export function movedInForm(chosen: number, count: number, key: Key): number | undefined {
  const step = { down: 1, tab: 1, up: -1, 'shift+tab': -1 }[key.plain];
  return step && (chosen + step + count) % count;
}

export function cycled<T>(choices: readonly T[], current: T, step: number): T {
  return step === 0 ? current : (choices.at((choices.indexOf(current) + step) % choices.length) as T);
}
