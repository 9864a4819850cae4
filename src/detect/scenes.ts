// Finds where scenes start, from the engine's measurements of each frame.

/** The members of FrameMeasures in native/detect/measure.h, in the same order. That file explains them. */
const MEASURES = [
  'change',
  'changeOverTwo',
  'correlation',
  'litShare',
  'detail',
  'dissolveScore',
  'dissolveRadius',
  'dissolveChange',
] as const;

/** Each measure of a frame by the frame's number; 0 beyond either end. */
export type FrameMeasures = { readonly count: number } & Readonly<
  Record<(typeof MEASURES)[number], (frame: number) => number>
>;

export function frameMeasuresOf(numbers: Float32Array): FrameMeasures {
  const readers = MEASURES.map((name, place) => [
    name,
    (frame: number) => numbers[frame * MEASURES.length + place] ?? 0,
  ]);
  return { count: numbers.length / MEASURES.length, ...Object.fromEntries(readers) };
}

/** The frames from `first` to `last`. */
interface Span {
  readonly first: number;
  readonly last: number;
}

function framesOf({ first, last }: Span): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function isCut({ change, changeOverTwo, correlation }: FrameMeasures, frame: number, threshold: number): boolean {
  const size = change(frame);
  if (size < threshold || size < Math.max(change(frame - 1), change(frame + 1))) return false;
  /** The changes of the frames nearby, largest first. */
  const around = (middle: number, reach: number): number[] =>
    framesOf({ first: middle - reach, last: middle + reach })
      .filter((each) => each !== middle)
      .map(change)
      .sort((a, b) => b - a);
  // After a flash, the picture returns to what it was two frames before, apart from motion.
  const isFlash = (at: number): boolean =>
    Math.min(change(at - 1), change(at)) > 0.5 * size &&
    changeOverTwo(at) < Math.min(0.4 * size + 2 * (around(at, 4)[4] ?? 0), 0.85 * size);
  if (isFlash(frame) || isFlash(frame + 1)) return false;
  // Motion changes every frame, so a cut must stand out. One neighbour may be another cut.
  if (size <= 1.8 * (around(frame, 4)[1] ?? 0)) return false;
  // A change of frame rate drops or repeats frames, which makes some steps of a pan two or three times the others.
  // The picture stays much the same across such a step, and more of them lie nearby.
  return correlation(frame) < 0.7 || size > 3.2 * (around(frame, 8)[1] ?? 0);
}

/** The stretches of black, or of one flat colour. */
function findBlanks({ count, litShare, detail }: FrameMeasures): Span[] {
  const isBlank = (frame: number): boolean => frame < count && (litShare(frame) <= 0.02 || detail(frame) < 2);
  const blanks: Span[] = [];
  for (let frame = 0; frame < count; frame++) {
    const first = frame;
    while (isBlank(frame)) frame++;
    if (frame > first) blanks.push({ first, last: frame - 1 });
  }
  return blanks;
}

/** Whether a picture fades in from the blank frame at `edge`, looking forward (1) or backward (-1). */
function fadesFrom(
  measures: FrameMeasures,
  cuts: ReadonlySet<number>,
  edge: number,
  direction: 1 | -1,
  reach: number,
): boolean {
  const { count, detail, litShare } = measures;
  const least = Math.max(20, 2 * detail(edge + direction), 3 * detail(edge));
  for (
    let frame = edge + direction;
    frame >= 0 && frame < count && Math.abs(frame - edge) <= reach;
    frame += direction
  ) {
    if (cuts.has(direction > 0 ? frame : frame + 1)) return false;
    if (detail(frame) >= least && litShare(frame) >= 0.1) return true;
  }
  return false;
}

/** A scene starts at `start`, and the frames around it hold no other change of scene. */
interface Transition extends Span {
  readonly start: number;
}

/** Finds fades. A short blank is one scene change, at its middle; a long black one is a scene of its own. */
function findFades(measures: FrameMeasures, cuts: ReadonlySet<number>, frameRate: number): Transition[] {
  return findBlanks(measures).flatMap(({ first, last }): Transition[] => {
    const fadesOut = fadesFrom(measures, cuts, first, -1, 2 * frameRate);
    const fadesIn = fadesFrom(measures, cuts, last, 1, 2 * frameRate);
    const middle = Math.round((first + last) / 2);
    if (last - first < frameRate) return fadesOut && fadesIn ? [{ first, last, start: middle }] : [];
    // A dissolve to a flat colour other than black is left to `findDissolves`.
    if (measures.litShare(middle) > 0.02) return [];
    return [...(fadesOut ? [first] : []), ...(fadesIn ? [last + 1] : [])].map((start) => ({ first, last, start }));
  });
}

/** Finds dissolves, taking the likeliest first. None may overlap another, or a span in `taken`. */
function findDissolves(measures: FrameMeasures, taken: readonly Span[], threshold: number): number[] {
  const { count, dissolveScore, dissolveRadius, dissolveChange, litShare } = measures;
  const isTaken = new Uint8Array(count);
  const take = ({ first, last }: Span): unknown => isTaken.fill(1, Math.max(0, first), last + 1);
  taken.forEach(take);
  return framesOf({ first: 0, last: count - 1 })
    .filter((frame) => dissolveScore(frame) > 0 && dissolveChange(frame) >= 1.5 * threshold)
    .sort((a, b) => dissolveScore(b) - dissolveScore(a))
    .filter((frame) => {
      const radius = dissolveRadius(frame);
      const span = { first: frame - radius, last: frame + radius };
      if (framesOf(span).some((each) => isTaken[each] || litShare(each) <= 0.02)) return false;
      take({ first: span.first - 2, last: span.last + 2 });
      return true;
    });
}

/** The frames that start scenes, in order: at each cut, and in the middle of each dissolve or fade. */
export function findSceneStarts(measures: FrameMeasures, threshold: number, frameRate: number): number[] {
  const cuts = new Set(
    framesOf({ first: 0, last: measures.count - 1 }).filter((frame) => isCut(measures, frame, threshold)),
  );
  const fades = findFades(measures, cuts, frameRate);
  const margin = Math.ceil(frameRate / 5);
  const taken = [
    ...[...cuts].map((frame) => ({ first: frame, last: frame })),
    ...fades.map(({ first, last }) => ({ first: first - margin, last: last + margin })),
  ];
  return [...cuts, ...fades.map(({ start }) => start), ...findDissolves(measures, taken, threshold)].sort(
    (a, b) => a - b,
  );
}
