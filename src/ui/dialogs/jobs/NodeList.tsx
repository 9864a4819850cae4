import { basename } from 'node:path';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { NodeView, QueueStatus } from '../../../jobs/job-queue.ts';
import { isAlive } from '../../../jobs/job-queue.ts';
import type { Size } from '../../../project/types.ts';
import { printTimeLeft } from '../../../render/progress.ts';
import { Faint, Label } from '../../components/common/Label.tsx';
import { Line } from '../../components/common/Line.tsx';
import { fitted } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { nodeColourOf } from './node-colours.ts';
import { ThinBar } from './ThinBar.tsx';

interface NodeListProps extends Size {
  readonly status: QueueStatus;
  /** Why the farm cannot be reached. */
  readonly error: string | undefined;
}

function NodeRow({
  node,
  status,
  width,
}: {
  readonly node: NodeView;
  readonly status: QueueStatus;
  readonly width: number;
}): ReactElement {
  const { name, cores, load, silentSeconds, job, fps } = node;
  const output = status.jobs.find(({ id }) => id === job)?.output;
  const work = output ? `${basename(output)}${fps ? `  ${Math.round(fps)} fps` : ''}` : <Faint>idle</Faint>;
  const silence = silentSeconds < 60 ? `${Math.floor(silentSeconds)} s` : printTimeLeft(silentSeconds);
  return (
    <Line right={<Faint>{`heard ${silence} ago `}</Faint>}>
      <Label color={isAlive(node) ? nodeColourOf(status, name) : THEME.error}>{' ● '}</Label>
      {`${fitted(name, 18)} `}
      <ThinBar
        fraction={load / cores}
        width={width >= 74 ? 10 : 4}
        color={load > 1.5 * cores ? THEME.warning : THEME.accent}
      />
      <Faint>{` ${load.toFixed(1)}/${cores}`.padEnd(10)}</Faint>
      {isAlive(node) ? work : <Label color={THEME.error}>silent</Label>}
    </Line>
  );
}

/** This machine and the farm's workers. If not all fit, the silent ones come first, since they need attention. */
export function NodeList({ status, error, width, height }: NodeListProps): ReactElement {
  const nodes =
    status.nodes.length > height
      ? status.nodes.toSorted((a, b) => Number(isAlive(a)) - Number(isAlive(b)))
      : status.nodes;
  return (
    <Box height={height} flexDirection="column" flexShrink={0}>
      {error && <Line color={THEME.error}>{` ${error}`}</Line>}
      {[...nodes.entries()].slice(0, error ? height - 1 : height).map(([row, node]) => (
        <NodeRow key={row} node={node} status={status} width={width} />
      ))}
    </Box>
  );
}
