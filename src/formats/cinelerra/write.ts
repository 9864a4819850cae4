// Exports a project for Cinelerra-GG.

import { basename } from 'node:path';
import { fileOf } from '../../base/media-name.ts';
import { sumOf } from '../../base/numbers.ts';
import { fittedSizeAt } from '../../editing/camera-projector.ts';
import { withTracksOf } from '../../editing/insert-media.ts';
import type { Parameter } from '../../editing/keyframes.ts';
import { trackParameters, withAllValues, withCurve } from '../../editing/keyframes.ts';
import { splitChannels } from '../../editing/routing.ts';
import { documentOf, EMPTY_PROJECT } from '../../project/defaults.ts';
import { speakersOf } from '../../project/speakers.ts';
import { placeClips, playingTracks, sizeOf, streamOf, titleOfClip } from '../../project/timeline.ts';
import type { Clip, Format, Media, Project, Track } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { plus, toSeconds, ZERO } from '../../time/flicks.ts';
import { reduceRatio, valueOfRatio } from '../../time/rate.ts';
import { placeOfStream } from '../assumed.ts';
import type { ExportContext, Writer } from '../exchange.ts';
import { portablePath } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import { printAsset } from './assets.ts';
import { withClipSettingsOnTrack } from './clip-settings.ts';
import { printAutomation } from './curves.ts';
import { printImageList } from './image-list.ts';
import { isImageList } from './image-list-heading.ts';
import { printMasks } from './masks.ts';
import { printPlugins } from './plugins.ts';
import { INTERLACE_MODES, INTERPOLATIONS } from './read.ts';
import { escapedText, printTag } from './tags.ts';
import { printTransition } from './transitions.ts';
import { Units } from './units.ts';

/** Splits multi-channel tracks, since Cinelerra has a track for each channel. */
function withSingleChannels(project: Project): Project {
  return project.tracks.reduceRight(
    (split, track, index) => (speakersOf(track).length > 1 ? splitChannels(split, index) : split),
    project,
  );
}

/** Expresses a track's fit as a camera zoom, since Cinelerra does not scale footage to fit. */
function withFitInCamera(track: Track, format: Format, notes: Notes): Track {
  if (track.kind !== 'video' || track.fit === 'none') return track;
  const factors = placeClips(track.edits).map(({ start }) => {
    const { source, fitted } = fittedSizeAt(track, format, start);
    if (Math.abs((fitted.width * source.height) / (source.width * fitted.height) - 1) > 0.02)
      notes.add('Footage that is stretched keeps its own shape on', track.name);
    return { time: start, factor: fitted.height / source.height };
  });
  const changes = factors.filter(({ factor }, index) => factor !== factors[index - 1]?.factor);
  const parameter = trackParameters(track).find(({ name }) => name === 'camera-zoom') as Parameter;
  if (changes.length > 1 && parameter.curve.keys.length === 0)
    return withCurve(track, parameter.name, {
      value: 1,
      keys: changes.map(({ time, factor }) => ({ time, value: factor * parameter.curve.value, shape: 'step' })),
    });
  if (changes.length > 1) notes.add('The camera is scaled for the first size of footage only, on', track.name);
  return withCurve(
    track,
    parameter.name,
    withAllValues(parameter, (zoom) => zoom * (changes[0]?.factor ?? 1)),
  );
}

/** A clip's channel as Cinelerra numbers it: across all the streams of its kind. */
function channelOf(clip: Clip): number {
  const before = clip.media.streams.filter(({ kind }) => kind === streamOf(clip)?.kind).slice(0, placeOfStream(clip));
  return sumOf(before, (stream) => (stream.kind === 'audio' ? stream.channels.length : 1)) + (clip.channel ?? 0);
}

class CinelerraWriter {
  constructor(private readonly context: ExportContext) {}

  nameFor({ kind, path, streams }: Media): string {
    const { file, resolvedMedia, notes, writeCompanion: alongside } = this.context;
    const nested = resolvedMedia.nested.get(path);
    const picture = streams.find((stream) => stream.kind === 'video');
    if (kind === 'sequence' && picture && !resolvedMedia.offline.has(path))
      return portablePath(
        alongside(path, '.list', () => printImageList(path, picture)),
        file,
      );
    // Cinelerra looks for media beside the project, but for a nested project in its own working folder.
    const isNested = kind === 'project' && !isImageList(path);
    if (isNested && nested && !/\.xml$/i.test(path))
      return alongside(path, '.xml', (inner) => writeCinelerra(documentOf(nested), inner));
    if (fileOf(path) !== path) notes.add('Cinelerra must be told again how to read', basename(fileOf(path)));
    return isNested ? fileOf(path) : portablePath(fileOf(path), file);
  }

  timeline(given: Project): string[] {
    const { notes } = this.context;
    const split = withSingleChannels(given);
    const { format } = split;
    const project = {
      ...split,
      tracks: split.tracks.map((track) =>
        withClipSettingsOnTrack(withFitInCamera(track, format, notes), format, notes),
      ),
    };
    const playing = playingTracks(project.tracks);
    const tracks = project.tracks.map((track, index) => {
      const units = new Units(track.kind, project.format);
      const { width, height } = sizeOf(track, project.format);
      if (track.output > 1) notes.add('Cinelerra has one stream of each kind, so these tracks do not play', track.name);
      if (track.curves['pan-depth']) notes.add('Left out', 'panning to the back');
      const switches = {
        RECORD: track.arm,
        PLAY: playing.includes(track) && track.output === 1,
        GANG: track.gang,
        DRAW: track.draw,
        EXPAND: track.expand,
      };
      return printTag(
        'TRACK',
        {
          TYPE: track.kind === 'subtitle' ? 'SUBTTL' : track.kind.toUpperCase(),
          ...switches,
          NUDGE: units.count(track.nudge),
          TRACK_W: width,
          TRACK_H: height,
        },
        [
          printTag('TITLE', {}, escapedText(track.name)),
          printTag('EDITS', {}, this.edits(track, units)),
          ...printAutomation(track, project.format),
          ...(track.kind === 'video' ? [printMasks(track, units)] : []),
          ...printPlugins(project, index, notes),
        ],
      );
    });
    return [
      printTag(
        'LABELS',
        {},
        project.labels.map(({ time, name }) => printTag('LABEL', { TIME: toSeconds(time), TEXTSTR: name })),
      ),
      ...tracks,
    ];
  }

  private edits({ edits }: Track, units: Units): string[] {
    const { notes } = this.context;
    let reached = ZERO;
    return edits.flatMap((edit) => {
      const start = units.count(reached);
      reached = plus(reached, edit.length);
      const LENGTH = units.count(reached) - start;
      if (LENGTH === 0) return [];
      if (edit.media && (edit.caption?.place || edit.caption?.phrases.some((phrase) => Object.keys(phrase).length > 1)))
        notes.add('Left out', 'the styles of subtitles');
      if (!edit.media?.path)
        return [
          printTag('EDIT', {
            STARTSOURCE: 0,
            CHANNEL: 0,
            LENGTH,
            TEXT: edit.media && edit.caption && titleOfClip(edit),
          }),
        ];
      const isNested = edit.media.kind === 'project' && !isImageList(edit.media.path);
      return printTag(
        'EDIT',
        {
          STARTSOURCE: units.count(edit.sourceStart),
          CHANNEL: channelOf(edit),
          LENGTH,
          GROUP_ID: edit.group,
          USER_TITLE: edit.name,
        },
        printTag(isNested ? 'NESTED_EDL' : 'FILE', { SRC: this.nameFor(edit.media) }) +
          (edit.transition ? printTransition(edit.transition, units, notes) : ''),
      );
    });
  }
}

function printFormat({
  width,
  height,
  pixelAspect,
  frameRate,
  scan,
  model,
  scaling,
  sampleRate,
  channels,
}: Format): string[] {
  const aspect = reduceRatio(width * pixelAspect.num, height * pixelAspect.den);
  const angles = channels.map((speaker, index) => [
    `ACHANNEL_ANGLE_${index}`,
    channels.length === 2
      ? 180 - 180 * index
      : ({ FL: 150, FR: 30, BL: 210, BR: 330, SL: 180, SR: 0, LFE: 270 }[speaker] ?? 90),
  ]);
  return [
    printTag('VIDEO', {
      FRAMERATE: valueOfRatio(frameRate),
      OUTPUTW: width,
      OUTPUTH: height,
      ...(aspect.num > 10_000
        ? { ASPECTW: valueOfRatio(aspect), ASPECTH: 1 }
        : { ASPECTW: aspect.num, ASPECTH: aspect.den }),
      COLORMODEL: model === 'float' ? 'RGBA-FLOAT' : model === 'rgb' ? 'RGBA-8 Bit' : 'YUVA-8 Bit',
      INTERLACE_MODE: INTERLACE_MODES[scan],
      INTERPOLATION_TYPE: INTERPOLATIONS.indexOf(scaling),
    }),
    printTag('AUDIO', { SAMPLERATE: sampleRate, CHANNELS: channels.length, ...Object.fromEntries(angles) }),
  ];
}

export const writeCinelerra: Writer = ({ project, cursor }, context) => {
  const writer = new CinelerraWriter(context);
  const seconds = (time: Flicks | undefined): number => (time === undefined ? -1 : toSeconds(time));
  const { start = cursor.playhead, end = start } = cursor.selection ?? {};
  const assets = project.media
    .filter(({ kind, path }) => kind !== 'project' || isImageList(path))
    .map((media) => printAsset(media, writer.nameFor(media)));
  const clips = project.excerpts.map((excerpt) =>
    printTag('CLIP_EDL', {}, [
      printTag('LOCALSESSION', { CLIP_TITLE: excerpt.name, CLIP_NOTES: excerpt.note }),
      ...writer.timeline(withTracksOf({ ...EMPTY_PROJECT, format: project.format }, excerpt)),
    ]),
  );
  const whole = printTag('EDL', { VERSION: 'Infinity' }, [
    printTag('LOCALSESSION', {
      IN_POINT: seconds(project.inPoint),
      OUT_POINT: seconds(project.outPoint),
      SELECTION_START: seconds(start),
      SELECTION_END: seconds(end),
    }),
    ...printFormat(project.format),
    printTag('ASSETS', {}, assets),
    ...clips,
    ...writer.timeline(project),
  ]);
  return `<?xml version="1.0"?>\n${whole}\n`;
};
