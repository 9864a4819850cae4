import { UserError } from '../../../base/errors.ts';
import { copy } from '../../../editing/cut-paste.ts';
import { sliceOfMedia } from '../../../editing/insert-media.ts';
import { moveToFolder } from '../../../editing/resource-folders.ts';
import { addExcerpt } from '../../../editing/resources.ts';
import { markedRegionOf, sourceTimeAt, titleOfClip } from '../../../project/timeline.ts';
import type { TimelineSlice, Track } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { ZERO } from '../../../time/flicks.ts';
import { setFocus } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { moveCursor } from '../../core/focused-source.ts';
import { chosenResource, openFolder, openFolderOf, showLastResource } from '../../core/resource-list.ts';
import type { Resource } from '../../core/resources.ts';
import { footageResources, projectOfResource, resourcesIn } from '../../core/resources.ts';
import type { EditorState } from '../../core/state.ts';
import { focusedSource } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import type { Viewer } from '../../core/view-state.ts';
import { FOCUSES } from '../../core/view-state.ts';
import { INITIAL_VIEWPORT, zoomedToAll } from '../../core/viewport.ts';
import { resource } from '../arguments/resource.ts';
import { CLIP_PLACE, checkOnTimeline, clipFor, cursorAt, regionFor } from '../arguments/targets.ts';
import { text, time } from '../arguments/values.ts';
import { command, freeText, option, optional, required } from '../command.ts';
import { insertSlice, viewerSlice } from './insert-slice.ts';

function viewersWithCurrent({ view: { viewer, earlierViewers } }: EditorState): ReadonlyMap<string, Viewer> {
  return viewer ? new Map(earlierViewers).set(viewer.key, viewer) : earlierViewers;
}

function view(editor: Editor, shown: Resource): void {
  if ('folder' in shown) {
    openFolder(editor, shown.folder);
    return;
  }
  if ('label' in shown) {
    setFocus(editor, 'timeline');
    moveCursor(editor, cursorAt(editor.state.document.project, shown.label.time));
    return;
  }
  const earlierViewers = viewersWithCurrent(editor.state);
  const before = earlierViewers.get(shown.key);
  const { inPoint, outPoint, labels = [] } = before?.project ?? {};
  const project = {
    ...projectOfResource('media' in shown ? shown.media : shown.excerpt),
    ...(before && { inPoint, outPoint, labels }),
  };
  const document = { project, cursor: cursorAt(project, before?.cursor.playhead ?? ZERO) };
  setFocus(editor, 'viewer', {
    earlierViewers,
    viewer: { ...document, key: shown.key, name: shown.name, viewport: zoomedToAll(INITIAL_VIEWPORT, document) },
  });
}

/**
 * The slice to insert: all of a named resource, or of the chosen one while the resources have the focus; otherwise what
 * is marked in the viewer.
 */
function sliceFor(state: EditorState, given: Resource | undefined): TimelineSlice {
  if (!given && state.view.focus !== 'resources') return viewerSlice(state);
  const chosen = chosenResource(state, given);
  if ('label' in chosen) throw new UserError('A label cannot be put on the timeline.');
  if ('folder' in chosen)
    throw new UserError('A folder cannot be put on the timeline; open it, and choose what is in it.');
  return 'media' in chosen ? sliceOfMedia(chosen.media, state.document.project.format) : chosen.excerpt;
}

function entryPoint(state: EditorState, at: Flicks | undefined): Flicks {
  const { project, cursor } = state.document;
  return checkOnTimeline(
    state.document,
    at ?? cursor.selection?.start ?? project.inPoint ?? project.outPoint ?? cursor.playhead,
  );
}

export const VIEWER_COMMANDS = [
  command({
    name: 'view',
    help: 'Shows media or a saved clip in the viewer; the default is the chosen resource. For a label, moves the playhead there, and for a folder, opens it.',
    parameters: { shown: optional(resource) },
    run: (editor, { shown }) => view(editor, chosenResource(editor.state, shown)),
  }),
  command({
    name: 'match-frame',
    help: 'Shows the source of the clip at the playhead in the viewer, at the same frame.',
    parameters: CLIP_PLACE,
    run(editor, place) {
      const { project, cursor } = editor.state.document;
      const found = clipFor(editor.state, place);
      if (found.clip.media.kind === 'none')
        throw new UserError(`${titleOfClip(found.clip)} has no footage to show in the viewer.`);
      view(
        editor,
        chosenResource(
          editor.state,
          resourcesIn(project, 'media').find(({ key }) => key === found.clip.media.path),
        ),
      );
      moveCursor(
        editor,
        cursorAt(
          focusedSource(editor.state).project,
          sourceTimeAt(project.tracks[found.track] as Track, found, place.at ?? cursor.playhead),
        ),
      );
    },
  }),
  command({
    name: 'focus',
    help: "Moves the keyboard's focus to a pane. Playback, the marks and copy work in the viewer too.",
    parameters: { target: required(choice(...FOCUSES, 'next')) },
    run(editor, { target }) {
      const { focus, viewer } = editor.state.view;
      const open = FOCUSES.filter((each) => each !== 'viewer' || viewer);
      if (target === 'viewer' && !viewer)
        view(editor, chosenResource(editor.state, footageResources(editor.state.document.project)[0]));
      else setFocus(editor, target === 'next' ? (open[(open.indexOf(focus) + 1) % open.length] ?? focus) : target);
    },
  }),
  command({
    name: 'close',
    help: 'Closes the viewer.',
    parameters: {},
    run: (editor) =>
      setFocus(editor, 'timeline', { viewer: undefined, earlierViewers: viewersWithCurrent(editor.state) }),
  }),
  command({
    name: 'splice',
    help: "Inserts what is marked in the viewer, or all of NAME, at the timeline's in or out point or playhead.",
    parameters: { source: optional(resource), at: option(time) },
    run(editor, { source, at }) {
      const place = entryPoint(editor.state, at);
      insertSlice(editor, 'Spliced', sliceFor(editor.state, source), { start: place, end: place });
    },
  }),
  command({
    name: 'overwrite',
    help: 'Works like splice, but covers what is on the timeline. A marked region is replaced, whatever its length.',
    parameters: { source: optional(resource), at: option(time) },
    run(editor, { source, at }) {
      const { state } = editor;
      const region = at === undefined ? markedRegionOf(state.document) : undefined;
      insertSlice(editor, 'Overwrote', sliceFor(state, source), region ?? entryPoint(state, at));
    },
  }),
  command({
    name: 'make-clip',
    help: 'Keeps what is marked, in the viewer or on the timeline, as a clip among the resources.',
    parameters: { name: freeText('NAME'), note: option(text('TEXT')) },
    run(editor, { name, note = '' }) {
      const { state } = editor;
      const { project } = state.document;
      const slice = state.view.focus === 'viewer' ? viewerSlice(state) : copy(project, regionFor(state, undefined));
      const [added, folder] = [addExcerpt(project, slice, name, note), openFolderOf(state)];
      const changed = folder ? moveToFolder(added, added.excerpts.slice(-1), folder) : added;
      editor.edit(`Made the clip ${changed.excerpts.at(-1)?.name}`, changed);
      showLastResource(editor, 'clips');
    },
  }),
];
