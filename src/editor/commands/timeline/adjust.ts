// The commands that start a trim or a move and go on adjusting it. adjustment.ts applies them.

import { UsageError, UserError } from '../../../base/errors.ts';
import { findClip } from '../../../editing/linked-clips.ts';
import type { Side, TrimKind } from '../../../editing/trim.ts';
import { movesWholeClip, SIDES, TRIMS } from '../../../editing/trim.ts';
import { coincide, flicks, plus, TIME_EPSILON, ZERO } from '../../../time/flicks.ts';
import { endAdjustment } from '../../core/actions.ts';
import type { EditorState } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import type { Adjustment } from '../../core/view-state.ts';
import type { ClipPlace } from '../arguments/targets.ts';
import { CLIP_PLACE, clipFor, clipsFor, pickedClips } from '../arguments/targets.ts';
import { distance, either } from '../arguments/values.ts';
import { command, flag, option, optional, required } from '../command.ts';
import { applyAdjustment, isTrim, startAdjustment, stopsOf } from './adjustment.ts';

const amount = either(['next', 'previous'], distance);
type Amount = ReturnType<typeof amount.parse>;

function advanced(adjustment: Adjustment, by: Amount): Adjustment {
  const now = adjustment.distance;
  if (typeof by === 'number') return { ...adjustment, distance: plus(now, by) };
  const stops = stopsOf(adjustment);
  const stop =
    by === 'next'
      ? stops.find((each) => each > now + TIME_EPSILON)
      : stops.findLast((each) => each < now - TIME_EPSILON);
  return { ...adjustment, distance: stop ?? now };
}

/** On a cut, trims the clip that ends there. Elsewhere, trims the nearer end of the clip. */
function startTrim(state: EditorState, kind: TrimKind, side: Side | undefined, place: ClipPlace): Adjustment {
  const at = place.at ?? state.document.cursor.playhead;
  const here = clipFor(state, place);
  const outgoing =
    side !== 'start' &&
    !movesWholeClip(kind) &&
    coincide(here.start, at) &&
    findClip(state.document.project, here.track, flicks(at - 3 * TIME_EPSILON));
  const clip = outgoing || here;
  return startAdjustment(state, kind, [clip], side ?? (at - clip.start < clip.end - at ? 'start' : 'end'));
}

function otherKind(state: EditorState, { kind, side }: Adjustment): Adjustment {
  const { cursor } = state.document;
  if (!isTrim(kind))
    return startAdjustment(state, kind === 'move' ? 'reorder' : 'move', pickedClips(state.document), side);
  const next = TRIMS[(TRIMS.indexOf(kind) + 1) % TRIMS.length] ?? kind;
  // The clip stays the same, though the playhead may be at its end.
  const inside = side === 'end' && !movesWholeClip(kind) ? flicks(cursor.playhead - 3 * TIME_EPSILON) : cursor.playhead;
  return startAdjustment(state, next, [clipFor(state, { at: inside, track: undefined })], side);
}

export const ADJUST_COMMANDS = [
  command({
    name: 'trim',
    help: 'Trims the nearest cut of the chosen track, or slips or slides its clip, by TIME or to the next mark. With no amount, the keys then adjust it.',
    parameters: {
      kind: required(choice(...TRIMS)),
      by: optional(amount),
      side: option(choice(...SIDES)),
      ...CLIP_PLACE,
    },
    run(editor, { kind, by, side, ...place }) {
      applyAdjustment(editor, advanced(startTrim(editor.state, kind, side, place), by ?? ZERO), by === undefined);
    },
  }),
  command({
    name: 'shift',
    help: 'Moves the picked clips, or those at the playhead, by TIME or to the next cut or mark. They cover what is there, or with --reorder push it aside. With no amount, the keys then adjust it.',
    parameters: { by: optional(amount), down: option(number('TRACKS', -999, 999, true)), reorder: flag, ...CLIP_PLACE },
    run(editor, { by, down, reorder, ...place }) {
      if (reorder && down) throw new UsageError('Reordering keeps clips on their tracks, so it takes no --down.');
      const start = startAdjustment(editor.state, reorder ? 'reorder' : 'move', clipsFor(editor.state, place), 'start');
      applyAdjustment(
        editor,
        { ...advanced(start, by ?? ZERO), trackSteps: down ?? 0 },
        by === undefined && down === undefined,
      );
    },
  }),
  command({
    name: 'adjust',
    help: 'Continues an open trim or move: by TIME, to a mark, to another track, or with the other side or kind of trim. done and cancel end it.',
    parameters: { how: required(either(['up', 'down', 'side', 'kind', 'done', 'cancel'], amount)) },
    keepsAdjusting: true,
    run(editor, { how }) {
      const { state } = editor;
      const { adjustment: open } = state.view;
      if (!open) throw new UserError('Nothing is being adjusted; start with trim or shift.');
      if (how === 'done') return endAdjustment(editor);
      if (how === 'cancel')
        return editor.dispatch({ kind: 'roll-back', to: open.base }, { view: { adjustment: undefined } });
      if (how === 'kind') return applyAdjustment(editor, otherKind(state, open), true);
      if (how === 'side') {
        if (!isTrim(open.kind) || movesWholeClip(open.kind)) throw new UserError(`A ${open.kind} has no sides.`);
        const side = open.side === 'end' ? 'start' : 'end';
        return applyAdjustment(editor, startTrim(state, open.kind, side, { at: undefined, track: undefined }), true);
      }
      if (how !== 'up' && how !== 'down') return applyAdjustment(editor, advanced(open, how), true);
      if (open.kind !== 'move')
        throw new UserError('Clips can change tracks only while they are being moved; start with shift.');
      applyAdjustment(editor, { ...open, trackSteps: open.trackSteps + (how === 'up' ? -1 : 1) }, true);
    },
  }),
];
