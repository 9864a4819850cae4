import { durationOf, gridOf } from '../project/timeline.ts';
import type { Edit, Format, Label, Media, MediaStream, Project } from '../project/types.ts';
import { earlier, type Flicks, fromSeconds, later, minus, type Range, ZERO } from '../time/flicks.ts';
import { ceilTo, roundTo, startOfUnit } from '../time/rate.ts';
import { armedTracks, type Passage, paste } from './cut-paste.ts';
import { joined } from './edits.ts';
import { withLabels } from './labels.ts';
import { addTrack } from './tracks.ts';

/** A file about to enter a project, with the format that would suit it. */
export interface Footage {
  readonly media: Media;
  /** Its chapters, in media time. */
  readonly labels: readonly Label[];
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

function passageOf({ media, labels }: Footage, { frameRate }: Format): Passage {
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
  const tracks = media.streams.map((stream) => ({ kind: stream.kind, edits: editsOf(stream) }));
  return { length, tracks, labels: labels.filter(({ time }) => time < length) };
}

/** A file's further streams of one kind are other languages or angles, which stay streams of their own. */
function outputOf(passage: Passage, index: number): number {
  return passage.tracks.slice(0, index + 1).filter(({ kind }) => kind === passage.tracks[index]?.kind).length;
}

export function insertOnNewTracks(before: Project, footage: Footage): Project {
  const project = adoptFormat(before, footage);
  const known = project.media.find(({ path }) => path === footage.media.path);
  const passage = passageOf({ ...footage, media: known ?? footage.media }, project.format);
  const grown = passage.tracks.reduce(
    (growing, { kind, edits }, index) => addTrack(growing, kind, { edits, output: outputOf(passage, index) }),
    known ? project : { ...project, media: [...project.media, footage.media] },
  );
  const chapters = passage.labels.map((label) => ({ ...label, time: roundTo(label.time, gridOf(grown)) }));
  return withLabels(grown, [...chapters, ...grown.labels]);
}

/** Pastes the file in the place of `range`, adding tracks where too few are armed. */
export function insertAt(before: Project, footage: Footage, range: Range): Project {
  let project = adoptFormat(before, footage);
  const passage = passageOf(footage, project.format);
  for (const [index, { kind }] of passage.tracks.entries()) {
    const output = outputOf(passage, index);
    if (armedTracks(project).filter((track) => track.kind === kind).length < output)
      project = addTrack(project, kind, { output });
  }
  // The first picture in a project of sound moves it from samples to frames.
  const onGrid = (time: Flicks): Flicks => ceilTo(time, gridOf(project));
  return paste(project, { start: onGrid(range.start), end: onGrid(range.end) }, passage);
}

export function insertAtEnd(project: Project, footage: Footage): Project {
  const end = durationOf(project);
  const { labels, inPoint, outPoint } = project;
  const grown = insertAt({ ...project, labels: [] }, footage, { start: end, end });
  return withLabels({ ...grown, inPoint, outPoint }, [...grown.labels, ...labels]);
}
