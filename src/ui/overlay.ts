// What changes with every frame, painted over Ink's cells without React.

import { keyframeIn } from '../editor/keyframes.ts';
import type { Preview } from '../editor/preview.ts';
import type { EditorState } from '../editor/state.ts';
import { columnOf } from '../editor/view.ts';
import { durationOf, hasClips } from '../project/timeline.ts';
import { type Box, contains, putCell } from '../terminal/cells.ts';
import { blockCells } from '../terminal/graphics.ts';
import { plus } from '../time/flicks.ts';
import { startOfUnit, unitAt } from '../time/rate.ts';
import { printTimecode } from '../time/timecode.ts';
import type { Scene } from './App.tsx';
import { inside } from './layout.ts';
import { type Row, type Span, widthOf, wrap, write } from './rows.ts';
import { THEME } from './theme.ts';

function paintPlayhead(rows: Row[], { layout }: Scene, state: EditorState): void {
  if (state.project.tracks.length === 0) return;
  const x = layout.patchbayWidth + columnOf(state.view, state.cursor.playhead);
  const { y, height } = layout.timeline;
  for (const row of rows.slice(y + 1, y + height)) {
    const under = row[x];
    if (under) putCell(row, x, { text: '┃', colour: THEME.playhead, ground: under.ground });
  }
}

function paintTransport(rows: Row[], { layout: { program } }: Scene, state: EditorState): void {
  const { project, cursor, motion } = state;
  const row = rows[program.y + program.height - 1] ?? [];
  const { frameRate } = project.format;
  const duration = durationOf(project);
  const sign = motion ? `${motion.speed > 0 ? '►' : '◄'} ${Math.abs(motion.speed)}×`.replace('0.5', '½') : '■';
  const left: Span[] = [
    [` ${sign.padEnd(4)} `, { colour: motion ? THEME.success : THEME.faint }],
    [printTimecode(cursor.playhead, frameRate), { colour: THEME.bright, bold: true }],
    [` / ${printTimecode(duration, frameRate)} `, { colour: THEME.faint }],
  ];
  const place = duration > 0 && cursor.playhead >= duration ? 'end' : `frame ${unitAt(cursor.playhead, frameRate)}`;
  const onKeyframe =
    !motion &&
    keyframeIn(state, { start: cursor.playhead, end: plus(cursor.playhead, startOfUnit(1, frameRate)) }, 1) !==
      undefined;
  const right: Span[] = [[`${onKeyframe ? ' ◆' : ''} ${place} `, { colour: THEME.faint }]];
  const end = write(row, program.x + 1, left);
  const start = program.x + program.width - 2 - widthOf(right);
  if (start >= end) write(row, start, right);
}

function noticeFor({ graphics }: Scene, { project, cursor }: EditorState): string | undefined {
  if (!hasClips(project)) return 'The timeline is empty.';
  if (!hasClips(project, 'video')) return 'Sound only.';
  if (graphics === 'none') return 'Pictures are off; --graphics blocks turns them on.';
  return cursor.playhead >= durationOf(project) ? 'The end of the timeline.' : undefined;
}

function paintNotice(rows: Row[], area: Box, text: string, colour: number): void {
  const lines = wrap(text, area.width - 4).slice(0, area.height);
  for (const [index, line] of lines.entries()) {
    const row = rows[area.y + ((area.height - lines.length) >> 1) + index] ?? [];
    write(row, area.x + ((area.width - widthOf([[line]])) >> 1), [[line, { colour }]]);
  }
}

export function hasPicture(scene: Scene, state: EditorState): boolean {
  return noticeFor(scene, state) === undefined;
}

function paintPicture(rows: Row[], scene: Scene, state: EditorState, { picture, trouble }: Preview): void {
  const notice = noticeFor(scene, state);
  const text = notice ?? trouble;
  if (text) paintNotice(rows, inside(scene.layout.program), text, notice ? THEME.faint : THEME.error);
  if (text || picture?.protocol !== 'blocks') return;
  for (const [y, cells] of blockCells(picture).entries())
    rows[picture.box.y + y]?.splice(picture.box.x, cells.length, ...cells);
}

export function paintOverlay(rows: Row[], scene: Scene, state: EditorState, preview: Preview): void {
  const underneath = rows.map((row) => [...row]);
  paintPicture(rows, scene, state, preview);
  paintTransport(rows, scene, state);
  paintPlayhead(rows, scene, state);
  // Dialogs and long messages lie on top.
  const box = scene.dialog?.box;
  for (const [y, row] of underneath.entries()) {
    if (y >= rows.length - scene.footer.length) rows[y] = row;
    else if (box && contains(box, box.x, y)) rows[y]?.splice(box.x, box.width, ...row.slice(box.x, box.x + box.width));
  }
}
