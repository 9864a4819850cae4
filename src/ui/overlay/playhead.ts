// The playhead, the selection that it drags out, and the time under a monitor.
import { printBitrate } from '../../base/bitrate.ts';
import { iFrameIn } from '../../editor/core/i-frames.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { timeText } from '../../editor/core/state.ts';
import { columnOf } from '../../editor/core/viewport.ts';
import { durationOf, markedRegionOf } from '../../project/timeline.ts';
import { blend } from '../../terminal/colour.ts';
import { flicks, later, plus, ZERO } from '../../time/flicks.ts';
import { startOfUnit, unitAt } from '../../time/rate.ts';
import type { MonitorContent } from '../monitor-content.ts';
import { rgbOf, THEME } from '../theme.ts';
import type { Canvas, LiveData } from './canvas.ts';
import { tintedBackdrop } from './canvas.ts';
import { KEYFRAME_MARKS } from './curves.ts';

const KEYFRAME_GLYPHS = new Set<string>(Object.values(KEYFRAME_MARKS));

/** A keyframe under the playhead is lit rather than hidden. */
export function paintPlayhead(canvas: Canvas, x: number): void {
  for (let y = 0; y < canvas.height; y++) {
    const under = canvas.cellAt(x, y)?.text ?? '';
    if (KEYFRAME_GLYPHS.has(under)) canvas.write(x, y, under, { colour: THEME.bright, background: THEME.playhead });
    else canvas.write(x, y, '┃', { colour: THEME.playhead, bold: false });
  }
}

/** Tints the selection, or else the stretch from in to out. Ink has no translucent colours. */
export function paintMarkedRegion(canvas: Canvas, state: EditorState, strength: number): void {
  const region = markedRegionOf(state.document);
  if (!region) return;
  const [bright, tint] = [rgbOf(THEME.bright), rgbOf(state.document.cursor.selection ? THEME.bright : THEME.marked)];
  canvas.shade(
    columnOf(state.view.viewport, region.start),
    columnOf(state.view.viewport, flicks(region.end - 1)),
    (cell) => ({
      colour: blend(cell.colour, bright, 1.5 * strength),
      background: blend(cell.background, tint, strength),
      ...tintedBackdrop(cell, 0.45),
    }),
  );
}

/** Writes the speed, the time and the frame's number into a monitor's bottom border. */
export function paintTimecode(
  canvas: Canvas,
  { project, time: exact, playback }: MonitorContent,
  state: EditorState,
): void {
  const y = canvas.height - 1;
  const { frameRate } = project.format;
  const [time, duration] = [later(exact, ZERO), durationOf(project)];
  const speed = playback ? `${playback.speed > 0 ? '►' : '◄'} ${Math.abs(playback.speed)}×`.replace('0.5', '.5') : '■';
  let x = canvas.write(1, y, ` ${speed.padEnd(5)}`, { colour: playback ? THEME.success : THEME.faint });
  x = canvas.write(x, y, state.transport.loop ? '↻ ' : ' ', { colour: THEME.success });
  x = canvas.write(x, y, `${timeText(state, time, project)} `, { colour: THEME.bright, bold: true });
  const total = `/ ${timeText(state, duration, project)} `;
  if (x + total.length + ' ◆ frame 000 '.length <= canvas.width) x = canvas.write(x, y, total, { colour: THEME.faint });
  const frame = { start: time, end: plus(time, startOfUnit(1, frameRate)) };
  const isOnIFrame = !playback && iFrameIn(project, state.tasks.iFrames, frame, 1) !== undefined;
  const place = `${isOnIFrame ? ' ◆' : ''} ${duration > 0 && time >= duration ? 'end' : `frame ${unitAt(time, frameRate)}`} `;
  const start = canvas.width - 2 - place.length;
  if (start >= x) canvas.write(start, y, place, { colour: THEME.faint });
}

/** Writes how the picture comes, and how fast, into the free part of a monitor's top border. */
export function paintPictureRate(
  canvas: Canvas,
  { id, playback }: MonitorContent,
  { graphics, link, previewOf }: LiveData,
): void {
  const isFree = (x: number): boolean => canvas.cellAt(x, 0)?.text === '─';
  let end = canvas.width - 2;
  while (end > 0 && !isFree(end - 1)) end--;
  let start = end;
  while (isFree(start - 1)) start--;
  const preview = previewOf(id);
  const usesSharedMemory = preview?.image?.form.kind === 'rgb';
  const parts = [
    preview?.origin,
    playback && preview?.rate !== undefined && `${preview.rate.toFixed(preview.rate < 10 ? 1 : 0)} fps`,
    !usesSharedMemory &&
      (link.source !== 'assumed' || link.isSlow) &&
      `${link.source === 'assumed' ? '~' : ''}${printBitrate(link.bitrate)}`,
    graphics !== 'none' && graphics,
  ].filter((part) => typeof part === 'string');
  const text = (): string => ` ${parts.join(' · ')} `;
  while (parts.length > 0 && text().length > end - start - 1) parts.pop();
  if (parts.length > 0) canvas.write(end - text().length, 0, text(), { colour: THEME.faint });
}
