import { programOf } from '../../editing/multicam.ts';
import type { KeyContext } from '../core/bindings.ts';
import type { EditorState } from '../core/state.ts';
import { activeTool } from '../tools/table.ts';

/** The section of the keymap that applies now. */
export function contextOf(state: EditorState): KeyContext {
  const tool = activeTool(state);
  if (tool) return tool === 'mask' || tool === 'curve' || tool === 'effect' ? tool : 'tool';
  const { adjustment, focus, showsAngles } = state.view;
  if (adjustment) return 'adjust';
  if (focus !== 'timeline') return focus;
  return showsAngles && programOf(state.document.project) ? 'angles' : 'everywhere';
}
