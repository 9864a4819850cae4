import { Box } from 'ink';
import type { ReactElement } from 'react';
import { CellRows } from './CellRows.tsx';
import { type Row, rowOf, type Span } from './rows.ts';
import { hex, THEME } from './theme.ts';

export interface PanelProps {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly rows?: readonly Row[];
  /** Set into the top border, at the right. */
  readonly note?: string;
  readonly focused?: boolean;
}

export function Panel({ title, width, height, rows = [], note, focused }: PanelProps): ReactElement {
  const colour = focused ? THEME.accent : THEME.border;
  const heading: Span[] = [['╭─'], [` ${title} `, { colour: THEME.bright, bold: true }]];
  const corner: Span[] = [[note ? ` ${note} ` : '', { colour: THEME.faint }], ['─╮']];
  return (
    <Box flexDirection="column" width={width} height={height} flexShrink={0}>
      <CellRows rows={[rowOf(width, heading, corner, { text: '─', colour })]} />
      <Box borderStyle="round" borderTop={false} borderColor={hex(colour)} height={height - 1}>
        <CellRows rows={rows.slice(0, height - 2)} />
      </Box>
    </Box>
  );
}
