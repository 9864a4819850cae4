import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SECOND } from '../../src/time/flicks.ts';
import { parseRange, parseTime } from '../../src/time/parse.ts';
import { printClock } from '../../src/time/print.ts';
import { startOfUnit, unitAt } from '../../src/time/rate.ts';
import { printTimecode } from '../../src/time/timecode.ts';

const PAL = { num: 25, den: 1 };
const NTSC = { num: 30_000, den: 1001 };
const rates = fc.constantFrom(
  PAL,
  NTSC,
  { num: 24_000, den: 1001 },
  { num: 60_000, den: 1001 },
  { num: 25, den: 2 },
  { num: 1_000_000, den: 66_667 },
);
const scaleAt = (frameRate) => ({ frameRate, grid: frameRate, duration: 7200 * SECOND });

test.each([
  ['12.5', PAL, 312],
  ['12,52', PAL, 313],
  ['1:02.5', PAL, 1562],
  ['1:02:03.5', PAL, 93_087],
  ['00:01:02:15', PAL, 1565],
  ['375f', PAL, 375],
  ['start', PAL, 0],
  ['END', PAL, 180_000],
  ['00:01:00:00', NTSC, 1800],
  ['00:01:00;02', NTSC, 1800],
  ['00:10:00;00', NTSC, 17_982],
  ['01:00:00;00', NTSC, 107_892],
  ['0.033', NTSC, 1],
])('%s at %j is frame %i', (text, rate, frame) => {
  expect(parseTime(text, scaleAt(rate))).toBe(startOfUnit(frame, rate));
});

test.each([
  ['', PAL, /write 12\.5/],
  ['1e3', PAL, /write 12\.5/],
  ['1:60', PAL, /0 to 59/],
  ['00:00:01:25', PAL, /0 to 24/],
  ['00:00:01;00', PAL, /no drop-frame/],
  ['00:01:00;01', NTSC, /skips that frame/],
  ['99999999999999999999f', PAL, /100 days/],
])('%j is refused', (text, rate, reason) => {
  expect(() => parseTime(text, scaleAt(rate))).toThrow(reason);
});

test('whatever is printed reads back as the same frame', () => {
  fc.assert(
    fc.property(rates, fc.nat(5_000_000), (rate, frame) => {
      const time = startOfUnit(frame, rate);
      expect(unitAt(time, rate)).toBe(frame);
      for (const text of [printClock(time), printTimecode(time, rate), printTimecode(time, rate, true)]) {
        expect(parseTime(text, scaleAt(rate))).toBe(time);
      }
    }),
  );
});

test('a range is cut to what exists, and refused with the length when nothing is left', () => {
  const scale = { ...scaleAt(PAL), duration: 10 * SECOND };
  expect(parseRange('8 – 20', scale, 'it')).toEqual({ start: 8 * SECOND, end: 10 * SECOND });
  for (const text of ['3-3', '4-2', '10-12'])
    expect(() => parseRange(text, scale, 'it')).toThrow('it is 0:10.000 long');
});
