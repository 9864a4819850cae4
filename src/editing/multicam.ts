// Multi-camera editing. Each angle lies on tracks that do not play, and a cut copies a range to the program's tracks.

import { UserError } from '../base/errors.ts';
import { clipAt, clipsIn, durationOf, nameOf, placeClips } from '../project/timeline.ts';
import type { Media, Project, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { boundingRange, earlier, later, MAX_TIME, plus, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { ceilTo, roundTo } from '../time/rate.ts';
import { joinEdits, overwriteEdits, sliceEdits } from './edits.ts';
import type { Footage } from './insert-media.ts';
import { addResource, sliceOfMedia } from './insert-media.ts';
import { joinIn } from './join.ts';
import { addTrack } from './tracks.ts';

export const MAX_ANGLES = 9;
/** The `angle` of the program's tracks, which hold the result. */
const PROGRAM = 0;

export function anglesOf({ tracks }: Project): Track[] {
  return tracks.filter(({ kind, angle }) => kind === 'video' && angle).sort((a, b) => (a.angle ?? 0) - (b.angle ?? 0));
}

export function programOf({ tracks }: Project): Track | undefined {
  return tracks.find(({ kind, angle }) => kind === 'video' && angle === PROGRAM);
}

/** The angle that the program shows at `time`. */
export function angleAt(project: Project, time: Flicks): number | undefined {
  const program = programOf(project);
  const shown = program && clipAt(program, time)?.clip.media.path;
  return anglesOf(project).find((track) => shown !== undefined && clipAt(track, time)?.clip.media.path === shown)
    ?.angle;
}

function withAngleIn(project: Project, angle: number, range: Range): Project {
  const tracks = project.tracks.map((track) => {
    const source = project.tracks.find((each) => each.kind === track.kind && each.angle === angle);
    return track.angle === PROGRAM && source
      ? { ...track, edits: overwriteEdits(track.edits, range, sliceEdits(source.edits, range)) }
      : track;
  });
  // Rejoin neighbouring clips whose source is continuous, so that no needless cut remains.
  const isProgram = (track: Track): boolean => track.angle === PROGRAM;
  const rejoined = joinIn({ ...project, tracks: tracks.map((track) => ({ ...track, arm: isProgram(track) })) }, range);
  return {
    ...project,
    tracks: tracks.map((track, index) =>
      isProgram(track) ? { ...track, edits: rejoined.tracks[index]?.edits ?? [] } : track,
    ),
  };
}

/**
 * Shows `angle` from `start` to `end`, or else to the program's next cut, as far as the angle has footage.
 *
 *     1 1|1 1 3 3   →   1 1 2 2 3 3
 */
export function cutToAngle(project: Project, angle: number, start: Flicks, end?: Flicks): Project {
  const [program, source] = [programOf(project), anglesOf(project).find((track) => track.angle === angle)];
  if (!program) throw new UserError('There are no angles yet; multicam makes them from recordings.');
  if (!source) throw new UserError(`There is no angle ${angle}.`);
  const footage = clipAt(source, start);
  if (!footage) throw new UserError(`Angle ${angle} has no footage here.`);
  const nextCut = clipAt(program, start)?.end ?? clipsIn(program, { start, end: MAX_TIME })[0]?.start ?? MAX_TIME;
  const reach = placeClips(source.edits).reduce(
    (far, each) => (each.start <= far + TIME_EPSILON ? later(far, each.end) : far),
    footage.end,
  );
  return withAngleIn(project, angle, { start, end: earlier(end ?? nextCut, reach) });
}

/**
 * Adds the recordings as angles, after the end of the timeline. `soundtrack` is the angle whose sound plays throughout;
 * without it, the sound follows the cuts.
 */
export function withAngles(
  before: Project,
  footage: readonly Footage[],
  offsets: readonly Flicks[],
  soundtrack: number | undefined,
): Project {
  if (programOf(before))
    throw new UserError(
      'This project has its angles already; put further angles in another project, and nest that project.',
    );
  let project = footage.reduce(addResource, before);
  const { frameRate } = project.format;
  const origin = ceilTo(durationOf(before), frameRate);
  project = addTrack(
    project,
    'video',
    { name: 'Program', angle: PROGRAM },
    before.tracks.filter(({ kind }) => kind === 'subtitle').length,
  );
  if (soundtrack === undefined) project = addTrack(project, 'audio', { name: 'Program sound', angle: PROGRAM });

  const extents = footage.map(({ source }, index) => {
    const media = source as Media;
    const start = plus(origin, offsets[index] ?? ZERO);
    for (const content of sliceOfMedia(media, project.format).tracks.filter(({ output }) => output === 1)) {
      // Pictures snap to frames, but sound keeps its exact offset, or two recordings would echo.
      const edits = joinEdits(
        [{ length: content.kind === 'video' ? roundTo(start, frameRate) : start }],
        content.edits,
      );
      const name = `${index + 1} ${nameOf(media).replace(/\.\w+$/, '')}${content.kind === 'audio' ? ' sound' : ''}`;
      project = addTrack(project, content.kind, {
        name,
        angle: index + 1,
        edits,
        play: content.kind === 'audio' && soundtrack === index + 1,
      });
    }
    return boundingRange(placeClips(anglesOf(project).find(({ angle }) => angle === index + 1)?.edits ?? []));
  });
  // The program starts as the first angle wherever that has footage, and elsewhere as the next angle that does.
  return extents.reduceRight((cut, extent, index) => (extent ? withAngleIn(cut, index + 1, extent) : cut), project);
}
