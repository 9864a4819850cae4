// Background rendering on a farm. The nodes cannot see the cache, so each segment is made beside the project, and moved.
import { rmSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { hiddenPathBeside } from '../../base/draft-names.ts';
import { UserError } from '../../base/errors.ts';
import { ensureUserFolder } from '../../base/folders.ts';
import { writeThroughDraft } from '../../base/output-file.ts';
import { jobSpecsFor, openQueue } from '../../farm/dispatch.ts';
import type { QueueStatus } from '../../jobs/job-queue.ts';
import { followJobs, isAlive, newJobId } from '../../jobs/job-queue.ts';
import { cacheEncoding, SEGMENT_QUALITY } from '../../render/picture-cache.ts';
import type { Range } from '../../time/flicks.ts';
import type { Editor } from '../core/editor.ts';
import { farmNamed } from './renders.ts';

type Segment = Range & { readonly path: string };

const LOWEST_PRIORITY = 1;

/** Calls `renderPending` once for each node. Each call renders segments until none is left. */
export async function renderOnFarm(
  editor: Editor,
  signal: AbortSignal,
  renderPending: (renderSegment: (segment: Segment) => Promise<void>) => Promise<void>,
): Promise<void> {
  const { project, resolvedMedia, file } = editor.state.document;
  const queue = await openQueue(farmNamed(editor.state, 'on'));
  const renderSegment = async ({ path, ...range }: Segment): Promise<void> => {
    const output = hiddenPathBeside(file ?? project.media[0]?.path ?? path, `${newJobId()}.mp4`);
    const preset = { name: 'background', muxer: 'mp4', muxerOptions: [], video: cacheEncoding(SEGMENT_QUALITY) };
    const request = {
      project,
      resolvedMedia,
      protectedFiles: [],
      range,
      output,
      preset,
      treatment: 'convert',
      video: true,
      audio: false,
      metadata: false,
      overwrite: false,
      priority: LOWEST_PRIORITY,
      segmentSeconds: 3600,
    } as const;
    const [id = ''] = await queue.submit(
      await jobSpecsFor({ engine: editor.engine, queue, isFarm: true, watch: { signal } }, [request]),
    );
    try {
      const listen = (status: QueueStatus | Error): void => {
        if (status instanceof Error) throw status;
        if (!status.nodes.some(isAlive)) throw new UserError('The farm has no workers.');
      };
      const [job] = await followJobs(queue, [id], listen, signal);
      if (job?.state !== 'done') throw new UserError(job?.errors.join(' ') || 'The job was cancelled.');
      ensureUserFolder('cache', basename(dirname(path)));
      await writeThroughDraft(path, { overwrite: true, inputs: [] }, (draft) => copyFile(output, draft.path));
    } finally {
      // A node that is still rendering the job sees that it was removed, and stops.
      await queue.remove(id).catch(() => {});
      rmSync(output, { force: true });
    }
  };
  try {
    const nodes = (await queue.status([])).nodes.filter(isAlive);
    if (nodes.length === 0) throw new UserError('The farm has no workers.');
    const failure = (await Promise.allSettled(nodes.map(() => renderPending(renderSegment)))).find(
      (result) => result.status === 'rejected',
    );
    if (failure) throw failure.reason;
  } finally {
    queue.close();
  }
}
