// Does a farm's tasks on this node, one at a time.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { Cancelled, explained, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { writeWhole } from '../base/output-file.ts';
import { EngineCrashed, HostedEngine } from '../engine/hosted.ts';
import type { Engine } from '../engine/types.ts';
import { requestOf } from '../jobs/order.ts';
import { frameSpanOf } from '../render/outputs.ts';
import type { Part } from '../render/parts.ts';
import { partPath } from '../render/parts.ts';
import type { ProductionWatch } from '../render/production.ts';
import { Production } from '../render/production.ts';
import { SECOND } from '../time/flicks.ts';
import { farmFolderOf } from './farm-board.ts';
import type { Fence } from './fence.ts';
import type { FarmTask, JobRecord, Ledger } from './ledger.ts';
import { checkNeeds } from './needs.ts';

/** This node cannot do the job at all; another may. */
export class Unfit extends UserError {}

export interface TaskWatch {
  readonly signal: AbortSignal;
  /** `frames` is the number of frames that the task has rendered so far. */
  readonly onProgress: (fraction: number, frames: number) => void;
  /** Throws if the task has passed to another node. */
  readonly confirm: () => Promise<void>;
}

interface Admitted {
  readonly production: Production;
  readonly parts: readonly Part[];
  readonly folder: string;
  /** Rewrites this node's paths in a message as the submitter's paths. */
  readonly retold: (line: string) => string;
}

export class TaskRunner {
  readonly glimpse: string;
  private readonly scratch: string;
  private readonly engine: Engine;
  private last: { readonly key: string; readonly admitted: Promise<Admitted> } | undefined;

  constructor(
    private readonly fence: Fence,
    private readonly ledger: Ledger,
  ) {
    const home = join(fence.roots[0] ?? '', '.cutty-workers', hostname());
    this.scratch = explained(`Cannot work in ${home}`, () => {
      mkdirSync(fence.admit(home), { recursive: true });
      for (const name of readdirSync(home)) {
        const [, pid] = /^(\d+)-/.exec(name) ?? [];
        if (pid && !existsSync(`/proc/${pid}`)) rmSync(join(home, name), { recursive: true, force: true });
      }
      return mkdtempSync(join(home, `${process.pid}-`));
    });
    this.glimpse = join(this.scratch, 'glimpse.jpg');
    const settings = { cacheFolder: fence.admit(join(home, 'cache')), optionFiles: [], confinement: fence.confinement };
    this.engine = new HostedEngine({ settings, folder: this.scratch });
  }

  /** Runs a task. Returns the job's report if the task made the final output. */
  async run(task: FarmTask, watch: TaskWatch): Promise<string[] | undefined> {
    const key = `${task.job} ${task.round}`;
    if (this.last?.key !== key) this.last = { key, admitted: this.admit(task, watch) };
    const admitted = await this.last.admitted.catch((error: unknown) => {
      if (!(error instanceof Unfit)) this.last = undefined;
      throw error;
    });
    this.fence.admitRender(admitted.production);
    explained(
      `Cannot write ${admitted.folder}`,
      () => existsSync(this.fence.admit(admitted.folder)) || mkdirSync(admitted.folder, { recursive: true }),
    );
    if (task.part === undefined) return this.finish(admitted, watch);
    await this.make(admitted, task.part, watch);
    return undefined;
  }

  /** Removes the parts of a job that has ended. */
  discard({ id, output }: JobRecord): void {
    const folder = farmFolderOf(this.fence.mapped(output), id);
    if (this.fence.holds(folder)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Stops the engine. The current task fails, and the next task starts a new engine. */
  stopEngine(): void {
    this.engine.close();
  }

  close(): void {
    this.stopEngine();
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private async admit({ job }: FarmTask, { signal, onProgress }: TaskWatch): Promise<Admitted> {
    const { fence, engine } = this;
    const locate = (path: string): string => fence.mapped(path);
    try {
      const order = await this.ledger.order(job);
      const request = await requestOf(order, engine, locate, (path) => fence.admit(path));
      await checkNeeds(engine, order, request, (path) => fence.admit(locate(path)));
      const production = new Production(engine, request);
      const parts = order.farm?.parts ?? [];
      const isSound = ({ kind, stream, start, end }: Part): boolean =>
        stream < production.prepared.job[kind].length && start < end && end <= request.range.end + 100 * SECOND;
      if (!parts.every(isSound)) throw new UserError('The job is damaged: its parts do not fit it.');
      fence.admitRender(production);
      if (!existsSync(dirname(request.output))) throw new UserError(`It lacks the folder ${dirname(request.output)}.`);
      await production.openSources({ signal, onProgress: () => onProgress(0, 0) });
      await production.forecast({ signal });
      const retold = (line: string): string => line.replaceAll(shortPath(request.output), order.request.output);
      return { production, parts, folder: farmFolderOf(request.output, job), retold };
    } catch (error) {
      const isPassing = error instanceof Cancelled || error instanceof EngineCrashed;
      throw error instanceof UserError && !isPassing ? new Unfit(error.message) : error;
    }
  }

  private watchOf({ signal, onProgress }: TaskWatch, frames = 0): ProductionWatch {
    return {
      signal,
      scratch: this.scratch,
      glimpse: this.glimpse,
      onProgress: (fraction) => onProgress(fraction, fraction * frames),
    };
  }

  private async make({ production, parts, folder }: Admitted, index: number, watch: TaskWatch): Promise<void> {
    const [part, path] = [parts[index], this.fence.admit(partPath(folder, index))];
    if (!part) throw new UserError(`The job has no part ${index}.`);
    if (existsSync(path)) return;
    const frames = part.kind === 'video' ? frameSpanOf({ ...production.request, range: part }).count : 0;
    await production.writePart(part, path, this.watchOf(watch, frames));
    watch.onProgress(1, frames);
  }

  private async finish(admitted: Admitted, watch: TaskWatch): Promise<string[]> {
    const { production, parts, folder, retold } = admitted;
    const { output } = production.request;
    // This marker records the finished output, so that the work counts even if a node dies between renaming and
    // reporting.
    const promise = this.fence.admit(join(folder, 'delivered'));
    const markOf = (path: string): string =>
      `${statSync(path, { throwIfNoEntry: false })?.size} ${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`;
    if (existsSync(promise) && readFileSync(promise, 'utf8') === markOf(output))
      return [retold(`Rendered ${shortPath(output)}`)];
    const beforeCommit = async (draft: string): Promise<void> => {
      await watch.confirm();
      writeWhole(promise, markOf(draft), { overwrite: true, inputs: [] });
    };
    // Render again any part that is missing or that proved damaged.
    for (const index of parts.keys()) await this.make(admitted, index, watch);
    const { summary, account, notices } = await (parts.length > 0
      ? production.join(parts, folder, this.watchOf(watch), beforeCommit)
      : production.write(
          this.watchOf(watch, production.workload.frameRate ? frameSpanOf(production.request).count : 0),
          beforeCommit,
        ));
    return [retold(summary), ...account, ...notices];
  }
}
