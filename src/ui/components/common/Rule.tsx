import { Box } from 'ink';
import type { ReactElement } from 'react';
import { THEME } from '../../theme.ts';
import { Faint, Strong } from './Label.tsx';

/** A horizontal line across its container, with a title and a note set into it. */
export function Rule({ title, note }: { readonly title?: string; readonly note?: string | undefined }): ReactElement {
  return (
    <Box flexDirection="column" height={1} flexShrink={0}>
      <Box
        height={1}
        borderStyle="single"
        borderColor={THEME.border}
        borderLeft={false}
        borderRight={false}
        borderBottom={false}
      />
      <Box height={1} marginTop={-1} paddingX={1}>
        <Box flexGrow={1}>{title && <Strong>{` ${title} `}</Strong>}</Box>
        {note && (
          <Box flexShrink={0}>
            <Faint>{` ${note} `}</Faint>
          </Box>
        )}
      </Box>
    </Box>
  );
}
