// The program that carries out local jobs, one after another.
import { constants, getPriority, setPriority } from 'node:os';
import { text } from 'node:stream/consumers';
import { type ErrorCode, errorCodeOf, messageOf } from '../base/errors.ts';
import { acceptAnyFileName } from '../base/file-names.ts';
import { HostedEngine } from '../engine/hosted.ts';
import { discardSegments, render } from '../render/render.ts';
import { JobFolder } from './job-folder.ts';
import { parseJobSpec, requestOf } from './job-spec.ts';

const TICK_MS = 250;
const waiting = process.argv.slice(2).map((id) => new JobFolder(id));

async function runJob(folder: JobFolder): Promise<void> {
  const initial = folder.status;
  if (!initial) return;
  let status: typeof initial = { ...initial, state: 'running' };
  let written: typeof initial | undefined;
  let errorCode: ErrorCode | undefined;
  const controller = new AbortController();
  const tick = (): void => {
    if (folder.isCancelled) controller.abort();
    try {
      for (const each of [folder, ...waiting]) each.touch();
      // The code comes first, so that whoever sees the failure finds it.
      if (errorCode) folder.write('error-code', errorCode);
      if (written !== status) folder.status = status;
      written = status;
    } catch {
      // Failing to write the status, as in a full home folder, is no reason to stop the render.
    }
  };
  tick();
  const timer = setInterval(tick, TICK_MS);
  const engine = new HostedEngine();
  try {
    const request = await requestOf(parseJobSpec(String(folder.read('order'))), engine);
    const { summary, account, notices } = await render(engine, request, {
      signal: controller.signal,
      glimpse: folder.fileOf('glimpse.jpg'),
      onProgress(stage, { fraction, fps, secondsLeft }) {
        if (stage === 'Rendering') status = { ...status, fraction, fps, secondsLeft };
      },
      onSegments(finished) {
        status = { ...status, finished: [...finished] };
      },
    });
    status = { ...status, state: 'done', fraction: 1, report: [summary, ...account, ...notices] };
  } catch (error) {
    if (folder.isCancelled) discardSegments(status.output);
    else errorCode = errorCodeOf(error);
    status = folder.isCancelled
      ? { ...status, state: 'cancelled', finished: [] }
      : { ...status, state: 'failed', errors: [messageOf(error)] };
  } finally {
    clearInterval(timer);
    engine.close();
    tick();
  }
}

acceptAnyFileName();
process.title = 'cutty-render';
// Run at a low priority, so that editing stays responsive.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
process.on('SIGHUP', () => {});
// Exiting through process.exit removes the draft, and the job then shows as interrupted.
for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => process.exit(1));

// The submitter closes our standard input once it has made this process the jobs' owner.
await text(process.stdin);
while (waiting.length > 0) {
  const next = waiting.sort((a, b) => b.priority - a.priority).shift();
  // A job that was cancelled and then retried belongs to another runner.
  if (next?.isOwnedBy(process.pid)) await runJob(next);
}
