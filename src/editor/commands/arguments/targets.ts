// Finds the region, track or clips that a command acts on, from its arguments or else from the cursor.

import { UsageError, UserError } from '../../../base/errors.ts';
import { clamp } from '../../../base/numbers.ts';
import { pluralise } from '../../../base/words.ts';
import { armedTracks } from '../../../editing/cut-paste.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import { findClip, findClips, withLinkedClips } from '../../../editing/linked-clips.ts';
import { durationOf, gridOf, markedRegionOf } from '../../../project/timeline.ts';
import type { Cursor, Document, MediaKind, Project, TimelineSlice, Track, TrackKind } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { flicks, TIME_EPSILON, ZERO } from '../../../time/flicks.ts';
import { printClock } from '../../../time/print.ts';
import { roundTo } from '../../../time/rate.ts';
import { warn } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { option } from '../command.ts';
import { time, track } from './values.ts';

export function checkArmed({ document: { project } }: EditorState): void {
  if (project.tracks.length === 0) throw new UserError('The timeline is empty; load a file first.');
  if (armedTracks(project).length === 0)
    throw new UserError('No track is armed, so there is nothing to edit; arm one first.');
}

export function checkOnTimeline({ project }: Document, target: Flicks): Flicks {
  const duration = durationOf(project);
  if (target <= duration) return target;
  throw new UsageError(`${printClock(target)} is past the end; the timeline is ${printClock(duration)} long.`);
}

export function regionFor(state: EditorState, given: Range | undefined): Range {
  checkArmed(state);
  const region = given ?? markedRegionOf(state.document);
  if (region) return region;
  const { inPoint, outPoint } = state.document.project;
  const lacking =
    inPoint !== undefined
      ? 'the out point too'
      : outPoint !== undefined
        ? 'the in point too'
        : 'the in and out points, or select';
  throw new UserError(`Nothing is marked; set ${lacking}.`);
}

/** The marked region is replaced only while the playhead is at it: after moving away, the user means the playhead. */
export function insertionRange(state: EditorState, at?: Flicks): Range {
  const place = checkOnTimeline(state.document, at ?? state.document.cursor.playhead);
  const marked = at === undefined ? markedRegionOf(state.document) : undefined;
  return marked && marked.start <= place && place <= marked.end ? marked : { start: place, end: place };
}

export function chosenTrack(state: EditorState, given: number | undefined): [index: number, track: Track] {
  const index = given ?? state.view.track;
  const chosen = state.document.project.tracks[index];
  if (!chosen) throw new UserError('There are no tracks yet; load a file first.');
  return [index, chosen];
}

/** The given track, else the chosen track if it is of that kind, else the first armed track of that kind. */
export function trackOfKind(
  state: EditorState,
  kind: TrackKind,
  given: number | undefined,
): [index: number, track: Track] {
  const [index, chosen] = chosenTrack(state, given);
  if (chosen.kind === kind) return [index, chosen];
  const first =
    given === undefined ? state.document.project.tracks.findIndex((each) => each.arm && each.kind === kind) : -1;
  if (first < 0)
    throw new UserError(
      `${chosen.name} has no ${{ video: 'picture', audio: 'sound', subtitle: 'subtitles' }[kind]}; choose a${kind === 'audio' ? 'n' : ''} ${kind} track.`,
    );
  return chosenTrack(state, first);
}

/** The track's kind, for commands that do not apply to subtitle tracks. */
export function mediaKindOf({ kind, name }: Track): MediaKind {
  if (kind === 'subtitle') throw new UserError(`${name} holds subtitles; choose a video or audio track.`);
  return kind;
}

export function pickedClips({ project, cursor }: Document): FoundClip[] {
  return findClips(project, cursor.picked ?? []);
}

/** The parameters by which a command names a clip. */
export const CLIP_PLACE = { at: option(time), track: option(track) };
export interface ClipPlace {
  readonly at: Flicks | undefined;
  readonly track: number | undefined;
}

/** The clip at the given place. By default that is on the chosen track, at the playhead or just before it. */
export function clipFor(state: EditorState, place: ClipPlace): FoundClip {
  const { project, cursor } = state.document;
  const [index, chosen] = chosenTrack(state, place.track);
  const at = place.at ?? cursor.playhead;
  if (!chosen.arm) throw new UserError(`${chosen.name} is not armed; arm it, or choose another track.`);
  const clip = findClip(project, index, at) ?? findClip(project, index, flicks(at - 3 * TIME_EPSILON));
  if (clip) return clip;
  throw new UserError(`${chosen.name} has no clip at ${timeText(state, at)}.`);
}

/** The picked clips, or else the clip at the playhead together with its linked clips. */
export function clipsFor(state: EditorState, place: ClipPlace): FoundClip[] {
  const picked = place.at === undefined && place.track === undefined ? pickedClips(state.document) : [];
  return picked.length > 0 ? picked : withLinkedClips(state.document.project, [clipFor(state, place)]);
}

/** A cursor with nothing selected, as near to `time` as the project allows. */
export function cursorAt(project: Project, time: Flicks): Cursor {
  return { playhead: clamp(roundTo(time, gridOf(project)), ZERO, durationOf(project)) };
}

export function describeSpan(state: EditorState, verb: string, length: Flicks, preposition: string): string {
  return `${verb} ${timeText(state, length)} ${preposition} ${pluralise(armedTracks(state.document.project).length, 'track')}`;
}

/** Warns if the inserted slice had more tracks than are armed. */
export function warnOfUnplacedTracks(editor: Editor, { tracks }: TimelineSlice): void {
  const count = (list: readonly { kind: TrackKind }[], kind: TrackKind): number =>
    list.filter((each) => each.kind === kind).length;
  const filled = tracks.filter((each, index) =>
    tracks.slice(index).some(({ kind, edits }) => kind === each.kind && edits.length > 0),
  );
  const surplus = (kind: TrackKind): number =>
    Math.max(0, count(filled, kind) - count(armedTracks(editor.state.document.project), kind));
  const leftOut = surplus('video') + surplus('audio');
  if (leftOut > 0)
    warn(editor, [`${editor.state.view.message?.text}; ${pluralise(leftOut, 'track')} had no armed track to go to.`]);
}
