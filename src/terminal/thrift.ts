// How much of a moving picture a slow link can carry, learnt from what the last ones cost.

export interface Economy {
  /** Of the picture's width and height. */
  readonly scale: number;
  readonly colours: number;
  readonly coarseness: number;
  /** What a pixel costs, beside one at the first step. */
  readonly weight: number;
}

const FULL: Economy = { scale: 1, colours: 64, coarseness: 1, weight: 1 };
const STEPS: readonly Economy[] = [
  FULL,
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
/** However little is changing, a cut to another scene costs a whole picture, which must not jam the link. */
const LEAST_SHARE = 0.45;
/** A picture that keeps changing its size is hard to watch. */
const STEADY_MS = 1500;

export class Thrift {
  private step = 0;
  private changedAt = -Infinity;
  /** In bytes, at the first step. */
  private pixelCost = 0.35;
  /** How much of the picture changes from one to the next. */
  private share = 1;

  /** The finest at which a picture of that many pixels fits in `bytes`. */
  choose(pixels: number, bytes: number): Economy {
    const costAt = ({ scale, weight }: Economy): number =>
      pixels * scale ** 2 * weight * this.pixelCost * Math.max(this.share, LEAST_SHARE);
    const finestWithin = (limit: number): number =>
      STEPS.findIndex((step) => costAt(step) <= limit || step === STEPS.at(-1));
    const now = performance.now();
    const tooDear = costAt(STEPS[this.step] ?? FULL) > 1.15 * bytes;
    const step = tooDear
      ? finestWithin(bytes)
      : now - this.changedAt > STEADY_MS
        ? Math.min(this.step, finestWithin(0.85 * bytes))
        : this.step;
    if (step !== this.step) [this.step, this.changedAt] = [step, now];
    return STEPS[step] ?? FULL;
  }

  /** `share` is absent where the picture had to be sent whole. */
  learn({ weight }: Economy, bytes: number, pixels: number, share: number | undefined): void {
    // A small piece is mostly palette.
    if ((share ?? 1) > 0.2) this.pixelCost += 0.35 * (bytes / pixels / weight - this.pixelCost);
    if (share !== undefined) this.share += 0.2 * (share - this.share);
  }
}
