// Renders that the editor starts. Each is a job, which goes on if the editor does not.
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

export function renderSourceOf(state: EditorState): RenderSource {
  return {
    document: state.document,
    resolvedMedia: state.document.resolvedMedia,
    name: 'the timeline',
    file: state.document.file,
  };
}

/** The word `on` stands for the one that is set. */
export function farmNamed(state: EditorState, word: string | undefined): string | undefined {
  const farm = word === 'on' ? farmOf(state) : word;
  if (word !== undefined && farm === undefined) throw new UsageError('No farm is set; use: set farm redis://host');
  return farm;
}

async function conclude(editor: Editor, made: readonly string[], { insert, bell }: AfterRender): Promise<void> {
  if (bell) editor.session?.bell();
  if (!insert || made.length === 0) return;
  if (editor.session) editor.session.enqueue(() => insert(made));
  else await insert(made);
}

/** The latest that is under way is the one that the footer shows. */
const followedBy = memoized((_editor: Editor) => new Map<JobQueue, Task>());

function show(editor: Editor, queue: JobQueue, activity: Task | undefined): void {
  const followed = followedBy(editor);
  if (activity) followed.set(queue, activity);
  else followed.delete(queue);
  const [rendering, before] = [[...followed.values()].at(-1), editor.state.tasks.rendering];
  if (JSON.stringify(rendering) !== JSON.stringify(before)) editor.update({ tasks: { rendering } });
}

async function follow(
  editor: Editor,
  queue: JobQueue,
  ids: readonly string[],
  faults: readonly string[],
  aftermath: AfterRender,
): Promise<void> {
  const cancel = (): void =>
    void Promise.all(ids.map((id) => queue.cancel(id))).catch((error: unknown) =>
      editor.say(messageOf(error), 'error'),
    );
  const listen = (status: QueueStatus | Error): void =>
    show(editor, queue, {
      cancel,
      ...(status instanceof Error
        ? { title: 'The farm', fraction: 0, detail: 'cannot be reached' }
        : progressOf(status)),
    });
  const ended = await followJobs(queue, ids, listen).finally(() => {
    show(editor, queue, undefined);
    queue.close();
  });
  const done = ended.filter(({ state }) => state === 'done');
  const errors = [...faults, ...ended.flatMap((job) => (job.state === 'done' ? [] : job.errors))].map(withShortPaths);
  const [summary, ...details] = done[0]?.report.map(withShortPaths) ?? [];
  const made =
    ended.length > 1
      ? [`Rendered ${done.length} of ${pluralise(ended.length, 'file')}.`]
      : summary
        ? [`${summary}.`, ...details]
        : [];
  if (made.length + errors.length === 0) editor.say('The render was cancelled; nothing was written.');
  else editor.say([...made, ...errors].join(' '), errors.length > 0 ? 'error' : 'success');
  await conclude(
    editor,
    done.map(({ output }) => output),
    aftermath,
  );
}

/** `gather` gives its requests to `take`, and may report faults that do not stop the others. */
export async function startJobs(
  editor: Editor,
  farm: string | undefined,
  aftermath: AfterRender,
  gather: (
    take: (requests: readonly RenderRequest[]) => Promise<void>,
    watch: TaskOptions,
    onFault: (message: string) => void,
  ) => Promise<void>,
): Promise<void> {
  const { openQueue: openBoard, jobSpecsFor: ordersFor } = await import('../../farm/dispatch.ts');
  const queue = await openBoard(farm);
  const [specs, faults]: [JobSpec[], string[]] = [[], []];
  try {
    await whileLoading(editor, 'Indexing', (loading) => {
      const watch: RenderCallbacks = {
        signal: loading.signal,
        onProgress: (_, { fraction }) => loading.onProgress?.(fraction),
        onWarnings: (warnings) => warn(editor, warnings),
      };
      const take = async (requests: readonly RenderRequest[]): Promise<void> => {
        specs.push(...(await ordersFor({ engine: editor.engine, queue, isFarm: farm !== undefined, watch }, requests)));
      };
      return gather(take, loading, (message) => faults.push(message));
    });
    if (specs.length === 0) throw new UserError(faults.join(' '));
    if (faults.length > 0) editor.say(faults.join(' '), 'error');
    const followed = follow(editor, queue, await queue.submit(specs), faults, aftermath);
    if (editor.session) followed.catch((error: unknown) => editor.say(messageOf(error), 'error'));
    else await followed;
    if (!editor.session && editor.state.view.message?.tone === 'error')
      throw new UserError('Not every render succeeded.');
  } catch (error) {
    queue.close();
    throw error;
  }
}

/** A script needs no job for a render on its own machine. */
export async function renderInScript(
  editor: Editor,
  requests: readonly RenderRequest[],
  aftermath: AfterRender,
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
  await conclude(
    editor,
    requests.map(({ output }) => output),
    aftermath,
  );
}
