import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors.ts';
import { parseNumber } from '../base/parse-number.ts';
import { joinWords } from '../base/words.ts';
import { addressOf, connect, FarmRefused } from '../farm/connection.ts';
import { PathSandbox } from '../farm/path-sandbox.ts';
import { FarmWorker } from '../farm/worker.ts';
import { withStatus } from './console.ts';

interface WorkerOptions {
  readonly farm: string;
  readonly root: readonly string[];
  readonly map?: readonly string[];
  readonly name?: string;
  readonly patience: string;
}

const RETRY_MS = 2000;

export async function worker({
  farm,
  root,
  map = [],
  name = `${hostname()}:${process.pid}`,
  patience,
}: WorkerOptions): Promise<void> {
  const address = addressOf(farm);
  const sandbox = new PathSandbox(root, map);
  const patienceMs = 1000 * parseNumber(patience, '--patience', 1, 3600);
  await withStatus(async (status) => {
    const log = (line: string): void => status.tell(line);
    // A worker may start before Redis does, so it keeps trying.
    for (let isFirst = true; !status.signal.aborted; isFirst = false) {
      const redis = await connect(address, true).catch((error: unknown) => {
        if (error instanceof FarmRefused) throw error;
        if (isFirst) log(`${messageOf(error)} Waiting for it.`);
        return sleep(RETRY_MS, undefined);
      });
      if (!redis) continue;
      let node: FarmWorker | undefined;
      try {
        await new Promise<void>((resolve, onRefusal) => {
          if (status.signal.aborted) return resolve();
          status.signal.addEventListener('abort', () => resolve());
          node = new FarmWorker(redis, address, { name, sandbox: sandbox, patienceMs, log, onRefusal });
          const greeting = `${name} is working for the farm at ${address.name}, under ${joinWords(sandbox.roots, 'and')}.`;
          node.start().then(() => log(greeting), onRefusal);
        });
      } finally {
        await node?.leave();
        redis.disconnect();
      }
    }
  }).catch((error: unknown) => {
    // Exit once the error has been reported, since BullMQ's own connection might keep the process alive.
    setImmediate(() => process.exit());
    throw error;
  });
  // A signal is the normal way to end a worker. Exit now, or BullMQ would wait for a Redis that is down.
  process.exit(0);
}
