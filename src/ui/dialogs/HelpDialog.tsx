import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useLayoutEffect, useMemo } from 'react';
import { clamp } from '../../base/numbers.ts';
import { capitalised } from '../../base/words.ts';
import { commandSections, keySections } from '../../editor/commands/help.ts';
import { showDialog } from '../../editor/core/actions.ts';
import type { Help } from '../../editor/core/dialog-state.ts';
import { Label, Strong } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { useUi } from '../context.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { THEME } from '../theme.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';
import { commandLines, keyColumns, noteLines } from './help-lines.ts';

/** The keys, the commands, or the notes that the last command left. */
export function HelpDialog({ dialog }: { readonly dialog: Help }): ReactElement {
  const { editor } = useUi();
  const { page } = dialog;
  const { width, height } = useDialogRoom(page === 'notes' ? 100 : 140);
  const keymap = useEditor((state) => state.view.keymap);
  const notes = useEditor((state) => state.view.notes);
  const columns = useMemo(() => {
    if (page === 'keys') return keyColumns(keySections(keymap), width);
    return [page === 'notes' ? noteLines(notes, width) : commandLines(commandSections(), width)];
  }, [page, keymap, notes, width]);
  const length = Math.max(...columns.map((lines) => lines.length));
  const scroll = clamp(dialog.scroll, 0, Math.max(0, length - height));
  // The keys that scroll do not know how long the page is.
  useLayoutEffect(() => {
    if (scroll !== dialog.scroll && editor.state.view.dialog === dialog) showDialog(editor, { ...dialog, scroll });
  }, [editor, dialog, scroll]);
  return (
    <DialogBox title={capitalised(page)} note={scroll + height < length ? '↓ more' : undefined} innerWidth={width}>
      <Box>
        {[...columns.entries()].map(([column, lines]) => (
          <Box key={column} width={Math.floor(width / columns.length)} flexDirection="column">
            {[...lines.entries()].slice(scroll, scroll + height).map(([row, { heading, bullet, term, text }]) => (
              <Line key={row}>
                {heading && <Strong>{` ${heading}`}</Strong>}
                {bullet && <Label color={THEME.warning}>{bullet}</Label>}
                {term && <Label color={THEME.accent}>{term}</Label>}
                {text}
              </Line>
            ))}
          </Box>
        ))}
      </Box>
    </DialogBox>
  );
}
