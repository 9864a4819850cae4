// Finds scenes, silence, black and advertising breaks in a project.
import { UsageError, UserError } from '../base/errors.ts';
import { joinWords } from '../base/words.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { planOf } from '../plan/plan.ts';
import { gridOf, hasClips } from '../project/timeline.ts';
import type { MediaKind, Project, ResolvedMedia } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { earlier, flicks, fromSeconds, lengthOf, SECOND, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { startOfUnit, unitsBefore, valueOfRatio } from '../time/rate.ts';
import type { Detection, DetectionSettings } from './options.ts';
import { defaultValuesOf } from './options.ts';
import { findAdBreaks, overlapsOf, runsOf, shrinkByMargin } from './ranges.ts';
import { findSceneStarts, frameMeasuresOf } from './scenes.ts';

export interface DetectRequest extends DetectionSettings {
  readonly project: Project;
  readonly resolvedMedia: ResolvedMedia;
  readonly range: Range;
  /** The name to show in messages. */
  readonly name: string;
}

/** Returns the ranges found, in order. Scenes cover the whole searched range. */
export async function detect(
  engine: Engine,
  what: Detection,
  search: DetectRequest,
  watch: TaskOptions,
): Promise<Range[]> {
  const { project, resolvedMedia, range, name } = search;
  const [threshold = 0, level = 0, shortest = 0, spot = 0] = (['threshold', 'level', 'shortest', 'spot'] as const).map(
    (option) => {
      const byDefault = defaultValuesOf(option)[what];
      if (byDefault === undefined && search[option] !== undefined)
        throw new UsageError(`--${option} is for ${joinWords(Object.keys(defaultValuesOf(option)), 'and')}.`);
      return search[option] ?? byDefault;
    },
  );
  const kinds: readonly MediaKind[] = what === 'ads' ? ['audio', 'video'] : [what === 'silence' ? 'audio' : 'video'];
  const missingKind = kinds.find((kind) => !hasClips(project, kind));
  if (missingKind) throw new UserError(`There is no ${missingKind === 'video' ? 'picture' : 'sound'} in ${name}.`);
  const measure = (kind: MediaKind, watching = watch): Promise<Float32Array> => {
    const plan = planOf(project, { kind, resolvedMedia, range, withoutSubtitles: true });
    if (plan.missing[0]) throw new UserError(plan.missing[0]);
    return engine.run('measure', { kind, plan, range }, watching);
  };
  const { frameRate } = project.format;
  const frameTime = (frame: number): Flicks =>
    earlier(range.end, startOfUnit(unitsBefore(range.start, frameRate) + frame, frameRate));
  const black = async (): Promise<Range[]> => {
    const { count, litShare } = frameMeasuresOf(await measure('video'));
    return runsOf(count, (frame) => litShare(frame) <= threshold / 100, frameTime);
  };
  const silence = async (watching?: TaskOptions): Promise<Range[]> => {
    const levels = await measure('audio', watching);
    return runsOf(
      levels.length,
      (step) => (levels[step] ?? 0) < 10 ** (level / 20),
      (step) => earlier(range.end, flicks(range.start + (step * SECOND) / 100)),
    );
  };

  const minLength = flicks(fromSeconds(shortest) - TIME_EPSILON);
  if (what === 'ads')
    return findAdBreaks(
      overlapsOf(await black(), await silence({ signal: watch.signal })),
      range,
      fromSeconds(spot),
      minLength,
    );
  if (what !== 'scenes')
    return (await (what === 'black' ? black() : silence())).filter((each) => lengthOf(each) >= minLength);
  const starts = [range.start];
  const measures = frameMeasuresOf(await measure('video'));
  for (const time of findSceneStarts(measures, threshold / 100, valueOfRatio(frameRate)).map(frameTime))
    if (time - (starts.at(-1) ?? ZERO) >= minLength) starts.push(time);
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? range.end }));
}

/** The ranges to cut out, each shortened by `margin` seconds at both ends. */
export async function removableRanges(
  engine: Engine,
  what: Detection,
  search: DetectRequest,
  margin: number,
  watch: TaskOptions,
): Promise<Range[]> {
  return shrinkByMargin(
    await detect(engine, what, search, watch),
    search.range,
    fromSeconds(margin),
    gridOf(search.project),
  );
}
