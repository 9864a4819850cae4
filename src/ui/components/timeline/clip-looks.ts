// What each visible clip of a track shows.

import { memoized } from '../../../base/memo.ts';
import { findClip, keyOfPosition } from '../../../editing/linked-clips.ts';
import { clipsToTrim, movesWholeClip } from '../../../editing/trim.ts';
import { isTrim } from '../../../editor/commands/timeline/adjustment.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { timeText } from '../../../editor/core/state.ts';
import { columnOf } from '../../../editor/core/viewport.ts';
import { isMuted } from '../../../project/clip-controls.ts';
import type { PlacedClip } from '../../../project/timeline.ts';
import { generatorOf, playingTracks, sourceTimeAt, titleOfClip } from '../../../project/timeline.ts';
import type { Clip, Track } from '../../../project/types.ts';
import { columnsOf } from '../../../terminal/cell-text.ts';
import { flicks, later, TIME_EPSILON, ZERO } from '../../../time/flicks.ts';
import { clipSpansOf } from '../../clip-spans.ts';
import { drawnParameters } from '../../overlay/curves.ts';
import { hasFilmstrips } from '../../overlay/filmstrips.ts';
import { THEME } from '../../theme.ts';
import { settingMarksOf, symbolOf } from './clip-marks.ts';

export interface ClipLook {
  /** The empty columns before the clip. */
  readonly gap: number;
  readonly width: number;
  readonly colour: string;
  readonly isPicked: boolean;
  /** The first column of the top row, and of the rows under it. Clips of one column are joined, and then have more. */
  readonly topEdge: string;
  readonly edge: string;
  readonly notes: string;
  readonly title: string;
  readonly sourceTimes: string;
  /** The body is left to the filmstrip, so the source times go in the top row. */
  readonly hasFilmstrip: boolean;
}

/** The picked clips, or those that a trim holds. */
const pickedPlacesOf = memoized(
  ({ document: { project, cursor }, view: { adjustment, track } }: EditorState): Set<string> => {
    if (!adjustment || !isTrim(adjustment.kind)) return new Set((cursor.picked ?? []).map(keyOfPosition));
    const { kind, side } = adjustment;
    const clip = findClip(
      project,
      track,
      side === 'end' && !movesWholeClip(kind) ? flicks(cursor.playhead - 3 * TIME_EPSILON) : cursor.playhead,
    );
    return new Set(clip ? clipsToTrim(project, { kind, side, clip }).map(keyOfPosition) : []);
  },
);

function notesOf(
  { document: { resolvedMedia }, view: { hiddenOverlays } }: EditorState,
  track: Track,
  placed: PlacedClip,
): string {
  const { clip } = placed;
  const notes = [
    resolvedMedia.offline.has(clip.media.path) && 'offline',
    clip.group && `g${clip.group}`,
    clip.unlinked && 'unlinked',
    !hiddenOverlays.includes('transitions') && clip.transition?.name,
    ...settingMarksOf(track, placed),
  ];
  return notes.map((note) => (note ? `${note} ` : '')).join('');
}

function sourceTimesOf(state: EditorState, track: Track, placed: PlacedClip, room: number): string {
  const [from = '', to = ''] = [placed.start, placed.end].map((time) =>
    timeText(state, later(sourceTimeAt(track, placed, time), ZERO)),
  );
  return [`${from} – ${to}`, from].find((text) => text.length < room) ?? '';
}

export function clipLooksOf(state: EditorState, index: number, hasPictures: boolean): ClipLook[] {
  const { project, resolvedMedia } = state.document;
  const { viewport, hiddenOverlays, preferences } = state.view;
  const track = project.tracks[index];
  if (!track) return [];
  const isPlayed = playingTracks(project.tracks).includes(track);
  const shadesOf = (clip: Clip): readonly [string, string] => {
    if (resolvedMedia.offline.has(clip.media.path)) return THEME.offline;
    if (!isPlayed || isMuted(clip)) return THEME.silenced;
    return generatorOf(clip) ? THEME.generated : THEME[track.kind];
  };
  const hasFilmstrip = hasPictures && hasFilmstrips(state, track);
  const showsTimes =
    hasFilmstrip || (track.draw && track.kind === 'video' && drawnParameters(state, index).length === 0);
  const looks: ClipLook[] = [];
  let lastEnd = 0;
  for (const span of clipSpansOf(track, viewport)) {
    const { placed, first, end } = span;
    const { clip } = placed;
    const [width, startsHere] = [end - first, columnOf(viewport, placed.start) === first];
    const edge = startsHere ? '▏' : ' ';
    const notes = width > 2 ? notesOf(state, track, placed) : '';
    const title =
      width > 2 && (preferences.titles === 'on' || clip.caption)
        ? symbolOf(clip) + titleOfClip(clip).replaceAll('\n', ' ')
        : '';
    const roomForTimes = width - 1 - (hasFilmstrip ? columnsOf(notes + title).length + 2 : 0);
    const look = {
      gap: first - lastEnd,
      width,
      colour: shadesOf(clip)[width > 1 && span.index % 2 ? 1 : 0],
      isPicked: pickedPlacesOf(state).has(keyOfPosition({ track: index, start: placed.start })),
      topEdge: startsHere && clip.transition && !hiddenOverlays.includes('transitions') ? '╳' : edge,
      edge,
      notes,
      title,
      hasFilmstrip,
      sourceTimes: showsTimes && clip.media.path && width > 2 ? sourceTimesOf(state, track, placed, roomForTimes) : '',
    };
    looks.push(...joined(looks.pop(), look));
    lastEnd = end;
  }
  return looks;
}

/** Thousands of clips are one column each when zoomed out, and a component for each would be slow. */
function joined(last: ClipLook | undefined, next: ClipLook): ClipLook[] {
  if (!last) return [next];
  const areThin = last.width === last.edge.length && next.width === 1;
  if (!areThin || next.gap > 0 || last.colour !== next.colour || last.isPicked !== next.isPicked) return [last, next];
  return [{ ...last, width: last.width + 1, topEdge: last.topEdge + next.topEdge, edge: last.edge + next.edge }];
}
