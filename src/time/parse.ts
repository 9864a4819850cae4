// Parses the times and ranges that users type.
import { UsageError, UserError } from '../base/errors.ts';
import { firstIndexWhere } from '../base/numbers.ts';
import { earlier, type Flicks, flicks, fromSeconds, MAX_TIME, type Range, SECOND, toSeconds, ZERO } from './flicks.ts';
import { printClock } from './print.ts';
import { floorTo, perSecond, type Rate, startOfUnit, valueOfRatio } from './rate.ts';
import type { TimeUnits } from './styles.ts';
import { frameOfTimecode } from './timecode.ts';

/** What is needed to interpret a typed time. */
export interface TimeScale extends TimeUnits {
  readonly duration: Flicks;
  /** Times snap to this rate: frames, or samples if there is no picture. If absent, they are taken as typed. */
  readonly grid?: Rate | undefined;
  /** When each frame starts, where the rate varies. Frame numbers then count these frames. */
  readonly frameStarts?: readonly Flicks[] | undefined;
}

/** Whether any time in the text is a frame's number. */
export function hasFrameNumber(text: string): boolean {
  return /\b\d+f\b/i.test(text);
}

const TIME_FORMATS_HELP = 'write 12.5, 1:02.5, 1:02:03.5, 00:01:02:15 (timecode), 375f (frame), start or end';

function checkMinutesAndSeconds(...fields: number[]): void {
  if (fields.some((field) => field >= 60)) throw new UserError('minutes and seconds run from 0 to 59');
}

function readTime(text: string, scale: TimeScale): Flicks {
  if (text === 'start') return ZERO;
  if (text === 'end') return scale.duration;
  const frameStart = (frame: number): Flicks =>
    frame / valueOfRatio(scale.frameRate) > toSeconds(MAX_TIME)
      ? flicks(2 * MAX_TIME)
      : startOfUnit(frame, scale.frameRate);
  if (/^\d+f$/.test(text)) {
    const frame = Number(text.slice(0, -1));
    return scale.frameStarts ? (scale.frameStarts[frame] ?? scale.duration) : frameStart(frame);
  }

  if (/^\d{1,15}smp$/.test(text)) return startOfUnit(Number(text.slice(0, -3)), perSecond(scale.sampleRate));
  const feet = /^(\d+)\+(\d+)$/.exec(text);
  if (feet) return frameStart(Number(feet[1]) * scale.framesPerFoot + Number(feet[2]));
  const code = /^(\d+)[:;](\d\d?)[:;](\d\d?)[:;](\d{1,3})$/.exec(text);
  if (code) {
    const [hours = 0, minutes = 0, seconds = 0, frames = 0] = code.slice(1).map(Number);
    checkMinutesAndSeconds(minutes, seconds);
    return frameStart(
      frameOfTimecode({ hours, minutes, seconds, frames, dropFrame: text.includes(';') }, scale.frameRate),
    );
  }

  const spelt = /^(?:(\d+)h)?(?:(\d+)m(?:in)?)?(?:(\d+(?:\.\d+)?)s?)?$/.exec(/[hm]/.test(text) ? text : '?');
  if (spelt) return fromSeconds(spelt.slice(1).reduce((total, field) => total * 60 + Number(field ?? 0), 0));
  if (!/^(\d+:){0,2}(\d+([.,]\d*)?|[.,]\d+)s?$/.test(text)) throw new UserError(TIME_FORMATS_HELP);
  const fields = text.replace(',', '.').replace('s', '').split(':').map(Number);
  checkMinutesAndSeconds(...fields.slice(1));
  return fromSeconds(fields.reduce((total, field) => total * 60 + field, 0));
}

/** Snaps to the start of the frame on screen at `time`, allowing for a start that was rounded to milliseconds. */
function snapToGrid(time: Flicks, grid: Rate): Flicks {
  return floorTo(flicks(time + Math.min(SECOND / 2000, startOfUnit(1, grid) / 2)), grid);
}

/** The start of the real frame nearest to `time`, unless that is more than half a nominal frame away. */
function nearFrameStart(time: Flicks, { frameStarts = [], frameRate }: TimeScale): Flicks | undefined {
  const next = firstIndexWhere(frameStarts, (start) => start > time);
  return frameStarts
    .slice(Math.max(0, next - 1), next + 1)
    .filter((start) => Math.abs(start - time) <= startOfUnit(1, frameRate) / 2)
    .sort((a, b) => Math.abs(a - time) - Math.abs(b - time))[0];
}

export function parseTime(text: string, scale: TimeScale): Flicks {
  try {
    const time = readTime(text.trim().toLowerCase(), scale);
    if (time > MAX_TIME) throw new UserError('a time can be at most 100 days');
    return scale.grid && time !== scale.duration ? (nearFrameStart(time, scale) ?? snapToGrid(time, scale.grid)) : time;
  } catch (error) {
    throw error instanceof UserError ? new UsageError(`"${text}" is not a time: ${error.message}.`) : error;
  }
}

/** Parses a range and clips it to the duration. Throws if it is empty, reversed or wholly past the end. */
export function rangeWithin(startText: string, endText: string, scale: TimeScale, name: string): Range {
  const [start, end] = [parseTime(startText, scale), parseTime(endText, scale)];
  const refuse = (problem: string): UsageError =>
    new UsageError(`The range ${startText}-${endText} ${problem}; ${name} is ${printClock(scale.duration)} long.`);
  if (start >= scale.duration) throw refuse('starts at or past the end');
  if (end < start) throw refuse('ends before it starts');
  if (end === start) throw refuse('is empty');
  return { start, end: earlier(end, scale.duration) };
}

/** Parses `A-B`, which includes A and excludes B. `name` names the footage in error messages. */
export function parseRange(text: string, scale: TimeScale, name: string): Range {
  const [start, end, ...extra] = text.split(/\s*[-–—]\s*/);
  if (!start || !end || extra.length > 0) {
    throw new UsageError(`"${text}" is not a range: write two times with a dash between, as in 1:30-2:45 or 10-end.`);
  }
  return rangeWithin(start, end, scale, name);
}
