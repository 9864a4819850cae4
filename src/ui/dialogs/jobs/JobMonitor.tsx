import { basename } from 'node:path';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clamp } from '../../../base/numbers.ts';
import type { JobsDialog } from '../../../editor/core/dialog-state.ts';
import type { JobView, QueueStatus } from '../../../jobs/job-queue.ts';
import { isActive, isAlive } from '../../../jobs/job-queue.ts';
import { Area } from '../../components/common/Area.tsx';
import { Rule } from '../../components/common/Rule.tsx';
import { useUi } from '../../context.tsx';
import { useEditor } from '../../hooks/useEditor.ts';
import { stillOf } from '../../overlay/picture-slot.ts';
import { FOOTER_HEIGHT, HEADER_HEIGHT } from '../../sizes.ts';
import { DialogBox } from '../DialogBox.tsx';
import { JobDetails } from './JobDetails.tsx';
import { JobTable } from './JobTable.tsx';
import { NodeList } from './NodeList.tsx';

function segmentsNote(job: JobView | undefined): string | undefined {
  const done = job?.segments.filter(({ state }) => state === 'done').length;
  return job?.segments.length ? `${done} of ${job.segments.length} segments` : undefined;
}

function workersNote({ nodes: [, ...workers] }: QueueStatus): string | undefined {
  return workers.length > 0 ? `${workers.filter(isAlive).length} of ${workers.length} workers up` : undefined;
}

/** The monitor of renders, which fills the screen: the jobs, the chosen job with a picture of its output, and the nodes. */
export function JobMonitor({ dialog }: { readonly dialog: JobsDialog }): ReactElement {
  const screen = useUi();
  const hasHeader = useEditor(({ view: { isPlayer } }) => !isPlayer);
  const [width, height] = [screen.width - 2, screen.height - (hasHeader ? HEADER_HEIGHT : 0) - FOOTER_HEIGHT - 2];
  const { status = { jobs: [], nodes: [] }, chosen, rates, error, thumbnail } = dialog;
  const job = status.jobs[chosen];
  const nodesHeight = clamp(status.nodes.length + (error ? 1 : 0), 1, height >> 2);
  const detailsHeight = clamp(height - nodesHeight - 3 - clamp(status.jobs.length, 2, height >> 2), 2, 16);
  const pictureWidth = width >= 70 ? Math.min(Math.floor(width / 3), Math.round(detailsHeight * 3.6)) : 0;
  const output = thumbnail?.id === job?.id && pictureWidth > 0 ? thumbnail?.found : undefined;
  const underWay = status.jobs.filter(isActive).length;
  return (
    <DialogBox title="Jobs" note={underWay > 0 ? `${underWay} under way` : undefined} innerWidth={width}>
      <JobTable
        jobs={dialog.status?.jobs}
        chosen={chosen}
        width={width}
        height={height - nodesHeight - detailsHeight - 2}
      />
      <Rule title={job ? basename(job.output) : 'Job'} note={segmentsNote(job)} />
      <Box height={detailsHeight} flexShrink={0}>
        {job && (
          <JobDetails
            job={job}
            status={status}
            rates={rates.get(job.id) ?? []}
            width={width - pictureWidth}
            height={detailsHeight}
          />
        )}
        {output && (
          <Area
            width={pictureWidth - 1}
            picture={{ id: 'job output', sourceIn: () => stillOf(output.document.project, output.resolvedMedia) }}
          />
        )}
      </Box>
      <Rule title="Nodes" note={workersNote(status)} />
      <NodeList status={status} error={error} width={width} height={nodesHeight} />
    </DialogBox>
  );
}
