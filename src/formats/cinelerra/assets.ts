// Reads and writes the media of a Cinelerra project, which its ASSET and EDIT tags describe.

import { existsSync } from 'node:fs';
import type { Reading } from '../../base/media-name.ts';
import { withReading } from '../../base/media-name.ts';
import { clamp, sumOf } from '../../base/numbers.ts';
import { MAX_PICTURE_SIDE } from '../../project/limits.ts';
import type { Format, Media, TrackKind } from '../../project/types.ts';
import { fromSeconds, later, MAX_TIME, plus, SECOND, toSeconds, ZERO } from '../../time/flicks.ts';
import { perSecond, rateNear, unitsBefore, valueOfRatio } from '../../time/rate.ts';
import type { Description } from '../assumed.ts';
import { assumedMedia } from '../assumed.ts';
import type { ImportContext } from '../exchange.ts';
import { listTypeOf } from './image-list.ts';
import { imageListTypeOf } from './image-list-heading.ts';
import { printTag, type Tag } from './tags.ts';
import { shapeNamedIn } from './transitions.ts';
import { Units } from './units.ts';

export function tagsUnder(tag: Tag, name: string): Tag[] {
  return tag.children.flatMap((child) =>
    child.name === name ? [child] : child.name === 'NESTED_EDL' ? [] : tagsUnder(child, name),
  );
}

/** The options for reading raw PCM, which has no header. They become part of the media's name. */
function readingOf(asset: Tag): Reading {
  const sound = asset.child('AUDIO');
  if (!/^raw pcm$/i.test(asset.child('FORMAT').word('TYPE') ?? '')) return {};
  const bits = sound.number('BITS', 16);
  const samples = `${sound.number('SIGNED', 1) ? 's' : 'u'}${bits}${bits === 8 ? '' : sound.number('BYTE_ORDER', 1) ? 'le' : 'be'}`;
  return {
    raw: [samples, sound.number('RATE', 48_000), sound.number('CHANNELS', 2), sound.number('HEADER', 0)].join(':'),
  };
}

function descriptionOf(asset: Tag, path: string): Description {
  const [sound, picture] = [asset.child('AUDIO'), asset.child('VIDEO')];
  const within = (tag: Tag, name: string, lowest: number, highest: number): number | undefined =>
    [tag.number(name, 0)].find((value) => value >= lowest && value <= highest);
  const [width, height] = ['WIDTH', 'HEIGHT'].map((name) => within(picture, name, 1, MAX_PICTURE_SIDE));
  const rate = within(picture, 'FRAMERATE', 0.01, 1000);
  const seconds = Math.max(
    picture.number('VIDEO_LENGTH', 0) / (rate ?? 1),
    sound.number('AUDIO_LENGTH', 0) / (sound.number('RATE', 0) || 48_000),
  );
  return {
    path,
    duration: fromSeconds(clamp(seconds, 0, toSeconds(MAX_TIME))),
    video: Number(asset.has('VIDEO')),
    audio: Number(asset.has('AUDIO')),
    channels: Math.round(within(sound, 'CHANNELS', 1, 64) ?? 2),
    picture: {
      ...(width && height && { width: Math.round(width), height: Math.round(height) }),
      ...(rate && { frameRate: rateNear(rate) }),
    },
  };
}

export function kindOfTrack(track: Tag): TrackKind {
  const type = track.word('TYPE')?.toUpperCase();
  return type === 'AUDIO' ? 'audio' : type === 'SUBTTL' ? 'subtitle' : 'video';
}

export function sourceOfEdit(edit: Tag): string | undefined {
  return edit.child('FILE').word('SRC') ?? edit.child('NESTED_EDL').word('SRC');
}

/**
 * The project's media, by the names that the file uses. `embedded` are the nested projects of which it holds copies.
 */
export function assetsOf(
  project: Tag,
  embedded: readonly Tag[],
  format: Format,
  context: ImportContext,
): Map<string, Media> {
  const { finder } = context;
  const described = new Map<string, Description>();
  const paths = new Map<string, string>();
  const place = (name: string, reading: Reading = {}): string => {
    const path = paths.get(name) ?? withReading(finder.find(name), reading);
    paths.set(name, path);
    return path;
  };
  for (const asset of tagsUnder(project, 'ASSET')) {
    const name = asset.word('SRC');
    if (name) described.set(place(name, readingOf(asset)), descriptionOf(asset, place(name)));
  }
  for (const [index, copy] of embedded.entries()) {
    const name = copy.word('PATH');
    if (name && !existsSync(finder.find(name)))
      paths.set(name, withReading(context.file, { nested: String(index + 1) }));
  }
  for (const track of tagsUnder(project, 'TRACK')) {
    const kind = kindOfTrack(track);
    const units = new Units(kind, format);
    for (const edit of kind === 'subtitle' ? [] : track.child('EDITS').all('EDIT')) {
      const [name, shape] = [sourceOfEdit(edit), shapeNamedIn(edit.child('TRANSITION'))];
      if (shape && existsSync(place(shape)))
        described.set(
          place(shape),
          described.get(place(shape)) ?? { path: place(shape), duration: SECOND, video: 1, audio: 0 },
        );
      if (!name) continue;
      const known = described.get(place(name)) ?? { path: place(name), duration: ZERO, video: 0, audio: 0 };
      const count = Math.round(edit.number('CHANNEL', 0, 0, 63)) + 1;
      described.set(known.path, {
        ...known,
        duration: later(known.duration, plus(units.of(edit, 'STARTSOURCE'), units.of(edit, 'LENGTH'))),
        ...(edit.has('NESTED_EDL') && { kind: 'project' }),
        ...(kind === 'video'
          ? { video: Math.max(known.video, count) }
          : { audio: 1, channels: Math.max(known.channels ?? 2, count) }),
      });
    }
  }
  const media = new Map([...described].map(([path, each]) => [path, assumedMedia(each, format)]));
  return new Map(
    [...paths].flatMap(([name, path]) => (media.get(path)?.streams.length ? [[name, media.get(path) as Media]] : [])),
  );
}

export function printAsset(media: Media, name: string): string {
  const videos = media.streams.filter((stream) => stream.kind === 'video');
  const sounds = media.streams.filter((stream) => stream.kind === 'audio');
  const [[picture], [sound]] = [videos, sounds];
  // Cinelerra opens an asset with the reader that its type names, and FFmpeg cannot read a list of images.
  const listType =
    media.kind === 'sequence' ? name.endsWith('.list') && listTypeOf(media.path) : imageListTypeOf(media.path);
  return printTag('ASSET', { SRC: name }, [
    printTag('FORMAT', { TYPE: listType ? `${listType} Sequence` : 'FFMPEG', USE_HEADER: 1 }),
    sound
      ? printTag('AUDIO', {
          CHANNELS: sumOf(sounds, ({ channels }) => channels.length),
          RATE: sound.sampleRate,
          AUDIO_LENGTH: unitsBefore(media.duration, perSecond(sound.sampleRate)),
        })
      : printTag('AUDIO_OMIT'),
    picture
      ? printTag('VIDEO', {
          WIDTH: picture.width,
          HEIGHT: picture.height,
          LAYERS: videos.length,
          FRAMERATE: valueOfRatio(picture.frameRate),
          VIDEO_LENGTH: picture.still ? -1 : unitsBefore(media.duration, picture.frameRate),
        })
      : printTag('VIDEO_OMIT'),
  ]);
}
