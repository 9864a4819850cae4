// A trim or move is always made afresh from the project as it was before, so that what it covers on the way comes
// back, and the whole of it is one undo step.

import { UserError } from '../../../base/errors.ts';
import { capitalised, pluralise } from '../../../base/words.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import { armedStepsBetween, moveClips, reorderClips, reorderDistances, snapDistances } from '../../../editing/move.ts';
import type { Side, TrimKind } from '../../../editing/trim.ts';
import { movesWholeClip, trim } from '../../../editing/trim.ts';
import { withWholeFrames } from '../../../editing/whole-frames.ts';
import type { Cursor, Project } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { coincide, flicks, minus, plus, ZERO } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import type { Adjustment, Message } from '../../core/view-state.ts';
import { cursorAt } from '../arguments/targets.ts';

export function startAdjustment(
  { document: { project, cursor, history } }: EditorState,
  kind: Adjustment['kind'],
  clips: readonly FoundClip[],
  side: Side,
): Adjustment {
  const [first, ...rest] = clips;
  if (!first) throw new UserError('There is no clip here.');
  return {
    kind,
    base: { project, cursor, history },
    clips: [first, ...rest],
    side,
    distance: ZERO,
    trackSteps: 0,
  };
}

export function isTrim(kind: Adjustment['kind']): kind is TrimKind {
  return kind !== 'move' && kind !== 'reorder';
}

function outcomeOf({ kind, base, clips, side, distance, trackSteps }: Adjustment): {
  project: Project;
  distance: Flicks;
  cursor: Cursor;
  track: number;
} {
  const [clip] = clips;
  if (isTrim(kind)) {
    const trimmed = trim(base.project, { kind, clip, side }, distance);
    const stays = kind === 'slip' || (kind === 'ripple' && side === 'start');
    const cut = plus(movesWholeClip(kind) ? clip.start : clip[side], stays ? ZERO : trimmed.distance);
    return { ...trimmed, cursor: cursorAt(trimmed.project, cut), track: clip.track };
  }
  const { project, places } =
    kind === 'move'
      ? moveClips(base.project, clips, distance, trackSteps)
      : reorderClips(base.project, clips, distance);
  const { start, track } = places[0] ?? clip;
  const stayed = start === clip.start && track === clip.track;
  return {
    project: stayed ? base.project : project,
    distance: minus(start, clip.start),
    cursor: { ...cursorAt(project, start), picked: places },
    track,
  };
}

export function describeAdjustment(state: EditorState, { kind, side, distance, clips }: Adjustment): string {
  const what = !isTrim(kind) ? pluralise(clips.length, 'clip') : movesWholeClip(kind) ? 'the clip' : `the ${side}`;
  const verb = kind === 'edge' ? 'Trim' : capitalised(kind);
  return `${verb} ${what} ${distance < 0 ? '-' : '+'}${timeText(state, flicks(Math.abs(distance)))}`;
}

/** Applies the trim or move. With `stayOpen`, the user can go on adjusting it. */
export function applyAdjustment(editor: Editor, requested: Adjustment, stayOpen: boolean): void {
  const { base } = requested;
  const { distance, cursor, track, ...outcome } = outcomeOf(requested);
  const project = withWholeFrames(base.project, outcome.project);
  const adjustment = {
    ...requested,
    distance,
    trackSteps: armedStepsBetween(base.project, requested.clips[0].track, track),
  };
  const name = describeAdjustment(editor.state, adjustment);
  const stopped = !coincide(distance, requested.distance);
  const limit = isTrim(requested.kind) ? 'the source or a neighbour allows no more' : 'that is the start';
  const message: Message = stopped ? { text: `${name}; ${limit}.`, tone: 'warning' } : { text: name, tone: 'plain' };
  editor.dispatch(
    project === base.project
      ? { kind: 'roll-back', to: { ...base, cursor } }
      : { kind: 'edit', name, project, cursor, since: base },
    {
      view: { track, focus: 'timeline', adjustment: stayOpen ? adjustment : undefined, message },
      transport: { playback: undefined },
    },
  );
}

/** The distances at which the moved clips, or the trimmed edge, would snap to something. */
export function stopsOf({ kind, base, clips, side }: Adjustment): Flicks[] {
  if (kind === 'reorder') return reorderDistances(base.project, clips);
  const edge = clips[0][side];
  const moving = isTrim(kind) && !movesWholeClip(kind) ? [{ ...clips[0], track: -1, start: edge, end: edge }] : clips;
  return snapDistances(base.project, moving, [base.cursor.playhead]);
}
