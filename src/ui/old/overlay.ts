// What changes with every frame, painted over Ink's cells without React.
import { printBitrate } from '../../base/bitrate.ts';
import { clamp } from '../../base/numbers.ts';
import { keyframeIn } from '../../editor/keyframes.ts';
import type { Preview } from '../../editor/preview.ts';
import type { EditorState } from '../../editor/state.ts';
import { timeText } from '../../editor/state.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { columnOf } from '../../editor/view.ts';
import { durationOf } from '../../project/timeline.ts';
import type { Graphics } from '../../terminal/capabilities.ts';
import type { Box } from '../../terminal/cells.ts';
import { putCell } from '../../terminal/cells.ts';
import type { Picture } from '../../terminal/graphics.ts';
import { blockCells } from '../../terminal/graphics.ts';
import type { Link } from '../../terminal/link.ts';
import { later, plus, ZERO } from '../../time/flicks.ts';
import { startOfUnit, unitAt } from '../../time/rate.ts';
import type { Layout } from './layout.ts';
import { inside, showsCut } from './layout.ts';
import type { Monitor } from './monitors.ts';
import { barOf } from './monitors.ts';
import type { Row, Span } from './rows.ts';
import { widthOf, wrap, write } from './rows.ts';
import { FAINT, STRONG, THEME } from './theme.ts';
import { KEY_MARKS } from './timeline/curves.ts';
import { patchbayRows } from './timeline/patchbay.ts';
import { factRows, toolBoxes } from './tool-panel.ts';

function paintMark(row: Row | undefined, x: number): void {
  const under = row?.[x];
  if (!row || !under) return;
  const isKey = Object.values(KEY_MARKS).some((mark) => mark === under.text);
  putCell(
    row,
    x,
    isKey
      ? { ...under, colour: THEME.bright, ground: THEME.playhead }
      : { text: '┃', colour: THEME.playhead, ground: under.ground },
  );
}

export function paintPlayheads(rows: Row[], layout: Layout, state: EditorState): void {
  const { viewer, view, cursor } = state;
  const column = columnOf(view, cursor.playhead);
  const { y, height } = layout.timeline;
  if (state.project.tracks.length > 0 && column >= 0)
    for (const row of rows.slice(y + 1, y + height)) paintMark(row, layout.patchbayWidth + column);
  if (!viewer || layout.viewer.width === 0 || showsCut(state)) return;
  const bar = barOf(layout);
  paintMark(rows[bar.y], bar.x + clamp(columnOf(viewer.view, viewer.cursor.playhead), 0, bar.width - 1));
}

export function paintTransport(rows: Row[], { box, project, time: exact, motion }: Monitor, state: EditorState): void {
  const row = rows[box.y + box.height - 1] ?? [];
  const { frameRate } = project.format;
  const [time, duration] = [later(exact, ZERO), durationOf(project)];
  const sign = motion ? `${motion.speed > 0 ? '►' : '◄'} ${Math.abs(motion.speed)}×`.replace('0.5', '.5') : '■';
  const now: Span[] = [
    [` ${sign.padEnd(5)}`, { colour: motion ? THEME.success : THEME.faint }],
    [state.loop ? '↻ ' : ' ', { colour: THEME.success }],
    [`${timeText(state, time, project)} `, STRONG],
  ];
  const frame = { start: time, end: plus(time, startOfUnit(1, frameRate)) };
  const onKeyframe = !motion && keyframeIn({ project, keyframes: state.keyframes }, frame, 1) !== undefined;
  const place = duration > 0 && time >= duration ? 'end' : `frame ${unitAt(time, frameRate)}`;
  const right: Span[] = [[`${onKeyframe ? ' ◆' : ''} ${place} `, FAINT]];
  const whole: Span[] = [...now, [`/ ${timeText(state, duration, project)} `, FAINT]];
  const start = box.x + box.width - 2 - widthOf(right);
  const end = write(
    row,
    box.x + 1,
    box.x + 1 + widthOf(whole) + ' ◆ frame 000 '.length <= box.x + box.width ? whole : now,
    box.x + box.width - 1,
  );
  if (start >= end) write(row, start, right);
}

/** In the monitor's top border, between its title and its note: how the picture comes, and how fast. */
export function paintDelivery(
  rows: Row[],
  { box, motion }: Monitor,
  { graphics, link, preview }: { graphics: Graphics; link: Link; preview: Preview | undefined },
): void {
  const row = rows[box.y] ?? [];
  const isRule = (x: number): boolean => row[x]?.text === '─';
  let end = box.x + box.width - 2;
  while (end > box.x && !isRule(end - 1)) end--;
  let start = end;
  while (isRule(start - 1)) start--;
  const isShared = preview?.image?.form.kind === 'rgb';
  const parts = [
    preview?.standIn,
    motion && preview?.rate !== undefined && `${preview.rate.toFixed(preview.rate < 10 ? 1 : 0)} fps`,
    !isShared &&
      (link.source !== 'assumed' || link.isSlow) &&
      `${link.source === 'assumed' ? '~' : ''}${printBitrate(link.bitrate)}`,
    graphics !== 'none' && graphics,
  ].filter((part) => typeof part === 'string');
  const text = (): string => ` ${parts.join(' · ')} `;
  while (parts.length > 0 && text().length > end - start - 1) parts.pop();
  if (parts.length > 0) write(row, end - text().length, [[text(), FAINT]]);
}

export function paintNotice(rows: Row[], area: Box, text: string, colour: number): void {
  const lines = wrap(text, area.width - 4).slice(0, area.height);
  for (const [index, line] of lines.entries()) {
    const row = rows[area.y + ((area.height - lines.length) >> 1) + index] ?? [];
    write(row, area.x + ((area.width - widthOf([[line]])) >> 1), [[line, { colour }]]);
  }
}

export function paintBlocks(rows: Row[], picture: Picture): void {
  for (const [y, cells] of picture.image.pieces.flatMap(blockCells).entries())
    rows[picture.box.y + y]?.splice(picture.box.x, cells.length, ...cells);
}

/** What curves change as the playhead moves: the patchbay's faders, and the tool's figures. */
export function paintLevels(rows: Row[], layout: Layout, state: EditorState): void {
  const paint = (x: number, y: number, cells: readonly Row[]): void => {
    for (const [offset, row] of cells.entries()) rows[y + offset]?.splice(x, row.length, ...row);
  };
  for (const { track, y, height } of layout.lanes) {
    const { fade, mode, pan } = state.project.tracks[track]?.curves ?? {};
    if ([fade, mode, pan].some((curve) => curve?.keys.length))
      paint(0, y, patchbayRows(state, track, layout.patchbayWidth, height));
  }
  const [box, tool] = [toolBoxes(state, layout.side)?.tool, activeTool(state)];
  if (box && tool) paint(box.x + 1, box.y + 1, factRows(state, tool, inside(box)).slice(0, box.height - 2));
}
