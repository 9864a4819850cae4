import { Box } from 'ink';
import type { ReactElement } from 'react';
import { hex } from '../../terminal/colour.ts';
import { CellRows } from './CellRows.tsx';
import type { Pane } from './pane.ts';

export function PaneView({ box, rows, border }: Pane): ReactElement {
  if (!border) return <CellRows rows={rows} />;
  return (
    <Box flexDirection="column" width={box.width} height={box.height}>
      <CellRows rows={[border.top]} />
      <Box borderStyle="round" borderTop={false} borderColor={hex(border.colour)} height={box.height - 1}>
        <CellRows rows={rows} />
      </Box>
    </Box>
  );
}
