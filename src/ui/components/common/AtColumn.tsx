import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';

interface AtColumnProps {
  readonly x: number;
  readonly width: number;
  readonly children: ReactNode;
}

/** Places something at a column of a row that stands for time, over whatever came before it. */
export function AtColumn({ x, width, children }: AtColumnProps): ReactElement {
  return (
    <Box position="absolute" marginLeft={x} width={width} height={1}>
      {children}
    </Box>
  );
}
