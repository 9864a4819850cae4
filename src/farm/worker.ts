// A node of the farm: takes tasks from the queue, and reports its progress.

import { existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, type Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { Cancelled, errorCodeOf, messageOf, UserError } from '../base/errors.ts';
import { isAlive } from '../jobs/job-queue.ts';
import type { FarmAddress } from './connection.ts';
import { explainFarmError, FarmRefused, isErrorReply, queueOptionsFor } from './connection.ts';
import type { FarmTask, JobRecord } from './farm-store.ts';
import { FarmStore, QUEUE, taskSchema } from './farm-store.ts';
import type { PathSandbox } from './path-sandbox.ts';
import { NodeUnsuitable, TaskRunner } from './task-runner.ts';

const HEARTBEAT_MS = 1000;
const RATE_MEMORY_MS = 6000;
/** A task that this node cannot do is delayed for this long, so that another node takes it. */
const DECLINE_DELAY_MS = 1500;
/** An engine that is silent for this many times `patienceMs` counts as hung. */
const HANG_FACTOR = 10;
const MAX_STALLS = 10;

export interface WorkerSettings {
  readonly name: string;
  readonly sandbox: PathSandbox;
  /** How long a silent node keeps its task. */
  readonly patienceMs: number;
  readonly log: (line: string) => void;
  /** Called if Redis refuses something that the work needs, so that the worker cannot go on. */
  readonly onRefusal: (error: UserError) => void;
}

interface CurrentTask {
  /** The task's id in BullMQ. */
  readonly id: string | undefined;
  readonly task: FarmTask;
  readonly controller: AbortController;
  readonly hangsAfterMs: number;
  fraction: number;
  frames: number;
  heardAt: number;
  hung?: boolean;
}

export class FarmWorker {
  private readonly store: FarmStore;
  private readonly runner: TaskRunner;
  private readonly worker: Worker;
  private timer: NodeJS.Timeout | undefined;
  private lastError: string | undefined;
  private current: CurrentTask | undefined;
  private beating: Promise<void> | undefined;
  private isLeaving = false;
  /** The number of frames that this node has rendered, and that count at the last few heartbeats. */
  private frames = 0;
  private counts: { at: number; frames: number }[] = [];

  constructor(
    private readonly redis: Redis,
    private readonly address: FarmAddress,
    private readonly settings: WorkerSettings,
  ) {
    const { name, patienceMs, log } = settings;
    this.store = new FarmStore(redis);
    this.runner = new TaskRunner(settings.sandbox, this.store);
    this.worker = new Worker(QUEUE, (job, token) => this.process(job, token ?? ''), {
      ...queueOptionsFor(redis),
      autorun: false,
      name,
      lockDuration: patienceMs,
      stalledInterval: patienceMs / 2,
      maxStalledCount: MAX_STALLS,
      runRetryDelay: 1000,
    });
    this.worker.on('error', (error) => this.onQueueError(error));
    this.worker.on('failed', (job, error) => void this.noteFailure(job, error).catch(() => {}));
    this.worker.on(
      'lockRenewalFailed',
      (ids) => ids.includes(this.current?.id ?? '') && this.current?.controller.abort(),
    );
    let isLost = false;
    redis.on('close', () => {
      if (!isLost && !this.isLeaving) log(`Lost the farm at ${address.name}; waiting for it.`);
      isLost = true;
    });
    redis.on('ready', () => {
      log(`The farm at ${address.name} is back.`);
      isLost = false;
    });
  }

  /** Tries each kind of command that the work needs, so that a refusal is known before any task is taken. */
  async start(): Promise<void> {
    const { redis, store, worker } = this;
    const probeKey = worker.toKey('probe');
    try {
      await worker.waitUntilReady();
      await store.nodes();
      await redis.eval('return redis.call("exists", KEYS[1])', 1, probeKey);
      // Redis 5 takes only whole seconds, and says so, only in words, after it has checked the permission.
      await redis
        .bzpopmin(probeKey, 0.01)
        .catch((error: unknown) => /timeout/.test(messageOf(error)) || Promise.reject(error));
      await store.setHeartbeat(this.settings.name, { cores: availableParallelism(), load: loadavg()[0] ?? 0 });
    } catch (error) {
      throw explainFarmError(this.address, error);
    }
    if (this.isLeaving) return;
    this.timer = setInterval(() => this.sendHeartbeat(), HEARTBEAT_MS);
    worker.run().catch((error: Error) => this.settings.onRefusal(explainFarmError(this.address, error)));
  }

  /** BullMQ waits out a lost connection, but after an error reply it asks again at once, without end. */
  private onQueueError(error: Error): void {
    if (!isErrorReply(error) || this.isLeaving || this.worker.isPaused()) return;
    const explained = explainFarmError(this.address, error);
    void this.worker.pause(true);
    if (explained instanceof FarmRefused) {
      this.settings.onRefusal(explained);
      return;
    }
    if (explained.message !== this.lastError) this.settings.log(`${explained.message} Trying again.`);
    this.lastError = explained.message;
    setTimeout(() => this.isLeaving || void this.worker.resume(), HEARTBEAT_MS).unref();
  }

  /** Stops the worker, and returns its current task to the queue. */
  async leave(): Promise<void> {
    this.isLeaving = true;
    clearInterval(this.timer);
    this.current?.controller.abort();
    const left = this.worker.close().then(() => this.store.setHeartbeat(this.settings.name, undefined));
    await Promise.race([left.catch(() => {}), sleep(5 * HEARTBEAT_MS, undefined, { ref: false })]);
    this.runner.close();
    this.redis.disconnect();
  }

  /** Measures frames a second across tasks, since one task may be shorter than a heartbeat. */
  private measureRate(): number | undefined {
    const now = { at: performance.now(), frames: this.frames };
    this.counts = [...this.counts.filter(({ at }) => this.current && now.at - at < RATE_MEMORY_MS), now];
    const [oldest = now] = this.counts;
    return now.at - oldest.at < HEARTBEAT_MS / 2
      ? undefined
      : (1000 * (now.frames - oldest.frames)) / (now.at - oldest.at);
  }

  private sendHeartbeat(): void {
    const { current, store, runner } = this;
    if (current && performance.now() - current.heardAt > current.hangsAfterMs) {
      current.hung = true;
      runner.stopEngine();
    }
    const fps = this.measureRate();
    const send = async (): Promise<void> => {
      await store.setHeartbeat(this.settings.name, {
        cores: availableParallelism(),
        load: loadavg()[0] ?? 0,
        task: current?.task,
        fraction: current?.fraction,
        fps,
      });
      if (!current) return;
      if (!(await store.isPending(current.task))) current.controller.abort();
      if (!existsSync(runner.thumbnailPath)) return;
      const jpeg = readFileSync(runner.thumbnailPath);
      rmSync(runner.thumbnailPath);
      await store.setThumbnail(current.task.job, jpeg);
    };
    // While Redis is unreachable, heartbeats must not pile up.
    this.beating ??= send()
      .catch(() => {})
      .finally(() => {
        this.beating = undefined;
      });
  }

  private async process(job: Job, token: string): Promise<void> {
    const task = taskSchema.safeParse(job.data).data;
    if (!task) return this.settings.log('Passed over a task that is not one of ours.');
    try {
      if (await this.store.isPending(task)) await this.runTask(task, job, token);
    } catch (error) {
      if (error instanceof NodeUnsuitable) await this.decline(task, error);
      if (await this.store.isPending(task)) {
        if (!(error instanceof NodeUnsuitable || error instanceof Cancelled)) throw error;
        await this.handBack(job, token, error instanceof NodeUnsuitable);
        throw new DelayedError();
      }
    }
    const record = await this.store.job(task.job);
    if (record?.outcome && record.outcome.state !== 'failed') this.runner.discard(record);
  }

  private async runTask(task: FarmTask, job: Job, token: string): Promise<void> {
    const {
      store,
      settings: { name, patienceMs, log },
    } = this;
    const controller = new AbortController();
    // Some effects analyse a long range before their first frame, so each attempt waits longer.
    const hangsAfterMs = HANG_FACTOR * patienceMs * 4 ** job.attemptsMade;
    const current: CurrentTask = {
      id: job.id,
      task,
      controller,
      hangsAfterMs,
      fraction: 0,
      frames: 0,
      heardAt: performance.now(),
    };
    const startedAt = current.heardAt;
    this.current = current;
    this.sendHeartbeat();
    try {
      const outcome = await this.runner.run(task, {
        signal: controller.signal,
        onProgress: (fraction, frames) => {
          this.frames += Math.max(0, frames - current.frames);
          Object.assign(current, { fraction, frames, heardAt: performance.now() });
        },
        async confirm() {
          if (!(await job.extendLock(token, patienceMs)) || !(await store.isPending(task))) throw new Cancelled();
        },
      });
      if (outcome) await store.end(task, outcome);
      else await store.record(task, 'maker', task.part ?? 0, name);
      log(
        `${task.job}: ${outcome?.lines[0] ?? `part ${(task.part ?? 0) + 1}`}, in ${((performance.now() - startedAt) / 1000).toFixed(1)} s`,
      );
    } catch (error) {
      throw current.hung
        ? new UserError(`The engine made no progress for ${Math.round(hangsAfterMs / 1000)} s.`)
        : error;
    } finally {
      this.current = undefined;
    }
  }

  /**
   * Returns a task to the queue. After declining one, the node pauses so that another takes it, unless other jobs may
   * be waiting.
   */
  private async handBack(job: Job, token: string, isDeclined: boolean): Promise<void> {
    const mayHelp = ({ outcome, declinedBy }: JobRecord): boolean => !outcome && !declinedBy.has(this.settings.name);
    const looksFurther = isDeclined && (await this.store.jobs()).some(mayHelp);
    await job.moveToDelayed(Date.now() + (looksFurther ? DECLINE_DELAY_MS : 0), token);
    if (isDeclined) await sleep(looksFurther ? DECLINE_DELAY_MS / 10 : DECLINE_DELAY_MS);
  }

  /** Records that this node cannot do a job. The job fails once every live node has declined it. */
  private async decline(task: FarmTask, { message, code }: NodeUnsuitable): Promise<void> {
    const {
      store,
      settings: { name, log },
    } = this;
    if (!(await store.job(task.job))?.declinedBy.has(name)) log(`${task.job}: cannot be done here. ${message}`);
    await store.record(task, 'unfit', name, message);
    const [record, nodes] = await Promise.all([store.job(task.job), store.nodes()]);
    if (nodes.filter(isAlive).every((node) => record?.declinedBy.has(node.name)))
      await store.end(task, { state: 'failed', lines: ['No node can do this job.'], code });
  }

  private async noteFailure(job: Job | undefined, error: Error): Promise<void> {
    const { message } = error;
    const { name, log } = this.settings;
    const task = taskSchema.safeParse(job?.data).data;
    if (!job || !task) return;
    log(`${task.job}: ${message}`);
    await this.store.record(task, 'fault', name, message);
    if (job.finishedOn)
      await this.store.end(task, { state: 'failed', lines: [`${name}: ${message}`], code: errorCodeOf(error) });
  }
}
