import { Box } from 'ink';
import type { ReactElement } from 'react';
import { shortPath } from '../../../base/folders.ts';
import type { JobView } from '../../../jobs/job-queue.ts';
import type { Size } from '../../../project/types.ts';
import { printTimeLeft } from '../../../render/progress.ts';
import { Faint, Label } from '../../components/common/Label.tsx';
import { Line } from '../../components/common/Line.tsx';
import { visibleItems } from '../../scrolling.ts';
import { fitted } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Choice } from '../Choice.tsx';
import { ThinBar } from './ThinBar.tsx';

const STATE_COLOURS: Readonly<Record<JobView['state'], string>> = {
  waiting: THEME.faint,
  running: THEME.accent,
  done: THEME.success,
  failed: THEME.error,
  cancelled: THEME.faint,
  interrupted: THEME.warning,
};

interface JobTableProps extends Size {
  /** Absent until the jobs have first been read. */
  readonly jobs: readonly JobView[] | undefined;
  readonly chosen: number;
}

function speedColumnsOf({ fps, secondsLeft, priority }: JobView): string {
  const left = secondsLeft === undefined ? '' : printTimeLeft(secondsLeft);
  return (fps ? String(Math.round(fps)) : '').padStart(6) + left.padStart(8) + String(priority).padStart(4);
}

/** A row for each job. A narrow screen gets only the output, the state and the percentage. */
export function JobTable({ jobs, chosen, width, height }: JobTableProps): ReactElement {
  const isWide = width >= 74;
  const barWidth = width >= 110 ? 24 : isWide ? 8 : 0;
  const outputColumn = (text: string): string =>
    `${fitted(text, Math.max(8, width - barWidth - (isWide ? 53 : 23)), 'end')} `;
  const stateHeading = 'State'.padEnd(17 + barWidth);
  return (
    <Box height={height} flexDirection="column" flexShrink={0}>
      <Line paddingLeft={3} color={THEME.faint}>
        {isWide
          ? `Job    ${outputColumn('Output')}Where ${stateHeading}   fps    Left Pri`
          : outputColumn('Output') + stateHeading}
      </Line>
      {!jobs?.length && (
        <Line paddingLeft={3} color={THEME.faint}>
          {jobs ? 'There are no jobs. A render from the editor, or with --detach or --farm, shows here.' : 'Looking…'}
        </Line>
      )}
      {visibleItems(jobs ?? [], chosen, height - 1).items.map(({ item: job, index }) => (
        <Choice key={job.id} index={index} chosen={chosen}>
          {isWide && <Faint>{`${job.id} `}</Faint>}
          {outputColumn(shortPath(job.output))}
          {isWide && <Faint>{job.place.padEnd(6)}</Faint>}
          <Label color={STATE_COLOURS[job.state]}>{job.state.padEnd(12)}</Label>
          <ThinBar fraction={job.fraction} width={barWidth} color={STATE_COLOURS[job.state]} />
          {`${Math.floor(job.fraction * 100)}%`.padStart(5)}
          {isWide && speedColumnsOf(job)}
        </Choice>
      ))}
    </Box>
  );
}
