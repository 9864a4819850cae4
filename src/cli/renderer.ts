// Runs renders directly or submits them as jobs. The render, batch and watch subcommands share this.
import { Cancelled, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { capitalised, pluralise } from '../base/words.ts';
import { withShortPaths } from '../engine/failure.ts';
import { LocalEngine } from '../engine/local.ts';
import type { JobQueue, QueueStatus } from '../jobs/job-queue.ts';
import { followJobs, isActive, progressOf } from '../jobs/job-queue.ts';
import type { JobSpec } from '../jobs/job-spec.ts';
import type { RenderOptions } from '../render/options/schema.ts';
import { readRenderOptions } from '../render/options/render-options.ts';
import { checkOutput } from '../render/output/outputs.ts';
import { render } from '../render/render.ts';
import type { RenderRequest } from '../render/render-request.ts';
import { BELL } from '../terminal/terminal.ts';
import { print, type Status, withStatus } from './console.ts';

export interface DispatchFlags {
  readonly detach?: boolean;
  readonly farm?: string;
  readonly bell?: boolean;
}

type Flags = Readonly<Record<string, unknown>>;

/** Commander keeps `--no-audio` as `audio: false`. */
export function renderOptionsOfFlags(flags: Flags): RenderOptions {
  const negated = Object.entries(flags).flatMap(([name, value]) =>
    value === false ? [[`no${capitalised(name)}`, true]] : [],
  );
  return readRenderOptions({ ...flags, ...Object.fromEntries(negated) });
}

export function checkNotTerminal(output: string): void {
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; pipe it into a player or a file.');
}

/** The `--farm` flag for a command that we suggest to the user, without the password. */
function farmFlagOf({ farm }: DispatchFlags): string {
  if (farm === undefined || farm === process.env.CUTTY_FARM) return '';
  const url = new URL(farm);
  url.password = '';
  return ` --farm '${url.href.replaceAll("'", '%27')}'`;
}

/** Runs renders in this process, or collects them as jobs for `--detach` or `--farm`. */
export class Renderer {
  readonly engine = new LocalEngine();
  failures = 0;
  private readonly specs: JobSpec[] = [];
  private queue: JobQueue | undefined;

  constructor(
    private readonly status: Status,
    private readonly flags: DispatchFlags,
  ) {
    if (flags.detach && flags.bell) throw new UsageError('A detached render has no terminal to ring.');
  }

  /** Opens the queue that jobs go to; undefined if renders run in this process. */
  async connect(): Promise<JobQueue | undefined> {
    const { detach, farm } = this.flags;
    if (detach || farm !== undefined) this.queue ??= await (await import('../farm/dispatch.ts')).openQueue(farm);
    return this.queue;
  }

  /** Runs the renders now or, if there is a queue, prepares jobs for `finish` to submit. */
  async add(requests: readonly RenderRequest[]): Promise<void> {
    const { engine, status } = this;
    const queue = await this.connect();
    if (queue) {
      const { jobSpecsFor: ordersFor } = await import('../farm/dispatch.ts');
      this.specs.push(
        ...(await ordersFor(
          { engine, queue: queue, isFarm: this.flags.farm !== undefined, watch: status.watchRender() },
          requests,
        )),
      );
      return;
    }
    requests.forEach(checkOutput);
    for (const request of requests) {
      const { summary, account, notices } = await render(engine, request, status.watchRender());
      this.report([summary, ...account, ...notices]);
    }
  }

  fail(message: string): void {
    this.failures++;
    this.status.tell(`cutty: ${message}`);
  }

  async finish(): Promise<void> {
    const { queue, status } = this;
    const specs = this.specs.splice(0);
    if (!queue || specs.length === 0) return;
    const ids = await queue.submit(specs);
    if (this.flags.detach) {
      status.tell(`Started ${pluralise(ids.length, 'job')}; follow with: cutty jobs --watch${farmFlagOf(this.flags)}`);
      return print(...ids);
    }
    const printed = new Set<string>();
    const listen = (survey: QueueStatus | Error): void => {
      const news =
        survey instanceof Error ? [survey.message] : survey.jobs.filter(isActive).flatMap(({ errors }) => errors);
      status.warn(news.filter((line) => !printed.has(line) && printed.add(line)));
      if (!(survey instanceof Error)) status.show(progressOf(survey).title, progressOf(survey));
    };
    const ended = await followJobs(queue, ids, listen, status.signal).catch((error: unknown) => {
      if (error instanceof Cancelled)
        error.message = `The farm goes on; to stop it: cutty jobs cancel ${ids[0]}${farmFlagOf(this.flags)}`;
      throw error;
    });
    for (const { state, output, report, errors } of ended) {
      if (state === 'done') this.report(report.map(withShortPaths));
      else
        this.fail(
          [`The job for ${shortPath(output)} ${state === 'failed' ? 'failed' : 'was cancelled'}.`, ...errors].join(' '),
        );
    }
  }

  close(): void {
    this.queue?.close();
    if (this.flags.bell) process.stderr.write(BELL);
  }

  private report([summary = '', ...details]: readonly string[]): void {
    this.status.tell(summary, ...details.map((line) => `  ${line}`));
  }
}

export function withRenderer(
  flags: DispatchFlags,
  work: (renderer: Renderer, status: Status) => Promise<void>,
): Promise<void> {
  return withStatus(async (status) => {
    const renderer = new Renderer(status, flags);
    try {
      await work(renderer, status);
      await renderer.finish();
      if (renderer.failures > 0) process.exitCode = 1;
    } finally {
      renderer.close();
    }
  });
}
