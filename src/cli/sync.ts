import { sync as findStarts } from '../api/sync.ts';
import { fromSeconds } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { print, printJson, table, withStatus } from './console.ts';
import { callOptionsOf } from './library.ts';

export function sync(files: readonly string[], { json }: { readonly json?: boolean }): Promise<void> {
  return withStatus(async (status) => {
    const starts = await findStarts(files, callOptionsOf(status));
    status.clear();
    if (json) printJson(starts);
    else print(...table(starts.map(({ file, start }) => [printClock(fromSeconds(start)), file])));
  });
}
