// Turns render requests into job specs, for this machine or a farm, and reports every mistake that can be found
// beforehand.
import { UsageError } from '../base/errors.ts';
import { isPipe } from '../base/output-file.ts';
import type { Engine } from '../engine/types.ts';
import type { JobQueue } from '../jobs/job-queue.ts';
import { isAlive } from '../jobs/job-queue.ts';
import type { JobSpec } from '../jobs/job-spec.ts';
import { jobSpecOf } from '../jobs/job-spec.ts';
import { LocalQueue } from '../jobs/local-queue.ts';
import { checkOutput } from '../render/output/outputs.ts';
import { farmSegmentSeconds, partsOf } from '../render/parts.ts';
import type { RenderCallbacks } from '../render/render.ts';
import { prepareRun } from '../render/render.ts';
import type { RenderRequest } from '../render/render-request.ts';
import { isDivisible } from '../render/render-run.ts';
import { checkFarmOptions } from './path-sandbox.ts';
import { requirementsOf } from './requirements.ts';

/** A job is divided for at least this many nodes, since some may still be starting. */
const MIN_NODES = 2;
/** Hardware encoders are not tried out here, since the submitter need not have the nodes' device. */
const HARDWARE_ENCODER = /_(vaapi|nvenc|qsv|amf|v4l2m2m)$/;

async function openFarm(url: string): Promise<JobQueue> {
  return (await import('./farm-queue.ts')).FarmQueue.open(url);
}

export function openQueue(farm: string | undefined): Promise<JobQueue> {
  return farm === undefined ? Promise.resolve(new LocalQueue()) : openFarm(farm);
}

async function localJobSpec(engine: Engine, request: RenderRequest, watch: RenderCallbacks): Promise<JobSpec> {
  checkOutput(request);
  const { run } = await prepareRun(engine, request, watch);
  await run.dryRun({ signal: watch.signal });
  return jobSpecOf(run.request);
}

async function farmJobSpec(
  engine: Engine,
  request: RenderRequest,
  queue: JobQueue,
  watch: RenderCallbacks,
): Promise<JobSpec> {
  if (isPipe(request.output)) throw new UsageError('A farm writes only files, not to a pipe.');
  checkOutput(request);
  const { run } = await prepareRun(engine, request, watch);
  const { preset } = run.request;
  checkFarmOptions(preset);
  const divides =
    HARDWARE_ENCODER.test(preset.video?.codec ?? '') || isDivisible(await run.dryRun({ signal: watch.signal }));
  const nodes = Math.max(MIN_NODES, (await queue.status([])).nodes.filter(isAlive).length);
  // FFV1's second pass derives its header from the first pass, so separately encoded parts could not be joined.
  const isWhole = !divides || (preset.twoPass && preset.video?.codec === 'ffv1');
  const parts = isWhole ? [] : partsOf(run.request, run.prepared.job, (left) => farmSegmentSeconds(left, nodes));
  return jobSpecOf(run.request, await requirementsOf(engine, run, parts));
}

export interface Dispatch {
  readonly engine: Engine;
  readonly queue: JobQueue;
  readonly isFarm: boolean;
  readonly watch: RenderCallbacks;
}

export async function jobSpecsFor(
  { engine, queue, isFarm, watch }: Dispatch,
  requests: readonly RenderRequest[],
): Promise<JobSpec[]> {
  const specs: JobSpec[] = [];
  for (const request of requests)
    specs.push(await (isFarm ? farmJobSpec(engine, request, queue, watch) : localJobSpec(engine, request, watch)));
  return specs;
}
