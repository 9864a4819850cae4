// Renders that the editor starts. Each runs as a job, which continues if the editor quits.
import { basename } from 'node:path';
import { messageOf, UsageError, UserError } from '../../base/errors.ts';
import { memoized } from '../../base/memo.ts';
import { pluralise } from '../../base/words.ts';
import { withShortPaths } from '../../engine/failure.ts';
import type { TaskOptions } from '../../engine/types.ts';
import type { JobQueue, QueueStatus } from '../../jobs/job-queue.ts';
import { followJobs, progressOf } from '../../jobs/job-queue.ts';
import type { JobSpec } from '../../jobs/job-spec.ts';
import type { RenderSource } from '../../render/options/requests.ts';
import type { RenderCallbacks } from '../../render/render.ts';
import { render } from '../../render/render.ts';
import type { RenderRequest } from '../../render/render-request.ts';
import { warn, whileLoading } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { farmOf } from '../core/state.ts';
import type { Task } from '../core/task-state.ts';
import type { Insertion } from './late-insertion.ts';

export interface AfterRender {
  readonly insert?: Insertion | undefined;
  readonly bell?: boolean | undefined;
}

export function renderSourceOf({ document }: EditorState): RenderSource {
  return { document, resolvedMedia: document.resolvedMedia, name: 'the timeline', file: document.file };
}

/** The address given with --farm. The word `on` stands for the farm that is already set. */
export function farmNamed(state: EditorState, word: string | undefined): string | undefined {
  const farm = word === 'on' ? farmOf(state) : word;
  if (word !== undefined && farm === undefined) throw new UsageError('No farm is set; use: set farm redis://host');
  return farm;
}

async function runAfterRender(editor: Editor, made: readonly string[], { insert, bell }: AfterRender): Promise<void> {
  if (bell) editor.session?.bell();
  if (!insert || made.length === 0) return;
  if (editor.session) editor.session.enqueue(() => insert(made));
  else await insert(made);
}

/** The renders under way, by their queue. The footer shows the latest one. */
const renderTasksOf = memoized((_editor: Editor) => new Map<JobQueue, Task>());

function showRenderTask(editor: Editor, queue: JobQueue, task: Task | undefined): void {
  const followed = renderTasksOf(editor);
  if (task) followed.set(queue, task);
  else followed.delete(queue);
  const [rendering, before] = [[...followed.values()].at(-1), editor.state.tasks.rendering];
  if (JSON.stringify(rendering) !== JSON.stringify(before)) editor.update({ tasks: { rendering } });
}

async function follow(
  editor: Editor,
  queue: JobQueue,
  ids: readonly string[],
  earlierErrors: readonly string[],
  afterRender: AfterRender,
): Promise<void> {
  const cancel = (): void =>
    void Promise.all(ids.map((id) => queue.cancel(id))).catch((error: unknown) =>
      editor.say(messageOf(error), 'error'),
    );
  const listen = (status: QueueStatus | Error): void =>
    showRenderTask(editor, queue, {
      cancel,
      ...(status instanceof Error
        ? { title: 'The farm', fraction: 0, detail: 'cannot be reached' }
        : progressOf(status)),
    });
  const ended = await followJobs(queue, ids, listen).finally(() => {
    showRenderTask(editor, queue, undefined);
    queue.close();
  });
  const done = ended.filter(({ state }) => state === 'done');
  const errors = [...earlierErrors, ...ended.flatMap((job) => (job.state === 'done' ? [] : job.errors))].map(
    withShortPaths,
  );
  const [summary, ...details] = done[0]?.report.map(withShortPaths) ?? [];
  const made =
    ended.length > 1
      ? [`Rendered ${done.length} of ${pluralise(ended.length, 'file')}.`]
      : summary
        ? [`${summary}.`, ...details]
        : [];
  if (made.length + errors.length === 0) editor.say('The render was cancelled; nothing was written.');
  else editor.say([...made, ...errors].join(' '), errors.length > 0 ? 'error' : 'success');
  await runAfterRender(
    editor,
    done.map(({ output }) => output),
    afterRender,
  );
}

/**
 * Submits renders as jobs and follows them. `collect` passes its requests to `addRequests`, and reports to `onError`
 * any failure that should not stop the other renders.
 */
export async function startJobs(
  editor: Editor,
  farm: string | undefined,
  afterRender: AfterRender,
  collect: (
    addRequests: (requests: readonly RenderRequest[]) => Promise<void>,
    task: TaskOptions,
    onError: (message: string) => void,
  ) => Promise<void>,
): Promise<void> {
  const { openQueue, jobSpecsFor } = await import('../../farm/dispatch.ts');
  const queue = await openQueue(farm);
  const [specs, earlierErrors]: [JobSpec[], string[]] = [[], []];
  try {
    await whileLoading(editor, 'Indexing', (loading) => {
      const callbacks: RenderCallbacks = {
        signal: loading.signal,
        onProgress: (_, { fraction }) => loading.onProgress?.(fraction),
        onWarnings: (warnings) => warn(editor, warnings),
      };
      const addRequests = async (requests: readonly RenderRequest[]): Promise<void> => {
        specs.push(
          ...(await jobSpecsFor(
            { engine: editor.engine, queue, isFarm: farm !== undefined, watch: callbacks },
            requests,
          )),
        );
      };
      return collect(addRequests, loading, (message) => earlierErrors.push(message));
    });
    if (specs.length === 0) throw new UserError(earlierErrors.join(' '));
    if (earlierErrors.length > 0) editor.say(earlierErrors.join(' '), 'error');
    const followed = follow(editor, queue, await queue.submit(specs), earlierErrors, afterRender);
    if (editor.session) followed.catch((error: unknown) => editor.say(messageOf(error), 'error'));
    else await followed;
    if (!editor.session && editor.state.view.message?.tone === 'error')
      throw new UserError('Some renders failed; cutty jobs shows why.');
  } catch (error) {
    queue.close();
    throw error;
  }
}

/** Renders in this process, since a script that renders on its own machine needs no job. */
export async function renderInScript(
  editor: Editor,
  requests: readonly RenderRequest[],
  afterRender: AfterRender,
): Promise<void> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  try {
    for (const request of requests) {
      const { summary, account, notices } = await render(editor.engine, request, {
        signal: controller.signal,
        onProgress: (stage, progress) =>
          editor.update({
            tasks: {
              rendering: { title: stage === 'Rendering' ? basename(request.output) : stage, cancel, ...progress },
            },
          }),
      });
      editor.say([`${summary}.`, ...account, ...notices].join(' '), 'success');
    }
  } finally {
    editor.update({ tasks: { rendering: undefined } });
  }
  await runAfterRender(
    editor,
    requests.map(({ output }) => output),
    afterRender,
  );
}
