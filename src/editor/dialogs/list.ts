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

/** Where a key takes the choice in a list of `count`; nothing if it is not a key for that. */
export function movedInList(chosen: number, count: number, key: Key): number | undefined {
  const move = MOVES[key.plain];
  return move === undefined ? undefined : clamp(chosen + move, 0, count - 1);
}
