import { programOf } from '../../editing/multicam.ts';
import type { KeyContext } from '../core/bindings.ts';
import type { EditorState } from '../core/state.ts';
import { activeTool } from '../tools/table.ts';

/** The section of the keymap that applies now. */
export function contextOf(state: EditorState): KeyContext {
  const tool = activeTool(state);
  if (tool) return tool === 'mask' || tool === 'curve' || tool === 'effect' ? tool : 'tool';
  if (
    state.view.showsAngles &&
    !state.view.adjustment &&
    state.view.focus === 'timeline' &&
    programOf(state.document.project)
  )
    return 'angles';
  return state.view.adjustment ? 'adjust' : state.view.focus === 'timeline' ? 'everywhere' : state.view.focus;
}
