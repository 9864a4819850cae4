// The editor's whole state, in four parts. It is immutable: every change makes a new state.
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../project/defaults.ts';
import type { Flicks } from '../../time/flicks.ts';
import { SECOND } from '../../time/flicks.ts';
import { printTime } from '../../time/styles.ts';
import type { DocumentState } from './document-state.ts';
import { EMPTY_HISTORY } from './history.ts';
import { DEFAULT_PREFERENCES } from './preferences.ts';
import type { TaskState } from './task-state.ts';
import type { TransportState } from './transport-state.ts';
import type { MonitorSource, ViewState } from './view-state.ts';
import { INITIAL_VIEWPORT } from './viewport.ts';

export interface EditorState {
  readonly document: DocumentState;
  readonly view: ViewState;
  readonly transport: TransportState;
  readonly tasks: TaskState;
}

/** New values for the three parts that need no transaction. */
export interface StateChanges {
  readonly view?: Partial<ViewState>;
  readonly transport?: Partial<TransportState>;
  readonly tasks?: Partial<TaskState>;
}

export const INITIAL_STATE: EditorState = {
  document: {
    ...documentOf(EMPTY_PROJECT),
    saved: EMPTY_PROJECT,
    history: EMPTY_HISTORY,
    resolvedMedia: NO_RESOLVED_MEDIA,
    generation: 0,
  },
  view: {
    viewport: INITIAL_VIEWPORT,
    track: 0,
    focus: 'timeline',
    earlierViewers: new Map(),
    tab: 'media',
    folder: '',
    search: '',
    resource: 0,
    hiddenOverlays: [],
    tools: {
      inspected: 'clip',
      grip: 0,
      curve: 'fade',
      effect: 0,
      mask: 1,
      point: 0,
      eyedropper: { x: 0.5, y: 0.5 },
      magnification: 1,
    },
    autoKey: false,
    lastTransitions: { video: { name: 'dissolve', length: SECOND }, audio: { name: 'crossfade', length: SECOND } },
    notes: [],
    commandHistory: [],
    preferences: DEFAULT_PREFERENCES,
    keymap: [],
  },
  transport: { loop: false, playsInToOutNext: false },
  tasks: { proxies: { files: new Map() }, waveforms: new Map(), iFrames: new Map() },
};

export function isUnsaved({ document }: EditorState): boolean {
  return document.project !== document.saved;
}

/** Whether the open project has unsaved changes, or any that waits around it. */
export function hasUnsavedWork(document: DocumentState): boolean {
  return (
    document.project !== document.saved || (document.outer !== undefined && hasUnsavedWork(document.outer.document))
  );
}

export function isViewerFocused({ view }: EditorState): boolean {
  return view.focus === 'viewer' && view.viewer !== undefined;
}

/** The viewer's footage while the viewer has the focus, and otherwise the timeline. */
export function focusedSource({ document: { project, cursor }, view }: EditorState): MonitorSource {
  return (view.focus === 'viewer' && view.viewer) || { project, cursor, viewport: view.viewport };
}

/** The state as it would be with another project, for working out an edit that is not made yet. */
export function withProject(state: EditorState, project: DocumentState['project']): EditorState {
  return { ...state, document: { ...state.document, project } };
}

/** Writes a time of the timeline, or of the given project, in the style that the user prefers. */
export function timeText(
  { document, view: { preferences } }: EditorState,
  time: Flicks,
  project = document.project,
): string {
  return printTime(time, preferences.time, { ...project.format, framesPerFoot: preferences['frames-per-foot'] });
}

export function farmOf({ tasks, view: { preferences } }: EditorState): string | undefined {
  return tasks.farm ?? (preferences.farm === 'none' ? undefined : preferences.farm);
}
