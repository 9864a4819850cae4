// The interface to background renders, which is the same on this machine and on a farm, and helpers for watching them.
import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cancelled, type ErrorCode, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import type { OutputFacts } from '../render/output-facts.ts';
import type { Progress } from '../render/progress.ts';
import { describeSpeed } from '../render/progress.ts';
import type { JobSpec } from './job-spec.ts';

export const JOB_STATES = ['waiting', 'running', 'done', 'failed', 'cancelled', 'interrupted'] as const;
export const DEFAULT_PRIORITY = 5;
/** How long a finished job stays listed. */
export const JOB_RETENTION_MS = 7 * 86_400_000;

export interface SegmentView {
  readonly state: 'waiting' | 'running' | 'done';
  readonly node?: string | undefined;
}

export interface JobView {
  readonly id: string;
  readonly place: 'local' | 'farm';
  readonly output: string;
  readonly state: (typeof JOB_STATES)[number];
  readonly priority: number;
  /** When the job was submitted, in milliseconds since 1970. */
  readonly submitted: number;
  readonly fraction: number;
  readonly fps?: number | undefined;
  readonly secondsLeft?: number | undefined;
  readonly segments: readonly SegmentView[];
  /** Once the job is done, the render's summary and notices. */
  readonly report: readonly string[];
  /** The job's errors. The one that ended the job comes first. */
  readonly errors: readonly string[];
  /** The code of the error that ended a failed job. */
  readonly errorCode?: ErrorCode;
  /** What a farm's job has written, once it is done. Workers of version 0.1 do not report it. */
  readonly written?: OutputFacts | undefined;
}

export interface NodeView {
  readonly name: string;
  readonly cores: number;
  /** The load average over a minute. */
  readonly load: number;
  /** The time since the node's last heartbeat. */
  readonly silentSeconds: number;
  readonly job?: string | undefined;
  readonly fps?: number | undefined;
}

export interface QueueStatus {
  readonly jobs: readonly JobView[];
  readonly nodes: readonly NodeView[];
}

export interface JobQueue {
  /** Submits jobs, which start in the given order. Returns their ids. */
  submit(specs: readonly JobSpec[]): Promise<string[]>;
  /** The current state of the nodes, and of all jobs or only those in `ids`. */
  status(ids?: readonly string[]): Promise<QueueStatus>;
  /** A JPEG of a frame that the job rendered recently. */
  thumbnail(id: string): Promise<Buffer | undefined>;
  cancel(id: string): Promise<void>;
  retry(id: string): Promise<void>;
  prioritise(id: string, priority: number): Promise<void>;
  remove(id: string): Promise<void>;
  close(): void;
}

/** A node that has been silent for longer than this counts as gone. */
const LONGEST_SILENCE_SECONDS = 8;

export function isAlive({ silentSeconds }: Pick<NodeView, 'silentSeconds'>): boolean {
  return silentSeconds < LONGEST_SILENCE_SECONDS;
}

export function isActive({ state }: JobView): boolean {
  return state === 'waiting' || state === 'running';
}

export function newJobId(): string {
  return randomBytes(3).toString('hex');
}

export const JOB_ACTIONS = ['cancel', 'retry', 'remove', 'priority'] as const;
export type JobAction = (typeof JOB_ACTIONS)[number];

/** Lists several queues as one: running jobs first, then waiting jobs, then the others from the newest. */
export async function combinedStatus(queues: readonly JobQueue[]): Promise<QueueStatus> {
  const statuses = await Promise.all(queues.map((queue) => queue.status()));
  const inOrder = (a: JobView, b: JobView): number =>
    Number(b.state === 'running') - Number(a.state === 'running') ||
    Number(isActive(b)) - Number(isActive(a)) ||
    (isActive(a) ? a.submitted - b.submitted : b.submitted - a.submitted);
  return { jobs: statuses.flatMap(({ jobs }) => jobs).sort(inOrder), nodes: statuses.flatMap(({ nodes }) => nodes) };
}

/** Applies `action` to a job, in whichever queue has it. Returns a message for the user. */
export async function actOnJob(
  queues: readonly JobQueue[],
  action: JobAction,
  id: string,
  priority?: number,
): Promise<string> {
  for (const queue of queues) {
    const [job] = (await queue.status([id])).jobs;
    if (!job) continue;
    const name = shortPath(job.output);
    const fits =
      action === 'retry'
        ? !isActive(job) && job.state !== 'done'
        : action === 'remove'
          ? !isActive(job)
          : isActive(job);
    if (!fits)
      throw new UserError(`The job for ${name} is ${job.state}${action === 'remove' ? '; cancel it first' : ''}.`);
    if (action !== 'priority') await queue[action](id);
    else if (priority === undefined) throw new UsageError('Give the priority too, from 1 to 9.');
    else await queue.prioritise(id, priority);
    return `${{ cancel: 'Cancelled', retry: 'Trying again:', remove: 'Removed the job for', priority: `Priority ${priority} for` }[action]} ${name}`;
  }
  throw new UserError(`There is no job ${id}; cutty jobs lists them, with --farm those of a farm too.`);
}

const POLL_MS = 200;

/** A failed job's view, for a job that was submitted but that its queue no longer lists. */
export function lostJob(id: string, lastSeen?: JobView): JobView {
  const cause =
    lastSeen?.place === 'local' ? 'its folder was deleted' : "the farm's Redis was restarted without its data";
  return {
    id,
    place: 'farm',
    output: id,
    priority: DEFAULT_PRIORITY,
    submitted: 0,
    fraction: 0,
    segments: [],
    ...lastSeen,
    state: 'failed',
    errorCode: 'failed',
    report: [],
    errors: [`Job ${id} is no longer listed: it was removed, or ${cause}. Start the render again.`],
  };
}

/**
 * Polls until all the jobs have ended, and returns one view for each id. It keeps trying while the queue is
 * unreachable.
 */
export async function followJobs(
  queue: JobQueue,
  ids: readonly string[],
  listener: (status: QueueStatus | Error) => void,
  signal?: AbortSignal,
): Promise<readonly JobView[]> {
  const lastSeen = new Map<string, JobView>();
  const withLostJobs = ({ jobs, nodes }: QueueStatus): QueueStatus => {
    const listed = new Map(jobs.map((job) => [job.id, job]));
    for (const job of jobs) lastSeen.set(job.id, job);
    const viewOf = (id: string): JobView => {
      const last = lastSeen.get(id);
      return listed.get(id) ?? (last && !isActive(last) ? last : lostJob(id, last));
    };
    return { jobs: ids.map(viewOf), nodes };
  };
  for (;;) {
    const status = await queue.status(ids).then(withLostJobs, (error: Error) => error);
    listener(status);
    if (!(status instanceof Error) && !status.jobs.some(isActive)) return status.jobs;
    await sleep(POLL_MS);
    if (signal?.aborted) throw new Cancelled();
  }
}

/** The progress of the running job, titled with its place among the others. */
export function progressOf({ jobs, nodes }: QueueStatus): Progress & { title: string } {
  const job = jobs.find(({ state }) => state === 'running') ?? jobs.find(isActive) ?? jobs.at(-1);
  const place = jobs.length > 1 ? `${jobs.filter((each) => !isActive(each)).length + 1}/${jobs.length} ` : '';
  const waits = job?.place === 'farm' && !nodes.some(isAlive);
  return {
    title: place + basename(job?.output ?? ''),
    fraction: job?.fraction ?? 0,
    detail: waits ? 'waiting for a worker' : describeSpeed(job?.fps, undefined, job?.secondsLeft),
  };
}
