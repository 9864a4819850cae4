// SMPTE timecode, including drop-frame.
import { UserError } from '../base/errors.ts';
import type { Flicks } from './flicks.ts';
import { printRate, type Rate, unitAt, valueOfRatio } from './rate.ts';

export interface Timecode {
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: number;
  readonly frames: number;
  readonly dropFrame: boolean;
}

/** The whole number of frames in one second of timecode: 30 at 29.97, for instance. */
export function nominalFrameRate(rate: Rate): number {
  return Math.max(1, Math.ceil(valueOfRatio(rate) - 0.01));
}

/** How many frame numbers drop-frame timecode skips each minute but the tenth; 0 where it does not apply. */
export function droppedPerMinute(rate: Rate): number {
  const count = nominalFrameRate(rate);
  const isNtsc = Math.abs(valueOfRatio(rate) * 1.001 - count) < 0.001;
  return isNtsc && count % 30 === 0 ? count / 15 : 0;
}

/** Parses a timecode, or returns undefined. A semicolon, comma or full stop marks it as drop-frame. */
export function readTimecode(text: string): Timecode | undefined {
  const fields = /^(\d{1,3})[:;.](\d\d)[:;.](\d\d)[:;.,](\d{2,3})$/.exec(text)?.slice(1).map(Number);
  const [hours = 0, minutes = 60, seconds = 0, frames = 0] = fields ?? [];
  return minutes < 60 && seconds < 60 ? { hours, minutes, seconds, frames, dropFrame: /[;.,]/.test(text) } : undefined;
}

export function frameOfTimecode(code: Timecode, rate: Rate): number {
  const count = nominalFrameRate(rate);
  if (code.frames >= count)
    throw new UserError(`at ${printRate(rate)} frames a second, frames run from 0 to ${count - 1}`);
  const minutes = code.hours * 60 + code.minutes;
  const counted = (minutes * 60 + code.seconds) * count + code.frames;
  if (!code.dropFrame) return counted;
  const dropped = droppedPerMinute(rate);
  if (dropped === 0)
    throw new UserError(`there is no drop-frame timecode at ${printRate(rate)} frames a second; use ":"`);
  if (minutes % 10 !== 0 && code.seconds === 0 && code.frames < dropped) {
    throw new UserError('drop-frame timecode skips that frame number');
  }
  return counted - dropped * (minutes - Math.floor(minutes / 10));
}

function numberWithDrops(frame: number, count: number, dropped: number): number {
  const perMinute = count * 60 - dropped;
  const perTenMinutes = perMinute * 10 + dropped;
  const minutesIntoTen = Math.max(0, Math.floor(((frame % perTenMinutes) - dropped) / perMinute));
  return frame + dropped * (9 * Math.floor(frame / perTenMinutes) + minutesIntoTen);
}

/** `00:01:02:15`; at 29.97 and 59.94, drop-frame `00:01:02;15` on request. */
export function printTimecode(time: Flicks, rate: Rate, dropFrame = false): string {
  const count = nominalFrameRate(rate);
  const dropped = dropFrame ? droppedPerMinute(rate) : 0;
  const number = numberWithDrops(unitAt(time, rate), count, dropped);
  const seconds = Math.floor(number / count);
  const two = (value: number): string => String(value).padStart(2, '0');
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map(two).join(':');
  return `${clock}${dropped > 0 ? ';' : ':'}${two(number % count)}`;
}
