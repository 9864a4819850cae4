import { memoized } from '../../base/memo.ts';
import { clamp } from '../../base/numbers.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { TaskState } from '../../editor/core/task-state.ts';
import { timeOfColumn } from '../../editor/core/viewport.ts';
import { PEAKS_PER_SECOND } from '../../engine/types.ts';
import type { PlacedClip } from '../../project/timeline.ts';
import { clipsIn, playingTracks, sourceTimeAt, streamKey } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { between, SECOND } from '../../time/flicks.ts';
import type { ClipSpan } from '../clip-spans.ts';
import type { Canvas } from './canvas.ts';
import { barOfEighths } from './canvas.ts';

const loudestOf = memoized((peaks: Uint8Array): number => peaks.reduce((a, b) => Math.max(a, b), 0));

/** All waveforms share one scale, on which the loudest fills its track. Near-silence is not magnified. */
const fullScaleOf = memoized((waveforms: TaskState['waveforms']): number =>
  Math.max(64, ...[...waveforms.values()].map(loudestOf)),
);

/**
 * The loudest peak that a clip plays between two times of its timeline. The peaks are on a square-root scale, which keeps
 * quiet speech visible. A nested project shows its loudest clip.
 */
function peakBetween(state: EditorState, track: Track, placed: PlacedClip, from: Flicks, to: Flicks): number {
  const { media, stream } = placed.clip;
  const sourceAt = (time: Flicks): Flicks => sourceTimeAt(track, placed, clamp(time, placed.start, placed.end));
  // In reverse, the later time has the earlier sound.
  const played = between(sourceAt(from), sourceAt(to));
  const { nested, offline } = state.document.resolvedMedia;
  const inner = offline.has(media.path) ? undefined : nested.get(media.path);
  let peak = 0;
  for (const each of inner ? playingTracks(inner.tracks).filter(({ kind }) => kind === 'audio') : [])
    for (const clip of clipsIn(each, played))
      peak = Math.max(peak, peakBetween(state, each, clip, played.start, played.end));
  const peaks = state.tasks.waveforms.get(streamKey(media.path, stream));
  const binAt = (time: Flicks): number => (time * PEAKS_PER_SECOND) / SECOND;
  for (let bin = Math.floor(binAt(played.start)); peaks && bin < binAt(played.end); bin++)
    peak = Math.max(peak, peaks[bin] ?? 0);
  return peak;
}

/** Paints one clip's waveform, once its peaks have been read. */
export function paintWaveform(canvas: Canvas, state: EditorState, track: Track, span: ClipSpan, colour: string): void {
  const { media, stream } = span.placed.clip;
  const [{ viewport }, { waveforms }] = [state.view, state.tasks];
  if (track.kind !== 'audio' || (media.kind !== 'project' && !waveforms.has(streamKey(media.path, stream)))) return;
  const scale = (viewport.amplitude * canvas.height * 8) / fullScaleOf(waveforms);
  for (let x = span.first; x < span.end; x++) {
    const eighths = Math.ceil(
      peakBetween(state, track, span.placed, timeOfColumn(viewport, x), timeOfColumn(viewport, x + 1)) * scale - 0.25,
    );
    for (let y = 0; y < canvas.height; y++)
      canvas.write(x, y, barOfEighths(eighths - (canvas.height - 1 - y) * 8), { colour });
  }
}
