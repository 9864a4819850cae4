export function clamp<N extends number>(value: N, lowest: N, highest: N): N {
  return Math.max(lowest, Math.min(value, highest)) as N;
}

/** The first index whose item passes `test`, in a list where all that pass come last. */
export function firstIndexWhere<T>(items: ArrayLike<T>, test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function sumOf<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((sum, item) => sum + measure(item), 0);
}
