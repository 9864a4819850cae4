// Chooses the playback quality that a slow link can carry, from the encoded sizes of recent pictures.

export interface QualityLevel {
  /** The factor applied to the picture's width and height. */
  readonly scale: number;
  readonly colours: number;
  readonly coarseness: number;
  /** The bytes per pixel at this level, relative to the best level. */
  readonly weight: number;
}

const BEST_LEVEL: QualityLevel = { scale: 1, colours: 64, coarseness: 1, weight: 1 };
const LEVELS: readonly QualityLevel[] = [
  BEST_LEVEL,
  ...[1, 0.87, 0.76, 0.66, 0.57, 0.5, 0.43, 0.37].map((scale) => ({
    scale,
    colours: 32,
    coarseness: 2.5,
    weight: 0.6 / Math.sqrt(scale),
  })),
  ...[0.37, 0.31, 0.26, 0.21, 0.17].map((scale) => ({
    scale,
    colours: 16,
    coarseness: 5,
    weight: 0.42 / Math.sqrt(scale),
  })),
];
/** The estimate assumes that at least this fraction changes, so that a scene cut does not congest the link. */
const MIN_CHANGED_FRACTION = 0.45;
/** How long to keep a level before raising it, since a picture that keeps changing size is hard to watch. */
const MIN_HOLD_MS = 1500;

export class QualityController {
  private levelIndex = 0;
  private changedAt = -Infinity;
  /** A moving average, scaled to the best level. */
  private bytesPerPixel = 0.35;
  /** A moving average of the fraction of the picture that changes between frames. */
  private changedFraction = 1;

  /** The best level at which a picture of `pixels` pixels is expected to fit in `bytes`. */
  choose(pixels: number, bytes: number): QualityLevel {
    const costAt = ({ scale, weight }: QualityLevel): number =>
      pixels * scale ** 2 * weight * this.bytesPerPixel * Math.max(this.changedFraction, MIN_CHANGED_FRACTION);
    const bestWithin = (limit: number): number =>
      LEVELS.findIndex((step) => costAt(step) <= limit || step === LEVELS.at(-1));
    const now = performance.now();
    const isOverBudget = costAt(LEVELS[this.levelIndex] ?? BEST_LEVEL) > 1.15 * bytes;
    const step = isOverBudget
      ? bestWithin(bytes)
      : now - this.changedAt > MIN_HOLD_MS
        ? Math.min(this.levelIndex, bestWithin(0.85 * bytes))
        : this.levelIndex;
    if (step !== this.levelIndex) [this.levelIndex, this.changedAt] = [step, now];
    return LEVELS[step] ?? BEST_LEVEL;
  }

  /**
   * Updates the estimates from an encoded picture. `changedFraction` is undefined if the picture had to be sent whole.
   */
  record({ weight }: QualityLevel, bytes: number, pixels: number, changedFraction: number | undefined): void {
    // A small update is mostly palette, so it would overstate the bytes per pixel.
    if ((changedFraction ?? 1) > 0.2) this.bytesPerPixel += 0.35 * (bytes / pixels / weight - this.bytesPerPixel);
    if (changedFraction !== undefined) this.changedFraction += 0.2 * (changedFraction - this.changedFraction);
  }
}
