// Does a farm's tasks on this node, one at a time.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { Cancelled, UserError, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { writeFileAtomically } from '../base/output-file.ts';
import { EngineCrashed, HostedEngine } from '../engine/hosted.ts';
import type { Engine } from '../engine/types.ts';
import { requestOf } from '../jobs/job-spec.ts';
import { frameSpanOf } from '../render/output/outputs.ts';
import { outputFactsOf } from '../render/output-facts.ts';
import type { Part } from '../render/parts.ts';
import { partPath } from '../render/parts.ts';
import type { RenderRunOptions } from '../render/render-run.ts';
import { RenderRun } from '../render/render-run.ts';
import { SECOND } from '../time/flicks.ts';
import { farmFolderOf } from './farm-queue.ts';
import type { FarmStore, FarmTask, JobOutcome, JobRecord } from './farm-store.ts';
import type { PathSandbox } from './path-sandbox.ts';
import { checkRequirements } from './requirements.ts';

/** This node cannot do the job at all; another may. */
export class NodeUnsuitable extends UserError {}

export interface TaskWatch {
  readonly signal: AbortSignal;
  /** `frames` is the number of frames that the task has rendered so far. */
  readonly onProgress: (fraction: number, frames: number) => void;
  /** Throws if the task has passed to another node. */
  readonly confirm: () => Promise<void>;
}

interface PreparedJob {
  readonly run: RenderRun;
  readonly parts: readonly Part[];
  readonly folder: string;
  /** Rewrites this node's paths in a message as the submitter's paths. */
  readonly toSubmitterPaths: (line: string) => string;
}

export class TaskRunner {
  readonly thumbnailPath: string;
  private readonly scratch: string;
  private readonly engine: Engine;
  private last: { readonly key: string; readonly admitted: Promise<PreparedJob> } | undefined;

  constructor(
    private readonly sandbox: PathSandbox,
    private readonly store: FarmStore,
  ) {
    const home = join(sandbox.roots[0] ?? '', '.cutty-workers', hostname());
    this.scratch = withSystemErrors(`Cannot work in ${home}`, () => {
      mkdirSync(sandbox.check(home), { recursive: true });
      for (const name of readdirSync(home)) {
        const [, pid] = /^(\d+)-/.exec(name) ?? [];
        if (pid && !existsSync(`/proc/${pid}`)) rmSync(join(home, name), { recursive: true, force: true });
      }
      return mkdtempSync(join(home, `${process.pid}-`));
    });
    this.thumbnailPath = join(this.scratch, 'glimpse.jpg');
    const settings = {
      cacheFolder: sandbox.check(join(home, 'cache')),
      optionFiles: [],
      confinement: sandbox.confinement,
    };
    this.engine = new HostedEngine({ settings, folder: this.scratch });
  }

  /** Runs a task. Returns the job's outcome if the task made the final output. */
  async run(task: FarmTask, watch: TaskWatch): Promise<JobOutcome | undefined> {
    const key = `${task.job} ${task.round}`;
    if (this.last?.key !== key) this.last = { key, admitted: this.prepare(task, watch) };
    const prepared = await this.last.admitted.catch((error: unknown) => {
      if (!(error instanceof NodeUnsuitable)) this.last = undefined;
      throw error;
    });
    this.sandbox.checkRender(prepared.run);
    withSystemErrors(
      `Cannot write ${prepared.folder}`,
      () => existsSync(this.sandbox.check(prepared.folder)) || mkdirSync(prepared.folder, { recursive: true }),
    );
    if (task.part === undefined) return this.finish(prepared, watch);
    await this.renderPart(prepared, task.part, watch);
    return undefined;
  }

  /** Removes the parts of a job that has ended. */
  discard({ id, output }: JobRecord): void {
    const folder = farmFolderOf(this.sandbox.toLocalPath(output), id);
    if (this.sandbox.contains(folder)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Stops the engine. The current task fails, and the next task starts a new engine. */
  stopEngine(): void {
    this.engine.close();
  }

  close(): void {
    this.stopEngine();
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private async prepare({ job }: FarmTask, { signal, onProgress }: TaskWatch): Promise<PreparedJob> {
    const { sandbox, engine } = this;
    const locate = (path: string): string => sandbox.toLocalPath(path);
    try {
      const spec = await this.store.spec(job);
      const request = await requestOf(spec, engine, locate, (path) => sandbox.check(path));
      await checkRequirements(engine, spec, request, (path) => sandbox.check(locate(path)));
      const run = new RenderRun(engine, request);
      const parts = spec.farm?.parts ?? [];
      const isValid = ({ kind, stream, start, end }: Part): boolean =>
        stream < run.prepared.job[kind].length && start < end && end <= request.range.end + 100 * SECOND;
      if (!parts.every(isValid)) throw new UserError('The job is damaged: its parts do not fit it.');
      sandbox.checkRender(run);
      if (!existsSync(dirname(request.output)))
        throw new UserError(`This worker lacks the folder ${dirname(request.output)}.`, { code: 'not-found' });
      await run.openSources({ signal, onProgress: () => onProgress(0, 0) });
      await run.dryRun({ signal });
      const toSubmitterPaths = (line: string): string =>
        line.replaceAll(shortPath(request.output), spec.request.output);
      return { run, parts, folder: farmFolderOf(request.output, job), toSubmitterPaths };
    } catch (error) {
      const isTransient = error instanceof Cancelled || error instanceof EngineCrashed;
      throw error instanceof UserError && !isTransient ? new NodeUnsuitable(error.message, { cause: error }) : error;
    }
  }

  private watchOf({ signal, onProgress }: TaskWatch, frames = 0): RenderRunOptions {
    return {
      signal,
      scratch: this.scratch,
      glimpse: this.thumbnailPath,
      onProgress: (fraction) => onProgress(fraction, fraction * frames),
    };
  }

  private async renderPart({ run, parts, folder }: PreparedJob, index: number, watch: TaskWatch): Promise<void> {
    const [part, path] = [parts[index], this.sandbox.check(partPath(folder, index))];
    if (!part) throw new UserError(`The job has no part ${index}.`);
    if (existsSync(path)) return;
    const frames = part.kind === 'video' ? frameSpanOf({ ...run.request, range: part }).count : 0;
    await run.writePart(part, path, this.watchOf(watch, frames));
    watch.onProgress(1, frames);
  }

  private async finish(prepared: PreparedJob, watch: TaskWatch): Promise<JobOutcome> {
    const { run, parts, folder, toSubmitterPaths } = prepared;
    const { output } = run.request;
    // This marker records the finished output, so that the work counts even if a node dies between renaming and
    // reporting.
    const marker = this.sandbox.check(join(folder, 'delivered'));
    const markOf = (path: string): string =>
      `${statSync(path, { throwIfNoEntry: false })?.size} ${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`;
    if (existsSync(marker) && readFileSync(marker, 'utf8') === markOf(output))
      return {
        state: 'done',
        lines: [toSubmitterPaths(`Rendered ${shortPath(output)}`)],
      };
    const beforeCommit = async (draft: string): Promise<void> => {
      await watch.confirm();
      writeFileAtomically(marker, markOf(draft), { overwrite: true, inputs: [] });
    };
    // Render again any part that is missing or that proved damaged.
    for (const index of parts.keys()) await this.renderPart(prepared, index, watch);
    const outcome = await (parts.length > 0
      ? run.join(parts, folder, this.watchOf(watch), beforeCommit)
      : run.write(this.watchOf(watch, run.workload.frameRate ? frameSpanOf(run.request).count : 0), beforeCommit));
    const lines = [toSubmitterPaths(outcome.summary), ...outcome.account, ...outcome.notices];
    return { state: 'done', lines, written: outputFactsOf(outcome) };
  }
}
