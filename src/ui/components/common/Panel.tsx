import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { THEME } from '../../theme.ts';
import type { AreaProps } from './Area.tsx';
import { Area } from './Area.tsx';
import { Faint, Strong } from './Label.tsx';

export interface PanelProps extends AreaProps {
  readonly title?: ReactNode;
  /** A remark at the right of the top border. */
  readonly note?: string | undefined;
  readonly isFocused?: boolean;
}

/** A rounded border with a title set into its top. The children form a column. */
export function Panel({ title, note, isFocused, children, ...area }: PanelProps): ReactElement {
  return (
    <Area flexDirection="column" {...area}>
      <Box flexDirection="column" flexGrow={1} margin={1} overflowY="hidden">
        {children}
      </Box>
      {/* The border is drawn last, because Ink lets text that ends in a wide character run one column over. */}
      <Box
        position="absolute"
        width="100%"
        height="100%"
        borderStyle="round"
        borderColor={isFocused ? THEME.accent : THEME.border}
      />
      <Box position="absolute" width="100%" height={1} paddingX={2}>
        <Box flexGrow={1}>{typeof title === 'string' ? title && <Strong>{` ${title} `}</Strong> : title}</Box>
        {note && (
          <Box flexShrink={0} marginLeft={1}>
            <Faint>{` ${note} `}</Faint>
          </Box>
        )}
      </Box>
    </Area>
  );
}
