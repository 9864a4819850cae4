// Plans the subtitles of an ASS file for drawing with the file's own styles.
import { sumOf } from '../base/numbers.ts';
import { assEventOf } from '../project/ass.ts';
import type { TimedCaption } from '../project/captions.ts';
import type { PreservedData, Size } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { later, SECOND, TIME_EPSILON } from '../time/flicks.ts';
import { fontsOf, framesToDraw, scriptOf } from './ass-script.ts';

/** The most that one subtitle, and all that are shown together, may take to draw, in frames. */
const MAX_FRAMES = { each: 64, together: 128 };

/** Subtitles that overlap in time, as native/effects/picture/script_renderer.h takes them. */
export interface StyledRun extends Range {
  readonly texts: { readonly header: string; readonly cues: string; readonly fonts: string };
}

/** A small picture is allowed as many pixels as this one. */
const SMALLEST = 1280 * 720;

function costOf(kept: PreservedData, event: string, video: Size): number {
  return framesToDraw(scriptOf(kept), event, video) * Math.min(1, (video.width * video.height) / SMALLEST);
}

function millisecondsOf(time: Flicks, edge: keyof Range): number {
  const unit = SECOND / 1000;
  return edge === 'start' ? Math.floor((time + TIME_EPSILON) / unit) : Math.ceil((time - TIME_EPSILON) / unit);
}

/** Divides captions, which are in order, into runs to draw with the styles in `kept`, and those too large for that. */
export function styledRuns<Caption extends TimedCaption>(
  kept: PreservedData,
  captions: readonly Caption[],
  video: Size,
): { runs: StyledRun[]; oversized: Caption[] } {
  const script = scriptOf(kept);
  const runs: { start: Flicks; end: Flicks; lines: string[]; fonts: Set<string> }[] = [];
  const oversized: Caption[] = [];
  let shown: { end: Flicks; cost: number }[] = [];
  for (const [order, caption] of captions.entries()) {
    const { start, end } = caption;
    const event = assEventOf(caption);
    const cost = costOf(kept, event, video);
    shown = shown.filter((each) => each.end > start);
    if (!(cost <= MAX_FRAMES.each && cost + sumOf(shown, (each) => each.cost) <= MAX_FRAMES.together)) {
      oversized.push(caption);
      continue;
    }
    const run = (shown.length > 0 && runs.at(-1)) || { start, end, lines: [], fonts: new Set<string>() };
    if (run.lines.length === 0) runs.push(run);
    shown.push({ end, cost });
    run.end = later(run.end, end);
    const times = [caption, caption.event].flatMap((range) => [
      millisecondsOf(range.start, 'start'),
      millisecondsOf(range.end, 'end'),
    ]);
    run.lines.push(`${times.join(' ')} ${order},${event}`);
    for (const font of fontsOf(script, event)) run.fonts.add(font);
  }
  return {
    runs: runs.map(({ lines, fonts, ...range }) => ({
      ...range,
      texts: { header: script.header, cues: lines.join('\n'), fonts: [...fonts].join('\n') },
    })),
    oversized,
  };
}
