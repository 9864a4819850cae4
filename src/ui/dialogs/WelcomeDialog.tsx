import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Welcome } from '../../editor/core/dialog-state.ts';
import { WELCOME_CHOICES } from '../../editor/dialogs/welcome.ts';
import { Faint, Strong } from '../components/common/Label.tsx';
import { THEME } from '../theme.ts';
import { Choice } from './Choice.tsx';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';

const WORDMARK = `           ▄   ▄
▄▀▀▀ █  █ ▀█▀ ▀█▀ █  █
█    █  █  █   █  █  █
 ▀▀▀  ▀▀▀   ▀   ▀  ▀▀█
                   ▀▀`;

export function WelcomeDialog({ dialog }: { readonly dialog: Welcome }): ReactElement {
  const { width, height } = useDialogRoom(60);
  return (
    <DialogBox title="Welcome" innerWidth={width}>
      <Box flexDirection="column" alignItems="center" flexShrink={0}>
        {height >= 17 && <Text color={THEME.accent}>{WORDMARK}</Text>}
        <Faint>A video editor for the terminal</Faint>
      </Box>
      <Box flexDirection="column" marginY={1} flexShrink={0}>
        {WELCOME_CHOICES.map(({ key, label, hint }, index) => (
          <Choice key={key} index={index} chosen={dialog.chosen}>
            <Strong color={THEME.accent}>{`${key}  `}</Strong>
            {label.padEnd(15)}
            <Faint>{hint}</Faint>
          </Choice>
        ))}
      </Box>
    </DialogBox>
  );
}
