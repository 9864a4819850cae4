import { UserError } from '../../../base/errors.ts';
import { copy, overwrite, paste } from '../../../editing/cut-paste.ts';
import { withRoomFor } from '../../../editing/insert-media.ts';
import { sliceOnGrid } from '../../../editing/whole-frames.ts';
import { durationOf, hasClips } from '../../../project/timeline.ts';
import type { TimelineSlice } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { plus, ZERO } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { withProject } from '../../core/state.ts';
import { checkArmed, cursorAt, describeSpan, warnOfUnplacedTracks } from '../arguments/targets.ts';

/** Copies what is marked in the viewer. The footage's start or end replaces a missing mark. */
export function viewerSlice({ view: { viewer } }: EditorState, given?: Range): TimelineSlice {
  if (!viewer) throw new UserError('The viewer is empty; view a resource first.');
  const { project, cursor } = viewer;
  const range = given ??
    cursor.selection ?? { start: project.inPoint ?? ZERO, end: project.outPoint ?? durationOf(project) };
  if (range.end <= range.start) throw new UserError('Nothing lies between the marks in the viewer.');
  return copy(project, range);
}

/** Replaces a range with the slice, or overwrites from a time on, and leaves the playhead after the slice. */
export function insertSlice(editor: Editor, verb: string, given: TimelineSlice, where: Range | Flicks): void {
  const { state } = editor;
  const { project } = state.document;
  const withTracks = hasClips(project) ? project : withRoomFor(project, given);
  const slice = sliceOnGrid(given, withTracks);
  const ready = withProject(state, withTracks);
  checkArmed(ready);
  const changed = typeof where === 'number' ? overwrite(withTracks, where, slice) : paste(withTracks, where, slice);
  const end = plus(typeof where === 'number' ? where : where.start, slice.length);
  editor.edit(describeSpan(ready, verb, slice.length, 'into'), changed, cursorAt(changed, end));
  warnOfUnplacedTracks(editor, slice);
}
