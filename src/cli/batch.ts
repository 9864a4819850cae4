import { splitWords } from '../base/command-line.ts';
import { UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable } from '../base/input-file.ts';
import { parseNumber } from '../base/parse-number.ts';
import { pluralise } from '../base/words.ts';
import type { BatchJob } from '../jobs/batch-job.ts';
import { BATCH_EDITS, BatchList, eachBatchJob, enabledJobsIn, jobOfWords, requestsOfJob } from '../jobs/batch-list.ts';
import { printRenderOptions } from '../render/options/render-options.ts';
import { printAll, table } from './console.ts';
import type { DispatchFlags } from './renderer.ts';
import { withBatchRenderer } from './renderer.ts';

interface BatchOptions extends DispatchFlags, Partial<Record<(typeof BATCH_EDITS)[number], string>> {
  readonly list?: boolean;
  readonly add?: string;
  readonly overwrite?: boolean;
}

function show(list: BatchList): void {
  const rows = list
    .entries()
    .map(({ job }, index) =>
      job instanceof Error
        ? [String(index + 1), '!', job.message]
        : [
            String(index + 1),
            job.enabled ? 'on' : 'off',
            `${shortPath(job.source)} → ${shortPath(job.output)}  ${printRenderOptions(job.options)}`,
          ],
    );
  printAll(table(rows));
}

export async function batch(path: string | undefined, options: BatchOptions): Promise<void> {
  const list = new BatchList(path);
  const [action, other] = BATCH_EDITS.filter((each) => options[each] !== undefined);
  if (other) throw new UsageError('Make one change at a time, since each may renumber the jobs.');
  if (options.add === undefined) checkReadable(list.path);
  if (action) list.edit(action, parseNumber(options[action] ?? '', `--${action}`, 1, 1e6, true));
  if (options.add !== undefined) list.put(jobOfWords(splitWords(options.add), '.'));
  if (action || options.list || options.add !== undefined) return show(list);

  const due = enabledJobsIn(list);
  await withBatchRenderer(options, async (renderer, status) => {
    status.warn(list.notes.sentences());
    await renderer.connect();
    const take = async (job: BatchJob): Promise<void> =>
      renderer.add(await requestsOfJob(renderer.engine, job, options.overwrite ?? false, status.watch('Indexing')));
    await eachBatchJob(due, take, (message) => renderer.fail(message));
    await renderer.finish();
    if (renderer.failures > 0) throw new UserError(`${renderer.failures} of ${pluralise(due.length, 'job')} failed.`);
  });
}
