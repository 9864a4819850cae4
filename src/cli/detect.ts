import { detect } from '../api/detect.ts';
import type { SecondsRange } from '../api/types.ts';
import { UsageError } from '../base/errors.ts';
import type { Detection, DetectionSettings } from '../detect/options.ts';
import { fromSeconds } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { print, printJson, withStatus } from './console.ts';
import { callOptionsOf } from './library.ts';
import type { StillFlags } from './show-still.ts';

interface DetectFlags extends DetectionSettings, Omit<StillFlags, 'output'> {
  readonly sheet?: string | true;
  readonly json?: boolean;
  readonly range?: string;
}

function printRange({ start, end }: SecondsRange): string {
  return `${printClock(fromSeconds(start))}-${printClock(fromSeconds(end))}`;
}

export function detectIn(what: Detection, file: string, flags: DetectFlags): Promise<void> {
  const { json, sheet, range, threshold, level, shortest, spot, overwrite = false, graphics } = flags;
  if (json && (sheet === true || sheet === '-'))
    throw new UsageError('--json and the sheet would both use standard output; give --sheet a file.');
  return withStatus(async (status) => {
    const options = { ...callOptionsOf(status), range, threshold, level, shortest, spot };
    const onFound = (found: readonly SecondsRange[]): void => {
      status.clear();
      if (json) printJson(found);
      else if (sheet !== '-') print(...found.map(printRange));
      if (found.length === 0 && !json) status.tell('Found none.');
    };
    if (!sheet) return onFound(await detect(what, file, options));
    const [{ withDetectionSheet }, { showStill }] = await Promise.all([
      import('../api/detect-sheet.ts'),
      import('./show-still.ts'),
    ]);
    const output = sheet === true ? undefined : sheet;
    await withDetectionSheet(what, file, { ...options, output, overwrite, onFound }, (still) =>
      showStill(still, { output, overwrite, graphics }, status),
    );
  });
}
