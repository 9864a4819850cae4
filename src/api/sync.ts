import { UsageError } from '../base/errors.ts';
import { offsetsBySound } from '../detect/sync.ts';
import { mediaAt } from '../formats/open.ts';
import type { Media } from '../project/types.ts';
import { toSeconds, ZERO } from '../time/flicks.ts';
import { withCall } from './call.ts';
import type { CallOptions } from './types.ts';

/** Compares the sound of recordings of one event, and returns the second at which each starts. */
export function sync(files: readonly string[], options: CallOptions): Promise<{ file: string; start: number }[]> {
  if (files.length < 2) throw new UsageError('Name two or more recordings of one event.');
  return withCall(options, async (call) => {
    const recordings: Media[] = [];
    for (const file of files) recordings.push(await mediaAt(call.engine, file, undefined, call.watch('Indexing')));
    const offsets = await offsetsBySound(call.engine, recordings, call.watch('Aligning'));
    return files.map((file, index) => ({ file, start: toSeconds(offsets[index] ?? ZERO) }));
  });
}
