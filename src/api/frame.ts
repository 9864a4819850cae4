import { UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { pluralise } from '../base/words.ts';
import { effectWarnings } from '../effects/settings.ts';
import { frameStartsOf } from '../formats/frame-times.ts';
import { openFiles } from '../formats/open.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { mediaPathsOf } from '../formats/resolve-media.ts';
import { planOf } from '../plan/plan.ts';
import { hasClips, timeScaleOf } from '../project/timeline.ts';
import { flicks, momentAt, SECOND } from '../time/flicks.ts';
import { hasFrameNumber, parseTime, type TimeScale } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';

import { withCall } from './call.ts';
import { type Moment, Still } from './still.ts';
import type { CallOptions } from './types.ts';

/**
 * The time and span of the frame to fetch. For media the time is used as typed, since at a variable rate its frames
 * need not lie on a grid.
 */
function momentOf(text: string, scale: TimeScale, isMedia: boolean, name: string): Moment {
  const { frameRate, duration, frameStarts } = scale;
  const frame = parseTime(text, scale);
  const span = isMedia ? flicks(1) : startOfUnit(1, frameRate);
  if (text.toLowerCase() === 'end')
    return { time: isMedia ? flicks(duration - 1) : floorTo(flicks(duration - span / 2), frameRate), span };
  if (frame >= duration) {
    const length = frameStarts ? `has ${pluralise(frameStarts.length, 'frame')}` : `is ${printClock(duration)} long`;
    throw new UsageError(`There is no frame at ${text}: ${name} ${length}.`);
  }
  if (!isMedia || frameStarts) return { time: frame, span };
  // A frame's start, rounded to milliseconds, still names the frame.
  return { time: flicks(parseTime(text, { ...scale, grid: undefined }) + SECOND / 2000), span };
}

/** Finds the frame of media or a project that is on screen at the time `at`, and lends it to `use`. */
export function withFrame(
  file: string,
  at: string,
  options: CallOptions,
  use: (still: Still) => Promise<void>,
): Promise<void> {
  return withCall(options, async (call) => {
    const { engine } = call;
    const opened = await openFiles(engine, [file], { ...call.watch('Indexing'), withSound: false });
    const { project } = opened.document;
    if (!hasClips(project, 'video')) throw new UserError(`${shortPath(file)} has no picture.`);
    const isMedia = !isProjectFile(file);
    const frameStarts =
      isMedia && hasFrameNumber(at) ? await frameStartsOf(engine, project, call.watch('Indexing')) : undefined;
    const moment = momentOf(at, { ...timeScaleOf(project), frameStarts }, isMedia, shortPath(file));
    const plan = planOf(project, { kind: 'video', resolvedMedia: opened.resolvedMedia, range: momentAt(moment.time) });
    if (plan.missing[0]) throw new UserError(plan.missing[0]);
    call.warn(
      isProjectFile(file)
        ? [...(opened.notes ?? []), ...effectWarnings(project, opened.resolvedMedia)]
        : opened.warnings,
    );
    await use(new Still(call, plan, moment, [file, ...mediaPathsOf(project, opened.resolvedMedia)]));
    call.warn(await engine.run('damage', null));
  });
}
