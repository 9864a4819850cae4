import { basename } from 'node:path';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clamp } from '../base/numbers.ts';
import { bindingFor, type Keymap, keyFor } from '../editor/keymap.ts';
import { describeMedia } from '../formats/describe.ts';
import type { Project } from '../project/types.ts';
import { printClock } from '../time/print.ts';
import { printTimecode } from '../time/timecode.ts';
import { Panel } from './Panel.tsx';
import { type Row, rowOf, windowAround, write } from './rows.ts';
import { THEME } from './theme.ts';

const FAINT = { colour: THEME.faint };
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
const PAD_PANEL_ROWS = 12;

function padRows(keymap: Keymap, width: number): Row[] {
  const rows = Array.from({ length: PAD_PANEL_ROWS - 2 }, () => rowOf(width));
  const keyWidth = (width - 1) >> 2;
  for (const [legend, y, column] of PAD) {
    const x = 1 + column * keyWidth;
    const cap = { colour: THEME.bright, ground: THEME.raised, bold: true };
    const centre = (text: string): string => text.padStart((keyWidth - 1 + text.length) >> 1).padEnd(keyWidth - 1);
    const meaning = bindingFor(keymap, { name: `pad${legend}` })?.description ?? '';
    write(rows[2 * y] ?? [], x, [[centre(legend), cap]]);
    write(rows[2 * y + 1] ?? [], x, [[centre(meaning), FAINT]], x + keyWidth);
  }
  return rows;
}

function mediaRows({ media }: Project, keymap: Keymap, width: number, room: number): Row[] {
  if (media.length === 0) return [rowOf(width, [[` ${keyFor(keymap, 'load') ?? ':load'} adds footage`, FAINT]])];
  return media
    .slice(0, room)
    .flatMap((each) => [
      rowOf(width, [[` ${basename(each.path)}`]], [[`${printClock(each.duration, 1)} `, FAINT]]),
      ...(2 * media.length <= room ? [rowOf(width, [[`  ${describeMedia(each)}`, FAINT]])] : []),
    ]);
}

function labelRows({ labels, format }: Project, current: number, keymap: Keymap, width: number, room: number): Row[] {
  if (labels.length === 0)
    return [rowOf(width, [[` ${keyFor(keymap, 'label') ?? ':label'} sets one at the playhead`, FAINT]])];
  const first = windowAround(current, labels.length, room);
  return labels.slice(first, first + room).map(({ time, name }, index) => {
    const colour = first + index === current ? THEME.bright : THEME.faint;
    return rowOf(width, [
      [' ▼ ', { colour: THEME.label }],
      [`${printTimecode(time, format.frameRate)} `, { colour }],
      [name],
    ]);
  });
}

interface SideProps {
  readonly project: Project;
  /** The index of the last label at or before the playhead. */
  readonly label: number;
  readonly keymap: Keymap;
  readonly width: number;
  readonly height: number;
}

export function SidePanels({ project, label, keymap, width, height }: SideProps): ReactElement {
  const padHeight = height >= PAD_PANEL_ROWS + 10 && width >= 35 ? PAD_PANEL_ROWS : 0;
  const shared = height - padHeight;
  const mediaHeight = clamp(
    2 * project.media.length + 2,
    4,
    Math.max(shared >> 1, shared - 2 - Math.max(2, project.labels.length)),
  );
  const labelHeight = shared - mediaHeight;
  const count = (items: readonly unknown[]): string => (items.length > 1 ? String(items.length) : '');
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      <Panel
        title="Media"
        note={count(project.media)}
        width={width}
        height={mediaHeight}
        rows={mediaRows(project, keymap, width - 2, mediaHeight - 2)}
      />
      <Panel
        title="Labels"
        note={count(project.labels)}
        width={width}
        height={labelHeight}
        rows={labelRows(project, label, keymap, width - 2, labelHeight - 2)}
      />
      {padHeight > 0 && <Panel title="Number pad" width={width} height={padHeight} rows={padRows(keymap, width - 2)} />}
    </Box>
  );
}
