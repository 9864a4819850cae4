// The I-frames that `--keyframes-at` asks for.
import { UsageError } from '../../base/errors.ts';
import { joinWordsBriefly } from '../../base/words.ts';
import type { Encoding } from '../../engine/types.ts';
import { timeScaleOf } from '../../project/timeline.ts';
import type { Flicks } from '../../time/flicks.ts';
import { minus } from '../../time/flicks.ts';
import { parseTime } from '../../time/parse.ts';
import { printClock } from '../../time/print.ts';
import type { Rate } from '../../time/rate.ts';
import { ceilTo } from '../../time/rate.ts';
import type { RenderRequest } from '../render-request.ts';

/** The times of the I-frames, from the start of the output. `frameRate` is that of its picture, if it has one. */
export function forcedKeyframesOf(
  { project, range, keyframesAt }: RenderRequest,
  frameRate: Rate | undefined,
  notices: string[],
): Flicks[] {
  if (keyframesAt === undefined) return [];
  if (!frameRate) throw new UsageError('--keyframes-at is for the picture, and this render has none.');
  const scale = timeScaleOf(project);
  const words = keyframesAt.split(',').map((word) => word.trim());
  const typed = words.filter((word) => word !== 'labels').map((word) => parseTime(word, scale));
  const labelled = words.includes('labels') ? project.labels.map(({ time }) => time) : [];
  if (words.includes('labels') && labelled.length === 0) notices.push('There are no labels to put I-frames at.');
  const isRendered = (time: Flicks): boolean => time >= range.start && ceilTo(time, frameRate) < range.end;
  const outside = typed.filter((time) => !isRendered(time));
  if (outside.length > 0)
    notices.push(
      `No I-frame is put at ${joinWordsBriefly(outside.map((time) => printClock(time)))}, outside this output's range.`,
    );
  return [...typed, ...labelled].filter(isRendered).map((time) => minus(ceilTo(time, frameRate), range.start));
}

/** Without this option, these encoders may answer with an I-frame that a stream cannot be cut at. */
export function withForcedIdr(encoding: Encoding): Encoding {
  const name = 'forced-idr';
  const isNeeded =
    /^libx26[45]|^(h264|hevc)_nvenc$/.test(encoding.codec) && !encoding.options.some((each) => each.name === name);
  return isNeeded ? { ...encoding, options: [...encoding.options, { name, value: '1' }] } : encoding;
}
