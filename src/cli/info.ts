import { basename } from 'node:path';
import type { MediaDescription } from '../api/media-description.ts';
import { probe } from '../api/probe.ts';
import type { ClipDescription, ClipSettingsDescription, ProjectDescription } from '../api/project-description.ts';
import { shortPath } from '../base/folders.ts';
import { pluralise, printBytes } from '../base/words.ts';
import { describeChannels } from '../formats/describe.ts';
import { oneLine } from '../formats/exchange.ts';
import { clipControlNamed } from '../project/clip-controls.ts';
import { printValue } from '../project/controls.ts';
import { fromSeconds } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { printRate } from '../time/rate.ts';
import { printTimecode } from '../time/timecode.ts';
import { printAll, printJson, table, withStatus } from './console.ts';
import { callOptionsOf } from './library.ts';

function clock(seconds: number): string {
  return printClock(fromSeconds(seconds));
}

function streamDetails(stream: MediaDescription['streams'][number]): string {
  const details: (string | false | undefined)[] = [];
  if (stream.kind === 'video') {
    const { pixelAspect, colour, rotation, frames } = stream;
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
  if ('start' in stream && stream.start > 1 / 200) details.push(`starts at ${clock(stream.start)}`);
  return [...details, stream.language, stream.title].filter(Boolean).join(', ');
}

function mediaLines({
  file,
  container,
  duration,
  bytes,
  timecode,
  chapters,
  streams,
  choices,
}: MediaDescription): string[] {
  const facts = [
    container,
    clock(duration),
    printBytes(bytes),
    timecode && `timecode ${timecode}`,
    chapters.length > 0 && pluralise(chapters.length, 'chapter'),
  ];
  return [
    `${shortPath(file)}: ${facts.filter(Boolean).join(', ')}`,
    ...table(streams.map((stream) => [String(stream.index), stream.kind, stream.codec, streamDetails(stream)])),
    ...choices,
  ];
}

/** Such as " (scale=120, x keyframed, blur)". A clip with no footage is named after its first effect already. */
function settingsInBrief(settings: ClipSettingsDescription, isGenerated: boolean): string {
  const { curves, effects, fadeIn, fadeOut, reverse, hold, changesPitch } = settings;
  const parts = [
    ...Object.entries(curves).map(([name, { value, keys }]) => {
      const control = clipControlNamed('video', name) ?? clipControlNamed('audio', name);
      return keys.length > 0 || !control ? `${name} keyframed` : `${name}=${printValue(control, value)}`;
    }),
    fadeIn > 0 && `fade-in=${Number(fadeIn.toFixed(3))}`,
    fadeOut > 0 && `fade-out=${Number(fadeOut.toFixed(3))}`,
    reverse && 'reverse=on',
    hold && 'hold=on',
    changesPitch && 'pitch=change',
    ...effects.slice(Number(isGenerated)).map(({ name, on }) => `${oneLine(name)}${on ? '' : ' bypassed'}`),
  ].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}

function projectLines({ file, duration, format, tracks, labels, inPoint, outPoint }: ProjectDescription): string[] {
  const code = (seconds: number): string => printTimecode(fromSeconds(seconds), format.frameRate);
  const clipLine = ({ start, duration: length, text, name, media, sourceStart, settings }: ClipDescription): string =>
    `  ${code(start)}-${code(start + length)}  ${oneLine(text ?? name ?? basename(media ?? ''))}${media ? ` from ${code(sourceStart)}` : ''}${settings ? settingsInBrief(settings, !media) : ''}`;
  const picture = `${format.width}×${format.height} at ${printRate(format.frameRate)} fps`;
  return [
    `${shortPath(file)}: project, ${clock(duration)}, ${picture}, ${format.sampleRate} Hz ${describeChannels(format.channels)}`,
    ...tracks.flatMap(({ name, clips, effects }) => [
      `${name}: ${pluralise(clips.length, 'clip')}`,
      ...clips.map(clipLine),
      ...effects.map(
        (effect) =>
          `  ${code(effect.start)}-${code(effect.end)}  effect ${effect.name}${effect.on ? '' : ' (bypassed)'}`,
      ),
    ]),
    ...(labels.length > 0 ? ['Labels', ...table(labels.map(({ time, name }) => [code(time), name]))] : []),
    ...(inPoint === null ? [] : [`In at ${code(inPoint)}`]),
    ...(outPoint === null ? [] : [`Out at ${code(outPoint)}`]),
  ];
}

export function info(file: string, { json = false }: { json?: boolean }): Promise<void> {
  return withStatus(async (status) => {
    const description = await probe(file, callOptionsOf(status));
    status.clear();
    if (json) return printJson(description);
    printAll(description.tracks ? projectLines(description) : mediaLines(description));
    status.warn(description.warnings);
  });
}
