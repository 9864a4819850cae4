// Moves a project's sound against its picture, for a recording that is out of sync.
import { UsageError } from '../base/errors.ts';
import { joinEdits, sliceEdits } from '../editing/edits.ts';
import { durationOf, hasClips, timeScaleOf } from '../project/timeline.ts';
import type { Edit, Project } from '../project/types.ts';
import { minus, ZERO } from '../time/flicks.ts';
import { parseTime } from '../time/parse.ts';
import { printClock } from '../time/print.ts';

/**
 * `offset` is a time that may have a sign, and a positive one makes the sound later. Sound that would fall outside the
 * project is dropped. `name` names the footage in messages.
 */
export function withAudioOffset(project: Project, offset: string, name: string): Project {
  if (!hasClips(project, 'video') || !hasClips(project, 'audio'))
    throw new UsageError(`--audio-offset moves the sound against the picture, and ${name} does not have both.`);
  const amount = parseTime(offset.replace(/^\s*[+-]/, ''), { ...timeScaleOf(project), grid: undefined });
  const end = durationOf(project);
  if (amount >= end)
    throw new UsageError(`--audio-offset ${offset} would leave no sound; ${name} is ${printClock(end)} long.`);
  const moved = (edits: readonly Edit[]): readonly Edit[] =>
    offset.trimStart().startsWith('-')
      ? sliceEdits(edits, { start: amount, end })
      : joinEdits([{ length: amount }], sliceEdits(edits, { start: ZERO, end: minus(end, amount) }));
  return {
    ...project,
    tracks: project.tracks.map((track) => (track.kind === 'audio' ? { ...track, edits: moved(track.edits) } : track)),
  };
}
