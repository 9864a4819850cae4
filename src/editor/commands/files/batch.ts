import { resolve } from 'node:path';
import { optionName } from '../../../base/command-line.ts';
import { UsageError } from '../../../base/errors.ts';
import { parseNumber } from '../../../base/parse-number.ts';
import { BATCH_EDITS, BatchList, eachBatchJob, enabledJobsIn, requestsOfJob } from '../../../jobs/batch-list.ts';
import { readRenderOptions } from '../../../render/options/render-options.ts';
import { farmNamed, startJobs } from '../../background/renders.ts';
import { openDialog } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { choice, number } from '../../core/value-types.ts';
import { batchDialog } from '../../dialogs/batch.ts';
import { FARM_PARAMETER, RENDER_PARAMETERS } from '../arguments/render-options.ts';
import { path } from '../arguments/values.ts';
import { command, many, option, optional } from '../command.ts';

function runBatch(editor: Editor, list: BatchList, farm: string | undefined, overwrite: boolean): Promise<void> {
  const enabled = enabledJobsIn(list);
  return startJobs(editor, farm, {}, (addRequests, task, onError) =>
    eachBatchJob(
      enabled,
      async (job) => addRequests(await requestsOfJob(editor.engine, job, overwrite, task)),
      onError,
    ),
  );
}

export const BATCH_COMMAND = command({
  name: 'batch',
  help: "Shows the batch list. use FILE switches to another list. add SOURCE OUTPUT adds a job, or replaces one with --at. run starts the jobs that are on. The other actions take a job's number.",
  parameters: {
    action: optional(choice('use', 'add', 'run', ...BATCH_EDITS)),
    words: many({ ...path, label: 'FILE|NUMBER' }),
    at: option(number('NUMBER', 1, 1e6, true)),
    farm: FARM_PARAMETER,
    ...RENDER_PARAMETERS,
  },
  async run(editor, args) {
    const { action, at } = args;
    const [first, second, extra] = args.words;
    const options = readRenderOptions(args);
    const list = new BatchList(action === 'use' ? first : editor.state.tasks.batchFile);
    const misplaced = Object.keys(options).find(
      (name) => action !== 'add' && !(action === 'run' && name === 'overwrite'),
    );
    if (misplaced) throw new UsageError(`${optionName(misplaced)} works only with batch add.`);
    if (action === 'run') return runBatch(editor, list, farmNamed(editor.state, args.farm), options.overwrite ?? false);
    if (action === 'add') {
      if (first === undefined || second === undefined || extra !== undefined)
        throw new UsageError('batch add needs a source and an output.');
      const old = at === undefined ? undefined : list.entries()[at - 1]?.job;
      list.put(
        {
          enabled: old instanceof Error || (old?.enabled ?? true),
          source: resolve(first),
          output: resolve(second),
          options,
        },
        at,
      );
    } else if (action !== undefined && action !== 'use') {
      list.edit(action, parseNumber(first ?? '', "The job's number", 1, 1e6, true));
    }
    const entries = list.entries();
    editor.update({ tasks: { batchFile: list.path } });
    if (editor.session) openDialog(editor, batchDialog(list, action === 'add' ? (at ?? entries.length) - 1 : 0));
    else if (action === undefined) editor.print(entries.map(({ text }) => text));
  },
});
