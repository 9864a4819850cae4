// What a farm keeps in Redis beside BullMQ's queue: each job's spec and status, and each node's heartbeat. A retry
// starts a new round, and reports about an older round are ignored.
import type { ChainableCommander, Redis } from 'ioredis';
import { z } from 'zod';
import { ERROR_CODES } from '../base/errors.ts';
import { DEFAULT_PRIORITY, JOB_RETENTION_MS } from '../jobs/job-queue.ts';
import type { JobSpec } from '../jobs/job-spec.ts';
import { parseJobSpec } from '../jobs/job-spec.ts';
import { parsedJson } from '../jobs/json.ts';
import type { OutputFacts } from '../render/output-facts.ts';

export const QUEUE = 'cutty';
const JOBS = 'cutty:jobs';
const NODES = 'cutty:nodes';
const NODE_RETENTION_SECONDS = 3600;
const UNPUBLISHED_MS = 60_000;

export const taskSchema = z.object({
  job: z.string().regex(/^[\da-f]{6}$/),
  round: z.int(),
  part: z.int().min(0).optional(),
});
/** One unit of work on a job: rendering a part or, without `part`, making the final output. */
export type FarmTask = z.output<typeof taskSchema>;

const jobInfoSchema = z.object({
  output: z.string(),
  submitted: z.number(),
  frames: z.number(),
  parts: z.array(z.object({ kind: z.enum(['video', 'audio']), share: z.number() })),
});
const writtenSchema: z.ZodType<OutputFacts> = z.object({
  frames: z.number().optional(),
  bytes: z.number().optional(),
  streams: z.array(
    z.object({
      kind: z.enum(['video', 'audio', 'subtitle', 'other']),
      codec: z.string(),
      copiedSeconds: z.number(),
      copied: z.array(z.object({ start: z.number(), end: z.number() })),
      lossless: z.boolean(),
      reason: z.string().optional(),
      loudness: z.number().optional(),
      truePeak: z.number().optional(),
    }),
  ),
  notices: z.array(z.string()),
});
// A worker of another version may leave out the code and the facts, or write ones that we do not know.
const outcomeSchema = z.object({
  state: z.enum(['done', 'failed', 'cancelled']),
  lines: z.array(z.string()),
  code: z.enum(ERROR_CODES).optional().catch(undefined),
  written: writtenSchema.optional().catch(undefined),
});
const heartbeatSchema = z.object({
  at: z.number(),
  cores: z.number(),
  load: z.number(),
  task: taskSchema.optional(),
  fraction: z.number().optional(),
  fps: z.number().optional(),
});

export type JobOutcome = z.output<typeof outcomeSchema>;
export type Heartbeat = Omit<z.output<typeof heartbeatSchema>, 'at'>;
export type NodeRecord = Heartbeat & { readonly name: string; readonly silentSeconds: number };

export interface JobRecord extends z.output<typeof jobInfoSchema> {
  readonly id: string;
  readonly round: number;
  readonly priority: number;
  readonly outcome: JobOutcome | undefined;
  /** The node that made each part, by its index. */
  readonly partNodes: ReadonlyMap<string, string>;
  /** By node name: why the node cannot do this job at all, and the last error that it had. */
  readonly declinedBy: ReadonlyMap<string, string>;
  readonly errorsByNode: ReadonlyMap<string, string>;
}

function keyOf(id: string, what = 'news'): string {
  return `cutty:job:${id}:${what}`;
}

export class FarmStore {
  constructor(private readonly redis: Redis) {}

  /** The time by Redis's clock, since the nodes' clocks may differ. */
  private async now(): Promise<number> {
    const [seconds, micro] = await this.redis.time();
    return Number(seconds) * 1000 + Number(micro) / 1000;
  }

  async add(id: string, spec: JobSpec, info: Omit<z.output<typeof jobInfoSchema>, 'submitted'>): Promise<void> {
    const fields = {
      facts: JSON.stringify({ ...info, submitted: await this.now() }),
      round: 0,
      priority: spec.request.priority ?? DEFAULT_PRIORITY,
    };
    await this.commit(
      this.redis
        .multi()
        .set(keyOf(id, 'order'), JSON.stringify(spec), 'PX', UNPUBLISHED_MS)
        .hset(keyOf(id), fields)
        .pexpire(keyOf(id), UNPUBLISHED_MS),
    );
  }

  /** Lists a job whose tasks are queued. Until then it is unlisted and expires, so a broken submission leaves nothing. */
  async publish(id: string): Promise<void> {
    await this.commit(this.redis.multi().sadd(JOBS, id).persist(keyOf(id)).persist(keyOf(id, 'order')));
  }

  /** Redis reports a command that fails within a transaction as a result, and not as an error. */
  private async commit(steps: ChainableCommander): Promise<void> {
    const failure = (await steps.exec())?.find(([error]) => error)?.[0];
    if (failure) throw failure;
  }

  async spec(id: string): Promise<JobSpec> {
    return parseJobSpec((await this.redis.get(keyOf(id, 'order'))) ?? '');
  }

  async job(id: string): Promise<JobRecord | undefined> {
    const fields = await this.redis.hgetall(keyOf(id));
    const info = parsedJson(fields.facts, jobInfoSchema);
    const round = Number(fields.round);
    const under = (name: string): Map<string, string> => {
      const prefix = `${round} ${name} `;
      return new Map(
        Object.entries(fields).flatMap(([field, value]) =>
          field.startsWith(prefix) ? [[field.slice(prefix.length), value]] : [],
        ),
      );
    };
    return (
      info && {
        ...info,
        id,
        round,
        priority: Number(fields.priority) || DEFAULT_PRIORITY,
        outcome: parsedJson(fields[`${round} ending`], outcomeSchema),
        partNodes: under('maker'),
        declinedBy: under('unfit'),
        errorsByNode: under('fault'),
      }
    );
  }

  async jobs(ids?: readonly string[]): Promise<JobRecord[]> {
    const wanted = ids ?? (await this.redis.smembers(JOBS));
    const records = await Promise.all(wanted.map((id) => this.job(id)));
    const expired = wanted.filter((_, index) => !records[index]);
    if (!ids && expired.length > 0) await this.redis.srem(JOBS, expired);
    return records.filter((record) => record !== undefined);
  }

  /** Whether the task is still to be done. */
  async isPending({ job, round }: FarmTask): Promise<boolean> {
    const [current, outcome] = await this.redis.hmget(keyOf(job), 'round', `${round} ending`);
    return current === String(round) && outcome === null;
  }

  async record(
    { job, round }: FarmTask,
    what: 'maker' | 'unfit' | 'fault',
    subject: string | number,
    text: string,
  ): Promise<void> {
    if (await this.redis.exists(keyOf(job))) await this.redis.hset(keyOf(job), `${round} ${what} ${subject}`, text);
  }

  /** Records how a job ended. If several nodes report this for one round, the first report counts. */
  async end(task: FarmTask, outcome: JobOutcome): Promise<void> {
    if (!(await this.isPending(task))) return;
    const { job, round } = task;
    const steps = this.redis.multi().hsetnx(keyOf(job), `${round} ending`, JSON.stringify(outcome));
    await steps.pexpire(keyOf(job), JOB_RETENTION_MS).pexpire(keyOf(job, 'order'), JOB_RETENTION_MS).exec();
  }

  async startRound(id: string): Promise<void> {
    await this.redis.multi().persist(keyOf(id)).persist(keyOf(id, 'order')).hincrby(keyOf(id), 'round', 1).exec();
  }

  async setPriority(id: string, priority: number): Promise<void> {
    await this.redis.hset(keyOf(id), 'priority', priority);
  }

  async remove(id: string): Promise<void> {
    await this.redis.multi().srem(JOBS, id).del(keyOf(id), keyOf(id, 'order'), keyOf(id, 'glimpse')).exec();
  }

  async setThumbnail(id: string, jpeg: Buffer): Promise<void> {
    await this.redis.set(keyOf(id, 'glimpse'), jpeg, 'PX', JOB_RETENTION_MS);
  }

  async thumbnail(id: string): Promise<Buffer | undefined> {
    return (await this.redis.getBuffer(keyOf(id, 'glimpse'))) ?? undefined;
  }

  /** Records a node's heartbeat. Without a heartbeat, removes the node from the list. */
  async setHeartbeat(name: string, heartbeat: Heartbeat | undefined): Promise<void> {
    if (heartbeat) await this.redis.hset(NODES, name, JSON.stringify({ ...heartbeat, at: await this.now() }));
    else await this.redis.hdel(NODES, name);
  }

  async nodes(): Promise<NodeRecord[]> {
    const [fields, now] = await Promise.all([this.redis.hgetall(NODES), this.now()]);
    const nodes = Object.entries(fields).flatMap(([name, text]) => {
      const heartbeat = parsedJson(text, heartbeatSchema);
      return heartbeat ? [{ ...heartbeat, name, silentSeconds: Math.max(0, (now - heartbeat.at) / 1000) }] : [];
    });
    for (const { name, silentSeconds } of nodes)
      if (silentSeconds > NODE_RETENTION_SECONDS) await this.setHeartbeat(name, undefined);
    return nodes.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  }
}
