import { shortPath } from '../../../base/folders.ts';
import { clamp } from '../../../base/numbers.ts';
import type { BatchDialog } from '../../../editor/dialogs/types.ts';
import type { Size } from '../../../project/types.ts';
import { printWish } from '../../../render/wish.ts';
import { shortened } from '../../../terminal/cells.ts';
import { FOOTER_ROWS } from '../layout.ts';
import type { Span } from '../rows.ts';
import { inColumn, rowOf, windowAround } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import type { DialogContent } from './content.ts';
import { choiceRow, framed, innerWidth } from './content.ts';

export function batchContent({ path, entries, chosen }: BatchDialog, screen: Size): DialogContent {
  const width = innerWidth(screen, 110);
  const room = clamp(entries.length, 6, screen.height - FOOTER_ROWS - 6);
  const first = windowAround(chosen, entries.length, room);
  const column = Math.floor(width / 4);
  const cell = (file: string): string => inColumn(shortPath(file), column, 'end');
  const rows = entries.slice(first, first + room).map(({ job }, offset) => {
    const number: Span = [`${first + offset + 1}`.padStart(2), FAINT];
    if (job instanceof Error)
      return choiceRow(width, first + offset, chosen, [number, [`  !  ${job.message}`, { colour: THEME.error }]]);
    const style = job.enabled ? {} : FAINT;
    const mark: Span = job.enabled ? [' on  ', { colour: THEME.success }] : [' off ', FAINT];
    return choiceRow(width, first + offset, chosen, [
      number,
      mark,
      [cell(job.source), style],
      [cell(job.output), style],
      [printWish(job.wish), FAINT],
    ]);
  });
  if (rows.length === 0) rows.push(rowOf(width, [['   There are no jobs yet; a adds this project.', FAINT]]));
  while (rows.length < room) rows.push(rowOf(width));
  const heading = rowOf(width, [
    [`${' '.repeat(10)}${'Source'.padEnd(column + 1)}${'Output'.padEnd(column + 1)}Options`, FAINT],
  ]);
  return framed(screen, 'Batch', [heading, ...rows], shortened(shortPath(path), width - 16, 'end'));
}
