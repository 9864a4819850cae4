import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import type { AreaProps } from './Area.tsx';
import { Area } from './Area.tsx';
import { Label } from './Label.tsx';

export interface LineProps extends AreaProps {
  /** Text at the right-hand end. The children are cut short to leave room for it. */
  readonly right?: ReactNode;
  readonly color?: string | undefined;
}

/** One row of text. */
export function Line({ children, right, color, ...area }: LineProps): ReactElement {
  return (
    <Area height={1} {...area}>
      <Box flexGrow={1}>
        <Label color={color}>{children}</Label>
      </Box>
      {right && (
        <Box flexShrink={0} marginLeft={1}>
          <Label color={color}>{right}</Label>
        </Box>
      )}
    </Area>
  );
}
