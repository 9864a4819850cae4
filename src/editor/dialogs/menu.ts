// The keys of an open menu. menus.ts has the entries.
import type { Key } from '../../terminal/keys.ts';
import { closeDialog, showDialog } from '../core/actions.ts';
import { bindingFor } from '../core/bindings.ts';
import type { OpenMenu } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { movedInList } from './list.ts';
import { MENUS, runEntry } from './menus.ts';

export async function handleMenuKey(editor: Editor, dialog: OpenMenu, key: Key): Promise<void> {
  const entries = MENUS[dialog.menu]?.groups.flat() ?? [];
  const show = (patch: Partial<OpenMenu>): void => showDialog(editor, { ...dialog, ...patch });
  const across = { left: -1, right: 1, tab: 1, 'shift+tab': -1 }[key.plain];
  const down = { up: -1, down: 1 }[key.plain];
  if (across) return show({ menu: (dialog.menu + across + MENUS.length) % MENUS.length, chosen: 0 });
  const chosen = down
    ? (dialog.chosen + down + entries.length) % entries.length
    : movedInList(dialog.chosen, entries.length, key);
  if (chosen !== undefined) return show({ chosen });
  if (key.plain === 'enter' || key.plain === 'space') return runEntry(editor, entries[dialog.chosen]?.[1] ?? '');
  if (bindingFor(editor.state.view.keymap, key.name, 'everywhere')?.command === 'menu') return closeDialog(editor);
  const initial = key.text?.toLowerCase();
  const starting = entries.flatMap(([label], index) =>
    initial && label.toLowerCase().startsWith(initial) ? [index] : [],
  );
  show({ chosen: starting.find((index) => index > dialog.chosen) ?? starting[0] ?? dialog.chosen });
}
