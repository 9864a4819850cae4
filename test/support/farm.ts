import { onTestFinished } from 'vitest';
import { freePort } from '../../bench/programs.ts';
import { FarmQueue } from '../../src/farm/farm-queue.ts';
import type { JobQueue } from '../../src/jobs/job-queue.ts';
import { isActive } from '../../src/jobs/job-queue.ts';
import { freshFolder } from './files.ts';
import { eventually, finish, start, startProgram } from './processes.ts';

/** A Redis of its own on loopback, which keeps its data. `optionsFor` is told the port. */
export async function startFarm(optionsFor = () => []) {
  const [port, folder] = [await freePort(), freshFolder()];
  const farm = {
    port,
    url: `redis://127.0.0.1:${port}`,
    async startRedis() {
      const options = [
        '--bind',
        '127.0.0.1',
        '--port',
        port,
        '--dir',
        folder,
        '--appendonly',
        'yes',
        '--appendfsync',
        'always',
      ];
      farm.redis = startProgram('redis-server', [...options, ...optionsFor(port)].map(String));
      await farm.redis.says('Ready to accept');
    },
    async worker(name, root, args = [], options = {}) {
      const worker = start(
        ['worker', '--farm', farm.url, '--root', root, '--name', name, '--patience', '2', ...args],
        options,
      );
      await worker.says('is working for');
      return worker;
    },
    async board() {
      const board = await FarmQueue.open(farm.url);
      onTestFinished(() => board.close());
      return board;
    },
    async submit(...args) {
      const { status, out, err } = await finish(['render', ...args, '--farm', farm.url, '--detach']);
      if (status !== 0) throw new Error(err);
      return out.trim();
    },
  };
  await farm.startRedis();
  return farm;
}

/** Resolves with the job once it has passed the test. */
export function jobWhen(board: JobQueue, id, test) {
  return eventually(async () => (await board.status([id]).catch(() => undefined))?.jobs.find(test));
}

export function ended(board: JobQueue, id) {
  return jobWhen(board, id, (job) => !isActive(job));
}
