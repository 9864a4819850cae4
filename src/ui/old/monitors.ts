// The program monitor, and beside it the viewer or the other side of a cut.

import { memoized } from '../../base/memo.ts';
import { angleAt, anglesOf } from '../../editing/angles.ts';
import type { Adjustment } from '../../editor/adjustment.ts';
import { contextOf } from '../../editor/keymap.ts';
import { titleOf } from '../../editor/names.ts';
import type { EditorState, Motion, Viewer } from '../../editor/state.ts';
import { timeText } from '../../editor/state.ts';
import { steppedFrameOf } from '../../editor/stepping.ts';
import { columnOf } from '../../editor/view.ts';
import type { Guide, Viewing } from '../../engine/types.ts';
import { gridFor, tiled } from '../../plan/tiles.ts';
import { durationOf, hasClips, markedRegionOf } from '../../project/timeline.ts';
import type { Project, Track } from '../../project/types.ts';
import type { Graphics } from '../../terminal/capabilities.ts';
import type { Box } from '../../terminal/cells.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks, lengthOf, minus, plus, ZERO } from '../../time/flicks.ts';
import { startOfUnit } from '../../time/rate.ts';
import { viewingOf } from './guides.ts';
import type { Layout } from './layout.ts';
import { inside, showsCut } from './layout.ts';
import type { Pane, Showing } from './pane.ts';
import { panel } from './pane.ts';
import type { Row, Span } from './rows.ts';
import { rowOf, write } from './rows.ts';
import { STRONG, THEME } from './theme.ts';
import { toolBoxes } from './tool-panel.ts';

export interface Monitor extends Showing {
  readonly box: Box;
  /** What stands in the place of a picture. */
  readonly notice: string | undefined;
  readonly motion: Motion | undefined;
}

/** The viewer's bar, on which all of its footage lies. */
export function barOf({ viewer }: Layout): Box {
  return { x: viewer.x + 2, y: viewer.y + viewer.height - 2, width: Math.max(2, viewer.width - 4), height: 1 };
}

function barRow({ project, view, cursor }: Viewer, width: number): Row {
  const { inPoint, outPoint } = project;
  const marked =
    cursor.selection ??
    (inPoint !== undefined || outPoint !== undefined
      ? { start: inPoint ?? ZERO, end: outPoint ?? durationOf(project) }
      : undefined);
  const row = rowOf(width, [[' '], ['─'.repeat(width - 2), { colour: THEME.border }]]);
  const put = (column: number, span: Span): void =>
    void (column >= 0 && column < width - 2 && write(row, column + 1, [span]));
  const [first, last] = marked ? [columnOf(view, marked.start), columnOf(view, flicks(marked.end - 1))] : [0, -1];
  for (let column = Math.max(0, first); column <= Math.min(last, width); column++)
    put(column, ['━', { colour: THEME.marked }]);
  for (const { time } of project.labels) put(columnOf(view, time), ['▼', { colour: THEME.label }]);
  if (inPoint !== undefined) put(columnOf(view, inPoint), ['[', { colour: THEME.marked, bold: true }]);
  if (outPoint !== undefined) put(columnOf(view, outPoint), [']', { colour: THEME.marked, bold: true }]);
  return row;
}

function cutTitles({ kind }: Adjustment): readonly [string, string] {
  return kind === 'slip'
    ? ['First frame', 'Last frame']
    : kind === 'slide'
      ? ['Before the clip', 'After the clip']
      : ['Before the cut', 'After the cut'];
}

export function monitorPanes(state: EditorState, layout: Layout): Pane[] {
  const { viewer, adjusting, focus } = state;
  if (adjusting && showsCut(state)) {
    const [before, after] = cutTitles(adjusting);
    return [
      panel('viewer', layout.viewer, before, [], { focused: true }),
      panel('program', layout.program, after, [], { focused: true }),
    ];
  }
  const program = panel(
    'program',
    layout.program,
    state.player ? (state.capturing ? '' : titleOf(state)) : contextOf(state) === 'angles' ? 'Angles' : 'Program',
    [],
    {
      focused: focus === 'timeline' && viewer !== undefined,
      note: state.tools.magnification > 1 ? `${state.tools.magnification}×` : undefined,
    },
  );
  if (!viewer || layout.viewer.width === 0) return [program];
  const { width, height } = inside(layout.viewer);
  const region = markedRegionOf(viewer);
  const rows = [...Array.from({ length: height - 1 }, (): Row => []), barRow(viewer, width)];
  const note = region && `[ ] ${timeText(state, lengthOf(region), viewer.project)}`;
  return [
    panel(
      'viewer',
      layout.viewer,
      [
        [' Viewer ', STRONG],
        [`${viewer.name} `, { colour: THEME.text }],
      ],
      rows,
      { focused: focus === 'viewer', note },
    ),
    program,
  ];
}

function noticeFor(
  { display }: EditorState,
  project: Project,
  time: Flicks,
  graphics: Graphics,
  what: string,
): string | undefined {
  if (!hasClips(project)) return `The ${what} is empty.`;
  if (!hasClips(project, 'video')) return 'Sound only.';
  if (graphics === 'none')
    return display ? `Showing on ${display.name}.` : 'Pictures are off; --graphics blocks turns them on.';
  if (time < 0) return `The start of the ${what}.`;
  return time >= durationOf(project) ? `The end of the ${what}.` : undefined;
}

/** A video track that is trimmed is shown by itself, whatever lies over it. */
const trackAlone = memoized((project: Project) =>
  memoized(
    (track: Track): Project => ({
      ...project,
      tracks: project.tracks.map((each) => ({ ...each, solo: each === track })),
    }),
  ),
);

const angleGrid = memoized(
  (project: Project): Project =>
    tiled(
      anglesOf(project).map(({ edits, name }) => ({ edits, caption: name })),
      project.format,
    ),
);

/** A frame around the camera that the program shows. */
function tallyOf({ project, cursor }: EditorState): Viewing {
  const angles = anglesOf(project);
  const place = angles.findIndex(({ angle }) => angle === angleAt(project, cursor.playhead));
  const { columns, rows } = gridFor(angles.length);
  const frameAt = (inset: number): Guide => ({
    colour: THEME.playhead,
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

function cutTimes({ project, cursor }: EditorState, { kind, clips: [clip] }: Adjustment): [Flicks, Flicks] {
  const frameBefore = (time: Flicks): Flicks => minus(time, startOfUnit(1, project.format.frameRate));
  const end = plus(cursor.playhead, lengthOf(clip));
  if (kind === 'slip') return [cursor.playhead, frameBefore(end)];
  return [frameBefore(cursor.playhead), kind === 'slide' ? end : cursor.playhead];
}

export function monitorsOf(state: EditorState, layout: Layout, graphics: Graphics): Monitor[] {
  const { viewer, adjusting, focus, shelf } = state;
  if (state.player && state.capturing) return [];
  const monitor = (id: 'viewer' | 'program', project: Project, time: Flicks, motion?: Motion): Monitor => {
    const isViewer = project === viewer?.project;
    const area = { ...inside(layout[id]), height: layout[id].height - (isViewer ? 3 : 2) };
    const notice = noticeFor(state, project, time, graphics, isViewer ? 'footage' : 'timeline');
    const frameStart = project === state.stepped?.project && !adjusting ? steppedFrameOf(state) : undefined;
    return {
      id,
      box: layout[id],
      area,
      project,
      shelf,
      time,
      frameStart,
      speed: motion?.speed ?? 0,
      aside: false,
      notice,
      motion,
    };
  };
  if (adjusting && showsCut(state)) {
    const track = state.project.tracks[state.track];
    const project = track?.kind === 'video' ? trackAlone(state.project)(track) : state.project;
    const [before, after] = cutTimes(state, adjusting);
    const [left, right] = [monitor('viewer', project, before), monitor('program', project, after)];
    // One panel may be a column wider, but the two sides of a cut are compared at one size.
    return [left, { ...right, area: { ...right.area, width: Math.min(left.area.width, right.area.width) } }];
  }
  return [
    ...(viewer
      ? [monitor('viewer', viewer.project, viewer.cursor.playhead, focus === 'viewer' ? state.motion : undefined)]
      : []),
    {
      ...monitor('program', state.project, state.cursor.playhead, focus === 'viewer' ? undefined : state.motion),
      viewing: viewingOf(state),
      ...(contextOf(state) === 'angles' &&
        anglesOf(state.project).length > 0 && { project: angleGrid(state.project), viewing: tallyOf(state) }),
    },
  ].filter(({ box }) => box.width > 0);
}

/** The scope of the monitor that has the focus. */
export function scopeOf(state: EditorState, layout: Layout, monitors: readonly Monitor[]): Showing[] {
  const box = toolBoxes(state, layout.side)?.scope;
  const shown = monitors.find(({ id }) => id === (state.focus === 'viewer' ? 'viewer' : 'program'));
  if (!box || !shown || (shown.notice !== undefined && state.tools.scope !== 'spectrogram')) return [];
  const { project, shelf, time, speed } = shown;
  return [
    {
      id: 'scope',
      area: inside(box),
      project,
      shelf,
      time,
      speed,
      aside: false,
      viewing: { scope: state.tools.scope },
    },
  ];
}
