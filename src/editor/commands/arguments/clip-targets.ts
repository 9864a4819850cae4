// Which clips a command on clip settings means, and at what time in each.
import { UserError } from '../../../base/errors.ts';
import { clamp } from '../../../base/numbers.ts';
import { pluralise } from '../../../base/words.ts';
import { settingsOf } from '../../../editing/clip-settings.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import { areLinked, findClip, keyOfPosition, withLinkedClips } from '../../../editing/linked-clips.ts';
import type { ClipChange } from '../../../editing/set-clips.ts';
import { positionsAfter, setClips } from '../../../editing/set-clips.ts';
import { toClipTime, toSourceTime } from '../../../project/clip-time.ts';
import { clipTimeAt, gridOf, placeClips, timelineTimeOf, titleOfClip } from '../../../project/timeline.ts';
import type { ClipSettings, MediaKind, Project, Track } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { flicks, minus, plus, TIME_EPSILON, ZERO } from '../../../time/flicks.ts';
import { floorTo, startOfUnit } from '../../../time/rate.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import type { ClipPlace } from './targets.ts';
import { clipsFor, cursorAt } from './targets.ts';

export interface ClipTarget {
  readonly found: FoundClip;
  readonly track: Track;
  readonly kind: MediaKind;
  readonly settings: ClipSettings;
  /** The source time at which keyframes are read and made. */
  readonly time: Flicks;
}

/** A frame is named by its start in the source, which in reverse is reached a frame later. */
function reverseDelay({ format }: Project, track: Track, { clip }: FoundClip): Flicks {
  return clip.settings?.reverse && track.kind === 'video' ? startOfUnit(1, format.frameRate) : ZERO;
}

/** The target at a time of the timeline, or at the clip's nearer end. Subtitles have no settings. */
export function clipTargetAt(project: Project, found: FoundClip, at: Flicks): ClipTarget | undefined {
  const track = project.tracks[found.track];
  if (!track || track.kind === 'subtitle') return undefined;
  const time = clamp(plus(at, reverseDelay(project, track, found)), found.start, found.end);
  const settings = settingsOf(found.clip);
  return { found, track, kind: track.kind, settings, time: toSourceTime(settings, clipTimeAt(track, found, time)) };
}

/** Where one of a clip's keyframes lies on the timeline. */
export function timeOfKeyframe(project: Project, { track, found, settings }: ClipTarget, sourceTime: Flicks): Flicks {
  return minus(timelineTimeOf(track, found, toClipTime(settings, sourceTime)), reverseDelay(project, track, found));
}

/** Where the keyframes of the chosen track's clips lie on the timeline, with those of the clips linked to them. */
export function clipKeyframeTimes({ document: { project }, view }: EditorState): Flicks[] {
  const own = placeClips(project.tracks[view.track]?.edits ?? []).map((placed) => ({ ...placed, track: view.track }));
  return withLinkedClips(project, own).flatMap((found) => {
    const target = found.clip.settings && clipTargetAt(project, found, found.start);
    if (!target) return [];
    const { curves, effects } = target.settings;
    const lists = [
      ...[curves, ...effects.map((effect) => effect.curves)].flatMap((each) =>
        Object.values(each).map(({ keys }) => keys),
      ),
      ...effects.flatMap(({ textKeys = {} }) => Object.values(textKeys)),
    ];
    const times = lists.flatMap((keys) => keys.map(({ time }) => timeOfKeyframe(project, target, time)));
    return times.filter((time) => time >= found.start - TIME_EPSILON && time <= found.end + TIME_EPSILON);
  });
}

/** The picked clips, or else the clip at the place together with its linked clips. */
export function clipTargetsFor(state: EditorState, place: ClipPlace): [ClipTarget, ...ClipTarget[]] {
  const { project, cursor } = state.document;
  const [first, ...others] = clipsFor(state, place).flatMap(
    (found) => clipTargetAt(project, found, place.at ?? cursor.playhead) ?? [],
  );
  if (!first) throw new UserError('Subtitles have no settings; choose a video or audio track.');
  return [first, ...others];
}

/** Names the clips in a message. A shot's picture and sound count as one. */
export function nameOfTargets(targets: readonly Pick<ClipTarget, 'found'>[]): string {
  const [first] = targets;
  const isOneShot = targets.every(({ found }) => found === first?.found || (first && areLinked(found, first.found)));
  return first && isOneShot ? titleOfClip(first.found.clip) : pluralise(targets.length, 'clip');
}

/** Makes one undo step of the changes. The picked clips stay picked, even if a change of speed moves them. */
export function applyClipChanges(editor: Editor, message: string, changes: readonly ClipChange[]): void {
  const { project, cursor } = editor.state.document;
  const changed = setClips(project, changes);
  const positions = positionsAfter(project, changes);
  const lengthsOf = (each: Project): string =>
    changes.map(({ found }) => each.tracks[found.track]?.edits.map(({ length }) => length)).join();
  if (lengthsOf(changed) === lengthsOf(project)) {
    editor.edit(message, changed);
    return;
  }
  const moved = new Map(changes.map(({ found }, index) => [keyOfPosition(found), positions[index]]));
  const picked = cursor.picked?.flatMap((place) => moved.get(keyOfPosition(place)) ?? []);
  editor.edit(message, changed, {
    ...cursorAt(changed, playheadAfter(changed, cursor.playhead, changes[0], positions[0]?.start)),
    picked: picked?.length ? picked : undefined,
  });
}

/** A playhead inside a clip whose speed changes stays on the same footage. */
function playheadAfter(
  changed: Project,
  playhead: Flicks,
  change: ClipChange | undefined,
  start: Flicks | undefined,
): Flicks {
  if (!change || start === undefined || playhead < change.found.start || playhead >= change.found.end) return playhead;
  const now = findClip(changed, change.found.track, start);
  if (!now) return playhead;
  const offset = ((playhead - change.found.start) * now.clip.length) / change.found.clip.length;
  return floorTo(flicks(start + offset), gridOf(changed));
}
