// Commands that pick, group and link clips, and set their length.
import { UsageError, UserError } from '../../../base/errors.ts';
import { pluralise } from '../../../base/words.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import {
  armedClipsIn,
  findClips,
  group,
  keyOfPosition,
  positionOf,
  setLinked,
  ungroup,
  withLinkedClips,
} from '../../../editing/linked-clips.ts';
import { setLengths } from '../../../editing/trim.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import type { Project } from '../../../project/types.ts';
import { MAX_TIME, ZERO } from '../../../time/flicks.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import type { ClipPlace } from '../arguments/targets.ts';
import { CLIP_PLACE, clipFor, clipsFor, cursorAt, pickedClips, regionFor } from '../arguments/targets.ts';
import { distance } from '../arguments/values.ts';
import type { Command } from '../command.ts';
import { command, optional, required } from '../command.ts';

function pickedBy(state: EditorState, what: 'clip' | 'also' | 'region' | 'all', place: ClipPlace): FoundClip[] {
  const { project } = state.document;
  if (what === 'all') return armedClipsIn(project, { start: ZERO, end: MAX_TIME });
  if (what === 'region') return withLinkedClips(project, armedClipsIn(project, regionFor(state, undefined)));
  const atPlace = withLinkedClips(project, [clipFor(state, place)]);
  if (what === 'clip') return atPlace;
  const keys = new Set(atPlace.map(keyOfPosition));
  const before = pickedClips(state.document);
  const others = before.filter((clip) => !keys.has(keyOfPosition(clip)));
  return others.length < before.length ? others : [...before, ...atPlace];
}

function groupingCommand(
  name: string,
  done: string,
  help: string,
  change: (project: Project, clips: readonly FoundClip[]) => Project,
): Command {
  return command({
    name,
    help,
    parameters: CLIP_PLACE,
    run(editor, place) {
      const { state } = editor;
      const clips = clipsFor(state, place);
      if (name === 'group' && clips.length < 2)
        throw new UserError('A group needs two clips or more; pick them first.');
      editor.edit(`${done} ${pluralise(clips.length, 'clip')}`, change(state.document.project, clips), {
        playhead: state.document.cursor.playhead,
      });
    },
  });
}

/** Clips of one file that have slipped out of sync can only be held together by a group. */
function link(project: Project, clips: readonly FoundClip[]): Project {
  const related = clips.flatMap((one) =>
    armedClipsIn(project, one).filter(
      ({ clip }) => clip.media.path === one.clip.media.path && (clip === one.clip || clip.stream !== one.clip.stream),
    ),
  );
  const linked = setLinked(project, related, true);
  const relinked = findClips(linked, related);
  const linkedPositions = new Set(withLinkedClips(linked, findClips(linked, clips)).map(keyOfPosition));
  return relinked.every((clip) => linkedPositions.has(keyOfPosition(clip))) ? linked : group(linked, relinked);
}

export const CLIP_COMMANDS = [
  command({
    name: 'pick',
    help: 'Picks the clip at the playhead on the chosen track, together with its linked and grouped clips. also adds or drops one clip.',
    parameters: { what: optional(choice('clip', 'also', 'region', 'all', 'none')), ...CLIP_PLACE },
    run(editor, { what = 'clip', ...place }) {
      const { state } = editor;
      const clips = what === 'none' ? [] : pickedBy(state, what, place);
      editor.dispatch({
        kind: 'cursor',
        cursor: {
          playhead: state.document.cursor.playhead,
          picked: clips.length > 0 ? clips.map(positionOf) : undefined,
        },
      });
      editor.say(`Picked ${pluralise(clips.length, 'clip')}`);
    },
  }),
  groupingCommand('group', 'Grouped', 'Makes the picked clips go together.', group),
  groupingCommand(
    'ungroup',
    'Ungrouped',
    'Takes the picked clips, or those at the playhead, out of their group.',
    ungroup,
  ),
  groupingCommand(
    'unlink',
    'Unlinked',
    'Lets picture and sound of one file be moved and trimmed apart.',
    (project, clips) => setLinked(project, clips, false),
  ),
  groupingCommand('link', 'Linked', 'Ties them together again, as they now lie.', link),
  command({
    name: 'length',
    help: 'Makes each picked or marked clip, or the one at the playhead, TIME long, as far as its source allows.',
    parameters: { length: required(distance), ...CLIP_PLACE },
    run(editor, { length, ...place }) {
      const { state } = editor;
      const { project, cursor } = state.document;
      if (length <= 0) throw new UsageError('A clip must be at least a frame long.');
      const region = place.at === undefined && !cursor.picked ? markedRegionOf(state.document) : undefined;
      const clips = region ? armedClipsIn(project, region) : clipsFor(state, place);
      const changed = setLengths(project, clips, length);
      if (changed === project) editor.say('No clip can come nearer to that length.');
      else
        editor.edit(
          `Length ${timeText(state, length)} for ${pluralise(clips.length, 'clip')}`,
          changed,
          cursorAt(changed, cursor.playhead),
        );
    },
  }),
];
