import type { JobQueue } from '../jobs/job-queue.ts';
import { LocalQueue } from '../jobs/local-queue.ts';
import { openQueue } from './dispatch.ts';

/** This machine's queue and, once it is connected, a farm's. The connection is kept until `close`. */
export class WatchedQueues {
  readonly local: JobQueue = new LocalQueue();
  private connected: { readonly url: string; readonly queue: JobQueue } | undefined;

  get farm(): JobQueue | undefined {
    return this.connected?.queue;
  }

  get all(): JobQueue[] {
    return this.farm ? [this.local, this.farm] : [this.local];
  }

  /** Connects to the farm at `url`, if there is one and it is not connected already. Returns all the queues. */
  async connect(url: string | undefined): Promise<JobQueue[]> {
    if (url !== this.connected?.url) this.close();
    if (url !== undefined) this.connected ??= { url, queue: await openQueue(url) };
    return this.all;
  }

  close(): void {
    this.connected?.queue.close();
    this.connected = undefined;
  }
}
