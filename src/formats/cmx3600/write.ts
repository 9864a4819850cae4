// Exports a project as a CMX 3600 EDL.
import { parse } from 'node:path';
import { UsageError } from '../../base/errors.ts';
import { firstIndexWhere } from '../../base/numbers.ts';
import { withTransition } from '../../editing/edits.ts';
import { subtractRanges } from '../../editing/keep.ts';
import { speakersOf } from '../../project/speakers.ts';
import { durationOf, hasContent, nameOf, playingTracks, titleOfClip } from '../../project/timeline.ts';
import type { Clip, Project, Track } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { boundingRange, coincide, flicks, later, ZERO } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { printRate, roundTo, startOfUnit, unitsBefore, valueOfRatio } from '../../time/rate.ts';
import { droppedPerMinute, printTimecode } from '../../time/timecode.ts';
import type { ConstantSpeedClip } from '../events.ts';
import { constantSpeedClipsOf, noteExtras } from '../events.ts';
import type { Writer } from '../exchange.ts';
import { oneLine, portablePath } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import { wipeCodeOf } from './read.ts';

const MAX_AUDIO_TRACKS = 4;

/** Flattens video tracks into one. Each clip hides those on the tracks below it. */
function flattenTracks(layers: readonly (readonly ConstantSpeedClip[])[]): ConstantSpeedClip[] {
  return layers.reduce<ConstantSpeedClip[]>((upper, lower) => {
    const visible = lower.flatMap((each) => {
      const covering = upper.slice(
        firstIndexWhere(upper, ({ end }) => end > each.start),
        firstIndexWhere(upper, ({ start }) => start >= each.end),
      );
      return subtractRanges([each], covering).map(({ start, end }) => ({
        ...each,
        start,
        end,
        sourceStart: flicks(each.sourceStart + each.speed * (start - each.start)),
        clip: start === each.start ? each.clip : withTransition(each.clip, undefined),
      }));
    });
    return upper.concat(visible).sort((a, b) => a.start - b.start);
  }, []);
}

/** A unique reel name for each file. A name that is made up has at most eight characters. */
function reelsOf({ media }: Project): Map<string, string> {
  const taken = new Set(['BL', 'BLK', 'BLACK', 'AX', 'BARS']);
  return new Map(
    media.map(({ path, reel }) => {
      if (reel) return [path, reel.replace(/\s/g, '_')];
      const stem =
        parse(path)
          .name.normalize('NFD')
          .toUpperCase()
          .replace(/[^A-Z\d_]/g, '') || 'REEL';
      let free = stem.slice(0, 8);
      for (let number = 2; taken.has(free); number++) free = stem.slice(0, 8 - String(number).length) + number;
      taken.add(free);
      return [path, free];
    }),
  );
}

interface EdlTrack {
  readonly channels: string;
  readonly clips: readonly ConstantSpeedClip[];
}

interface EdlEvent {
  readonly start: Flicks;
  readonly statements: readonly string[];
  /** The notes and comments that follow the statements. */
  readonly rest: string[];
}

function edlTracksOf(project: Project, notes: Notes): EdlTrack[] {
  const filled = project.tracks.filter((track) => track.kind !== 'subtitle' && hasContent(track));
  const playing = playingTracks(filled).filter(({ output }) => output === 1);
  const clipsOf = (track: Track): ConstantSpeedClip[] => {
    const clips = constantSpeedClipsOf(track, project.format, notes).filter(({ muted }) => !muted);
    for (const { otherSettings } of clips)
      if (otherSettings.length > 0) notes.add('These settings of clips are left out', ...otherSettings);
    return clips;
  };
  const [video = [], audio = []] = ['video', 'audio'].map((kind) => playing.filter((track) => track.kind === kind));
  const dropped = [...filled.filter((track) => !playing.includes(track)), ...audio.slice(MAX_AUDIO_TRACKS)];
  if (dropped.length > 0)
    notes.add(
      `An EDL has the picture and ${MAX_AUDIO_TRACKS} tracks of sound that play; left out are`,
      ...dropped.map(({ name }) => name),
    );
  if (video.length > 1) notes.add('An EDL has one track of picture, so only the top clip at each time is written');
  return [
    ...(video.length > 0 ? [{ channels: 'V', clips: flattenTracks(video.map(clipsOf)) }] : []),
    ...audio.slice(0, MAX_AUDIO_TRACKS).map((track, index) => ({
      // OpenTimelineIO takes the older NONE, with an AUD line, for one further track of picture.
      channels: index > 0 ? `A${index + 1}` : audio.length === 1 && speakersOf(track).length > 1 ? 'AA' : 'A',
      clips: clipsOf(track),
    })),
  ];
}

/**
 * How much source an event plays. OpenTimelineIO applies an M2 line only if this differs from the length on the
 * timeline, so at any other speed than 1 it differs by at least a frame.
 */
function sourceLengthOf(length: number, speed: number, rate: Rate): number {
  if (speed === 1 || length === 0) return length;
  const frame = startOfUnit(1, rate);
  const played = Math.max(frame, roundTo(flicks(length * Math.abs(speed)), rate));
  return Math.abs(played - length) < frame / 2 ? played + frame : played;
}

/** OpenTimelineIO reads the timecodes of M2 and LOC lines only with colons; the FCM line says whether they drop frames. */
function withColons(timecode: string): string {
  return timecode.replaceAll(';', ':');
}

export const writeEdl: Writer = ({ project }, { file, notes, dropFrame: wanted }) => {
  const { frameRate: rate } = project.format;
  if (wanted && droppedPerMinute(rate) === 0)
    throw new UsageError(`There is no drop-frame timecode at ${printRate(rate)} frames a second.`);
  const dropFrame = (wanted || Boolean(project.timecode?.dropFrame)) && droppedPerMinute(rate) > 0;
  const code = (time: number, drops: boolean): string =>
    printTimecode(later(ZERO, roundTo(flicks(time), rate)), rate, drops);
  const record = (time: Flicks): string => code(time + (project.timecode?.time ?? 0), dropFrame);
  const reels = reelsOf(project);
  const reelOf = (clip: Clip | undefined): string =>
    !clip
      ? 'BL'
      : (reels.get(clip.media.path) ?? (/bars/i.test(clip.kept?.otio ?? clip.name ?? 'bars') ? 'BARS' : 'BL'));

  /** Formats one event line for a range of the timeline. Without a clip, the event is black. */
  const statement = (
    track: EdlTrack,
    edit: string,
    placed: ConstantSpeedClip | undefined,
    { start: from, end: to }: Range,
  ): string => {
    const [start, end] = [roundTo(from, rate), roundTo(to, rate)];
    const { timecode } = placed?.clip.media ?? {};
    const first = placed
      ? roundTo(flicks((timecode?.time ?? 0) + placed.sourceStart + placed.speed * (start - placed.start)), rate)
      : 0;
    const source = [first, first + sourceLengthOf(end - start, placed?.speed ?? 1, rate)].map((time) =>
      code(time, timecode?.dropFrame ?? dropFrame),
    );
    return `  ${reelOf(placed?.clip).padEnd(8)} ${track.channels.padEnd(5)} ${edit.padEnd(8)} ${[...source, record(start), record(end)].join(' ')}`;
  };
  const names = (side: string, clip: Clip): string[] =>
    clip.media.path
      ? [
          `* ${side} CLIP NAME: ${oneLine(titleOfClip(clip))}`,
          `* ${side} CLIP: ${oneLine(portablePath(clip.media.path, file))}`,
        ]
      : [];

  const eventOf = (track: EdlTrack, placed: ConstantSpeedClip, before: ConstantSpeedClip | undefined): EdlEvent => {
    const { clip, start, speed } = placed;
    const { transition } = clip;
    const outgoing = before && coincide(before.end, start) ? before : undefined;
    if (transition && !['dissolve', 'wipe', 'crossfade'].includes(transition.name))
      notes.add('These transitions become dissolves', transition.name);
    if (clip.media.kind === 'project')
      notes.add('Nested projects are only named, and must be rendered', nameOf(clip.media));
    if ([start, placed.end].some((time) => !coincide(roundTo(time, rate), time)))
      notes.add('Cuts between frames are moved to the nearest frame');
    const kind = transition?.name === 'wipe' ? wipeCodeOf(transition.direction ?? 'right') : 'D';
    const edit = transition
      ? `${kind.padEnd(4)} ${String(unitsBefore(transition.length, rate)).padStart(3, '0')}`
      : 'C';
    const own = statement(track, edit, placed, placed);
    const motion = `${speed < 0 ? '-' : ''}${Math.abs(speed * valueOfRatio(rate))
      .toFixed(1)
      .padStart(5, '0')}`;
    return {
      start,
      statements: [...(transition ? [statement(track, 'C', outgoing, { start, end: start })] : []), own],
      rest: [
        ...(speed === 1
          ? []
          : [`M2   ${reelOf(clip).padEnd(14)} ${motion.padEnd(20)} ${withColons(own.split(' ').at(-4) ?? '')}`]),
        ...(transition && outgoing ? names('FROM', outgoing.clip) : []),
        ...names(transition ? 'TO' : 'FROM', clip),
        // Without this line, OpenTimelineIO gives the incoming clip the file of the outgoing one.
        ...(transition && clip.media.path
          ? [`* OTIO REFERENCE TO: ${oneLine(portablePath(clip.media.path, file))}`]
          : []),
        ...(clip.kept?.edl?.split('\n').map((line) => `* ${oneLine(line)}`) ?? []),
      ],
    };
  };

  const edlTracks = edlTracksOf(project, notes);
  const blackEvent = (track: EdlTrack, range: Range): EdlEvent => ({
    start: range.start,
    statements: [statement(track, 'C', undefined, range)],
    rest: [],
  });
  const events = edlTracks.flatMap((track) => {
    const clips = track.clips.filter(({ start, end }) => roundTo(end, rate) > roundTo(start, rate));
    const [first] = clips;
    // OpenTimelineIO refuses a track that starts with a transition, so an event of no length comes first.
    const lead = first?.clip.transition ? [blackEvent(track, { start: first.start, end: first.start })] : [];
    return [...lead, ...clips.map((placed, index) => eventOf(track, placed, clips[index - 1]))];
  });
  // Readers take the timeline to run from its first event to its last.
  const filled = boundingRange(edlTracks.flatMap(({ clips }) => clips)) ?? { start: ZERO, end: ZERO };
  const end = durationOf({ ...project, tracks: project.tracks.filter(({ kind }) => kind !== 'subtitle') });
  for (const range of [
    { start: ZERO, end: filled.start },
    { start: filled.end, end },
  ])
    if (edlTracks[0] && roundTo(range.end, rate) > roundTo(range.start, rate))
      events.push(blackEvent(edlTracks[0], range));
  events.sort((a, b) => a.start - b.start);
  for (const { time, name } of project.labels)
    events[Math.max(0, firstIndexWhere(events, ({ start }) => start > time) - 1)]?.rest.push(
      `* LOC: ${withColons(record(time))} YELLOW  ${oneLine(name)}`.trimEnd(),
    );
  // OpenTimelineIO allows no comment before the first event.
  events[0]?.rest.push(`* FRAME RATE: ${printRate(rate)}`);
  noteExtras(project, notes);

  const digits = events.length > 999 ? 6 : 3;
  return [
    `TITLE: ${oneLine(parse(file).name)}`,
    `FCM: ${dropFrame ? 'DROP' : 'NON-DROP'} FRAME`,
    ...events.flatMap(({ statements, rest }, index) => [
      '',
      ...statements.map((each) => String(index + 1).padStart(digits, '0') + each),
      ...rest,
    ]),
    '',
  ].join('\n');
};
