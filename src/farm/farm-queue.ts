// The queue of jobs on a farm. Each job is a BullMQ flow: a task for each part, under the task that joins them.
import { rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { FlowProducer, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { hiddenPathBeside } from '../base/draft-names.ts';
import { UserError } from '../base/errors.ts';
import { sumOf } from '../base/numbers.ts';
import type { JobQueue, JobView, QueueStatus } from '../jobs/job-queue.ts';
import { isAlive, newJobId } from '../jobs/job-queue.ts';
import type { JobSpec } from '../jobs/job-spec.ts';
import { shareOf } from '../render/parts.ts';
import { lengthOf, toSeconds } from '../time/flicks.ts';
import { perSecond, valueOfRatio } from '../time/rate.ts';
import type { FarmAddress } from './connection.ts';
import { addressOf, connect, explainFarmError, queueOptionsFor } from './connection.ts';
import { ExpectedOutputs } from './expected-outputs.ts';
import type { FarmTask, JobRecord, NodeRecord } from './farm-store.ts';
import { FarmStore, QUEUE } from './farm-store.ts';

const ATTEMPTS = 3;

/** Where a job's parts are kept. */
export function farmFolderOf(output: string, id: string): string {
  return hiddenPathBeside(output, `${id}.parts`);
}

function tasksOf({ id, round, parts, priority }: JobRecord) {
  const taskFor = (part?: number) => ({
    name: part === undefined ? 'join' : 'part',
    queueName: QUEUE,
    data: { job: id, round, part } satisfies FarmTask,
    opts: {
      jobId: `${id}-${round}-${part ?? 'join'}`,
      // BullMQ takes the lowest first. A job that needs only its join does not wait behind the next one's parts.
      priority: 2 * (10 - priority) - (part === undefined && parts.length > 0 ? 1 : 0),
      attempts: ATTEMPTS,
      backoff: { type: 'fixed', delay: 500 },
      removeOnComplete: true,
      removeOnFail: true,
      // A failure is recorded in the store, so the join still runs and finds that the job has ended.
      ...(part !== undefined && { removeDependencyOnFailure: true }),
    },
  });
  return { ...taskFor(), children: parts.map((_, index) => taskFor(index)) };
}

function viewOf(record: JobRecord, nodes: readonly NodeRecord[]): JobView {
  const { id, output, priority, submitted, parts, partNodes: makers, outcome: ending, frames, round } = record;
  const busy = ending
    ? []
    : nodes.filter((node) => isAlive(node) && node.task?.job === id && node.task.round === round);
  const states = parts.map(({ kind, share }, index) => {
    const [renderedBy, node] = [makers.get(String(index)), busy.find(({ task }) => task?.part === index)];
    const state = renderedBy !== undefined ? 'done' : node ? 'running' : 'waiting';
    return {
      kind,
      state,
      node: renderedBy ?? node?.name,
      made: share * (renderedBy !== undefined ? 1 : (node?.fraction ?? 0)),
    } as const;
  });
  const fraction =
    ending?.state === 'done'
      ? 1
      : parts.length > 0
        ? Math.min(
            0.999,
            sumOf(states, ({ made }) => made),
          )
        : (busy[0]?.fraction ?? 0);
  const fps = sumOf(busy, (node) => node.fps ?? 0) || undefined;
  const nodeErrors = [...record.declinedBy, ...record.errorsByNode].map(([node, text]) => `${node}: ${text}`);
  return {
    id,
    place: 'farm',
    output,
    state: ending?.state ?? (busy.length > 0 ? 'running' : 'waiting'),
    priority,
    submitted,
    fraction,
    fps,
    secondsLeft: fps && ((1 - fraction) * frames) / fps,
    segments: states.filter(({ kind }) => kind === 'video').map(({ state, node }) => ({ state, node })),
    report: ending?.state === 'done' ? ending.lines : [],
    errors: [...new Set([...(ending?.state === 'failed' ? ending.lines : []), ...nodeErrors])],
    ...(ending?.state === 'failed' && { errorCode: ending.code ?? 'failed' }),
    ...(ending?.written && { written: ending.written }),
  };
}

export class FarmQueue implements JobQueue {
  private readonly store: FarmStore;
  private readonly outputs = new ExpectedOutputs();

  private constructor(
    private readonly redis: Redis,
    private readonly address: FarmAddress,
  ) {
    this.store = new FarmStore(redis);
  }

  static async open(url: string): Promise<FarmQueue> {
    const address = addressOf(url);
    return new FarmQueue(await connect(address), address);
  }

  submit(specs: readonly JobSpec[]): Promise<string[]> {
    return this.attempt(async () => {
      const ids: string[] = [];
      try {
        for (const spec of specs) {
          const id = newJobId();
          ids.push(id);
          await this.add(id, spec);
        }
      } catch (error) {
        // The submitter gets an error and no ids, so none of its jobs may remain.
        await Promise.allSettled(ids.map((id) => this.store.remove(id)));
        throw error;
      }
      return ids;
    });
  }

  status(ids?: readonly string[]): Promise<QueueStatus> {
    return this.attempt(async () => {
      const [records, nodes] = await Promise.all([this.store.jobs(ids), this.store.nodes()]);
      for (const id of ids ?? []) if (!records.some((record) => record.id === id)) this.discardPartsOfLost(id);
      return {
        jobs: records.map((record) => this.outputs.verify(viewOf(record, nodes))),
        nodes: nodes.map(({ name, cores, load, silentSeconds, task, fps }) => ({
          name,
          cores,
          load,
          silentSeconds,
          job: task?.job,
          fps,
        })),
      };
    });
  }

  thumbnail(id: string): Promise<Buffer | undefined> {
    return this.attempt(() => this.store.thumbnail(id));
  }

  /** Cancels a job. Its tasks stay in the queue, and the node that takes one finds that the job has ended. */
  cancel(id: string): Promise<void> {
    return this.attempt(async () => {
      const record = await this.store.job(id);
      if (record) await this.store.end({ job: id, round: record.round }, { state: 'cancelled', lines: [] });
    });
  }

  /** Starts a job again. Parts that are already on the disk are reused. */
  retry(id: string): Promise<void> {
    return this.attempt(async () => {
      await this.store.startRound(id);
      await this.enqueue(id).catch(async (error: unknown) => {
        // With no tasks in the queue, the job would wait for ever.
        await this.cancel(id);
        throw error;
      });
    });
  }

  prioritise(id: string, priority: number): Promise<void> {
    return this.attempt(async () => {
      await this.store.setPriority(id, priority);
      const record = await this.store.job(id);
      if (!record) return;
      const queue = new Queue(QUEUE, queueOptionsFor(this.redis)).on('error', () => {});
      const flow = tasksOf(record);
      for (const { opts } of [flow, ...flow.children])
        await (await queue.getJob(opts.jobId))?.changePriority({ priority: opts.priority }).catch(() => {});
      await queue.close();
    });
  }

  remove(id: string): Promise<void> {
    return this.attempt(async () => {
      const record = await this.store.job(id);
      if (record && /^[\da-f]{6}$/.test(id)) rmSync(farmFolderOf(record.output, id), { recursive: true, force: true });
      await this.store.remove(id);
    });
  }

  close(): void {
    this.redis.disconnect();
  }

  /** Once Redis has lost a job, only its submitter still knows where its parts are. */
  private discardPartsOfLost(id: string): void {
    const output = this.outputs.outputOf(id);
    if (output !== undefined)
      void rm(farmFolderOf(output, id), { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }

  private async add(id: string, spec: JobSpec): Promise<void> {
    const { output, range, preset } = spec.request;
    const parts = spec.farm?.parts ?? [];
    const rate = preset.shape?.rate ?? spec.farm?.frameRate ?? perSecond(1);
    const frames = toSeconds(lengthOf(range)) * valueOfRatio(rate);
    this.outputs.expect(id, spec);
    await this.store.add(id, spec, {
      output,
      frames,
      parts: parts.map((part) => ({ kind: part.kind, share: shareOf(part, parts) })),
    });
    await this.enqueue(id);
    await this.store.publish(id);
  }

  private async enqueue(id: string): Promise<void> {
    const record = await this.store.job(id);
    const producer = new FlowProducer(queueOptionsFor(this.redis)).on('error', () => {});
    try {
      if (!record) throw new UserError(`The farm at ${this.address.name} has lost job ${id}; submit it again.`);
      await producer.add(tasksOf(record));
    } finally {
      await producer.close().catch(() => {});
    }
  }

  private async attempt<T>(calls: () => Promise<T>): Promise<T> {
    try {
      return await calls();
    } catch (error) {
      throw error instanceof UserError
        ? error
        : explainFarmError(this.address, this.redis.status === 'ready' ? error : new Error('the connection is lost'));
    }
  }
}
