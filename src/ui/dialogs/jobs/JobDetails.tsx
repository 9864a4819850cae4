import { Box } from 'ink';
import type { ReactElement } from 'react';
import { withShortPaths } from '../../../engine/failure.ts';
import type { JobView, QueueStatus } from '../../../jobs/job-queue.ts';
import type { Size } from '../../../project/types.ts';
import { Line } from '../../components/common/Line.tsx';
import type { StripPiece } from '../../components/common/Strip.tsx';
import { Strip } from '../../components/common/Strip.tsx';
import { wrapped } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { LineChart } from './LineChart.tsx';
import { nodeColourOf } from './node-colours.ts';

const SEGMENT_GLYPHS = { done: '█', running: '▒', waiting: '░' };

interface JobDetailsProps extends Size {
  readonly job: JobView;
  readonly status: QueueStatus;
  /** The job's frames a second, oldest first. */
  readonly rates: readonly number[];
}

/** Where there are more segments than columns, a column shows the least finished of its segments. */
function segmentStripOf({ segments }: JobView, status: QueueStatus, width: number): StripPiece[] {
  const widthOfEach = Math.floor(width / segments.length);
  const count = Math.min(width, segments.length);
  return Array.from({ length: count }, (_, index) => {
    const share = segments.slice(
      Math.floor((index * segments.length) / count),
      Math.floor(((index + 1) * segments.length) / count),
    );
    const { state = 'done', node } =
      share.find((each) => each.state === 'running') ??
      share.find((each) => each.state === 'waiting') ??
      share[0] ??
      {};
    return {
      text: SEGMENT_GLYPHS[state].repeat(Math.max(1, widthOfEach - 1)) + (widthOfEach > 1 ? ' ' : ''),
      color: state === 'waiting' ? THEME.border : nodeColourOf(status, node),
    };
  });
}

/** The chosen job's segments, errors and report, and a chart of its speed if there is room. */
export function JobDetails({ job, status, rates, width, height }: JobDetailsProps): ReactElement {
  const rowsOf = (sentences: readonly string[], color: string): StripPiece[][] =>
    sentences.flatMap((sentence) => wrapped(withShortPaths(sentence), width - 2)).map((text) => [{ text, color }]);
  const rows = [
    ...(job.segments.length > 0 ? [segmentStripOf(job, status, width - 2)] : []),
    ...rowsOf(job.errors, job.state === 'failed' ? THEME.error : THEME.warning),
    ...rowsOf(job.report, THEME.text),
  ].slice(0, height);
  const chartHeight = Math.min(10, height - rows.length - 1);
  return (
    <Box width={width} flexDirection="column" flexShrink={0}>
      {[...rows.entries()].map(([row, pieces]) => (
        <Line key={row} paddingLeft={1}>
          <Strip pieces={pieces} />
        </Line>
      ))}
      {chartHeight >= 3 && rates.length >= 2 && (
        <>
          <Line color={THEME.faint}>{' Frames a second'}</Line>
          <LineChart values={rates} width={width - 1} height={chartHeight} />
        </>
      )}
    </Box>
  );
}
