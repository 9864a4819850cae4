import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Palette } from '../../editor/core/dialog-state.ts';
import { matchesFor } from '../../editor/dialogs/palette.ts';
import { Faint, Label } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { Paragraph } from '../components/common/Paragraph.tsx';
import { TextInput } from '../components/common/TextInput.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { visibleItems } from '../scrolling.ts';
import { THEME } from '../theme.ts';
import { Choice } from './Choice.tsx';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';
import { shortcutFor } from './shortcut.ts';

const DESCRIPTION_ROWS = 4;

/** A list that is searched by typing: the commands, or the values for a field of a form. Values are described in full. */
export function PaletteDialog({ dialog }: { readonly dialog: Palette }): ReactElement {
  const { width, height } = useDialogRoom(90);
  const keymap = useEditor((state) => state.view.keymap);
  const { list, back, field, chosen } = dialog;
  const room = Math.min(14, height - 3 - (back ? DESCRIPTION_ROWS : 0));
  const matches = matchesFor(dialog);
  return (
    <DialogBox title={list?.title ?? 'Find a command'} innerWidth={width}>
      <Line marginBottom={1}>
        <Label color={THEME.accent}>{' › '}</Label>
        <TextInput field={field} room={width - 4} />
      </Line>
      <Box height={room} flexDirection="column" flexShrink={0}>
        {matches.length === 0 && <Faint>{'   Nothing is called anything like that.'}</Faint>}
        {visibleItems(matches, chosen, room).items.map(({ item: { title, about, line, note }, index }) => (
          <Choice
            key={index}
            index={index}
            chosen={chosen}
            right={<Label color={THEME.accent}>{`${note ?? shortcutFor(keymap, line)} `}</Label>}
          >
            {`${title} `.padEnd(list ? 20 : 27)}
            <Faint>{about}</Faint>
          </Choice>
        ))}
      </Box>
      {back && (
        <Paragraph height={DESCRIPTION_ROWS - 1} marginTop={1} marginLeft={3} marginRight={2}>
          {matches[chosen]?.about ?? ''}
        </Paragraph>
      )}
    </DialogBox>
  );
}
