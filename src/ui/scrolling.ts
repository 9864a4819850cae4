// Long lists mount only the items that can be seen.

/** The indexes of the items that fit in `room` rows, with the chosen one near the middle. `hasMore` is about those below. */
export function visibleRange(count: number, chosen: number, room: number): { indexes: number[]; hasMore: boolean } {
  const first = Math.max(0, Math.min(chosen - (room >> 1), count - room));
  const length = Math.max(0, Math.min(room, count - first));
  return { indexes: Array.from({ length }, (_, offset) => first + offset), hasMore: first + room < count };
}

export function visibleItems<T>(
  all: readonly T[],
  chosen: number,
  room: number,
): { items: { item: T; index: number }[]; hasMore: boolean } {
  const { indexes, hasMore } = visibleRange(all.length, chosen, room);
  return { items: indexes.map((index) => ({ item: all[index] as T, index })), hasMore };
}
