import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Form } from '../../editor/core/dialog-state.ts';
import { Paragraph } from '../components/common/Paragraph.tsx';
import { THEME } from '../theme.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';
import { Fields, fieldNotesOf } from './Fields.tsx';

export function FormDialog({ dialog }: { readonly dialog: Form }): ReactElement {
  const { width, height } = useDialogRoom(62);
  const { about, more } = fieldNotesOf(dialog, height - 4);
  return (
    <DialogBox title={dialog.title} note={more} innerWidth={width}>
      <Box flexDirection="column" marginY={1} flexShrink={0}>
        <Fields form={dialog} width={width} room={height - 4} />
      </Box>
      <Paragraph height={2} marginLeft={3} marginRight={2} color={THEME.faint}>
        {about}
      </Paragraph>
    </DialogBox>
  );
}
