import { memoized } from '../base/memo.ts';
import { firstIndexWhere } from '../base/numbers.ts';
import type { Viewport } from '../editor/core/viewport.ts';
import { columnOf, timeOfColumn } from '../editor/core/viewport.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { placeClips } from '../project/timeline.ts';
import type { Track } from '../project/types.ts';

/** The columns of the timeline in which a clip is seen. */
export interface ClipSpan {
  readonly placed: PlacedClip;
  /** The clip's place among the clips of its track. */
  readonly index: number;
  readonly first: number;
  /** The column after its last. */
  readonly end: number;
}

/**
 * The visible clips of a track, at most one to a column. A column shows the last clip that reaches into it, so that a
 * clip starts in the column where the playhead stands at that cut.
 */
export function clipSpansOf({ edits }: Track, viewport: Viewport): readonly ClipSpan[] {
  return knownSpans(edits)(viewport);
}

/** The components, the overlay and the mouse all ask for the same spans. */
const knownSpans = memoized((edits: Track['edits']) => memoized((viewport: Viewport) => findSpans(edits, viewport)));

function findSpans(edits: Track['edits'], viewport: Viewport): ClipSpan[] {
  const clips = placeClips(edits);
  const spans: ClipSpan[] = [];
  for (let x = 0; x < viewport.columns; x++) {
    const columnEnd = timeOfColumn(viewport, x + 1);
    const index = firstIndexWhere(clips, ({ start }) => start >= columnEnd) - 1;
    const placed = clips[index];
    if (!placed || (placed.end < columnEnd - viewport.perColumn / 2 && columnOf(viewport, placed.start) !== x))
      continue;
    const first = spans.at(-1)?.index === index ? spans.pop()?.first : x;
    spans.push({ placed, index, first: first ?? x, end: x + 1 });
  }
  return spans;
}
