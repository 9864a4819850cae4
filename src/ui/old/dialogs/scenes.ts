import { clamp } from '../../../base/numbers.ts';
import type { ScenesDialog } from '../../../editor/dialogs/types.ts';
import type { EditorState } from '../../../editor/state.ts';
import { timeText } from '../../../editor/state.ts';
import type { Size } from '../../../project/types.ts';
import { displaySizeOf } from '../../../render/images.ts';
import { earlier, flicks, lengthOf, plus, SECOND, toSeconds } from '../../../time/flicks.ts';
import { FOOTER_ROWS } from '../layout.ts';
import { stillOf } from '../pane.ts';
import { rowOf, write } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import type { DialogContent } from './content.ts';
import { framed, innerWidth } from './content.ts';

const TILE_WIDTH = 22;

export function sceneColumns(screen: Size): number {
  return Math.max(1, Math.floor((innerWidth(screen, 160) - 2) / TILE_WIDTH));
}

export function scenesContent({ scenes, chosen }: ScenesDialog, state: EditorState, screen: Size): DialogContent {
  const { project, shelf } = state;
  const columns = Math.min(sceneColumns(screen), Math.max(2, scenes.length));
  const shape = displaySizeOf(project.format);
  const height = clamp(Math.round(((TILE_WIDTH - 2) * shape.height) / shape.width / 2), 3, 8);
  const lines = Math.ceil(scenes.length / columns);
  const shown = clamp(Math.floor((screen.height - FOOTER_ROWS - 4) / (height + 2)), 1, lines);
  // A page at a time, so that the pictures stay where they are.
  const first = Math.floor(chosen / (columns * shown)) * columns * shown;
  const page = scenes.slice(first, first + columns * shown);
  const width = columns * TILE_WIDTH + 2;
  const rows = Array.from({ length: shown * (height + 2) + 1 }, () => rowOf(width));
  const content = framed(screen, 'Scenes', rows, `${chosen + 1} of ${scenes.length}`);

  const glimpses = page.map((scene, place) => {
    const [x, y] = [2 + (place % columns) * TILE_WIDTH, 1 + Math.floor(place / columns) * (height + 2)];
    const style = {
      ...(first + place === chosen ? { colour: THEME.ground, ground: THEME.accent, bold: true } : FAINT),
      tag: `row:${first + place}`,
    };
    const [start, length] = [
      ` ${timeText(state, scene.start)}`,
      `${toSeconds(lengthOf(scene)).toFixed(lengthOf(scene) < 10 * SECOND ? 1 : 0)}s `,
    ];
    write(rows[y + height] ?? [], x, [[start.padEnd(TILE_WIDTH - 2 - length.length) + length, style]]);
    const area = { x: content.box.x + 1 + x, y: content.box.y + 1 + y, width: TILE_WIDTH - 2, height };
    return stillOf(
      `scene ${scene.start}`,
      area,
      project,
      shelf,
      plus(scene.start, earlier(SECOND, flicks(lengthOf(scene) / 2))),
    );
  });
  return { ...content, glimpses };
}
