// The queue of jobs on this machine. Jobs that are submitted together share a runner process, which outlives the
// submitter.
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { UserError } from '../base/errors.ts';
import { ensureUserFolder, packagePath } from '../base/folders.ts';
import { nodeProgram } from '../base/node-program.ts';
import { sumOf } from '../base/numbers.ts';
import { missingVariables } from '../engine/libraries.ts';
import { discardSegments } from '../render/render.ts';
import { JobFolder } from './job-folder.ts';
import type { JobQueue, QueueStatus } from './job-queue.ts';
import { isActive, JOB_RETENTION_MS, newJobId } from './job-queue.ts';
import type { JobSpec } from './job-spec.ts';

function startRunner(folders: readonly { folder: JobFolder; output: string }[]): void {
  // This process owns the jobs until the runner exists; otherwise they would look interrupted.
  for (const [index, { folder, output }] of folders.entries()) {
    folder.setOwner(process.pid);
    rmSync(folder.fileOf('cancel'), { force: true });
    folder.status = {
      output,
      submitted: Date.now() + index,
      state: 'waiting',
      fraction: 0,
      finished: [],
      report: [],
      errors: [],
    };
  }
  const ids = folders.map(({ folder }) => folder.id);
  // The runner is detached so that it survives a hang-up. It runs in the jobs' folder so that its messages show whole
  // paths.
  const runner = spawn(nodeProgram(), [packagePath('dist/runner.js'), ...ids], {
    detached: true,
    env: { ...process.env, ...missingVariables() },
    stdio: ['pipe', 'ignore', 'ignore'],
    cwd: ensureUserFolder('state', 'jobs'),
  });
  runner.on('error', () => {}).unref();
  if (runner.pid === undefined) throw new UserError('Cannot start a process for the render.');
  for (const { folder } of folders) folder.setOwner(runner.pid);
  runner.stdin.destroy();
}

export class LocalQueue implements JobQueue {
  async submit(specs: readonly JobSpec[]): Promise<string[]> {
    for (const job of (await this.status()).jobs)
      if (!isActive(job) && Date.now() - job.submitted > JOB_RETENTION_MS) await this.remove(job.id);
    const folders = specs.map((spec) => {
      const folder = new JobFolder(newJobId());
      ensureUserFolder('state', 'jobs', folder.id);
      folder.write('order', JSON.stringify(spec));
      if (spec.request.priority) folder.write('priority', String(spec.request.priority));
      return { folder, output: spec.request.output };
    });
    if (folders.length > 0) startRunner(folders);
    return folders.map(({ folder }) => folder.id);
  }

  async status(ids?: readonly string[]): Promise<QueueStatus> {
    const jobs = (ids?.map((id) => new JobFolder(id)) ?? JobFolder.all()).flatMap((folder) => folder.view() ?? []);
    const running = jobs.filter(({ state }) => state === 'running');
    const node = {
      name: 'this machine',
      cores: availableParallelism(),
      load: loadavg()[0] ?? 0,
      silentSeconds: 0,
      job: running[0]?.id,
      fps: sumOf(running, ({ fps }) => fps ?? 0) || undefined,
    };
    return { jobs, nodes: [node] };
  }

  async thumbnail(id: string): Promise<Buffer | undefined> {
    return new JobFolder(id).read('glimpse.jpg');
  }

  async cancel(id: string): Promise<void> {
    new JobFolder(id).write('cancel', '');
  }

  async retry(id: string): Promise<void> {
    const folder = new JobFolder(id);
    startRunner([{ folder, output: folder.status?.output ?? '' }]);
  }

  async prioritise(id: string, priority: number): Promise<void> {
    new JobFolder(id).write('priority', String(priority));
  }

  async remove(id: string): Promise<void> {
    const folder = new JobFolder(id);
    const { jobs } = await this.status();
    const output = folder.status?.output;
    if (output && !jobs.some((other) => other.id !== id && other.output === output)) discardSegments(output);
    rmSync(folder.path, { recursive: true, force: true });
  }

  close(): void {}
}
