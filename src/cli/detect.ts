import { detect } from '../api/detect.ts';
import { UsageError } from '../base/errors.ts';
import type { Detection, DetectionSettings } from '../detect/options.ts';
import { fromSeconds } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { print, printJson, withStatus } from './console.ts';
import type { SheetFlags } from './detect-sheet.ts';
import { callOptionsOf } from './library.ts';

interface DetectFlags extends DetectionSettings, SheetFlags {
  readonly json?: boolean;
  readonly range?: string;
}

export function detectIn(what: Detection, file: string, flags: DetectFlags): Promise<void> {
  const { json, sheet, range, threshold, level, shortest, spot } = flags;
  if (json && (sheet === true || sheet === '-'))
    throw new UsageError('--json and the sheet would both use standard output; give --sheet a file.');
  return withStatus(async (status) => {
    const drawSheet = sheet && (await (await import('./detect-sheet.ts')).prepareSheet(file, flags, status));
    const found = await detect(what, file, { ...callOptionsOf(status), range, threshold, level, shortest, spot });
    const ranges = found.map(({ start, end }) => ({ start: fromSeconds(start), end: fromSeconds(end) }));
    status.clear();
    if (json) printJson(found);
    else if (sheet !== '-') print(...ranges.map(({ start, end }) => `${printClock(start)}-${printClock(end)}`));
    if (found.length === 0 && !json) status.tell('Found none.');
    if (drawSheet && found.length > 0) await drawSheet(ranges);
  });
}
