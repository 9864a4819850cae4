import { capitalised } from '../../base/words.ts';
import type { EditorState, Monitored } from '../../editor/state.ts';
import { activeTool } from '../../editor/tools/table.ts';
import type { Graphics } from '../../terminal/capabilities.ts';
import { dialogContent } from './dialogs/index.ts';
import { footerRows } from './footer.ts';
import { headerPane } from './header.ts';
import type { Layout } from './layout.ts';
import { isTooSmall, SMALLEST } from './layout.ts';
import { metersPane } from './meters.ts';
import { monitorPanes } from './monitors.ts';
import { PAD_ROWS, padPane } from './pad.ts';
import type { Pane, Showing } from './pane.ts';
import { panel } from './pane.ts';
import { resourcesPane } from './resources.ts';
import { rowOf, wrap } from './rows.ts';
import { timelinePanes } from './timeline/panes.ts';
import { toolBoxes, toolPane } from './tool-panel.ts';

/** All that Ink draws. Nothing here may show the playhead: it moves without a render. */
export interface Scene {
  readonly state: EditorState;
  readonly graphics: Graphics;
  readonly layout: Layout;
  readonly under: readonly Pane[];
  readonly thumbnails: readonly Showing[];
  /** Dialogs, menus and the footer, which cover the pictures and the playhead. */
  readonly over: readonly Pane[];
  /** A dialog's own pictures. */
  readonly glimpses: readonly Showing[];
}

function sidePanes(state: EditorState, { side }: Layout, graphics: Graphics): { panes: Pane[]; thumbnails: Showing[] } {
  if (side.width === 0) return { panes: [], thumbnails: [] };
  const [boxes, tool] = [toolBoxes(state, side), activeTool(state)];
  if (boxes) {
    const panes = [
      boxes.tool && tool && toolPane(state, tool, boxes.tool),
      boxes.scope && panel('scope', boxes.scope, capitalised(state.tools.scope ?? ''), []),
    ];
    return { panes: panes.filter((pane) => pane !== undefined), thumbnails: [] };
  }
  const withPad =
    state.preferences.pad === 'on' && state.focus !== 'resources' && side.height >= PAD_ROWS + 8 && side.width >= 35;
  const height = side.height - (withPad ? PAD_ROWS : 0);
  const { pane, thumbnails } = resourcesPane(state, { ...side, height }, graphics !== 'none');
  return {
    panes: [pane, ...(withPad ? [padPane(state, { ...side, y: side.y + height, height: PAD_ROWS })] : [])],
    thumbnails,
  };
}

export function composeScene(state: EditorState, layout: Layout, graphics: Graphics): Scene {
  const { screen } = layout;
  if (isTooSmall(screen)) {
    const rows = wrap(`cutty needs a window of ${SMALLEST.width}×${SMALLEST.height} or more.`, screen.width).map(
      (line) => rowOf(screen.width, [[line]]),
    );
    return {
      state,
      graphics,
      layout,
      under: [],
      thumbnails: [],
      glimpses: [],
      over: [{ id: 'small', box: { x: 0, y: 0, ...screen }, rows }],
    };
  }
  const { panes, thumbnails } = sidePanes(state, layout, graphics);
  const dialog = dialogContent(state, screen);
  const footer = footerRows(state, screen.width);
  return {
    state,
    graphics,
    layout,
    under: [
      ...(state.player ? [] : [headerPane(state, screen.width)]),
      ...monitorPanes(state, layout),
      ...(layout.meters.width > 0 ? [metersPane(state, layout.meters)] : []),
      ...panes,
      ...(state.player ? [] : timelinePanes(state, layout)),
    ],
    thumbnails,
    over: [
      ...(dialog ? [panel('dialog', dialog.box, dialog.title, dialog.rows, { note: dialog.note, focused: true })] : []),
      {
        id: 'footer',
        box: { x: 0, y: screen.height - footer.length, width: screen.width, height: footer.length },
        rows: footer,
      },
    ],
    glimpses: graphics === 'none' ? [] : (dialog?.glimpses ?? []),
  };
}

/** False while only playheads have moved. */
export function isOutdated({ state: drawn }: Scene, state: EditorState): boolean {
  const differs = <T extends Monitored>(before: T | undefined, now: T | undefined): boolean => {
    if (!before || !now) return before !== now;
    const { selection, picked } = now.cursor;
    const apart = ['cursor', 'motion', 'viewer'];
    return (
      before.cursor.selection !== selection ||
      before.cursor.picked !== picked ||
      Object.entries(now).some(([name, value]) => !apart.includes(name) && before[name as keyof T] !== value)
    );
  };
  return differs(drawn, state) || differs(drawn.viewer, state.viewer);
}
