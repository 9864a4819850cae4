import { statSync } from 'node:fs';
import type { OutputRules } from '../base/output-file.ts';
import { Draft, produce } from '../base/output-file.ts';
import { counted, printBytes } from '../base/words.ts';
import { withShortPaths } from '../engine/failure.ts';
import type { Destination, Engine, StreamJob, StreamReport } from '../engine/types.ts';
import { probe } from '../formats/media.ts';
import { mediaPathsOf } from '../formats/shelf.ts';
import { filesOf } from '../plan/plan.ts';
import { lengthOf } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { accountOf } from './account.ts';
import type { PreparedJob, RenderRequest } from './job.ts';
import { prepareJob } from './job.ts';
import type { Preset } from './presets.ts';
import type { Progress, Workload } from './progress.ts';
import { meter } from './progress.ts';

export interface RenderWatch {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: (stage: 'Indexing' | 'Rendering', progress: Progress) => void;
}

export interface Forecast {
  readonly workload: Workload;
  readonly streams: readonly StreamReport[];
  /** A sentence for each stream, where copying was an option. */
  readonly account: readonly string[];
  readonly notices: readonly string[];
}

export interface RenderOutcome extends Forecast {
  readonly frames: number;
  readonly bytes: number;
  readonly summary: string;
}

export function destinationFor(file: { path: string; name: string }, preset: Preset): Destination {
  return { path: file.path, name: file.name, muxer: preset.muxer, options: preset.muxerOptions };
}

function rulesFor({ project, shelf, protectedFiles, overwrite }: RenderRequest): OutputRules {
  return { overwrite, inputs: [...mediaPathsOf(project, shelf), ...protectedFiles] };
}

/** Throws whatever would keep the output from being written. */
export function checkOutput(request: RenderRequest): void {
  new Draft(request.output, rulesFor(request)).discard();
}

/** Finds missing or changed media before any work is spent. */
async function prepareSources(engine: Engine, { job }: PreparedJob, watch: RenderWatch): Promise<void> {
  const used = (streams: readonly StreamJob[]): Set<string> => new Set(streams.flatMap(({ plan }) => filesOf(plan)));
  const heard = used(job.audio);
  const waiting = [...new Set([...used(job.video), ...heard])];
  const work = async (): Promise<void> => {
    for (let path = waiting.shift(); path !== undefined; path = waiting.shift()) {
      const onProgress = meter((progress) => watch.onProgress?.('Indexing', progress));
      await probe(engine, path, { withSound: heard.has(path), signal: watch.signal, onProgress });
    }
  };
  // Two at a time: more would only make a disk seek.
  await Promise.all([work(), work()]);
}

async function runJob(
  engine: Engine,
  request: RenderRequest,
  draft: Draft | undefined,
  watch: RenderWatch,
): Promise<Forecast & { frames: number }> {
  const prepared = prepareJob(request);
  const { job, obstacles } = prepared;
  await prepareSources(engine, prepared, watch);
  const workload = { range: job.range, frameRate: job.video[0]?.plan.format.frameRate };
  const onProgress = meter((progress) => watch.onProgress?.('Rendering', progress), workload);
  const destination = destinationFor(draft ?? { path: request.output, name: request.output }, request.preset);
  const report = await engine.run(
    'render',
    { ...job, destination, dryRun: !draft },
    { signal: watch.signal, onProgress },
  );
  const mayCopy = ['alike', 'smart', 'copy'].includes(job.treatment);
  const streams = report.streams.map((stream, index) => ({
    ...stream,
    obstacle: stream.obstacle || (mayCopy && obstacles[index]) || '',
  }));
  const told = mayCopy ? streams : streams.filter(({ obstacle }) => obstacle !== '');
  return {
    workload,
    streams,
    frames: report.frames,
    account: accountOf(told, workload),
    notices: [...prepared.notices, ...report.notices.map(withShortPaths)],
  };
}

/** What `render` would do, without writing anything. */
export function forecast(engine: Engine, request: RenderRequest, watch: RenderWatch): Promise<Forecast> {
  return runJob(engine, request, undefined, watch);
}

export function render(engine: Engine, request: RenderRequest, watch: RenderWatch): Promise<RenderOutcome> {
  return produce(request.output, rulesFor(request), async (draft) => {
    const done = await runJob(engine, request, draft, watch);
    const bytes = draft.path === '-' ? 0 : statSync(draft.path).size;
    const facts = [
      printClock(lengthOf(request.range)),
      done.frames > 0 && counted(done.frames, 'frame'),
      bytes > 0 && printBytes(bytes),
    ];
    return { ...done, bytes, summary: `Rendered ${draft.name}: ${facts.filter(Boolean).join(', ')}` };
  });
}
