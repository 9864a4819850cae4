import { UsageError } from '../base/errors.ts';
import { offsetsBySound } from '../detect/sync.ts';
import { LocalEngine } from '../engine/local.ts';
import { mediaAt } from '../formats/open.ts';
import type { Media } from '../project/types.ts';
import { toSeconds, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { print, printJson, table, withStatus } from './console.ts';

export function sync(files: readonly string[], { json }: { readonly json?: boolean }): Promise<void> {
  if (files.length < 2) throw new UsageError('Name two or more recordings of one event.');
  return withStatus(async (status) => {
    const engine = new LocalEngine();
    const recordings: Media[] = [];
    for (const file of files) recordings.push(await mediaAt(engine, file, undefined, status.watch('Indexing')));
    const offsets = await offsetsBySound(engine, recordings, status.watch('Aligning'));
    status.clear();
    if (json) printJson(files.map((file, index) => ({ file, start: toSeconds(offsets[index] ?? ZERO) })));
    else print(...table(files.map((file, index) => [printClock(offsets[index] ?? ZERO), file])));
  });
}
