import { parse } from 'node:path';
import { UsageError } from '../../base/errors.ts';
import { firstIndexWhere } from '../../base/numbers.ts';
import { withTransition } from '../../editing/edits.ts';
import { without } from '../../editing/keep.ts';
import { speakersOf } from '../../project/speakers.ts';
import { durationOf, isFilled, liveTracks, nameOf, titleOfClip } from '../../project/timeline.ts';
import type { Clip, Project, Track } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { coincide, flicks, hullOf, later, ZERO } from '../../time/flicks.ts';
import { printRate, roundTo, unitsBefore, valueOfRatio } from '../../time/rate.ts';
import { droppedPerMinute, printTimecode } from '../../time/timecode.ts';
import type { SteadyClip } from '../cut.ts';
import { noteExtras, steadyClipsOf } from '../cut.ts';
import type { Writer } from '../exchange.ts';
import { oneLine, portablePath } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import { wipeCodeOf } from './read.ts';

const MOST_AUDIO_TRACKS = 4;

/** What is seen from above: each clip covers those of the tracks below it. */
function flattened(layers: readonly (readonly SteadyClip[])[]): SteadyClip[] {
  return layers.reduce<SteadyClip[]>((upper, lower) => {
    const visible = lower.flatMap((each) => {
      const covering = upper.slice(
        firstIndexWhere(upper, ({ end }) => end > each.start),
        firstIndexWhere(upper, ({ start }) => start >= each.end),
      );
      return without([each], covering).map(({ start, end }) => ({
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

/** Eight letters at most, and one for each file. */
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

interface Lane {
  readonly channels: string;
  /** The line that names channels above 2. */
  readonly more: readonly string[];
  readonly clips: readonly SteadyClip[];
}

function lanesOf(project: Project, notes: Notes): Lane[] {
  const filled = project.tracks.filter((track) => track.kind !== 'subtitle' && isFilled(track));
  const live = liveTracks(filled).filter(({ output }) => output === 1);
  const clipsOf = (track: Track): SteadyClip[] =>
    steadyClipsOf(track, project.format, notes).filter(({ muted }) => !muted);
  const [video = [], audio = []] = ['video', 'audio'].map((kind) => live.filter((track) => track.kind === kind));
  const dropped = [...filled.filter((track) => !live.includes(track)), ...audio.slice(MOST_AUDIO_TRACKS)];
  if (dropped.length > 0)
    notes.add(
      `An EDL has the picture and ${MOST_AUDIO_TRACKS} tracks of sound that play; left out are`,
      ...dropped.map(({ name }) => name),
    );
  if (video.length > 1) notes.add('An EDL has one track of picture, so only the top clip at each time is written');
  return [
    ...(video.length > 0 ? [{ channels: 'V', more: [], clips: flattened(video.map(clipsOf)) }] : []),
    ...audio.slice(0, MOST_AUDIO_TRACKS).map((track, index) => ({
      channels: [audio.length === 1 && speakersOf(track).length > 1 ? 'AA' : 'A', 'A2'][index] ?? 'NONE',
      more: index > 1 ? [`AUD  ${index + 1}`] : [],
      clips: clipsOf(track),
    })),
  ];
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

  /** With no clip it is black. Its source starts at `from` on the timeline. */
  const statement = (
    lane: Lane,
    edit: string,
    placed: SteadyClip | undefined,
    { start: from, end: to }: Range,
  ): string => {
    const [start, end] = [roundTo(from, rate), roundTo(to, rate)];
    const { timecode } = placed?.clip.media ?? {};
    const first = placed
      ? roundTo(flicks((timecode?.time ?? 0) + placed.sourceStart + placed.speed * (start - placed.start)), rate)
      : 0;
    const source = [first, first + end - start].map((time) => code(time, timecode?.dropFrame ?? dropFrame));
    return `  ${reelOf(placed?.clip).padEnd(8)} ${lane.channels.padEnd(5)} ${edit.padEnd(8)} ${[...source, record(start), record(end)].join(' ')}`;
  };
  const names = (side: string, clip: Clip): string[] =>
    clip.media.path
      ? [
          `* ${side} CLIP NAME: ${oneLine(titleOfClip(clip))}`,
          `* ${side} CLIP: ${oneLine(portablePath(clip.media.path, file))}`,
        ]
      : [];

  const eventOf = (
    lane: Lane,
    placed: SteadyClip,
    before: SteadyClip | undefined,
  ): { start: Flicks; statements: string[]; rest: string[] } => {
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
    const own = statement(lane, edit, placed, placed);
    const motion = `${speed < 0 ? '-' : ''}${Math.abs(speed * valueOfRatio(rate))
      .toFixed(1)
      .padStart(5, '0')}`;
    return {
      start,
      statements: [...(transition ? [statement(lane, 'C', outgoing, { start, end: start })] : []), own],
      rest: [
        ...lane.more,
        ...(speed === 1 ? [] : [`M2   ${reelOf(clip).padEnd(14)} ${motion.padEnd(20)} ${own.split(' ').at(-4)}`]),
        ...(transition && outgoing ? names('FROM', outgoing.clip) : []),
        ...names(transition ? 'TO' : 'FROM', clip),
        ...(clip.kept?.edl?.split('\n').map((line) => `* ${oneLine(line)}`) ?? []),
      ],
    };
  };

  const lanes = lanesOf(project, notes);
  const events = lanes.flatMap((lane) =>
    lane.clips
      .filter(({ start, end }) => roundTo(end, rate) > roundTo(start, rate))
      .map((placed, index, all) => eventOf(lane, placed, all[index - 1])),
  );
  // Readers take the timeline to run from its first event to its last.
  const filled = hullOf(lanes.flatMap(({ clips }) => clips)) ?? { start: ZERO, end: ZERO };
  const end = durationOf({ ...project, tracks: project.tracks.filter(({ kind }) => kind !== 'subtitle') });
  for (const range of [
    { start: ZERO, end: filled.start },
    { start: filled.end, end },
  ])
    if (lanes[0] && roundTo(range.end, rate) > roundTo(range.start, rate))
      events.push({ start: range.start, statements: [statement(lanes[0], 'C', undefined, range)], rest: [] });
  events.sort((a, b) => a.start - b.start);
  for (const { time, name } of project.labels)
    events[Math.max(0, firstIndexWhere(events, ({ start }) => start > time) - 1)]?.rest.push(
      `* LOC: ${record(time)} YELLOW  ${oneLine(name)}`.trimEnd(),
    );
  noteExtras(project, notes);

  const digits = events.length > 999 ? 6 : 3;
  return [
    `TITLE: ${oneLine(parse(file).name)}`,
    `FCM: ${dropFrame ? 'DROP' : 'NON-DROP'} FRAME`,
    `* FRAME RATE: ${printRate(rate)}`,
    ...events.flatMap(({ statements, rest }, index) => [
      '',
      ...statements.map((each) => String(index + 1).padStart(digits, '0') + each),
      ...rest,
    ]),
    '',
  ].join('\n');
};
