import { durationOf, gridOf } from '../project/timeline.ts';
import type { Edit, Format, Media, MediaStream, Project } from '../project/types.ts';
import { earlier, type Flicks, fromSeconds, later, minus, type Range, ZERO } from '../time/flicks.ts';
import { ceilTo, roundTo, startOfUnit } from '../time/rate.ts';
import { armedTracks, type Passage, paste } from './cut-paste.ts';
import { joined } from './edits.ts';
import { addTrack } from './tracks.ts';

/** A file about to enter a project, with the format that would suit it. */
export interface Footage {
  readonly media: Media;
  readonly picture?: Omit<Format, 'sampleRate' | 'channels'> | undefined;
  readonly sound?: Pick<Format, 'sampleRate' | 'channels'> | undefined;
}

const STILL_LENGTH = fromSeconds(5);

/** The first picture and the first sound that a project gets set its format. */
function adoptFormat(project: Project, { picture, sound }: Footage): Project {
  const has = (kind: MediaStream['kind']): boolean =>
    project.media.some((media) => media.streams.some((stream) => stream.kind === kind));
  return {
    ...project,
    format: { ...project.format, ...(has('video') ? {} : picture), ...(has('audio') ? {} : sound) },
  };
}

function passageOf(media: Media, { frameRate }: Format): Passage {
  const oneFrame = startOfUnit(1, frameRate);
  const hasPicture = media.streams.some((stream) => stream.kind === 'video');
  const isStill = media.streams.every((stream) => stream.kind === 'video' && stream.still);
  const natural = isStill ? STILL_LENGTH : media.duration;
  const length = hasPicture ? later(roundTo(natural, frameRate), oneFrame) : natural;

  const extentOf = (stream: MediaStream): Range => {
    if (stream.kind === 'audio') return { start: later(stream.start, ZERO), end: earlier(stream.end, length) };
    if (stream.still) return { start: ZERO, end: length };
    const end = earlier(later(roundTo(stream.end, frameRate), oneFrame), length);
    return { start: later(roundTo(stream.start, frameRate), ZERO), end };
  };
  const editsOf = (stream: MediaStream): readonly Edit[] => {
    const { start, end } = extentOf(stream);
    return end > start
      ? joined([{ length: start }, { media, stream: stream.index, sourceStart: start, length: minus(end, start) }])
      : [];
  };
  return { length, labels: [], tracks: media.streams.map((stream) => ({ kind: stream.kind, edits: editsOf(stream) })) };
}

/** A file's further streams of one kind are other languages or angles: their tracks start switched off. */
function isAlternative(passage: Passage, index: number): boolean {
  return passage.tracks.findIndex(({ kind }) => kind === passage.tracks[index]?.kind) < index;
}

export function insertOnNewTracks(before: Project, footage: Footage): Project {
  const project = adoptFormat(before, footage);
  const known = project.media.find(({ path }) => path === footage.media.path);
  const passage = passageOf(known ?? footage.media, project.format);
  return passage.tracks.reduce(
    (grown, { kind, edits }, index) => addTrack(grown, kind, { edits, play: !isAlternative(passage, index) }),
    known ? project : { ...project, media: [...project.media, footage.media] },
  );
}

/** Pastes the file in the place of `range`, adding tracks where too few are armed. */
export function insertAt(before: Project, footage: Footage, range: Range): Project {
  let project = adoptFormat(before, footage);
  const passage = passageOf(footage.media, project.format);
  for (const [index, { kind }] of passage.tracks.entries()) {
    const ofKind = (track: { kind: string }): boolean => track.kind === kind;
    const needed = passage.tracks.slice(0, index + 1).filter(ofKind).length;
    if (armedTracks(project).filter(ofKind).length < needed)
      project = addTrack(project, kind, { play: !isAlternative(passage, index) });
  }
  // The first picture in a project of sound moves it from samples to frames.
  const onGrid = (time: Flicks): Flicks => ceilTo(time, gridOf(project));
  return paste(project, { start: onGrid(range.start), end: onGrid(range.end) }, passage);
}

export function insertAtEnd(project: Project, footage: Footage): Project {
  const end = durationOf(project);
  const { labels, inPoint, outPoint } = project;
  return { ...insertAt(project, footage, { start: end, end }), labels, inPoint, outPoint };
}
