// Turns render requests into job specs, for this machine or a farm, and reports every mistake that can be found
// beforehand.
import { UsageError } from '../base/errors.ts';
import { isPipe } from '../base/output-file.ts';
import type { Engine } from '../engine/types.ts';
import type { JobBoard } from '../jobs/board.ts';
import { isAlive } from '../jobs/board.ts';
import { LocalBoard } from '../jobs/local-board.ts';
import type { Order } from '../jobs/order.ts';
import { orderOf } from '../jobs/order.ts';
import type { RenderRequest } from '../render/job.ts';
import { checkOutput } from '../render/outputs.ts';
import { farmSegment, partsOf } from '../render/parts.ts';
import { isDivisible } from '../render/production.ts';
import type { RenderWatch } from '../render/render.ts';
import { begin } from '../render/render.ts';
import { checkFarmOptions } from './fence.ts';
import { needsOf } from './needs.ts';

/** A job is divided for at least this many nodes, since some may still be starting. */
const FEWEST_NODES = 2;
/** Hardware encoders are not tried out here, since the submitter need not have the nodes' device. */
const NEEDS_A_DEVICE = /_(vaapi|nvenc|qsv|amf|v4l2m2m)$/;

async function openFarm(url: string): Promise<JobBoard> {
  return (await import('./farm-board.ts')).FarmBoard.open(url);
}

export function openBoard(farm: string | undefined): Promise<JobBoard> {
  return farm === undefined ? Promise.resolve(new LocalBoard()) : openFarm(farm);
}

async function localOrder(engine: Engine, request: RenderRequest, watch: RenderWatch): Promise<Order> {
  checkOutput(request);
  const { production } = await begin(engine, request, watch);
  await production.forecast({ signal: watch.signal });
  return orderOf(production.request);
}

async function farmOrder(engine: Engine, request: RenderRequest, board: JobBoard, watch: RenderWatch): Promise<Order> {
  if (isPipe(request.output)) throw new UsageError('A farm writes only files, not to a pipe.');
  checkOutput(request);
  const { production } = await begin(engine, request, watch);
  const { preset } = production.request;
  checkFarmOptions(preset);
  const divides =
    NEEDS_A_DEVICE.test(preset.video?.codec ?? '') || isDivisible(await production.forecast({ signal: watch.signal }));
  const nodes = Math.max(FEWEST_NODES, (await board.survey([])).nodes.filter(isAlive).length);
  // FFV1's second pass derives its header from the first pass, so separately encoded parts could not be joined.
  const isWhole = !divides || (preset.twoPass && preset.video?.codec === 'ffv1');
  const parts = isWhole ? [] : partsOf(production.request, production.prepared.job, (left) => farmSegment(left, nodes));
  return orderOf(production.request, await needsOf(engine, production, parts));
}

export interface Dispatch {
  readonly engine: Engine;
  readonly board: JobBoard;
  readonly isFarm: boolean;
  readonly watch: RenderWatch;
}

export async function ordersFor(
  { engine, board, isFarm, watch }: Dispatch,
  requests: readonly RenderRequest[],
): Promise<Order[]> {
  const orders: Order[] = [];
  for (const request of requests)
    orders.push(await (isFarm ? farmOrder(engine, request, board, watch) : localOrder(engine, request, watch)));
  return orders;
}
