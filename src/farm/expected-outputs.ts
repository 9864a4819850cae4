// Checks that a farm job's output is visible to its submitter, since a node's report that it is done does not prove
// that.

import { readdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { JobView } from '../jobs/job-queue.ts';
import type { JobSpec } from '../jobs/job-spec.ts';

/** NFS may cache a folder's contents for a minute. */
const LONGEST_DELAY_MS = 65_000;

interface ExpectedOutput {
  readonly output: string;
  /** The file or folder that changes when the output arrives, and its state before the job. */
  readonly watched: string;
  readonly before: string | undefined;
  doneAt?: number;
  hasArrived?: boolean;
}

function stateOf(path: string): string | undefined {
  try {
    // Listing the folder makes a network file system check what it has cached.
    readdirSync(dirname(path));
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return undefined;
  }
}

export class ExpectedOutputs {
  private readonly expected = new Map<string, ExpectedOutput>();

  expect(id: string, { request: { output, preset } }: JobSpec): void {
    // An image sequence's files are not named like the output, so watch their folder instead.
    const watched = preset.muxer === 'image2' ? dirname(output) : output;
    this.expected.set(id, { output, watched, before: stateOf(watched) });
  }

  outputOf(id: string): string | undefined {
    return this.expected.get(id)?.output;
  }

  /** A job that was submitted from here counts as done only once its output is in place. */
  verify(job: JobView): JobView {
    const expected = this.expected.get(job.id);
    if (!expected || job.state !== 'done') return job;
    expected.hasArrived ||= ![undefined, expected.before].includes(stateOf(expected.watched));
    if (expected.hasArrived) return job;
    expected.doneAt ??= Date.now();
    const trouble = `A node has finished ${job.output}, but the new file is not visible here; check the workers' --map and the shared file system.`;
    const state = Date.now() - expected.doneAt > LONGEST_DELAY_MS ? 'failed' : 'running';
    return {
      ...job,
      state,
      ...(state === 'failed' && { errorCode: 'not-found' }),
      report: [],
      written: undefined,
      errors: [trouble, ...job.errors],
    };
  }
}
