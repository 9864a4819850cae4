import { bindingFor } from '../../editor/keymap.ts';
import type { EditorState } from '../../editor/state.ts';
import type { Box } from '../../terminal/cells.ts';
import type { Pane } from './pane.ts';
import { panel } from './pane.ts';
import { rowOf, write } from './rows.ts';
import { FAINT, STRONG, THEME } from './theme.ts';

/** Each key's legend, row and column. */
const PAD = [
  ['/', 0, 1],
  ['*', 0, 2],
  ['-', 0, 3],
  ['7', 1, 0],
  ['8', 1, 1],
  ['9', 1, 2],
  ['+', 1, 3],
  ['4', 2, 0],
  ['5', 2, 1],
  ['6', 2, 2],
  ['1', 3, 0],
  ['2', 3, 1],
  ['3', 3, 2],
  ['enter', 3, 3],
  ['0', 4, 0],
  ['.', 4, 2],
] as const;
export const PAD_ROWS = 12;

export function padPane({ keymap }: EditorState, box: Box): Pane {
  const width = box.width - 2;
  const rows = Array.from({ length: PAD_ROWS - 2 }, () => rowOf(width));
  const keyWidth = (width - 1) >> 2;
  for (const [legend, y, column] of PAD) {
    const x = 1 + column * keyWidth;
    const binding = bindingFor(keymap, `pad${legend}`, 'everywhere');
    const centre = (text: string): string => text.padStart((keyWidth - 1 + text.length) >> 1).padEnd(keyWidth - 1);
    write(rows[2 * y] ?? [], x, [
      [centre(legend), { ...STRONG, ground: THEME.raised, tag: binding && `run:${binding.line}` }],
    ]);
    write(rows[2 * y + 1] ?? [], x, [[centre(binding?.description ?? ''), FAINT]], x + keyWidth);
  }
  return panel('pad', box, 'Number pad', rows);
}
