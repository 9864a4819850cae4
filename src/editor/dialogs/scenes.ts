import { clamp } from '../../base/numbers.ts';
import type { Key } from '../../terminal/keys.ts';
import { showDialog } from '../core/actions.ts';
import type { ScenesDialog } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';

export function handleScenesKey(editor: Editor, dialog: ScenesDialog, key: Key): void {
  const { scenes, chosen, columns } = dialog;
  const scene = scenes[chosen];
  if (scene && (key.plain === 'enter' || key.plain === 's')) {
    const cursor = { playhead: scene.start, ...(key.plain === 's' && { selection: scene }) };
    editor.dispatch({ kind: 'cursor', cursor }, { view: { dialog: undefined, focus: 'timeline' } });
    return;
  }
  const step = {
    left: -1,
    right: 1,
    '4': -1,
    '1': 1,
    up: -columns,
    down: columns,
    pageup: -3 * columns,
    pagedown: 3 * columns,
    home: -Infinity,
    end: Infinity,
  }[key.plain];
  if (typeof step === 'number') showDialog(editor, { ...dialog, chosen: clamp(chosen + step, 0, scenes.length - 1) });
}
