import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Hint } from '../../hints.ts';
import { hintsThatFit } from '../../hints.ts';
import { THEME } from '../../theme.ts';
import { Button } from './Button.tsx';
import { Faint, Label } from './Label.tsx';

/** A row of keys and their meanings. Those that do not fit in `room` columns are left out. */
export function Hints({ hints, room }: { readonly hints: readonly Hint[]; readonly room: number }): ReactElement {
  return (
    <Box height={1} flexShrink={0}>
      {hintsThatFit(hints, room).map(({ keys, meaning, mouse }) => (
        <Button key={`${keys} ${meaning}`} mouse={mouse}>
          <Label color={THEME.accent} bold>{` ${keys}`}</Label>
          <Faint>{` ${meaning} `}</Faint>
        </Button>
      ))}
    </Box>
  );
}
