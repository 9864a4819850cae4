// What render, batch and watch share.
import { Cancelled, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { capitalised, counted } from '../base/words.ts';
import { withShortPaths } from '../engine/failure.ts';
import { LocalEngine } from '../engine/local.ts';
import type { JobBoard, JobSurvey } from '../jobs/board.ts';
import { followJobs, isUnderWay, progressOf } from '../jobs/board.ts';
import type { Order } from '../jobs/order.ts';
import type { RenderRequest } from '../render/job.ts';
import { checkOutput } from '../render/outputs.ts';
import { render } from '../render/render.ts';
import type { RenderWish } from '../render/wish.ts';
import { wishIn } from '../render/wish.ts';
import { BELL } from '../terminal/terminal.ts';
import { print, type Status, withStatus } from './console.ts';

export interface Placing {
  readonly detach?: boolean;
  readonly farm?: string;
  readonly bell?: boolean;
}

type Flags = Readonly<Record<string, unknown>>;

/** Commander keeps `--no-audio` as `audio: false`. */
export function wishOfFlags(flags: Flags): RenderWish {
  const negated = Object.entries(flags).flatMap(([name, value]) =>
    value === false ? [[`no${capitalised(name)}`, true]] : [],
  );
  return wishIn({ ...flags, ...Object.fromEntries(negated) });
}

export function checkNotTerminal(output: string): void {
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; pipe it into a player or a file.');
}

/** For a command that the user may paste. */
function farmFlagOf({ farm }: Placing): string {
  if (farm === undefined || farm === process.env.CUTTY_FARM) return '';
  const url = new URL(farm);
  url.password = '';
  return ` --farm '${url.href.replaceAll("'", '%27')}'`;
}

/** Renders here and now, or as jobs. */
export class Renderer {
  readonly engine = new LocalEngine();
  failures = 0;
  private readonly orders: Order[] = [];
  private board: JobBoard | undefined;

  constructor(
    private readonly status: Status,
    private readonly placing: Placing,
  ) {
    if (placing.detach && placing.bell) throw new UsageError('A detached render has no terminal to ring.');
  }

  /** The board that jobs go to, if any do. */
  async reach(): Promise<JobBoard | undefined> {
    const { detach, farm } = this.placing;
    if (detach || farm !== undefined) this.board ??= await (await import('../farm/dispatch.ts')).openBoard(farm);
    return this.board;
  }

  /** Jobs are only made ready; `finish` starts them. */
  async take(requests: readonly RenderRequest[]): Promise<void> {
    const { engine, status } = this;
    const board = await this.reach();
    if (board) {
      const { ordersFor } = await import('../farm/dispatch.ts');
      this.orders.push(
        ...(await ordersFor(
          { engine, board, isFarm: this.placing.farm !== undefined, watch: status.watchRender() },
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
    const { board, status } = this;
    const orders = this.orders.splice(0);
    if (!board || orders.length === 0) return;
    const ids = await board.submit(orders);
    if (this.placing.detach) {
      status.tell(`Started ${counted(ids.length, 'job')}; follow with: cutty jobs --watch${farmFlagOf(this.placing)}`);
      return print(...ids);
    }
    const told = new Set<string>();
    const listen = (survey: JobSurvey | Error): void => {
      const news =
        survey instanceof Error ? [survey.message] : survey.jobs.filter(isUnderWay).flatMap(({ errors }) => errors);
      status.warn(news.filter((line) => !told.has(line) && told.add(line)));
      if (!(survey instanceof Error)) status.show(progressOf(survey).title, progressOf(survey));
    };
    const ended = await followJobs(board, ids, listen, status.signal).catch((error: unknown) => {
      if (error instanceof Cancelled)
        error.message = `The farm goes on; to stop it: cutty jobs cancel ${ids[0]}${farmFlagOf(this.placing)}`;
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
    this.board?.close();
    if (this.placing.bell) process.stderr.write(BELL);
  }

  private report([summary = '', ...details]: readonly string[]): void {
    this.status.tell(summary, ...details.map((line) => `  ${line}`));
  }
}

export function withRenderer(
  placing: Placing,
  work: (renderer: Renderer, status: Status) => Promise<void>,
): Promise<void> {
  return withStatus(async (status) => {
    const renderer = new Renderer(status, placing);
    try {
      await work(renderer, status);
      await renderer.finish();
      if (renderer.failures > 0) process.exitCode = 1;
    } finally {
      renderer.close();
    }
  });
}
