import { statSync } from 'node:fs';
import { shortPath } from '../base/folders.ts';
import { sumOf } from '../base/numbers.ts';
import { pluralise, printBytes } from '../base/words.ts';
import { LocalEngine } from '../engine/local.ts';
import type { MediaInfo, StreamInfo, VideoStreamInfo } from '../engine/types.ts';
import { describeChannels } from '../formats/describe.ts';
import { discFileOf, discFilesBeside } from '../formats/disc.ts';
import { oneLine } from '../formats/exchange.ts';
import { probe } from '../formats/media.ts';
import { type OpenedProject, openProject } from '../formats/open.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { checkMedia } from '../formats/sequence.ts';
import type { Curves } from '../project/curves.ts';
import { durationOf, placeClips, titleOfClip } from '../project/timeline.ts';
import { type Flicks, lengthOf, SECOND, toSeconds } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { printRate, unitsBefore, valueOfRatio } from '../time/rate.ts';
import { printTimecode } from '../time/timecode.ts';
import { print, printAll, printJson, table, withStatus } from './console.ts';

function framesOf(video: VideoStreamInfo): number | undefined {
  return video.variableRate ? video.frames : unitsBefore(lengthOf(video), video.frameRate);
}

function streamJson(stream: StreamInfo): object {
  if (stream.kind !== 'video' && stream.kind !== 'audio') return stream;
  const { start, end: _, ...facts } = stream;
  const times = { start: toSeconds(start), duration: toSeconds(lengthOf(stream)) };
  if (stream.kind === 'audio') return { ...facts, ...times, channels: stream.channels.length };
  return { ...facts, ...times, fps: valueOfRatio(stream.frameRate), frames: framesOf(stream) };
}

function streamDetails(stream: StreamInfo): string {
  const details: (string | false | undefined)[] = [];
  if (stream.kind === 'video') {
    const { pixelAspect, colour, rotation } = stream;
    const frames = framesOf(stream);
    details.push(
      `${stream.width}×${stream.height}`,
      pixelAspect.num !== pixelAspect.den && `pixels ${pixelAspect.num}:${pixelAspect.den}`,
      rotation !== 0 && `turned ${rotation}°`,
      stream.mirrored && 'mirrored',
      stream.still
        ? 'still'
        : `${printRate(stream.frameRate)} fps${stream.variableRate ? ' (variable)' : ''}${frames === undefined ? '' : `, ${pluralise(frames, 'frame')}`}`,
      stream.scan !== 'progressive' && `interlaced (${stream.scan})`,
      stream.pixelFormat,
      colour.matrix !== 'unknown' && colour.matrix,
      colour.range === 'full' && 'full range',
      { smpte2084: 'HDR (PQ)', 'arib-std-b67': 'HDR (HLG)' }[colour.transfer],
    );
  }
  if (stream.kind === 'audio') details.push(`${stream.sampleRate} Hz`, stream.layout);
  if ('start' in stream && stream.start > SECOND / 200) details.push(`starts at ${printClock(stream.start)}`);
  return [...details, stream.language, stream.title].filter(Boolean).join(', ');
}

function describeMedia(file: string, facts: MediaInfo, json: boolean): void {
  const { container, duration, streams, warnings, timecode, choices } = facts;
  const bytes = sumOf(discFilesBeside(discFileOf(file)), (path) => statSync(path).size) || checkMedia(file);
  const chapters = facts.chapters.map(({ start, title }) => ({ start: toSeconds(start), title }));
  if (json) {
    printJson({
      file,
      container,
      bytes,
      duration: toSeconds(duration),
      timecode: timecode || undefined,
      streams: streams.map(streamJson),
      chapters,
      choices,
      warnings,
    });
    return;
  }
  print(
    `${shortPath(file)}: ${container}, ${printClock(duration)}, ${printBytes(bytes)}${timecode && `, timecode ${timecode}`}${chapters.length > 0 ? `, ${pluralise(chapters.length, 'chapter')}` : ''}`,
    ...table(streams.map((stream) => [String(stream.index), stream.kind, stream.codec, streamDetails(stream)])),
    ...choices,
  );
}

function curvesJson(curves: Curves): object {
  return Object.fromEntries(
    Object.entries(curves).map(([name, { value, keys }]) => [
      name,
      { value, keys: keys.map((key) => ({ ...key, time: toSeconds(key.time) })) },
    ]),
  );
}

function projectJson(file: string, { document: { project }, resolvedMedia, warnings }: OpenedProject): object {
  const seconds = (time: Flicks | undefined): number | null => (time === undefined ? null : toSeconds(time));
  return {
    file,
    duration: toSeconds(durationOf(project)),
    format: project.format,
    tracks: project.tracks.map(({ edits, curves, effects, kept: _, ...settings }) => ({
      ...settings,
      effects: effects.map((effect) => ({
        ...effect,
        start: toSeconds(effect.start),
        end: toSeconds(effect.end),
        curves: curvesJson(effect.curves),
      })),
      curves: curvesJson(curves),
      nudge: toSeconds(settings.nudge),
      clips: placeClips(edits).map(({ start, clip }) => ({
        media: clip.media.path || undefined,
        name: clip.name,
        text: clip.caption && titleOfClip(clip),
        stream: clip.stream,
        start: toSeconds(start),
        duration: toSeconds(clip.length),
        sourceStart: toSeconds(clip.sourceStart),
        group: clip.group,
        unlinked: clip.unlinked,
        channel: clip.channel,
        transition: clip.transition && {
          ...clip.transition,
          length: toSeconds(clip.transition.length),
          shape: clip.transition.shape?.path,
        },
      })),
    })),
    labels: project.labels.map(({ time, name }) => ({ time: toSeconds(time), name })),
    inPoint: seconds(project.inPoint),
    outPoint: seconds(project.outPoint),
    offline: [...resolvedMedia.offline.keys()],
    warnings,
  };
}

function projectLines(file: string, { document: { project } }: OpenedProject): string[] {
  const { format, inPoint, outPoint } = project;
  const code = (time: Flicks): string => printTimecode(time, format.frameRate);
  const picture = `${format.width}×${format.height} at ${printRate(format.frameRate)} fps`;
  return [
    `${shortPath(file)}: project, ${printClock(durationOf(project))}, ${picture}, ${format.sampleRate} Hz ${describeChannels(format.channels)}`,
    ...project.tracks.flatMap(({ name, edits, effects }) => [
      `${name}: ${pluralise(placeClips(edits).length, 'clip')}`,
      ...placeClips(edits).map(
        ({ start, end, clip }) =>
          `  ${code(start)}-${code(end)}  ${oneLine(titleOfClip(clip))}${clip.media.path && ` from ${code(clip.sourceStart)}`}`,
      ),
      ...effects.map(
        (effect) =>
          `  ${code(effect.start)}-${code(effect.end)}  effect ${effect.name}${effect.on ? '' : ' (bypassed)'}`,
      ),
    ]),
    ...(project.labels.length > 0
      ? ['Labels', ...table(project.labels.map(({ time, name }) => [code(time), name]))]
      : []),
    ...(inPoint === undefined ? [] : [`In at ${code(inPoint)}`]),
    ...(outPoint === undefined ? [] : [`Out at ${code(outPoint)}`]),
  ];
}

export function info(file: string, { json = false }: { json?: boolean }): Promise<void> {
  return withStatus(async (status) => {
    if (isProjectFile(file)) {
      const opened = await openProject(file, new LocalEngine(), status.watch('Indexing'));
      status.clear();
      if (json) return printJson(projectJson(file, opened));
      printAll(projectLines(file, opened));
      return status.warn(opened.warnings);
    }
    const facts = await probe(new LocalEngine(), file, { ...status.watch('Indexing'), withSound: false });
    status.clear();
    describeMedia(file, facts, json);
    if (!json) status.warn(facts.warnings);
  });
}
