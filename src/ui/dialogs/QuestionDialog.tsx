import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Question } from '../../editor/core/dialog-state.ts';
import { Hints } from '../components/common/Hints.tsx';
import { Paragraph } from '../components/common/Paragraph.tsx';
import { CANCEL_HINT, keyHint } from '../hints.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';

export function QuestionDialog({ dialog: { title, text, answers } }: { readonly dialog: Question }): ReactElement {
  const { width } = useDialogRoom(60);
  return (
    <DialogBox title={title} innerWidth={width}>
      <Paragraph marginX={2} marginY={1} flexShrink={1}>
        {text}
      </Paragraph>
      <Box marginLeft={1} marginBottom={1} flexShrink={0}>
        <Hints hints={[...answers.map(({ key, label }) => keyHint(key, label)), CANCEL_HINT]} room={width - 1} />
      </Box>
    </DialogBox>
  );
}
