import { showDialog } from '../../editor/core/actions.ts';
import type { MouseTarget } from './types.ts';

/**
 * A click on a row of a dialog chooses the row. In a menu or a list of choices it also confirms the row; the file
 * browser needs a double click for that. In a form, a click on the chosen field steps its value.
 */
export function dialogRowTarget(chosen: number): MouseTarget {
  return {
    async onPress({ editor, isDoubleClick, pressKey }) {
      const { dialog } = editor.state.view;
      if (!dialog || !('chosen' in dialog)) return;
      showDialog(editor, { ...dialog, chosen });
      if (dialog.kind === 'batch' || dialog.kind === 'jobs') return;
      const isForm = dialog.kind === 'form' || dialog.kind === 'render';
      if (isForm ? chosen === dialog.chosen : isDoubleClick || dialog.kind !== 'browser')
        await pressKey(isForm ? 'right' : 'enter');
    },
  };
}
