import { programOf } from '../../editing/multicam.ts';
import type { KeyContext } from '../core/bindings.ts';
import { TOOL_CONTEXTS } from '../core/bindings.ts';
import type { EditorState } from '../core/state.ts';
import { activeTool } from '../tools/table.ts';

/** The section of the keymap that applies now. */
export function contextOf(state: EditorState): KeyContext {
  const tool = activeTool(state);
  if (tool) return TOOL_CONTEXTS.find((each) => each === tool) ?? 'tool';
  const { adjustment, focus, showsAngles } = state.view;
  if (adjustment) return 'adjust';
  if (focus !== 'timeline') return focus;
  return showsAngles && programOf(state.document.project) ? 'angles' : 'everywhere';
}
