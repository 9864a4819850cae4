import { memoized } from '../../base/memo.ts';
import { clamp } from '../../base/numbers.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { TaskState } from '../../editor/core/task-state.ts';
import type { Viewport } from '../../editor/core/viewport.ts';
import { timeOfColumn } from '../../editor/core/viewport.ts';
import { PEAKS_PER_SECOND } from '../../engine/types.ts';
import { sourceTimeAt, streamKey } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import { SECOND } from '../../time/flicks.ts';
import type { ClipSpan } from '../clip-spans.ts';
import type { Canvas } from './canvas.ts';
import { barOfEighths } from './canvas.ts';

const loudestOf = memoized((peaks: Uint8Array): number => peaks.reduce((a, b) => Math.max(a, b), 0));

/** All waveforms share one scale, on which the loudest fills its track. Near-silence is not magnified. */
const fullScaleOf = memoized((waveforms: TaskState['waveforms']): number =>
  Math.max(64, ...[...waveforms.values()].map(loudestOf)),
);

/** The peaks are on a square-root scale, which keeps quiet speech visible. */
function peakInColumn(peaks: Uint8Array, track: Track, { placed }: ClipSpan, viewport: Viewport, x: number): number {
  const binAt = (column: number): number =>
    (sourceTimeAt(track, placed, clamp(timeOfColumn(viewport, column), placed.start, placed.end)) * PEAKS_PER_SECOND) /
    SECOND;
  let peak = 0;
  // In reverse, the later column has the earlier sound.
  const [left, right] = [binAt(x), binAt(x + 1)];
  for (let bin = Math.floor(Math.min(left, right)); bin < Math.max(left, right); bin++)
    peak = Math.max(peak, peaks[bin] ?? 0);
  return peak;
}

/** Paints one clip's waveform, once its peaks have been read. */
export function paintWaveform(
  canvas: Canvas,
  { view: { viewport }, tasks: { waveforms } }: EditorState,
  track: Track,
  span: ClipSpan,
  colour: string,
): void {
  const { media, stream } = span.placed.clip;
  const peaks = waveforms.get(streamKey(media.path, stream));
  if (!peaks) return;
  const scale = (viewport.amplitude * canvas.height * 8) / fullScaleOf(waveforms);
  for (let x = span.first; x < span.end; x++) {
    const eighths = Math.ceil(peakInColumn(peaks, track, span, viewport, x) * scale - 0.25);
    for (let y = 0; y < canvas.height; y++)
      canvas.write(x, y, barOfEighths(eighths - (canvas.height - 1 - y) * 8), { colour });
  }
}
