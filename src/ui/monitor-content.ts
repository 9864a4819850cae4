// What the two monitors show: the timeline and the viewer's footage, or the two sides of a cut that is being trimmed.
import { memoized } from '../base/memo.ts';
import { angleAt, anglesOf } from '../editing/multicam.ts';
import { isTrim } from '../editor/commands/timeline/adjustment.ts';
import type { EditorState } from '../editor/core/state.ts';
import type { Playback } from '../editor/core/transport-state.ts';
import type { Adjustment } from '../editor/core/view-state.ts';
import { contextOf } from '../editor/input/key-context.ts';
import { steppedFrameOf } from '../editor/playback/stepping.ts';
import { heldClip } from '../editor/tools/clip.ts';
import { activeTool } from '../editor/tools/table.ts';
import { pictureTrack } from '../editor/tools/tool.ts';
import type { Guide, ViewOptions } from '../engine/types.ts';
import { withSurroundings } from '../plan/surroundings.ts';
import { gridFor, tiledProject } from '../plan/tiles.ts';
import { durationOf, hasClips } from '../project/timeline.ts';
import type { Project, Track } from '../project/types.ts';
import type { Graphics } from '../terminal/capabilities.ts';
import type { Flicks } from '../time/flicks.ts';
import { lengthOf, minus, plus } from '../time/flicks.ts';
import { startOfUnit } from '../time/rate.ts';
import { viewOptionsOf } from './overlay/guides.ts';
import type { PictureSource } from './overlay/picture-slot.ts';
import { rgbOf, THEME } from './theme.ts';

export type MonitorId = 'viewer' | 'program';

export interface MonitorContent extends PictureSource {
  readonly id: MonitorId;
  /** Set while this monitor is playing. */
  readonly playback: Playback | undefined;
}

export function showsBothSidesOfCut({ document: { project }, view: { adjustment } }: EditorState): boolean {
  return adjustment !== undefined && isTrim(adjustment.kind) && hasClips(project, 'video');
}

export function focusedMonitorId({ view: { focus } }: EditorState): MonitorId {
  return focus === 'viewer' ? 'viewer' : 'program';
}

/** While a video track is trimmed it is shown by itself, whatever lies over it. */
const trackAlone = memoized((project: Project) =>
  memoized(
    (track: Track): Project => ({
      ...project,
      tracks: project.tracks.map((each) => ({ ...each, solo: each === track })),
    }),
  ),
);

const surrounded = memoized((project: Project) => memoized((track: Track) => withSurroundings(project, track)));

/** The clip tool shows the footage that lies outside the frame too. */
function programProject(state: EditorState): Project {
  const { project } = state.document;
  return activeTool(state) === 'clip'
    ? surrounded(project)(heldClip(state)?.target.track ?? pictureTrack(state)[1])
    : project;
}

const angleGrid = memoized(
  (project: Project): Project =>
    tiledProject(
      anglesOf(project).map(({ edits, name }) => ({ edits, caption: name })),
      project.format,
    ),
);

/** A frame around the camera that the program shows. */
function liveCameraFrame({ document: { project, cursor } }: EditorState): ViewOptions {
  const angles = anglesOf(project);
  const place = angles.findIndex(({ angle }) => angle === angleAt(project, cursor.playhead));
  const { columns, rows } = gridFor(angles.length);
  const frameAt = (inset: number): Guide => ({
    colour: rgbOf(THEME.playhead),
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0, 0],
    ].map(([x = 0, y = 0]) => ({
      x: ((place % columns) + inset + x * (1 - 2 * inset)) / columns,
      y: (Math.floor(place / columns) + inset + y * (1 - 2 * inset)) / rows,
    })),
  });
  return { guides: place < 0 ? [] : [0.004, 0.008, 0.012, 0.016].map(frameAt) };
}

function cutTimes(
  { document: { project, cursor } }: EditorState,
  { kind, clips: [clip] }: Adjustment,
): [Flicks, Flicks] {
  const frameBefore = (time: Flicks): Flicks => minus(time, startOfUnit(1, project.format.frameRate));
  const end = plus(cursor.playhead, lengthOf(clip));
  if (kind === 'slip') return [cursor.playhead, frameBefore(end)];
  return [frameBefore(cursor.playhead), kind === 'slide' ? end : cursor.playhead];
}

export function monitorContentOf(state: EditorState, id: MonitorId): MonitorContent | undefined {
  const { resolvedMedia } = state.document;
  const { viewer, adjustment } = state.view;
  if (state.view.isPlayer && state.tasks.capture) return undefined;
  const playback = id === focusedMonitorId(state) ? state.transport.playback : undefined;
  const common = { id, resolvedMedia, playback, speed: playback?.speed ?? 0, isThumbnail: false };
  if (adjustment && showsBothSidesOfCut(state)) {
    const track = state.document.project.tracks[state.view.track];
    const project = track?.kind === 'video' ? trackAlone(state.document.project)(track) : state.document.project;
    return { ...common, project, time: cutTimes(state, adjustment)[id === 'viewer' ? 0 : 1] };
  }
  const frameStartIn = (project: Project): Flicks | undefined =>
    project === state.transport.stepped?.project && !adjustment ? steppedFrameOf(state) : undefined;
  if (id === 'viewer')
    return (
      viewer && {
        ...common,
        project: viewer.project,
        time: viewer.cursor.playhead,
        frameStart: frameStartIn(viewer.project),
      }
    );
  const time = state.document.cursor.playhead;
  return contextOf(state) === 'angles' && anglesOf(state.document.project).length > 0
    ? { ...common, time, project: angleGrid(state.document.project), viewOptions: liveCameraFrame(state) }
    : {
        ...common,
        time,
        project: programProject(state),
        frameStart: frameStartIn(state.document.project),
        viewOptions: viewOptionsOf(state),
      };
}

/** The sentence that a monitor shows where it has no picture to show. */
export function noticeFor(
  state: EditorState,
  { project, time }: MonitorContent,
  graphics: Graphics,
): string | undefined {
  const what = project === state.view.viewer?.project ? 'footage' : 'timeline';
  if (!hasClips(project)) return `The ${what} is empty.`;
  if (!hasClips(project, 'video')) return 'Sound only.';
  if (graphics === 'none')
    return state.transport.display
      ? `Showing on ${state.transport.display.name}.`
      : 'Pictures are off; --graphics blocks turns them on.';
  if (time < 0) return `The start of the ${what}.`;
  return time >= durationOf(project) ? `The end of the ${what}.` : undefined;
}
