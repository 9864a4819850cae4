import type { BoxProps } from 'ink';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { drawable } from '../../text.ts';
import { THEME } from '../../theme.ts';

interface ParagraphProps extends BoxProps {
  readonly children: string;
  readonly color?: string;
}

/** Text that wraps. If a height is given, the lines that do not fit are left out. */
export function Paragraph({ children, color = THEME.text, ...style }: ParagraphProps): ReactElement {
  return (
    <Box flexShrink={0} overflowY="hidden" alignItems="flex-start" {...style}>
      <Text color={color}>{drawable(children)}</Text>
    </Box>
  );
}
