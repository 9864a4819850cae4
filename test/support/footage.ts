import { DEFAULT_FORMAT } from '../../src/project/defaults.ts';
import { startOfUnit } from '../../src/time/rate.ts';

/** A file with picture and sound, for edits that never open it. */
export function imaginaryFootage(name, frames, frameRate) {
  const extent = { start: 0, end: startOfUnit(frames, frameRate) };
  const { sampleRate, channels, ...picture } = DEFAULT_FORMAT;
  const streams = [
    {
      kind: 'video',
      index: 0,
      codec: 'h264',
      ...extent,
      width: 1920,
      height: 1080,
      pixelAspect: picture.pixelAspect,
      frameRate,
      scan: 'progressive',
      colour: picture.colour,
      still: false,
      alpha: false,
    },
    { kind: 'audio', index: 1, codec: 'aac', ...extent, sampleRate, channels },
  ];
  return {
    source: { kind: 'file', path: `/footage/${name}`, duration: extent.end, streams },
    labels: [],
    picture: { ...picture, frameRate },
    sound: { sampleRate, channels },
  };
}
