import { clamp } from '../../base/numbers.ts';
import type { Key } from '../../terminal/keys.ts';
import type { ScenesDialog } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';

export function handleScenesKey(editor: Editor, dialog: ScenesDialog, key: Key): void {
  const { scenes, chosen, columns } = dialog;
  const scene = scenes[chosen];
  if (scene && (key.plain === 'enter' || key.plain === 's')) {
    editor.update({
      dialog: undefined,
      focus: 'timeline',
      cursor: { playhead: scene.start, ...(key.plain === 's' && { selection: scene }) },
    });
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
  if (typeof step === 'number')
    editor.update({ dialog: { ...dialog, chosen: clamp(chosen + step, 0, scenes.length - 1) } });
}
