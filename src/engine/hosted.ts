import { type ChildProcess, fork } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { Cancelled, UserError } from '../base/errors.ts';
import { packagePath } from '../base/folders.ts';
import { nodeProgram } from '../base/node-program.ts';
import { deserialiseError } from './failure.ts';
import { missingVariables } from './libraries.ts';
import type { EngineSettings } from './local.ts';
import type { FromHost, ToHost } from './messages.ts';
import type { Engine, JobName, RequestOf, ResultOf, TaskOptions } from './types.ts';

/** native/effects/crash_report.cpp writes this line. Nothing else in the engine's process uses its prefix. */
const CRASH_REPORT_LINE = /^cutty: (.+)$/m;
const STDERR_TAIL_LENGTH = 8000;

export class EngineCrashed extends UserError {
  /** `crashReport` is the engine's last message, which names the effect that it was running. */
  constructor(
    cause: string,
    readonly crashReport?: string,
  ) {
    super(
      `The engine stopped (${cause}); your edit is safe.${crashReport ? ` ${crashReport} Detach or bypass it.` : ''}`,
      { code: 'engine-crashed' },
    );
  }
}

export interface HostOptions {
  readonly priority?: 'lowest' | undefined;
  readonly settings?: Partial<EngineSettings>;
  /** The working folder of the engine's process. */
  readonly folder?: string;
  /** If set, Ctrl-Z suspends the engine along with this process. */
  readonly isInForeground?: boolean;
}

interface PendingJob {
  readonly resolve: (result: never) => void;
  readonly reject: (error: Error) => void;
  readonly watch: TaskOptions;
}

/** The engine in a child process, which is started again after a crash. */
export class HostedEngine implements Engine {
  private child: ChildProcess | undefined;

  private readonly pending = new Map<number, PendingJob>();
  private nextId = 0;

  /** Starts the child at once, so that FFmpeg loads while the caller is still starting up. */
  constructor(private readonly options: HostOptions = {}) {
    this.start();
  }

  run<Name extends JobName>(name: Name, request: RequestOf<Name>, watch: TaskOptions = {}): Promise<ResultOf<Name>> {
    if (watch.signal?.aborted) return Promise.reject(new Cancelled());
    if (!this.child) this.start();
    const id = this.nextId++;
    const cancel = (): void => this.send({ type: 'cancel', id });
    watch.signal?.addEventListener('abort', cancel);
    return new Promise<ResultOf<Name>>((resolve, reject) => {
      this.pending.set(id, { resolve, reject, watch });
      this.send({ type: 'run', id, name, request });
    }).finally(() => watch.signal?.removeEventListener('abort', cancel));
  }

  close(): void {
    this.child?.kill('SIGKILL');
    this.rejectPending(new Cancelled());
  }

  private start(): void {
    // Detached, so that Ctrl-Z stops the editor but not its render.
    const child = fork(packagePath('dist/host.js'), [JSON.stringify(this.options.settings ?? {})], {
      cwd: this.options.folder,
      detached: !this.options.isInForeground,
      execPath: nodeProgram(),
      execArgv: [],
      // Node would spend a twentieth of a second on certificates that the engine never uses.
      env: { ...process.env, ...missingVariables(), NODE_EXTRA_CA_CERTS: undefined },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', process.stdout.isTTY ? 1 : 'ignore'],
    });
    if (this.options.priority === 'lowest' && child.pid !== undefined)
      setPriority(child.pid, constants.priority.PRIORITY_LOW);
    let stderrTail = '';
    child.stderr?.on('data', (text: Buffer) => {
      stderrTail = (stderrTail + text).slice(-STDERR_TAIL_LENGTH);
    });
    const onCrash = (cause: string): void => {
      if (this.child === child) this.rejectPending(new EngineCrashed(cause, CRASH_REPORT_LINE.exec(stderrTail)?.[1]));
    };
    child.on('message', (message: FromHost) => this.receive(message));
    child.on('close', (code, signal) => onCrash(signal ?? `exit code ${code}`));
    child.on('error', (error) => onCrash(error.message));
    this.child = child;
  }

  private send(message: ToHost): void {
    // A send fails only if the child is gone, and the `close` handler reports that.
    this.child?.send(message, () => {});
  }

  private receive(message: FromHost): void {
    const job = this.pending.get(message.id);
    if (message.type === 'progress') {
      job?.watch.onProgress?.(message.fraction);
      return;
    }
    this.pending.delete(message.id);
    if (message.type === 'done') job?.resolve(message.result as never);
    else job?.reject(deserialiseError(message.failure));
  }

  private rejectPending(error: Error): void {
    this.child = undefined;

    for (const job of this.pending.values()) job.reject(error);
    this.pending.clear();
  }
}
