// What `probe` says of a media file. Every time is in seconds.
import { statSync } from 'node:fs';
import { sumOf } from '../base/numbers.ts';
import type { AudioStreamInfo, MediaInfo, OtherStreamInfo, StreamInfo, VideoStreamInfo } from '../engine/types.ts';
import { discFileOf, discFilesBeside } from '../formats/disc.ts';
import { checkMedia } from '../formats/sequence.ts';
import { lengthOf, toSeconds } from '../time/flicks.ts';
import { unitsBefore, valueOfRatio } from '../time/rate.ts';

export interface VideoStream extends Omit<VideoStreamInfo, 'start' | 'end' | 'frames'> {
  readonly start: number;
  readonly duration: number;
  /** The frame rate as a number. `frameRate` has it as an exact ratio. */
  readonly fps: number;
  /** The number of frames, unless the rate varies and the file does not say. */
  readonly frames: number | undefined;
}

export interface AudioStream extends Omit<AudioStreamInfo, 'start' | 'end' | 'channels'> {
  readonly start: number;
  readonly duration: number;
  readonly channels: number;
}

export type OtherStream = OtherStreamInfo;

export interface MediaDescription {
  readonly file: string;
  readonly container: string;
  readonly bytes: number;
  readonly duration: number;
  /** The timecode of the first frame, if the file has one. */
  readonly timecode: string | undefined;
  readonly streams: readonly (VideoStream | AudioStream | OtherStream)[];
  /** Only a project has tracks. */
  readonly tracks?: undefined;
  readonly chapters: readonly { readonly start: number; readonly title: string }[];
  /** A line for each title of a disc or program of a broadcast. */
  readonly choices: readonly string[];
  readonly warnings: readonly string[];
}

function describeStream(stream: StreamInfo): VideoStream | AudioStream | OtherStream {
  if (stream.kind !== 'video' && stream.kind !== 'audio') return stream;
  const times = { start: toSeconds(stream.start), duration: toSeconds(lengthOf(stream)) };
  const { start: _start, end: _end, ...facts } = stream;
  if (facts.kind === 'audio') return { ...facts, ...times, channels: facts.channels.length };
  const frames = facts.variableRate ? facts.frames : unitsBefore(lengthOf(stream), facts.frameRate);
  return { ...facts, ...times, fps: valueOfRatio(facts.frameRate), frames };
}

export function describeMedia(file: string, facts: MediaInfo): MediaDescription {
  return {
    file,
    container: facts.container,
    bytes: sumOf(discFilesBeside(discFileOf(file)), (path) => statSync(path).size) || checkMedia(file),
    duration: toSeconds(facts.duration),
    timecode: facts.timecode || undefined,
    streams: facts.streams.map(describeStream),
    chapters: facts.chapters.map(({ start, title }) => ({ start: toSeconds(start), title })),
    choices: facts.choices,
    warnings: facts.warnings,
  };
}
