// A local job's folder. Each file has one writer, so no lock is needed: whoever starts the job writes `order` (the
// job's spec) and `owner`, the runner writes `status`, `error-code` and `glimpse.jpg` (a thumbnail), and whoever
// controls the job writes `cancel` and `priority`.
import { existsSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { ERROR_CODES, type ErrorCode } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { writeFileAtomically } from '../base/output-file.ts';
import type { JobView } from './job-queue.ts';
import { DEFAULT_PRIORITY, JOB_STATES } from './job-queue.ts';
import { parsedJson } from './json.ts';

const STATUS_VERSION = 1;
/**
 * We cannot see another machine's processes, so a runner touches `owner`, and counts as gone if it stops for this long.
 */
const STALE_MS = 30_000;

const statusSchema = z.object({
  version: z.literal(STATUS_VERSION),
  output: z.string(),
  submitted: z.number(),
  state: z.enum(JOB_STATES),
  fraction: z.number(),
  fps: z.number().optional(),
  secondsLeft: z.number().optional(),
  finished: z.array(z.boolean()),
  report: z.array(z.string()),
  errors: z.array(z.string()),
});
type JobStatus = Omit<z.output<typeof statusSchema>, 'version'>;
type FileName = 'order' | 'owner' | 'status' | 'error-code' | 'glimpse.jpg' | 'cancel' | 'priority';

/**
 * The boot id and start time of a process, which tell it from a later one with the same id. Undefined once it has
 * ended.
 */
function processIdentity(pid: number | string): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return fields[0] === 'Z'
      ? undefined
      : `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()}/${fields[19]}`;
  } catch {
    return undefined;
  }
}

export class JobFolder {
  readonly path: string;

  constructor(readonly id: string) {
    this.path = join(userFolder('state'), 'jobs', basename(id));
  }

  static all(): JobFolder[] {
    const folder = join(userFolder('state'), 'jobs');
    return existsSync(folder) ? readdirSync(folder).map((id) => new JobFolder(id)) : [];
  }

  fileOf(name: FileName): string {
    return join(this.path, name);
  }

  read(name: FileName): Buffer | undefined {
    try {
      return readFileSync(this.fileOf(name));
    } catch {
      return undefined;
    }
  }

  write(name: FileName, text: string): void {
    writeFileAtomically(this.fileOf(name), text, { overwrite: true, inputs: [] });
  }

  get status(): JobStatus | undefined {
    return parsedJson(this.read('status')?.toString(), statusSchema);
  }

  set status(status: JobStatus) {
    this.write('status', JSON.stringify({ ...status, version: STATUS_VERSION }));
  }

  get priority(): number {
    return Number(this.read('priority')?.toString()) || DEFAULT_PRIORITY;
  }

  private get errorCode(): ErrorCode {
    const written = this.read('error-code')?.toString();
    return ERROR_CODES.find((code) => code === written) ?? 'failed';
  }

  get isCancelled(): boolean {
    return existsSync(this.fileOf('cancel'));
  }

  setOwner(pid: number): void {
    this.write('owner', `${pid} ${processIdentity(pid)} ${hostname()}`);
  }

  isOwnedBy(pid: number): boolean {
    return Number.parseInt(String(this.read('owner')), 10) === pid;
  }

  touch(): void {
    if (existsSync(this.fileOf('owner'))) utimesSync(this.fileOf('owner'), new Date(), new Date());
  }

  get hasLiveOwner(): boolean {
    const [pid = '', birth, host] = this.read('owner')?.toString().split(' ') ?? [];
    if (host === hostname()) return processIdentity(pid) === birth;
    return Date.now() - (statSync(this.fileOf('owner'), { throwIfNoEntry: false })?.mtimeMs ?? 0) < STALE_MS;
  }

  view(): JobView | undefined {
    // Check for the runner before reading the status, or a job that finishes in between would look interrupted.
    const { hasLiveOwner, status, id, priority } = this;
    if (!status) return undefined;
    const { finished, output, submitted, fraction, report, errors } = status;
    const isOpen = status.state === 'waiting' || status.state === 'running';
    const isCancelled = isOpen && this.isCancelled && (!hasLiveOwner || status.state === 'waiting');
    const state = isCancelled ? 'cancelled' : isOpen && !hasLiveOwner ? 'interrupted' : status.state;
    const next = state === 'running' ? finished.indexOf(false) : -1;
    return {
      id,
      place: 'local',
      output,
      state,
      priority,
      submitted,
      fraction,
      ...(state === 'running' && { fps: status.fps, secondsLeft: status.secondsLeft }),
      segments: finished.map((isDone, index) => ({ state: isDone ? 'done' : index === next ? 'running' : 'waiting' })),
      report,
      ...(state === 'failed' && { errorCode: this.errorCode }),
      errors:
        state === 'interrupted' ? ['Its process has ended; a retry continues from the finished segments.'] : errors,
    };
  }
}
