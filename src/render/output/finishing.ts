// Turns a request's tags, stream labels, cover, attachments and rotation into what the engine takes.
import { UsageError } from '../../base/errors.ts';
import { checkReadable } from '../../base/input-file.ts';
import type { Finishing, Option, StreamLabel } from '../../engine/types.ts';
import { timeScaleOf } from '../../project/timeline.ts';
import { SECOND } from '../../time/flicks.ts';
import { parseTime } from '../../time/parse.ts';
import type { Rate } from '../../time/rate.ts';
import { printTimecode } from '../../time/timecode.ts';
import { optionFilesOf } from '../options/files.ts';
import { parseStreamName, splitAssignment } from '../options/label-types.ts';
import type { RenderRequest } from '../render-request.ts';

function timecodeTagsOf({ project, timecode }: RenderRequest, frameRate: Rate | undefined): Option[] {
  if (timecode === undefined) return [];
  if (!frameRate) throw new UsageError('--timecode is for the picture, and this render has none.');
  const time = parseTime(timecode, { ...timeScaleOf(project), frameRate, grid: frameRate });
  const value = printTimecode(time, frameRate, timecode.includes(';'));
  if (time > 25 * 3600 * SECOND || Number.parseInt(value, 10) >= 24)
    throw new UsageError(`--timecode must be before 24:00:00:00, not ${timecode}.`);
  return [{ name: 'timecode', value }];
}

/** Tags' names ignore case, and a later tag replaces an earlier one. */
function lastOfEachName(tags: readonly Option[]): Option[] {
  return [...new Map(tags.map((tag) => [tag.name.toLowerCase(), tag])).values()];
}

function streamLabelsOf({ streamTitle = [], streamLanguage = [], defaultStream = [] }: RenderRequest): StreamLabel[] {
  const labels = new Map<string, StreamLabel>();
  const set = (name: string, patch: Partial<StreamLabel>): void => {
    const place = parseStreamName(name);
    const key = `${place.kind}${place.index}`;
    labels.set(key, { ...labels.get(key), ...place, ...patch });
  };
  for (const { name, value } of streamTitle.map(splitAssignment)) set(name, { title: value });
  for (const { name, value } of streamLanguage.map(splitAssignment)) set(name, { language: value.toLowerCase() });
  const lastOfEachKind = new Map(defaultStream.map((name) => [parseStreamName(name).kind, name]));
  for (const name of lastOfEachKind.values()) set(name, { isDefault: true });
  return [...labels.values()];
}

/** `frameRate` is that of the output's picture, if it has one. */
export function finishingOf(request: RenderRequest, frameRate: Rate | undefined): Finishing {
  const { tag = [], cover = '', attach = [], rotate } = request;
  if (rotate !== undefined && !frameRate) throw new UsageError('--rotate is for the picture, and the output has none.');
  optionFilesOf(request).forEach(checkReadable);
  return {
    tags: lastOfEachName([...tag.map(splitAssignment), ...timecodeTagsOf(request, frameRate)]),
    streams: streamLabelsOf(request),
    cover,
    attachments: [...new Set(attach)],
    quarterTurns: ((((rotate ?? 0) / 90) % 4) + 4) % 4,
  };
}
