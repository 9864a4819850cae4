import { type Flicks, toSeconds } from './flicks.ts';

/** `1:02.500` or `1:02:03.500`, which the time parser reads back. */
export function printClock(time: Flicks, decimals = 3): string {
  const scale = 10 ** decimals;
  const ticks = Math.round(toSeconds(time) * scale);
  const minutes = Math.floor(ticks / scale / 60);
  const seconds = ((ticks - minutes * 60 * scale) / scale)
    .toFixed(decimals)
    .padStart(decimals > 0 ? decimals + 3 : 2, '0');
  if (minutes < 60) return `${minutes}:${seconds}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${seconds}`;
}
