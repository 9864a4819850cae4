// Which panes stand beside the program monitor at a given width of the screen. The monitor takes the rest.
import { clamp } from '../base/numbers.ts';
import type { EditorState } from '../editor/core/state.ts';
import { activeTool } from '../editor/tools/table.ts';
import { hasClips } from '../project/timeline.ts';
import { showsBothSidesOfCut } from './monitor-content.ts';

export const MAX_METER_CHANNELS = 8;
export const METER_SCALE_WIDTH = 3;

/** A pane that is hidden has a width of 0. */
export interface PaneWidths {
  readonly viewer: number;
  readonly meters: number;
  readonly side: number;
}

function metersWidthOf({ document: { project }, view: { preferences } }: EditorState, screenWidth: number): number {
  if (preferences.meters === 'off' || screenWidth < 72 || !hasClips(project, 'audio')) return 0;
  return (
    2 + Math.min(project.format.channels.length, MAX_METER_CHANNELS) + (screenWidth >= 100 ? METER_SCALE_WIDTH : 0)
  );
}

/** The side pane gives way to a second monitor, unless the resources have the focus. */
export function paneWidthsOf(state: EditorState, screenWidth: number): PaneWidths {
  const meters = metersWidthOf(state, screenWidth);
  if (state.view.isPlayer) return { viewer: 0, meters, side: 0 };
  const wantsViewer = state.view.viewer !== undefined || showsBothSidesOfCut(state);
  const wantsSide = state.view.preferences.resources === 'on' || activeTool(state) || state.view.tools.scope;
  const isSideFocused = state.view.focus === 'resources' || activeTool(state) === 'inspector';
  if (screenWidth < 72 && isSideFocused) return { viewer: 0, meters, side: screenWidth };
  const allFit = screenWidth >= (wantsViewer ? 140 : 72);
  const side =
    isSideFocused || (allFit && wantsSide) ? clamp(Math.round(screenWidth * (wantsViewer ? 0.24 : 0.3)), 32, 48) : 0;
  return {
    viewer: wantsViewer && (allFit || !isSideFocused) ? ((screenWidth - side) >> 1) - (meters >> 1) : 0,
    meters,
    // On a narrow screen the side pane, not the monitor, makes room for the meters.
    side: screenWidth < 100 && side > 0 ? side - Math.min(meters, 4) : side,
  };
}
