import type { Editor } from '../../editor/core/editor.ts';
import type { Drag } from './types.ts';

/** Each move of the pointer starts again from the project as it was at the press, so the whole drag is one undo step. */
export function undoableDrag(editor: Editor, move: Drag): Drag {
  const { project, history } = editor.state.document;
  const { tools } = editor.state.view;
  return (event) => {
    if (event.action !== 'drag') return;
    editor.dispatch(
      { kind: 'roll-back', to: { project, history, cursor: editor.state.document.cursor } },
      { view: { tools } },
    );
    return move(event);
  };
}
