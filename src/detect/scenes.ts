// Where scenes start, from the engine's measures of each frame.

/** The frames that start scenes. `measures` has three numbers for each frame. */
export function cutsIn(measures: Float32Array, threshold: number): number[] {
  const change = (frame: number): number => measures[3 * frame] ?? 0;
  const around = (frame: number): number[] =>
    [-4, -3, -2, -1, 1, 2, 3, 4].map((step) => change(frame + step)).sort((a, b) => b - a);
  // After a flash, the picture is as it was two frames before, but for what has moved.
  const comesBack = (frame: number, size: number): boolean =>
    Math.min(change(frame - 1), change(frame)) > 0.5 * size &&
    (measures[3 * frame + 1] ?? 1) < Math.min(0.4 * size + 2 * (around(frame)[4] ?? 0), 0.85 * size);
  return Array.from({ length: measures.length / 3 }, (_, frame) => frame).filter((frame) => {
    const size = change(frame);
    if (size < threshold || comesBack(frame, size) || comesBack(frame + 1, size)) return false;
    // Motion changes every frame. One neighbour may be another cut.
    return size > 1.8 * (around(frame)[1] ?? 0) && size >= Math.max(change(frame - 1), change(frame + 1));
  });
}
