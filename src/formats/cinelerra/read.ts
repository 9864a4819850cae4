// Imports a Cinelerra project, from any of the HV, CV and GG forks.
import { UserError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { capitalised } from '../../base/words.ts';
import { joinEdits } from '../../editing/edits.ts';
import { withFade } from '../../editing/keyframes.ts';
import { withLabels } from '../../editing/labels.ts';
import { addExcerpt } from '../../editing/resources.ts';
import { captionClip } from '../../project/captions.ts';
import { DEFAULT_FORMAT, EMPTY_PROJECT, emptyTrack } from '../../project/defaults.ts';
import { MAX_PICTURE_SIDE, MAX_TRACKS } from '../../project/limits.ts';
import { durationOf, gridOf } from '../../project/timeline.ts';
import type { Edit, Format, Media, Project, Track, TrackKind } from '../../project/types.ts';
import { SCANS } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { earlier, fromSeconds, MAX_TIME, minus, plus, toSeconds, ZERO } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { rateNear, reduceRatio, roundTo } from '../../time/rate.ts';
import { assumedStream, speakersFor } from '../assumed.ts';
import type { Reader } from '../exchange.ts';
import { errorAtLine } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import { assetsOf, kindOfTrack, sourceOfEdit } from './assets.ts';
import type { Dialect } from './curves.ts';
import { withAutomation } from './curves.ts';
import { withMasks } from './masks.ts';
import { withPlugins } from './plugins.ts';
import { parseTags, type Tag } from './tags.ts';
import { readTransition, shapeNamedIn } from './transitions.ts';
import { Units } from './units.ts';

export const INTERPOLATIONS: readonly Format['scaling'][] = ['nearest', 'bicubic', 'bicubic', 'bilinear', 'lanczos'];
export const INTERLACE_MODES = {
  progressive: 'NOTINTERLACED',
  'top-first': 'TOP_FIELD_FIRST',
  'bottom-first': 'BOTTOM_FIELD_FIRST',
} as const;

/** Reads the project's format. Missing values take the defaults of a new Cinelerra project. */
function formatOf(project: Tag): Format {
  const [video, audio] = [project.child('VIDEO'), project.child('AUDIO')];
  const [width, height] = [
    Math.round(video.number('OUTPUTW', 720, 1, MAX_PICTURE_SIDE)),
    Math.round(video.number('OUTPUTH', 480, 1, MAX_PICTURE_SIDE)),
  ];
  const [across = 0, down = 0] = ['ASPECTW', 'ASPECTH'].map((name) =>
    Math.round(1000 * video.number(name, 0, 0, 100_000)),
  );
  const wider = (across * height) / (down * width);
  const exact =
    wider > 0.01 && wider < 100 && Math.abs(wider - 1) > 0.005
      ? reduceRatio(across * height, down * width)
      : { num: 1, den: 1 };
  const model = video.word('COLORMODEL') ?? '';
  return {
    ...DEFAULT_FORMAT,
    width,
    height,
    pixelAspect: Math.max(exact.num, exact.den) < 2 ** 31 ? exact : reduceRatio(Math.round(wider * 10_000), 10_000),
    frameRate: rateNear(video.number('FRAMERATE', 30_000 / 1001, 0.01, 1000)),
    scan: SCANS.find((scan) => INTERLACE_MODES[scan] === video.word('INTERLACE_MODE')?.toUpperCase()) ?? 'progressive',
    model: /float/i.test(model) ? 'float' : /rgb/i.test(model) ? 'rgb' : 'auto',
    scaling: INTERPOLATIONS[video.number('INTERPOLATION_TYPE', 1)] ?? 'bicubic',
    sampleRate: Math.round(audio.number('SAMPLERATE', 48_000, 100, 12_000_000)),
    channels: speakersFor(Math.round(audio.number('CHANNELS', 2, 1, 64))),
  };
}

function dialectOf(project: Tag): Dialect {
  const version = project.word('VERSION') ?? '0';
  const isHv = /^[\d.]+$/.test(version) && version !== '5.1';
  return { isHv, isEarly: isHv && Number.parseFloat(version) < 5 };
}

interface Context {
  readonly format: Format;
  readonly dialect: Dialect;
  readonly assets: ReadonlyMap<string, Media>;
  readonly notes: Notes;
}

function editOf(tag: Tag, kind: TrackKind, length: Flicks, { format, assets, notes }: Context): Edit {
  const text = tag.word('TEXT');
  if (kind === 'subtitle') return text?.trim() ? captionClip(length, { phrases: [{ text }] }) : { length };
  const units = new Units(kind, format);
  const media = assets.get(sourceOfEdit(tag) ?? '');
  if (!media) return { length };
  const [channel, group, name] = [
    Math.round(tag.number('CHANNEL', 0)),
    Math.round(tag.number('GROUP_ID', 0)),
    tag.word('USER_TITLE'),
  ];
  const transitionTag = tag.child('TRANSITION');
  const transition = readTransition(transitionTag, kind, units, assets.get(shapeNamedIn(transitionTag) ?? ''), notes);
  return {
    media,
    stream: assumedStream(kind, kind === 'video' ? channel : 0),
    sourceStart: units.of(tag, 'STARTSOURCE'),
    length,
    ...(kind === 'audio' && { channel }),
    ...(transition && { transition }),
    ...(group > 0 && { group }),
    ...(name && { name }),
  };
}

function trackOf(tag: Tag, name: string, context: Context): Track {
  const { format, dialect, notes } = context;
  const kind = kindOfTrack(tag);
  const units = new Units(kind, format);
  const edits: Edit[] = [];
  const fades: Range[] = [];
  let reached = 0;
  for (const each of tag.child('EDITS').all('EDIT')) {
    const start = units.time(reached, each);
    reached += each.number('LENGTH', 0, 0);
    const edit = editOf(each, kind, minus(units.time(reached, each), start), context);
    const [before, transitionTag] = [edits.at(-1), each.child('TRANSITION')];
    // Our gaps cannot hold a transition, so the previous clip is extended and faded out instead.
    const fade =
      !edit.media && before?.media && transitionTag.has('ON')
        ? clamp(units.of(transitionTag, 'LENGTH'), ZERO, edit.length)
        : ZERO;
    if (before && fade > 0) {
      edits[edits.length - 1] = { ...before, length: plus(before.length, fade) };
      fades.push({ start, end: plus(start, fade) });
    }
    edits.push({ ...edit, length: minus(edit.length, fade) });
  }
  const on = (attribute: string, fallback = 1): boolean => tag.number(attribute, fallback) !== 0;
  const size =
    kind === 'video'
      ? {
          width: Math.round(tag.number('TRACK_W', format.width, 1, MAX_PICTURE_SIDE)),
          height: Math.round(tag.number('TRACK_H', format.height, 1, MAX_PICTURE_SIDE)),
        }
      : format;
  const bare: Track = {
    ...emptyTrack(kind, name),
    arm: on('RECORD'),
    play: on('PLAY'),
    gang: on('GANG', 0),
    draw: on('DRAW'),
    expand: on('EXPAND', 0),
    nudge: units.of(tag, 'NUDGE'),
    fit: kind === 'video' ? 'none' : 'fit',
    ...((size.width !== format.width || size.height !== format.height) && { size }),
    edits: joinEdits(edits),
  };
  return fades.reduce(
    (track, range) => withFade(track, range, 'out'),
    withAutomation(bare, tag, format, dialect, notes),
  );
}

function tracksOf(project: Tag, context: Context): Track[] {
  const tags = project.all('TRACK');
  const excessTrack = tags[MAX_TRACKS];
  if (excessTrack) throw excessTrack.error(`a project holds at most ${MAX_TRACKS} tracks`);
  // Commands and shared tracks find a track by its name, so names must be unique.
  const names = new Set<string>();
  const bare = tags.map((tag, index) => {
    const given = tag.child('TITLE').text.trim() || `${capitalised(kindOfTrack(tag))} ${index + 1}`;
    const name = names.has(given) ? `${given} (${index + 1})` : given;
    names.add(name);
    return trackOf(tag, name, context);
  });
  return withPlugins(bare, tags, context.format, context.notes).map((track, index) =>
    track.kind === 'video'
      ? withMasks(track, (tags[index] as Tag).child('MASKAUTOS'), new Units('video', context.format), context.notes)
      : track,
  );
}

/** Reads a time in seconds, or returns undefined if it is unset, which Cinelerra writes as a negative number. */
function secondsIn(tag: Tag, name: string, grid: Rate): Flicks | undefined {
  const seconds = tag.number(name, -1, -1e9, toSeconds(MAX_TIME));
  return seconds < 0 ? undefined : roundTo(fromSeconds(seconds), grid);
}

function timelineOf(tag: Tag, context: Context): Project {
  const project = {
    ...EMPTY_PROJECT,
    format: context.format,
    settings: { ...EMPTY_PROJECT.settings, formatChosen: true },
    tracks: tracksOf(tag, context),
  };
  const labels = tag
    .child('LABELS')
    .all('LABEL')
    .flatMap((label) => {
      const time = secondsIn(label, label.word('TIME') ? 'TIME' : 'SAMPLE', gridOf(project));
      return time === undefined ? [] : [{ time, name: label.word('TEXTSTR') ?? '' }];
    });
  return withLabels(project, labels);
}

export const readCinelerra: Reader = (text, importing) => {
  const root = parseTags(text, importing.name);
  const outer = root.child('EDL');
  if (!root.has('EDL')) {
    const hint =
      root.has('JOBS') || root.has('JOB')
        ? 'it is a list of jobs, which cutty batch runs'
        : `it has no <EDL>${root.has('XMEML') || root.has('FCPXML') || root.has('MLT') ? '; export OpenTimelineIO or an EDL from its editor' : ''}`;
    throw new UserError(`${importing.name} is not a Cinelerra project: ${hint}.`);
  }
  if (!outer.isClosed)
    throw errorAtLine(importing, text.trimEnd().split('\n').length, 'the file stops short, before </EDL>');
  const embedded = outer.all('NESTED_EDL');
  const tag = importing.reading.nested === undefined ? outer : embedded[Number(importing.reading.nested) - 1];
  if (!tag) throw new UserError(`${importing.name} has no nested project ${importing.reading.nested}.`);

  const format = formatOf(tag);
  const context = {
    format,
    dialect: dialectOf(outer),
    assets: assetsOf(tag, embedded, format, importing),
    notes: importing.notes,
  };
  const timeline = timelineOf(tag, context);
  const withClips = tag.all('CLIP_EDL', 'EDL').reduce(
    (project, clip) => {
      const inner = timelineOf(clip, { ...context, format: clip.has('VIDEO') ? formatOf(clip) : format });
      const session = clip.child('LOCALSESSION');
      const slice = {
        length: durationOf(inner),
        labels: inner.labels,
        tracks: inner.tracks.map(({ kind, output, edits, curves, effects }) => ({
          kind,
          output,
          edits,
          curves,
          effects,
        })),
      };
      return slice.length > 0
        ? addExcerpt(project, slice, session.word('CLIP_TITLE') ?? '', session.word('CLIP_NOTES') ?? '')
        : project;
    },
    { ...timeline, media: [...new Set(context.assets.values())] } as Project,
  );

  const [inPoint, outPoint, from = ZERO, to = ZERO] = ['IN_POINT', 'OUT_POINT', 'SELECTION_START', 'SELECTION_END'].map(
    (name) => secondsIn(tag.child('LOCALSESSION'), name, gridOf(timeline)),
  );
  const [start, end] = [earlier(from, durationOf(timeline)), earlier(to, durationOf(timeline))];
  return {
    project: { ...withClips, inPoint, outPoint: (outPoint ?? 0) > (inPoint ?? -1) ? outPoint : undefined },
    cursor: { playhead: start, ...(end > start && { selection: { start, end } }) },
  };
};
