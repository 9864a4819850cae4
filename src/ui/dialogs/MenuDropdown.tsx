import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { OpenMenu } from '../../editor/core/dialog-state.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { MENUS } from '../../editor/dialogs/menus.ts';
import { Label } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { Rule } from '../components/common/Rule.tsx';
import { useUi } from '../context.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { menuColumnOf } from '../menu-bar.ts';
import { dialogRowTarget } from '../mouse/dialogs.ts';
import { visibleItems } from '../scrolling.ts';
import { THEME } from '../theme.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';
import { shortcutFor } from './shortcut.ts';

function entriesOf(state: EditorState, menu: number) {
  return (MENUS[menu]?.groups ?? []).flatMap((group, groupIndex) =>
    group.map(([label, command, checked], place) => ({
      label,
      shortcut: shortcutFor(state.view.keymap, command),
      isChecked: checked?.(state) ?? false,
      startsGroup: groupIndex > 0 && place === 0,
    })),
  );
}

/** The open menu, under its title in the header. Lines part its groups if there is room for them. */
export function MenuDropdown({ dialog: { menu, chosen } }: { readonly dialog: OpenMenu }): ReactElement {
  const screen = useUi();
  const entries = useEditor((state) => entriesOf(state, menu));
  const width = Math.max(...entries.map(({ label, shortcut }) => label.length + shortcut.length)) + 7;
  const { height } = useDialogRoom(width);
  const showsRules = entries.length + entries.filter(({ startsGroup }) => startsGroup).length <= height;
  const { items, hasMore } = visibleItems(entries, chosen, height);
  const x = Math.max(0, Math.min(menuColumnOf(menu, screen.width), screen.width - width - 2));
  const rows = items.flatMap(({ item: { label, shortcut, isChecked, startsGroup }, index }) => [
    showsRules && startsGroup && <Rule key={`rule ${index}`} />,
    <Line
      key={label}
      mouse={dialogRowTarget(index)}
      right={<Label color={index === chosen ? undefined : THEME.faint}>{`${shortcut} `}</Label>}
      {...(index === chosen && { backgroundColor: THEME.video[0], color: THEME.bright })}
    >
      <Label color={THEME.success}>{isChecked ? ' ✓ ' : '   '}</Label>
      {label}
    </Line>,
  ]);
  return (
    <Box flexGrow={1} width="100%" paddingLeft={x} alignItems="flex-start">
      <DialogBox note={hasMore ? '↓' : undefined} innerWidth={width}>
        {rows}
      </DialogBox>
    </Box>
  );
}
