// The ways in which a time is shown. The parser reads each of them back.

import type { Flicks } from './flicks.ts';
import { toSeconds } from './flicks.ts';
import { printClock } from './print.ts';
import type { Rate } from './rate.ts';
import { perSecond, unitAt, unitsBefore } from './rate.ts';
import { printTimecode } from './timecode.ts';

export const TIME_STYLES = ['timecode', 'drop-frame', 'clock', 'seconds', 'frames', 'samples', 'feet'] as const;
export type TimeStyle = (typeof TIME_STYLES)[number];

export interface TimeUnits {
  readonly frameRate: Rate;
  readonly sampleRate: number;
  readonly framesPerFoot: number;
}

export function printTime(time: Flicks, style: TimeStyle, { frameRate, sampleRate, framesPerFoot }: TimeUnits): string {
  const frame = unitAt(time, frameRate);
  switch (style) {
    case 'clock':
      return printClock(time);
    case 'seconds':
      return `${toSeconds(time).toFixed(3)}s`;
    case 'frames':
      return `${frame}f`;
    case 'samples':
      return `${unitsBefore(time, perSecond(sampleRate))}smp`;
    case 'feet':
      return `${Math.floor(frame / framesPerFoot)}+${String(frame % framesPerFoot).padStart(2, '0')}`;
    default:
      return printTimecode(time, frameRate, style === 'drop-frame');
  }
}
