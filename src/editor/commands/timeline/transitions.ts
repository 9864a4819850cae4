import { optionName } from '../../../base/command-line.ts';
import { UsageError, UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { capitalised, joinWords, pluralise } from '../../../base/words.ts';
import { withMediaOf } from '../../../editing/cut-paste.ts';
import { withTransition } from '../../../editing/edits.ts';
import type { FoundClip } from '../../../editing/linked-clips.ts';
import { armedClipsIn, withClipsChanged } from '../../../editing/linked-clips.ts';
import { loadFootage } from '../../../formats/open.ts';
import { generatorOf, gridOf } from '../../../project/timeline.ts';
import {
  DIRECTIONS,
  kindOfTransition,
  TRANSITION_NAMES,
  TRANSITION_RANGES,
  TRANSITIONS,
} from '../../../project/transitions.ts';
import type { Media, MediaKind, Track, Transition } from '../../../project/types.ts';
import { flicks, TIME_EPSILON } from '../../../time/flicks.ts';
import { ceilTo } from '../../../time/rate.ts';
import { openDialog } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import { transitionForm } from '../../dialogs/transition.ts';
import type { ClipPlace } from '../arguments/targets.ts';
import { CLIP_PLACE, clipFor, mediaKindOf, pickedClips, trackOfKind } from '../arguments/targets.ts';
import { distance, path } from '../arguments/values.ts';
import { command, option, optional } from '../command.ts';

const SETTINGS = {
  direction: option(choice(...DIRECTIONS)),
  motion: option(choice('in', 'out')),
  bands: option(number('BANDS', ...TRANSITION_RANGES.bands, true)),
  magnification: option(number('TIMES', ...TRANSITION_RANGES.magnification)),
  feather: option(number('PERCENT', ...TRANSITION_RANGES.feather)),
  law: option(choice('power', 'linear')),
};

/** The picked clips, else those that start in the selection, else those at the playhead. */
function clipsForTransition(
  state: EditorState,
  kind: MediaKind | undefined,
  everyTrack: boolean,
  place: ClipPlace,
): FoundClip[] {
  const { project, cursor } = state.document;
  const isOfKind = (clip: FoundClip): boolean =>
    (kind ?? project.tracks[clip.track]?.kind) === project.tracks[clip.track]?.kind;
  const named = place.at !== undefined || place.track !== undefined;
  const { selection } = cursor;
  const marked = named
    ? []
    : selection
      ? armedClipsIn(project, selection).filter(({ start }) => start >= selection.start - TIME_EPSILON)
      : pickedClips(state.document);
  if (marked.some(isOfKind)) return marked.filter(isOfKind);
  const at = place.at ?? cursor.playhead;
  const all =
    everyTrack && place.track === undefined
      ? armedClipsIn(project, { start: at, end: flicks(at + 3 * TIME_EPSILON) }).filter(isOfKind)
      : [];
  return all.length > 0
    ? all
    : [clipFor(state, { at, track: kind ? trackOfKind(state, kind, place.track)[0] : place.track })];
}

async function shapeAt(editor: Editor, file: string): Promise<Media> {
  const { source } = (await loadFootage(editor.engine, [file], { withSound: false })).footage[0] ?? {};
  if (source && 'streams' in source && source.streams.some(({ kind }) => kind === 'video')) return source;
  throw new UserError(`${shortPath(file)} has no picture to use as the shape of a wipe.`);
}

export const TRANSITION_COMMAND = command({
  name: 'transition',
  help: 'Puts a transition at the start of the clip at the playhead, or of the picked or selected clips. video and audio repeat the last transition on every armed track. With no arguments, opens the form.',
  parameters: {
    name: optional({ ...choice(...TRANSITION_NAMES, 'video', 'audio', 'none'), label: 'NAME' }),
    length: optional(distance),
    ...SETTINGS,
    shape: option(path),
    ...CLIP_PLACE,
  },
  async run(editor, { name, length, shape: file, at, track: given, ...options }) {
    const { state } = editor;
    const { project } = state.document;
    const place = { at, track: given };
    if (name === undefined) {
      if (!editor.session) throw new UsageError(`Name the transition: ${joinWords(TRANSITION_NAMES)}.`);
      const { clip, track: index } = clipFor(state, place);
      const kind = mediaKindOf(project.tracks[index] as Track);
      return openDialog(editor, transitionForm(state, clip.transition ?? state.view.lastTransitions[kind]));
    }
    if (name === 'none') {
      const clips = clipsForTransition(state, undefined, false, place).filter(({ clip }) => clip.transition);
      if (clips.length === 0) throw new UserError('There is no transition here.');
      return editor.edit(
        `Removed ${pluralise(clips.length, 'transition')}`,
        withClipsChanged(project, clips, (clip) => withTransition(clip, undefined)),
      );
    }
    const repeats = name === 'video' || name === 'audio';
    const kind = repeats ? name : kindOfTransition(name);
    const last = state.view.lastTransitions[kind];
    const base: Transition = repeats ? last : { name, length: last.length };
    const settings = Object.entries(options).filter(([, value]) => value !== undefined);
    const allowed: readonly string[] = [...TRANSITIONS[base.name], ...(base.name === 'shape-wipe' ? ['shape'] : [])];
    const unsupported = [...settings.map(([key]) => key), ...(file === undefined ? [] : ['shape'])].find(
      (key) => !allowed.includes(key),
    );
    if (unsupported)
      throw new UsageError(
        `A ${base.name} has no --${unsupported}${allowed.length > 0 ? `; it takes ${joinWords(allowed.map(optionName), 'and')}` : ''}.`,
      );
    if (length !== undefined && length <= 0) throw new UsageError('A transition must be at least a frame long.');
    const clips = clipsForTransition(state, kind, repeats, place).filter(
      ({ clip }) => clip.media.path || generatorOf(clip),
    );
    if (clips.length === 0) throw new UserError('Only footage, titles and solids take a transition.');
    const shape =
      file === undefined ? (base.name === 'shape-wipe' ? last.shape : undefined) : await shapeAt(editor, file);
    if (base.name === 'shape-wipe' && !shape) throw new UsageError('A shape wipe needs its picture; add --shape FILE.');
    const transition: Transition = {
      ...base,
      ...Object.fromEntries(settings),
      ...(shape && { shape }),
      length: ceilTo(length ?? base.length, gridOf(project)),
    };
    const changed = withClipsChanged(project, clips, (clip) => withTransition(clip, transition));
    const title = `${capitalised(base.name)} of ${timeText(state, transition.length)}`;
    editor.edit(`${title} on ${pluralise(clips.length, 'clip')}`, withMediaOf(changed, changed));
    editor.update({ view: { lastTransitions: { ...state.view.lastTransitions, [kind]: transition } } });
  },
});
