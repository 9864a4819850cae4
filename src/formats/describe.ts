import { pluralise } from '../base/words.ts';
import type { Media } from '../project/types.ts';
import { printRate } from '../time/rate.ts';

export function describeChannels(channels: readonly string[]): string {
  if (channels.length <= 2) return channels.length === 1 ? 'mono' : 'stereo';
  return channels.includes('LFE') ? `${channels.length - 1}.1` : pluralise(channels.length, 'channel');
}

/** Such as "1280×720 25 h264 · stereo aac". */
export function describeMedia({ streams }: Media): string {
  return streams
    .map((stream) => {
      if (stream.kind === 'audio') return `${describeChannels(stream.channels)} ${stream.codec}`;
      return `${stream.width}×${stream.height} ${stream.still ? 'still' : printRate(stream.frameRate)} ${stream.codec}`;
    })
    .join(' · ');
}
