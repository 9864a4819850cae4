// Runs renders directly, or submits them as jobs. `render`, batches and watched folders share this.
import { Cancelled, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { withShortPaths } from '../engine/failure.ts';
import type { JobQueue, QueueStatus } from '../jobs/job-queue.ts';
import { followJobs, isActive, progressOf } from '../jobs/job-queue.ts';
import type { JobSpec } from '../jobs/job-spec.ts';
import { checkOutput } from '../render/output/outputs.ts';
import { render } from '../render/render.ts';
import type { RenderRequest } from '../render/render-request.ts';
import { lengthOf, toSeconds } from '../time/flicks.ts';
import type { Call } from './call.ts';
import { renderedFileOf } from './results.ts';
import type { RenderedFile } from './types.ts';

export interface DispatchOptions {
  readonly detach?: boolean | undefined;
  readonly farm?: string | undefined;
}

/** The `--farm` flag for a command that we suggest to the user, without the password. */
export function farmFlagOf({ farm }: DispatchOptions): string {
  if (farm === undefined || farm === process.env.CUTTY_FARM) return '';
  const url = new URL(farm);
  url.password = '';
  return ` --farm '${url.href.replaceAll("'", '%27')}'`;
}

export class Renderer {
  private readonly specs: JobSpec[] = [];
  private queue: JobQueue | undefined;

  constructor(
    private readonly call: Call,
    private readonly options: DispatchOptions,
    private readonly onOutput: (file: RenderedFile) => void,
  ) {}

  /** Opens the queue that jobs go to; undefined if renders run directly. */
  async connect(): Promise<JobQueue | undefined> {
    const { detach, farm } = this.options;
    if (detach || farm !== undefined) this.queue ??= await (await import('../farm/dispatch.ts')).openQueue(farm);
    return this.queue;
  }

  /** Runs the renders now or, if there is a queue, prepares jobs for `finish` to submit. */
  async add(requests: readonly RenderRequest[]): Promise<void> {
    const { call } = this;
    const queue = await this.connect();
    if (queue) {
      const { jobSpecsFor } = await import('../farm/dispatch.ts');
      const isFarm = this.options.farm !== undefined;
      this.specs.push(
        ...(await jobSpecsFor({ engine: call.engine, queue, isFarm, watch: call.watchRender() }, requests)),
      );
      return;
    }
    requests.forEach(checkOutput);
    for (const request of requests) {
      const outcome = await render(call.engine, request, call.watchRender());
      this.onOutput(renderedFileOf(request, outcome, [outcome.summary]));
    }
  }

  /** Submits the jobs, and waits for them unless they are detached. There is an error for each that has failed. */
  async finish(): Promise<{ jobs: string[]; failures: UserError[] }> {
    const { queue, call } = this;
    const specs = this.specs.splice(0);
    const failures: UserError[] = [];
    if (!queue || specs.length === 0) return { jobs: [], failures };
    const jobs = await queue.submit(specs);
    if (this.options.detach) return { jobs, failures };

    const warned = new Set<string>();
    const listen = (status: QueueStatus | Error): void => {
      const news =
        status instanceof Error ? [status.message] : status.jobs.filter(isActive).flatMap(({ errors }) => errors);
      call.warn(news.filter((line) => !warned.has(line) && warned.add(line)));
      if (!(status instanceof Error)) call.show('rendering', progressOf(status).title, progressOf(status));
    };
    const ended = await followJobs(queue, jobs, listen, call.signal).catch((error: unknown) => {
      if (error instanceof Cancelled)
        error.message = `The farm is still rendering; to stop it: cutty jobs cancel ${jobs[0]}${farmFlagOf(this.options)}`;
      throw error;
    });
    for (const { id, state, output, report, errors, errorCode = 'cancelled', written } of ended) {
      const range = specs[jobs.indexOf(id)]?.request.range;
      const duration = range ? toSeconds(lengthOf(range)) : 0;
      const fate = state === 'failed' ? 'failed' : 'was cancelled';
      const sentences = [`The job for ${shortPath(output)} ${fate}.`, ...errors];
      if (state !== 'done') failures.push(new UserError(sentences.join(' '), { code: errorCode }));
      else
        this.onOutput({ output, duration, streams: [], notices: [], ...written, report: report.map(withShortPaths) });
    }
    return { jobs, failures };
  }

  close(): void {
    this.queue?.close();
  }
}
