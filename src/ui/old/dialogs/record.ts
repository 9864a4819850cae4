import { basename } from 'node:path';
import { clamp } from '../../../base/numbers.ts';
import { printable } from '../../../base/words.ts';
import type { Capturing, EditorState } from '../../../editor/state.ts';
import { lastingEffect } from '../../../plan/tiles.ts';
import { DEFAULT_FORMAT, EMPTY_PROJECT, EMPTY_SHELF, emptyTrack } from '../../../project/defaults.ts';
import { LARGEST_SIDE } from '../../../project/limits.ts';
import type { Project, Size } from '../../../project/types.ts';
import { progressBar } from '../../../render/progress.ts';
import { shortened } from '../../../terminal/cells.ts';
import { printClock } from '../../../time/print.ts';
import { startOfUnit } from '../../../time/rate.ts';
import { FOOTER_ROWS } from '../layout.ts';
import { meterShareOf } from '../meters.ts';
import { stillOf } from '../pane.ts';
import type { Row, Span } from '../rows.ts';
import { rowOf } from '../rows.ts';
import { FAINT, STRONG, THEME } from '../theme.ts';
import type { DialogContent } from './content.ts';
import { framed, innerWidth } from './content.ts';

const monitors = new Map<number, Project>();

/** A project that shows nothing but the source. */
function monitorFor(displayAspect: number): Project {
  const width = clamp(2 * Math.round(270 * displayAspect), 2, LARGEST_SIDE);
  const track = { ...emptyTrack('video', 'Live'), effects: [lastingEffect('live', 1)] };
  if (!monitors.has(width))
    monitors.set(width, { ...EMPTY_PROJECT, format: { ...DEFAULT_FORMAT, width, height: 540 }, tracks: [track] });
  return monitors.get(width) as Project;
}

export function recordingSpans({ status, limit }: Capturing): Span[] {
  if (!status?.isOpen) return [['Waiting for the source…', { colour: THEME.warning }]];
  return [
    status.isPaused
      ? [' PAUSED ', { colour: THEME.ground, ground: THEME.warning, bold: true }]
      : [' ● REC ', { colour: THEME.bright, ground: THEME.offline[1], bold: true }],
    [` ${printClock(status.recorded, 1)}`, STRONG],
    [limit ? ` of ${printClock(limit, 0)}` : '', FAINT],
  ];
}

function meterRow(name: string, peak: number, width: number): Row {
  const decibels = 20 * Math.log10(peak);
  const reading = (peak > 0.001 ? `${decibels.toFixed(0)} dB` : '').padStart(7);
  const colour = peak >= 0.99 ? THEME.error : decibels > -9 ? THEME.warning : THEME.success;
  return rowOf(width, [
    [` ${name} `, FAINT],
    [progressBar(meterShareOf(decibels), width - 12), { colour, ground: THEME.bar }],
    [reading, FAINT],
  ]);
}

export function recordContent({ capturing, player }: EditorState, screen: Size): DialogContent | undefined {
  if (!capturing?.recording) return undefined;
  const { status, source, recording, looks } = capturing;
  const width = innerWidth(screen, player ? screen.width : 84);
  const aspect = status?.displayAspect ?? 0;
  const lower = [
    rowOf(width),
    ...(status?.peaks ?? []).map((peak, side) => meterRow('LR'.charAt(side), peak, width)),
    rowOf(
      width,
      [[' '], ...recordingSpans(capturing)],
      status?.dropped ? [[`${status.dropped} packets lost `, { colour: THEME.error }]] : [],
    ),
  ];
  const height =
    aspect > 0 ? Math.min(screen.height - FOOTER_ROWS - 3 - lower.length, Math.round(width / aspect / 2)) : 0;
  const content = framed(
    screen,
    `Recording ${basename(recording.file)}`,
    [...Array.from({ length: height }, () => rowOf(width)), ...lower],
    shortened(printable(source), width >> 1),
  );
  const area = { x: content.box.x + 1, y: content.box.y + 1, width, height };
  const time = startOfUnit(looks % 100_000, DEFAULT_FORMAT.frameRate);
  return {
    ...content,
    glimpses: height > 0 ? [{ ...stillOf('recording', area, monitorFor(aspect), EMPTY_SHELF, time), speed: 1 }] : [],
  };
}
